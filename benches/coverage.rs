//! How long the console waits for coverage: from a server that has just started, and after new fixes.

use std::time::{Duration, Instant};

use stopa_domain::{Category, Metres};
use stopa_protocol::{NewSearch, PlanInput, Search};

use crate::support::unit::Unit;
use crate::support::walks::{Team, now, walk};

const TEAMS: usize = 50;
/// 12 hours, at a fix every 12 s.
const FIXES: usize = 3600;
const ROUNDS: usize = 21;
const FIXES_IN_A_BATCH: usize = 5;

#[derive(serde::Serialize)]
pub struct Figures {
    teams: usize,
    fixes: usize,
    sectors: usize,
    cold_ms: u128,
    /// Medians, after a batch from one team, and from every team at once.
    batch_ms: u128,
    all_teams_ms: u128,
}

async fn timed(unit: &Unit, search: &Search) -> Duration {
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
        points.drain(..points.len() - FIXES - 2 * ROUNDS * FIXES_IN_A_BATCH);
        let team = Team::join(&unit, &search, &format!("psovod{number}")).await;
        team.walks(&points[..FIXES]).await;
        teams.push((team, points.split_off(FIXES)));
    }
    unit.restart();
    teams
        .iter_mut()
        .for_each(|(team, _)| team.api.url.clone_from(&unit.server.url));
    let cold = timed(&unit, &search).await;
    let mut medians = Vec::new();
    for senders in [1, TEAMS] {
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            for (team, rest) in &mut teams[..senders] {
                team.walks(rest.drain(..FIXES_IN_A_BATCH).as_slice()).await;
            }
            times.push(timed(&unit, &search).await);
        }
        times.sort();
        medians.push(times[ROUNDS / 2].as_millis());
    }
    Figures {
        teams: TEAMS,
        fixes: TEAMS * FIXES,
        sectors: sectors.len(),
        cold_ms: cold.as_millis(),
        batch_ms: medians[0],
        all_teams_ms: medians[1],
    }
}
