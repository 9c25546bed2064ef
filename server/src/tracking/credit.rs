//! What a search's teams and tasks mean for its coverage: whose a recording is, how wide a crew
//! sweeps, and what a debrief claims.

use std::time::Duration;

use stopa_coverage::{Crew, Estimate};
use stopa_domain::{Participant, Position, SearchId, TeamKind, Timestamp, UserId};
use stopa_protocol::{Assignment, Covered, Shape, Team};

use crate::base::db::Conn;
use crate::base::error::Result;
use crate::planning::db::{assignments, sectors};

/// How long before a task, or after it, the team's tracks on its ground are taken as the same walk.
/// A commander who is busy enters a task hours after it was done.
const SAME_WALK_MARGIN: Duration = Duration::from_hours(12);

/// Returns the team that has `user` as a source. A team that was merged into another has none.
pub fn team_of(teams: &[Team], user: UserId) -> Option<&Team> {
    teams.iter().find(|team| team.has_source(user))
}

/// Returns whether a source of this kind is with the team's searchers. The engine that has brought
/// a crew is not.
pub fn goes_with_searchers(team: &Team, source: Participant) -> bool {
    let is_on_foot = matches!(
        team.profile.kind,
        TeamKind::AreaDog | TeamKind::Line | TeamKind::Hasty | TeamKind::Rider | TeamKind::Diver
    );
    source != Participant::Vehicle || !is_on_foot || team.sources.len() == 1
}

/// Reads the search's tasks, the oldest first. One that has ended has its sector's ground as it
/// was then, even if a new sector has since been drawn over a part of it.
pub async fn read_tasks(conn: &mut Conn, id: SearchId) -> Result<Vec<Assignment>> {
    let mut tasks = assignments::of_search(conn, id).await?;
    let ended = tasks.iter().filter(|task| !task.is_in_hand());
    let Some(since) = ended.map(end_of).min() else {
        return Ok(tasks);
    };

    let edits = sectors::replaced_since(conn, id, since).await?;
    for task in tasks.iter_mut().filter(|task| !task.is_in_hand()) {
        let end = end_of(task);
        let later = edits.iter().filter(|(made_at, _)| *made_at >= end);
        let mut replaced = later.flat_map(|(_, sectors)| sectors);
        if let Some(then) = replaced.find(|sector| sector.name == task.sector.name) {
            task.sector.shape = then.shape.clone();
        }
    }
    Ok(tasks)
}

/// Returns when a task ended, as far as that is known.
fn end_of(task: &Assignment) -> Timestamp {
    let debriefed_at = task.debrief.as_ref().map(|debrief| debrief.at);
    task.ended_at.or(debriefed_at).unwrap_or(task.assigned_at)
}

/// Returns the ground within the outlines of a task's debrief, if that was drawn.
fn drawn_ground(task: &Assignment) -> Option<Shape> {
    let Covered::Drawn { outlines } = &task.debrief.as_ref()?.covered else {
        return None;
    };
    let polygon = |outline: &Vec<Position>| {
        let corners = outline.iter().chain(outline.first());
        vec![corners.map(|corner| [corner.lon(), corner.lat()]).collect()]
    };
    Some(Shape(outlines.iter().map(polygon).collect()))
}

/// Returns the teams of several who search abreast, each with the ground that it has been given.
pub fn crews(teams: &[Team], tasks: &[Assignment]) -> Vec<Crew> {
    let crew = |team: &Team| {
        let its_tasks = || tasks.iter().filter(|task| team.has_source(task.user));
        let mut ground = Vec::new();
        for task in its_tasks().filter(|task| task.kind.searches_ground()) {
            ground.push(task.sector.shape.clone());
            ground.extend(drawn_ground(task));
        }
        Crew {
            team: team.user(),
            heads: team.profile.abreast(),
            tasked_at: its_tasks().map(|task| task.assigned_at).min(),
            ground,
        }
    };
    let abreast = teams.iter().filter(|team| team.profile.abreast() > 1);
    abreast.map(crew).collect()
}

/// Returns what the debriefs of sectors and routes claim. `tasks` are the oldest first.
pub fn estimates(teams: &[Team], tasks: &[Assignment]) -> Vec<Estimate> {
    let estimate = |(index, task): (usize, &Assignment)| {
        let debrief = task.debrief.as_ref()?;
        let team = team_of(teams, task.user)?;
        if !task.kind.searches_ground() || team.profile.kind == TeamKind::TrailingDog {
            return None;
        }

        // The team's other sweeps of the same sector are other walks.
        let is_other_sweep = |other: &&Assignment| {
            let was_worked =
                other.debrief.is_some() || other.awaits_debrief() || other.is_in_hand();
            was_worked && team.has_source(other.user) && other.sector.name == task.sector.name
        };
        let end = end_of(task);
        let earliest = task.assigned_at - SAME_WALK_MARGIN;
        let latest = end + SAME_WALK_MARGIN;
        let before = tasks[..index].iter().rfind(is_other_sweep);
        let after = tasks[index + 1..].iter().find(is_other_sweep);
        let from = before.map_or(earliest, |before| {
            let parting = before.ended_at.unwrap_or(task.assigned_at);
            parting.min(task.assigned_at).max(earliest)
        });
        let until = after.map_or(latest, |after| after.assigned_at.min(latest));
        Some(Estimate {
            team: team.user(),
            unit: team.profile.kind.unit(),
            ground: drawn_ground(task).unwrap_or_else(|| task.sector.shape.clone()),
            share: debrief.share(),
            pod: debrief.pod,
            task_time: task.started_at.unwrap_or(task.assigned_at).min(end)..=end,
            walk_time: from..=until,
        })
    };
    tasks.iter().enumerate().filter_map(estimate).collect()
}
