//! What each team has done: its sectors, and the distance that it has searched.

use std::collections::HashSet;

use stopa_coverage::distance_searched;
use stopa_domain::{Metres, SearchId, TaskProgress};
use stopa_protocol::{Assignment, Team, TeamEffort};

use crate::base::error::Result;
use crate::planning::db::assignments;
use crate::searches::teams;
use crate::tracking::{TrackingState, surveys};

/// Returns the effort of each team that has joined the search, or has a track or has worked
/// in it. They are in the order of their names.
pub async fn of_search(state: &TrackingState, id: SearchId) -> Result<Vec<TeamEffort>> {
    let inputs = surveys::current_inputs(state, id).await?;
    let mut conn = state.base.db.read_bulk().await?;
    let mut tasks = assignments::of_search(&mut conn, id).await?;
    // A team that has gone home has still searched where it worked.
    tasks.retain(|task| {
        !task.withdrawn || task.progress != TaskProgress::Assigned || task.debrief.is_some()
    });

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
    let mut teams = teams::of_search(&mut conn, id).await?;
    teams.retain(|team| !team.has_left || team.sources.iter().any(|user| active.contains(user)));
    drop(conn);

    let measuring = tokio::task::spawn_blocking(move || {
        let mut efforts = Vec::new();
        for team in teams {
            let Metres(walked) = distance_searched(team.user(), &tracks);
            efforts.push(TeamEffort {
                user: team.user(),
                sectors: sectors_of(&team, &tasks),
                name: team.profile.name,
                walked: Metres(walked.round()),
            });
        }
        efforts.sort_by_cached_key(|effort| stopa_geodata::spreadsheet::folded(&effort.name));
        efforts
    });
    Ok(measuring.await?)
}

/// Returns the names of a team's sectors, each once.
fn sectors_of(team: &Team, tasks: &[Assignment]) -> Vec<String> {
    let mut names = Vec::new();
    let is_its = |task: &&Assignment| team.has_source(task.user) && task.kind.searches_ground();
    for task in tasks.iter().filter(is_its) {
        if !names.contains(&task.sector.name) {
            names.push(task.sector.name.clone());
        }
    }
    names
}
