//! The next task for each free team: the suitable sector with the most probability found per hour,
//! the walk included.

use std::cmp::Ordering;

use stopa_domain::{Forces, Means, Position, SectorState, Shift, Suitability, Tables, Unit};
use stopa_protocol::{Sector, SectorCoverage, Suggestion};

/// The speed of the walk to a sector. It is measured along the straight line, so it allows for the
/// way round.
const WALKING_KMH: f64 = 3.5;
/// The most sectors that are suggested to one team.
const MAX_SUGGESTIONS: usize = 3;

/// A team that is free to take a task.
pub struct Team {
    pub unit: Unit,
    /// How many lanes it searches at once: the people in a line, and 1 for a dog or a drone.
    pub heads: u16,
    /// Where it is now.
    pub position: Position,
    /// How long it has worked and been out today.
    pub shift: Shift,
}

/// Returns the POD of one sweep with lanes that just meet.
///
/// ```
/// use stopa_coverage::tasking::sweep_pod;
/// use stopa_domain::{Tables, Unit};
///
/// // A dog's sweep width of 95 m, in lanes 100 m apart, gives 1 - exp(-0.95).
/// assert!((sweep_pod(Unit::Dog, &Tables::default()) - 0.613).abs() < 0.001);
/// ```
pub fn sweep_pod(unit: Unit, tables: &Tables) -> f64 {
    let coverage = match tables.coverage.get(&unit) {
        Some(&reach) => unit.sweep_width(reach).0 / (2.0 * reach.0),
        None => 1.0,
    };
    1.0 - (-coverage).exp()
}

/// Returns the hours that a sector would cost a team, and its chance of a find per hour. It is
/// `None` if the team cannot search it today, or not in the time that it has left.
///
/// [`suggest`] calls this for every pair of a team and a sector on offer.
pub fn evaluate_sector(
    team: &Team,
    sector: &Sector,
    coverage: &SectorCoverage,
    forces: &Forces,
    tables: &Tables,
) -> Option<Suggestion> {
    evaluate_by_means(team, team.unit.means(), sector, coverage, forces, tables)
}

/// Does the work of [`evaluate_sector`], with the team's suitability judged as that of `means`.
fn evaluate_by_means(
    team: &Team,
    means: Means,
    sector: &Sector,
    coverage: &SectorCoverage,
    forces: &Forces,
    tables: &Tables,
) -> Option<Suggestion> {
    let terrain = forces.terrain(sector.terrain);
    let speed = tables
        .speed(team.unit, terrain)
        .or(forces.speeds.get(&team.unit).copied())?;
    let conditions: Vec<_> = forces
        .ticked()
        .into_iter()
        .chain(terrain.condition())
        .collect();
    let suitability = means.suitability(&conditions);
    if suitability == Suitability::NotEffective {
        return None;
    }

    // The walk ends at the sector's edge, which is taken to be a circle of the same area.
    let radius_m = (sector.area_ha * 1e4 / std::f64::consts::PI).sqrt();
    let walk_m = (team.position.distance_to(sector.label_at).0 - radius_m).max(0.0);
    let walk_h = walk_m / 1000.0 / WALKING_KMH;
    let search_h = sector.area_ha / speed / f64::from(team.heads);
    Some(Suggestion {
        sector: sector.name.clone(),
        probability: coverage.probability,
        pod: coverage.pod,
        walk_h,
        search_h,
        per_hour: coverage.probability * sweep_pod(team.unit, tables) / (walk_h + search_h),
        suitability,
        rests: team.shift.rests_within(walk_h + search_h)?,
    })
}

#[doc(hidden)]
pub use self::evaluate_sector as weigh;

