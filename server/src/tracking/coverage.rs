//! How well the ground has been searched, and where each team should go next.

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
use crate::planning;
use crate::searches::db::pages;
use crate::searches::find;
use crate::tracking::surveys::SearchRecord;
use crate::tracking::trails::{SearchTrails, TeamTrail};
use crate::tracking::{TrackingState, db, surveys, trails};

/// A team that can be sent somewhere.
struct Joined {
    presence: Presence,
    is_free: bool,
    shift: Shift,
}

/// A text that changes whenever the coverage may have.
pub async fn stamp(state: &TrackingState, id: SearchId) -> Result<String> {
    let conn = &mut *state.base.db.read().await?;
    let mut hasher = DefaultHasher::new();
    serde_json::to_string(&find(conn, id).await?)?.hash(&mut hasher);
    Ok(format!(
        "{:x}.{}",
        hasher.finish(),
        db::trails::revision(conn, id).await?
    ))
}

pub async fn advice(state: &TrackingState, id: SearchId) -> Result<Vec<TeamAdvice>> {
    let (field, coverage) = surveys::coverage(state, id, None).await?;
    let mut conn = state.base.db.read().await?;
    let finished = field
        .plan
        .sectors
        .iter()
        .filter(|sector| sector.state == SectorState::Finished);
    let finished: HashSet<_> = finished.map(|sector| &sector.name).collect();
    let tasks = planning::db::assignments::unfinished(&mut conn, id)
        .await?
        .into_iter();
    let busy: HashSet<_> = tasks
        .filter(|(_, sector)| !finished.contains(sector))
        .map(|(user, _)| user)
        .collect();
    let mut pages = pages::of_search(&mut conn, id).await?;
    pages.retain(|page| page.state.has_joined());
    let users: Vec<_> = pages.iter().map(|page| page.user).collect();
    let everyone = presence::of_users(&mut conn, &users).await?.into_iter();
    drop(conn);
    let mut everyone: HashMap<_, _> = everyone.map(|presence| (presence.user, presence)).collect();
    let teams = pages
        .iter()
        .filter_map(|page| Some(teammate(page, everyone.remove(&page.user)?).presence));
    let teams: Vec<_> = teams
        .filter(|presence| presence.kind != Participant::Vehicle)
        .collect();
    let with_shifts = move |trails: &SearchTrails| {
        let joined = |presence: Presence| {
            let is_free = !busy.contains(&presence.user);
            let trail = trails
                .teams
                .get(&presence.user)
                .into_iter()
                .flat_map(TeamTrail::trail_points);
            let trail = trail.map(|point| (point.at, point.searching));
            Joined {
                shift: Shift::of(trail, presence.status == Status::InAction, !is_free, now()),
                presence,
                is_free,
            }
        };
        teams.into_iter().map(joined).collect::<Vec<_>>()
    };
    let teams = trails::with(state, id, with_shifts).await?;
    Ok(tokio::task::spawn_blocking(move || advise(&field, &coverage, &teams, now())).await?)
}

fn advise(
    field: &SearchRecord,
    coverage: &Coverage,
    teams: &[Joined],
    now: Timestamp,
) -> Vec<TeamAdvice> {
    let search = &field.search;
    let mut advice = Vec::new();
    let mut ready = Vec::new();
    for &Joined {
        presence:
            Presence {
                user,
                kind,
                status,
                last_fix,
                ..
            },
        is_free,
        shift,
    } in teams
    {
        let line = search
            .details
            .lines
            .values()
            .find(|line| line.holds(&user.to_string(), Some(now)));
        // A line takes one task, which is offered to the first of its flanks.
        let mut flanks = teams.iter().filter(|team| {
            line.is_some_and(|line| line.holds(&team.presence.user.to_string(), None))
        });
        let is_free = is_free && flanks.clone().all(|flank| flank.is_free);
        let is_asked = flanks
            .next()
            .is_none_or(|first| first.presence.user == user);
        if is_free && is_asked && shift.state == ShiftState::Fit && search.is_open() {
            let (unit, heads) = line.map_or((search.unit_of(user, kind), 1), |line| {
                (line.unit, line.heads)
            });
            // Until it has been in action, it is at the meeting point or driving there.
            let has_started = status == Status::InAction || shift.out_min > 0;
            let position = last_fix
                .filter(|_| has_started)
                .map_or(search.meeting_point(), |fix| fix.position);
            ready.push((
                advice.len(),
                Team {
                    unit,
                    heads,
                    position,
                    shift,
                },
            ));
        }
        advice.push(TeamAdvice {
            user,
            shift,
            is_free,
            suggestions: Vec::new(),
        });
    }
    let (indexes, ready): (Vec<_>, Vec<_>) = ready.into_iter().unzip();
    let lists = tasking::suggest(
        &ready,
        &field.plan.sectors,
        &coverage.sectors,
        &search.details.forces,
        &field.plan.tables,
    );
    indexes
        .into_iter()
        .zip(lists)
        .for_each(|(index, list)| advice[index].suggestions = list);
    advice
}
