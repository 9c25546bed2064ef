//! The next task for each free team: the suitable sector with the most probability found per hour, the walk included.

use stopa_domain::{Forces, Position, SectorState, Shift, Suitability, Tables, Unit};
use stopa_protocol::{Sector, SectorCoverage, Suggestion};

/// Along the straight line, so it allows for the way round.
const WALKING_KMH: f64 = 3.5;
const OFFERED: usize = 3;

pub struct Team {
    pub unit: Unit,
    /// Of a line; otherwise 1.
    pub heads: u16,
    pub position: Position,
    pub shift: Shift,
}

/// The POD of one sweep with lanes that just meet.
pub fn sweep_pod(unit: Unit, tables: &Tables) -> f64 {
    1.0 - (-tables
        .coverage
        .get(&unit)
        .map_or(1.0, |&reach| unit.sweep_width(reach).0 / (2.0 * reach.0)))
    .exp()
}

/// None if the team cannot search it today, or not in the time that it has left.
pub fn weigh(
    team: &Team,
    sector: &Sector,
    found: &SectorCoverage,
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
    let suitability = Some(team.unit.means().suitability(&conditions))
        .filter(|&grade| grade != Suitability::NotEffective)?;
    let radius = (sector.area_ha * 1e4 / std::f64::consts::PI).sqrt();
    let walk_h =
        (team.position.distance_to(sector.label_at).0 - radius).max(0.0) / 1000.0 / WALKING_KMH;
    let search_h = sector.area_ha / speed / f64::from(team.heads);
    Some(Suggestion {
        sector: sector.name.clone(),
        probability: found.probability,
        pod: found.pod,
        walk_h,
        search_h,
        per_hour: found.probability * sweep_pod(team.unit, tables) / (walk_h + search_h),
        suitability,
        rests: team.shift.rests_within(walk_h + search_h)?,
    })
}

/// A list for each team. One team's first choice is offered to no other. `found` goes with `sectors`.
pub fn suggest(
    teams: &[Team],
    sectors: &[Sector],
    found: &[SectorCoverage],
    forces: &Forces,
    tables: &Tables,
) -> Vec<Vec<Suggestion>> {
    // With no track, nothing is known of how well a finished sector was searched.
    let is_on_offer = |(sector, found): &(&Sector, &SectorCoverage)| {
        let is_free = sector.state == SectorState::NotStarted
            || (sector.state == SectorState::Finished && found.is_touched);
        is_free && sector.area_ha > 0.0 && found.probability > 0.0
    };
    let order = |a: &Suggestion, b: &Suggestion| {
        a.suitability
            .cmp(&b.suitability)
            .then(b.per_hour.total_cmp(&a.per_hour))
    };
    let ranked = |team| {
        let on_offer = sectors.iter().zip(found).filter(is_on_offer);
        let mut list: Vec<_> = on_offer
            .filter_map(|(sector, found)| weigh(team, sector, found, forces, tables))
            .collect();
        list.sort_by(order);
        list.truncate(teams.len() + OFFERED);
        list
    };
    let mut lists: Vec<_> = teams.iter().map(ranked).collect();
    let mut waiting: Vec<_> = (0..teams.len()).collect();
    let best = |lists: &[Vec<Suggestion>], waiting: &[usize]| {
        let firsts = waiting
            .iter()
            .filter_map(|&team| Some((team, lists[team].first()?)));
        firsts
            .min_by(|a, b| order(a.1, b.1))
            .map(|(team, first)| (team, first.sector.clone()))
    };
    while let Some((team, taken)) = best(&lists, &waiting) {
        waiting.retain(|&other| other != team);
        let others = lists
            .iter_mut()
            .enumerate()
            .filter(|&(other, _)| other != team);
        others.for_each(|(_, list)| list.retain(|own| own.sector != taken));
    }
    lists.iter_mut().for_each(|list| list.truncate(OFFERED));
    lists
}
