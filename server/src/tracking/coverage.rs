//! Advice on where each team should go next, and the stamp that tells whether the coverage has
//! changed. The coverage itself is worked out in `surveys`.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use stopa_coverage::tasking;
use stopa_coverage::tasking::Team;
use stopa_domain::{Participant, SearchId, SectorState, Shift, ShiftState, Status, Timestamp};
use stopa_protocol::{Coverage, Presence, TeamAdvice};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::error::Result;
use crate::callout::statuses::teammate;
use crate::planning::db::assignments;
use crate::searches::db::pages;
use crate::searches::find;
use crate::tracking::surveys::SurveyInputs;
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{TrackingState, db, surveys, trails};

/// A team that can be sent somewhere.
struct JoinedTeam {
    presence: Presence,
    /// Whether it has no unfinished task.
    is_free: bool,
    shift: Shift,
}

/// Returns a text that changes whenever the coverage may have changed.
pub async fn stamp(state: &TrackingState, id: SearchId) -> Result<String> {
    let conn = &mut *state.base.db.read().await?;
    let mut hasher = DefaultHasher::new();
    serde_json::to_string(&find(conn, id).await?)?.hash(&mut hasher);
    let trail_revision = db::trails::revision(conn, id).await?;
    Ok(format!("{:x}.{trail_revision}", hasher.finish()))
}

/// Returns each joined team's work and rest, and the best next sectors for those that are free.
/// Vehicles are left out.
pub async fn advice(state: &TrackingState, id: SearchId) -> Result<Vec<TeamAdvice>> {
    let (inputs, coverage) = surveys::coverage(state, id, None).await?;

    let mut conn = state.base.db.read().await?;
    let tasks = assignments::unfinished(&mut conn, id).await?;
    let mut pages = pages::of_search(&mut conn, id).await?;
    pages.retain(|page| page.state.has_joined());
    let users: Vec<_> = pages.iter().map(|page| page.user).collect();
    let presences = presence::of_users(&mut conn, &users).await?;
    drop(conn);

    let finished_sectors: HashSet<_> = inputs
        .plan
        .sectors
        .iter()
        .filter(|sector| sector.state == SectorState::Finished)
        .map(|sector| &sector.name)
        .collect();
    let busy_users: HashSet<_> = tasks
        .into_iter()
        .filter(|(_, sector)| !finished_sectors.contains(sector))
        .map(|(user, _)| user)
        .collect();
    let mut presences: HashMap<_, _> = presences
        .into_iter()
        .map(|presence| (presence.user, presence))
        .collect();
    let teams: Vec<_> = pages
        .iter()
        .filter_map(|page| Some(teammate(page, presences.remove(&page.user)?).presence))
        .filter(|presence| presence.kind != Participant::Vehicle)
        .collect();

    let with_shifts = move |trails: &SearchTrails| {
        let joined = |presence: Presence| {
            let is_free = !busy_users.contains(&presence.user);
            let is_in_action = presence.status == Status::InAction;
            let trail = trails
                .teams
                .get(&presence.user)
                .into_iter()
                .flat_map(TeamTrail::trail_points)
                .map(|point| (point.at, point.searching));
            JoinedTeam {
                shift: Shift::of(trail, is_in_action, !is_free, now()),
                presence,
                is_free,
            }
        };
        teams.into_iter().map(joined).collect::<Vec<_>>()
    };
    let teams = trails::with(state, id, with_shifts).await?;
    Ok(tokio::task::spawn_blocking(move || advise(&inputs, &coverage, &teams, now())).await?)
}

/// Returns the advice for each of `teams`, in their order. Only those that are free and fit get
/// suggestions.
fn advise(
    inputs: &SurveyInputs,
    coverage: &Coverage,
    teams: &[JoinedTeam],
    now: Timestamp,
) -> Vec<TeamAdvice> {
    let search = &inputs.search;
    let mut advice = Vec::new();
    let mut ready = Vec::new();
    let mut ready_indexes = Vec::new();
    for (index, team) in teams.iter().enumerate() {
        let presence = &team.presence;
        let user = presence.user;
        let shift = team.shift;
        let line = search
            .details
            .lines
            .values()
            .find(|line| line.holds(&user.to_string(), Some(now)));
        // A line takes one task, which is offered to the first of its flanks.
        let mut flanks = teams.iter().filter(|other| {
            line.is_some_and(|line| line.holds(&other.presence.user.to_string(), None))
        });
        let is_free = team.is_free && flanks.clone().all(|flank| flank.is_free);
        let is_asked = flanks
            .next()
            .is_none_or(|first| first.presence.user == user);

        if is_free && is_asked && shift.state == ShiftState::Fit && search.is_open() {
            let (unit, heads) = match line {
                Some(line) => (line.unit, line.heads),
                None => (search.unit_of(user, presence.kind), 1),
            };
            // Until it has been in action, it is at the meeting point or driving there.
            let has_started = presence.status == Status::InAction || shift.out_min > 0;
            let position = match presence.last_fix {
                Some(fix) if has_started => fix.position,
                _ => search.meeting_point(),
            };
            ready.push(Team {
                unit,
                heads,
                position,
                shift,
            });
            ready_indexes.push(index);
        }
        advice.push(TeamAdvice {
            user,
            shift,
            is_free,
            suggestions: Vec::new(),
        });
    }

    let lists = tasking::suggest(
        &ready,
        &inputs.plan.sectors,
        &coverage.sectors,
        &search.details.forces,
        &inputs.plan.tables,
    );
    for (index, suggestions) in ready_indexes.into_iter().zip(lists) {
        advice[index].suggestions = suggestions;
    }
    advice
}
