//! What each team has done: its sectors, and the distance that it has searched.

use std::collections::HashSet;

use stopa_coverage::distance_searched;
use stopa_domain::{Metres, SearchId, TaskProgress, UserId};
use stopa_protocol::{Assignment, TeamEffort};

use crate::accounts::db::presence;
use crate::base::error::Result;
use crate::planning::db::assignments;
use crate::searches::db::pages;
use crate::tracking::{TrackingState, surveys};

/// Returns the effort of each team that has joined the search, or has a track or a finished sector
/// in it. They are in the order of their names.
pub async fn of_search(state: &TrackingState, id: SearchId) -> Result<Vec<TeamEffort>> {
    let inputs = surveys::current_inputs(state, id).await?;
    let mut conn = state.base.db.read_bulk().await?;
    let mut tasks = assignments::of_search(&mut conn, id).await?;
    // A team that has gone home has still searched what it finished.
    tasks.retain(|task| !task.withdrawn || task.progress == TaskProgress::Finished);

    let mut active: HashSet<_> = tasks.iter().map(|task| task.user).collect();
    active.extend(
        inputs
            .files
            .iter()
            .filter_map(|(track, _)| track.usage.team),
    );
    let tracks: Vec<_> = inputs
        .tracks()
        .into_iter()
        .map(|(_, track)| track)
        .collect();
    active.extend(tracks.iter().filter_map(|track| track.team));
    let mut pages = pages::of_search(&mut conn, id).await?;
    pages.retain(|page| page.state.has_joined() || active.contains(&page.user));
    let users: Vec<_> = pages.iter().map(|page| page.user).collect();
    let teams = presence::of_users(&mut conn, &users).await?;
    drop(conn);

    let measuring = tokio::task::spawn_blocking(move || {
        let mut efforts = Vec::new();
        for team in teams {
            let Metres(walked) = distance_searched(team.user, &tracks);
            efforts.push(TeamEffort {
                user: team.user,
                name: team.name,
                sectors: sectors_of(team.user, &tasks),
                walked: Metres(walked.round()),
            });
        }
        efforts.sort_by_cached_key(|effort| stopa_geodata::spreadsheet::folded(&effort.name));
        efforts
    });
    Ok(measuring.await?)
}

/// Returns the names of a team's sectors, each once.
fn sectors_of(team: UserId, tasks: &[Assignment]) -> Vec<String> {
    let mut names = Vec::new();
    for task in tasks.iter().filter(|task| task.user == team) {
        if !names.contains(&task.sector.name) {
            names.push(task.sector.name.clone());
        }
    }
    names
}
