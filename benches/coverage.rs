//! How long the console waits for coverage: from a server that has just started, and after new
//! fixes.

use std::time::{Duration, Instant};

use stopa_domain::{Category, Metres};
use stopa_protocol::{NewSearch, PlanInput, Search};

use crate::support::unit::Unit;
use crate::support::walks::{Team, now, walk};

const TEAMS: usize = 50;
/// The length of each team's trail: 12 hours, at a fix every 12 s.
const FIXES_PER_TEAM: usize = 3600;
const ROUNDS: usize = 21;
const FIXES_PER_BATCH: usize = 5;

/// The benchmark's results.
#[derive(serde::Serialize)]
pub struct Figures {
    teams: usize,
    fixes: usize,
    sectors: usize,
    /// The time of the first request after a restart.
    cold_ms: u128,
    /// The median time of a request after a batch from one team.
    batch_ms: u128,
    /// The median time of a request after a batch from every team.
    all_teams_ms: u128,
}

/// Returns how long it takes to fetch the search's coverage.
async fn time_coverage_request(unit: &Unit, search: &Search) -> Duration {
    let started = Instant::now();
    let response = unit
        .commander
        .request("GET", &format!("/searches/{}/coverage", search.id))
        .send()
        .await
        .unwrap();
    response.error_for_status().unwrap().bytes().await.unwrap();
    started.elapsed()
}

/// Runs the benchmark.
pub async fn run() -> Figures {
    let mut unit = Unit::new().await;
    let new = NewSearch {
        plan: PlanInput::new(unit.place, Category::Hiker),
        details: Default::default(),
    };
    let search: Search = unit.commander.post("/searches", &new).await;
    let sectors = unit.plan(&search).await.sectors;
    let mut random = fastrand::Rng::with_seed(1);
    let mut teams = Vec::new();
    for number in 0..TEAMS {
        // Lanes a little too far apart, so that every sector has holes to outline.
        let way = (0..30).flat_map(|_| {
            stopa_coverage::route_through(
                &sectors[random.usize(..sectors.len())].shape,
                Metres(130.0),
            )
        });
        let mut points = walk(&way.collect::<Vec<_>>(), now());
        points.drain(..points.len() - FIXES_PER_TEAM - 2 * ROUNDS * FIXES_PER_BATCH);
        let team = Team::join(&unit, &search, &format!("psovod{number}")).await;
        team.walks(&points[..FIXES_PER_TEAM]).await;
        teams.push((team, points.split_off(FIXES_PER_TEAM)));
    }
    unit.restart();
    teams
        .iter_mut()
        .for_each(|(team, _)| team.api.url.clone_from(&unit.server.url));
    let cold = time_coverage_request(&unit, &search).await;
    let mut medians = Vec::new();
    for senders in [1, TEAMS] {
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            for (team, rest) in &mut teams[..senders] {
                team.walks(rest.drain(..FIXES_PER_BATCH).as_slice()).await;
            }
            times.push(time_coverage_request(&unit, &search).await);
        }
        times.sort();
        medians.push(times[ROUNDS / 2].as_millis());
    }
    Figures {
        teams: TEAMS,
        fixes: TEAMS * FIXES_PER_TEAM,
        sectors: sectors.len(),
        cold_ms: cold.as_millis(),
        batch_ms: medians[0],
        all_teams_ms: medians[1],
    }
}
