//! The suggestions against searching the nearest sector first. The person is placed by the zones
//! and noticed by the sweep's POD, so this tests the advice only under the model's own assumptions.

use stopa_coverage::tasking::{Team, evaluate_sector, suggest, sweep_pod};
use stopa_coverage::{Method, Survey};
use stopa_domain::{Category, Forces, Metres, Position, SectorState, Shift, Tables, Unit};
use stopa_geodata::region::{Catalogue, History};
use stopa_protocol::{Plan, PlanInput, Suggestion};

use crate::support::cli::PRACTICE;

const SEARCHES: u64 = 40;
const PERSONS_PER_SEARCH: usize = 250;
const TEAMS: usize = 4;
/// How many hours each team works.
const NET_HOURS: f64 = 6.0;
const CATEGORIES: [Category; 4] = [
    Category::Dementia,
    Category::Child4To6,
    Category::Despondent,
    Category::Child1To3,
];

/// The benchmark's results: the share of persons that each strategy finds.
#[derive(serde::Serialize)]
pub struct Figures {
    searches: u64,
    persons: usize,
    found_suggested: f64,
    found_nearest_first: f64,
    /// The standard error of the difference between the two shares, over the searches.
    standard_error: f64,
}

/// Simulates the teams' work, and returns each sweep's sector with the share of it that is done in
/// time. Until a find, no choice depends on the person.
fn sweeps(plan: &Plan, start: Position, follows_advice: bool) -> Vec<(usize, f64)> {
    let mut survey = Survey::default();
    let mut sectors = plan.sectors.clone();
    let forces = Forces::default();
    survey.update(
        plan.sectors.iter().map(Into::into),
        &plan.zones,
        &[],
        &Method::default(),
        None,
    );
    let mut found = survey.coverage(0.into()).sectors;
    let pod = sweep_pod(Unit::Dog, &plan.tables);
    let mut done = Vec::new();
    let mut teams = [(0.0_f64, start, None::<usize>); TEAMS];
    while let Some((hours, position, task)) = teams
        .iter_mut()
        .filter(|team| team.0 < NET_HOURS)
        .min_by(|a, b| a.0.total_cmp(&b.0))
    {
        if let Some(index) = task.take() {
            sectors[index].state = SectorState::Finished;
            found[index].is_touched = true;
            found[index].probability *= 1.0 - pod;
        }
        let team = Team {
            unit: Unit::Dog,
            heads: 1,
            position: *position,
            shift: Shift::default(),
        };
        let next = if follows_advice {
            suggest(&[team], &sectors, &found, &forces, &plan.tables)
                .remove(0)
                .into_iter()
                .next()
        } else {
            let fresh = sectors
                .iter()
                .zip(&found)
                .filter(|(sector, _)| sector.state == SectorState::NotStarted);
            fresh
                .filter_map(|(sector, found)| {
                    evaluate_sector(&team, sector, found, &forces, &plan.tables)
                })
                .min_by(|a, b| a.walk_h.total_cmp(&b.walk_h))
        };
        let Some(Suggestion {
            sector,
            walk_h,
            search_h,
            ..
        }) = next
        else {
            *hours = NET_HOURS;
            continue;
        };
        let index = sectors
            .iter()
            .position(|candidate| candidate.name == sector)
            .unwrap();
        done.push((
            index,
            ((NET_HOURS - *hours - walk_h) / search_h).clamp(0.0, 1.0),
        ));
        *hours = *hours + walk_h + search_h;
        *position = sectors[index].label_at;
        *task = Some(index);
        sectors[index].state = SectorState::InProgress;
    }
    done
}

/// Places a person at random, and returns their sector's index, or `None` outside the zones. It
/// uses the zones' shapes, and not the priors that the advice is made from.
fn place_missing_person(plan: &Plan, random: &mut fastrand::Rng) -> Option<usize> {
    let percent = random.u8(1..=100);
    let ring = plan.zones.iter().position(|zone| percent <= zone.percent)?;
    let [west, south, east, north] = plan.zones[ring].shape.bounds()?;
    let holds = |shape: &stopa_protocol::Shape, place| shape.distance_from(place) == Metres(0.0);
    let mut places = (0..10_000).filter_map(|_| {
        Position::new(
            south + random.f64() * (north - south),
            west + random.f64() * (east - west),
        )
        .ok()
    });
    let place = places.find(|&place| {
        holds(&plan.zones[ring].shape, place)
            && (ring == 0 || !holds(&plan.zones[ring - 1].shape, place))
    })?;
    plan.sectors
        .iter()
        .position(|sector| holds(&sector.shape, place))
}

/// Runs the benchmark.
pub fn run() -> Figures {
    let region = Catalogue::open(&PRACTICE.data.join("regions"))
        .regions
        .remove(0);
    let search = |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let start = PRACTICE.place.moved(
            Metres(random.f64() * 2000.0 - 1000.0),
            Metres(random.f64() * 2000.0 - 1000.0),
        );
        let plan = region
            .plan(
                &PlanInput::new(start, CATEGORIES[seed as usize % CATEGORIES.len()]),
                Tables::default(),
                History::default(),
            )
            .unwrap();
        let ways = [true, false].map(|advised| sweeps(&plan, start, advised));
        let pod = sweep_pod(Unit::Dog, &plan.tables);
        let mut found = [0.0; 2];
        for _ in 0..PERSONS_PER_SEARCH {
            // The same luck for both: how far into the sweep the person lies, and how hard they are
            // to notice.
            let hidden = place_missing_person(&plan, &mut random);
            let depth = random.f64();
            let luck = random.f64();
            for (way, share) in ways.iter().zip(&mut found) {
                let passes = way
                    .iter()
                    .filter(|&&(sector, done)| Some(sector) == hidden && depth < done)
                    .count();
                *share +=
                    f64::from(luck > (1.0 - pod).powi(passes as i32)) / PERSONS_PER_SEARCH as f64;
            }
        }
        found
    };
    let shares: Vec<_> = (0..SEARCHES).map(search).collect();
    let count = SEARCHES as f64;
    let [suggested, nearest] =
        [0, 1].map(|way| shares.iter().map(|pair| pair[way]).sum::<f64>() / count);
    let variance = shares
        .iter()
        .map(|[a, b]| (a - b - suggested + nearest).powi(2))
        .sum::<f64>()
        / (count - 1.0);
    let [found_suggested, found_nearest_first, standard_error] =
        [suggested, nearest, (variance / count).sqrt()].map(|share| (share * 1e4).round() / 1e4);
    Figures {
        searches: SEARCHES,
        persons: SEARCHES as usize * PERSONS_PER_SEARCH,
        found_suggested,
        found_nearest_first,
        standard_error,
    }
}