/// Returns up to three suggestions for each team, the best first. One team's first choice is
/// offered to no other. `coverages` must be in the order of `sectors`.
///
/// ```
/// use stopa_coverage::tasking::{Team, suggest};
/// use stopa_domain::{Forces, Position, SectorState, Shift, Tables, Terrain, Unit};
/// use stopa_protocol::{Sector, SectorCoverage};
///
/// // Two unsearched sectors of 14 ha of forest, both right where the team stands.
/// let here = Position::new(50.7, 15.6).unwrap();
/// let sectors = ["AA1", "AA2"].map(|name| Sector {
///     name: name.into(),
///     terrain: Terrain::CoverEasy,
///     area_ha: 14.0,
///     label_at: here,
///     state: SectorState::NotStarted,
/// #   percent: None,
/// #   shape: Default::default(),
/// #   straight_cuts: Default::default(),
/// #   line_task: None,
/// #   unit: None,
/// #   revision: 0,
///     // ...
/// });
/// let coverages = [("AA1", 0.1), ("AA2", 0.3)].map(|(name, probability)| SectorCoverage {
///     name: name.into(),
///     probability,
/// #   prior: probability,
/// #   pod: 0.0,
/// #   is_touched: false,
/// #   is_estimated: false,
/// #   unplaced_ha: 0.0,
/// #   missed_ha: 14.0,
/// #   missed: Default::default(),
/// #   holes: Vec::new(),
///     // ...
/// });
/// let team = Team { unit: Unit::Dog, heads: 1, position: here, shift: Shift::default() };
///
/// let lists = suggest(&[team], &sectors, &coverages, &Forces::default(), &Tables::default());
/// // The likelier sector comes first. At 7 ha an hour it takes 2 hours.
/// let best = &lists[0][0];
/// assert_eq!((best.sector.as_str(), best.walk_h, best.search_h), ("AA2", 0.0, 2.0));
/// ```
pub fn suggest(
    teams: &[Team],
    sectors: &[Sector],
    coverages: &[SectorCoverage],
    forces: &Forces,
    tables: &Tables,
) -> Vec<Vec<Suggestion>> {
    let teams: Vec<_> = teams.iter().map(|team| (team, team.unit.means())).collect();
    suggest_by_means(&teams, sectors, coverages, forces, tables)
}

/// Like [`suggest`], for teams that may carry other means than their unit usually does. A drone with
/// a thermal camera is better in the dark than a plain one, and worse in the heat.
pub fn suggest_by_means(
    teams: &[(&Team, Means)],
    sectors: &[Sector],
    coverages: &[SectorCoverage],
    forces: &Forces,
    tables: &Tables,
) -> Vec<Vec<Suggestion>> {
    let ranked = |&(team, means): &(&Team, Means)| {
        let mut list: Vec<_> = sectors
            .iter()
            .zip(coverages)
            .filter(|(sector, coverage)| is_on_offer(sector, coverage))
            .filter_map(|(sector, coverage)| {
                evaluate_by_means(team, means, sector, coverage, forces, tables)
            })
            .collect();
        list.sort_by(best_first);
        // Each other team may yet take one sector off the list.
        list.truncate(teams.len() + MAX_SUGGESTIONS);
        list
    };
    let mut lists: Vec<_> = teams.iter().map(ranked).collect();

    // The team with the best first choice keeps it, then the best of the others, and so on.
    let mut waiting: Vec<_> = (0..teams.len()).collect();
    while let Some((team, taken)) = best_first_choice(&lists, &waiting) {
        waiting.retain(|&other| other != team);
        for (other, list) in lists.iter_mut().enumerate() {
            if other != team {
                list.retain(|suggestion| suggestion.sector != taken);
            }
        }
    }

    for list in &mut lists {
        list.truncate(MAX_SUGGESTIONS);
    }
    lists
}

/// Returns whether a sector may be suggested. A finished one needs a track, since otherwise nothing
/// is known of how well it was searched.
fn is_on_offer(sector: &Sector, coverage: &SectorCoverage) -> bool {
    let is_free = sector.state == SectorState::NotStarted
        || (sector.state == SectorState::Finished && coverage.is_touched);
    is_free && sector.area_ha > 0.0 && coverage.probability > 0.0
}

/// Orders suggestions by suitability, and then by the chance of a find per hour.
fn best_first(a: &Suggestion, b: &Suggestion) -> Ordering {
    a.suitability
        .cmp(&b.suitability)
        .then(b.per_hour.total_cmp(&a.per_hour))
}

/// Returns the one of the `waiting` teams whose first choice is the best, and that sector's name.
fn best_first_choice(lists: &[Vec<Suggestion>], waiting: &[usize]) -> Option<(usize, String)> {
    let firsts = waiting
        .iter()
        .filter_map(|&team| Some((team, lists[team].first()?)));
    let (team, first) = firsts.min_by(|a, b| best_first(a.1, b.1))?;
    Some((team, first.sector.clone()))
}
