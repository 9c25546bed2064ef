//! How well the ground has been searched, and where each team should go next.

use stopa_coverage::tasking::{self, Team};
use stopa_domain::{Participant, SearchId, Shift, ShiftState, Status, Timestamp};
use stopa_protocol::{Coverage, Presence, SuccessAt, TeamAdvice};

use super::presence::teammate;
use super::surveys::{self, Field};
use crate::app::{App, now};
use crate::db::{assignments, pages, presence};
use crate::error::Result;

pub async fn at(app: &App, id: SearchId, until: Option<Timestamp>) -> Result<Coverage> {
    surveys::with(app, id, move |field| field.survey(until).coverage(id)).await
}

pub async fn curve(app: &App, id: SearchId) -> Result<Vec<SuccessAt>> {
    surveys::with(app, id, |field| field.survey(Some(now())).curve()).await
}

pub async fn advice(app: &App, id: SearchId) -> Result<Vec<TeamAdvice>> {
    let (mut conn, mut teams) = (app.db.read().await?, Vec::new());
    let tasks = assignments::of_search(&mut conn, id).await?;
    for page in pages::of_search(&mut conn, id).await?.into_iter().filter(|page| page.state.has_joined()) {
        let is_free = !tasks.iter().any(|task| task.user == page.user && task.is_in_hand());
        teams.push((teammate(&page, presence::of(&mut conn, page.user).await?).presence, is_free));
    }
    drop(conn);
    teams.retain(|(presence, _)| presence.kind != Participant::Vehicle);
    surveys::with(app, id, move |field| advise(field, &teams, now())).await
}

fn advise(field: &mut Field, teams: &[(Presence, bool)], now: Timestamp) -> Vec<TeamAdvice> {
    let id = field.search.id;
    let (found, search) = (field.survey(None).coverage(id).sectors, &field.search);
    let (mut advice, mut ready) = (Vec::new(), Vec::new());
    for &(Presence { user, kind, status, last_fix, .. }, is_free) in teams {
        let trail =
            field.walks.get(&user).into_iter().flat_map(|walk| &walk.trail).map(|point| (point.at, point.searching));
        let shift = Shift::of(trail, status == Status::InAction, !is_free, now);
        let line = search.details.lines.values().find(|line| line.holds(&user.to_string(), Some(now)));
        // A line takes one task, which is offered to the first of its flanks.
        let mut flanks =
            teams.iter().filter(|(own, _)| line.is_some_and(|line| line.holds(&own.user.to_string(), None)));
        let is_free = is_free && flanks.clone().all(|&(_, is_free)| is_free);
        let is_asked = flanks.next().is_none_or(|(first, _)| first.user == user);
        if is_free && is_asked && shift.state == ShiftState::Fit && search.is_open() {
            let (unit, heads) = line.map_or((search.unit_of(user, kind), 1), |line| (line.unit, line.heads));
            // Until it has been in action, it is at the meeting point or driving there.
            let has_started = status == Status::InAction || shift.out_min > 0;
            let position = last_fix.filter(|_| has_started).map_or(search.meeting_point(), |fix| fix.position);
            ready.push((advice.len(), Team { unit, heads, position, shift }));
        }
        advice.push(TeamAdvice { user, shift, is_free, suggestions: Vec::new() });
    }
    let (indexes, ready): (Vec<_>, Vec<_>) = ready.into_iter().unzip();
    let lists = tasking::suggest(&ready, &field.plan.sectors, &found, &search.details.forces, &field.plan.tables);
    indexes.into_iter().zip(lists).for_each(|(index, list)| advice[index].suggestions = list);
    advice
}
