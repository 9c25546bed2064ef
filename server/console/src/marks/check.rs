//! Sending a team to check a mark, and what has come of that.

use stopa_domain::{MarkState, Metres, Position};
use stopa_protocol::requests::GiveTask;
use stopa_protocol::{Assignment, Message, NewTask, TaskTarget, Team};
use stopa_ui::controls::{Button, fold};
use stopa_ui::language::{current, word};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::card::begin_checking;
use crate::context::ConsoleContext;

/// How many teams are offered without unfolding.
const OFFERED_TEAMS: usize = 3;
/// How much of a mark's text goes into a task's instruction.
const QUOTED_CHARS: usize = 300;

/// A team that could be sent.
struct Candidate<'a> {
    team: &'a Team,
    distance: Option<Metres>,
    is_free: bool,
}

/// Returns the teams that are not at the mark's task already. The nearest comes first, since that is
/// often the team that has found it, then the free ones and then the rest, each by their distance.
fn candidates<'a>(
    console: &'a ConsoleContext,
    message: &Message,
    place: Position,
) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for team in console.search_teams() {
        let is_its_own = |task: &&Assignment| task.user == team.user() && task.is_in_hand();
        let tasks: Vec<_> = console.assignments().filter(is_its_own).collect();
        if tasks.iter().all(|task| task.mark != Some(message.id)) {
            candidates.push(Candidate {
                team,
                distance: console
                    .watch_of(team)
                    .fix
                    .map(|fix| fix.position.distance_to(place)),
                is_free: tasks.is_empty(),
            });
        }
    }
    candidates.sort_by_key(|candidate| {
        candidate
            .distance
            .map_or(u64::MAX, |metres| metres.0 as u64)
    });
    if let Some((_nearest, others)) = candidates.split_first_mut() {
        others.sort_by_key(|candidate| !candidate.is_free);
    }
    candidates
}

/// Writes what a team is told. The words of a private mark stay with the commanders.
fn instruction(message: &Message) -> String {
    let mut lines = vec![t!(
        "mark-check-instruction",
        mark = current().mark_title(message)
    )];
    if !message.is_private_mark() {
        lines.push(message.text.chars().take(QUOTED_CHARS).collect());
        lines.push(current().mark_details(message));
    }
    lines.retain(|line| !line.is_empty());
    lines.join(" · ")
}

fn send_button(
    console: &ConsoleContext,
    message: &Message,
    place: Position,
    candidate: &Candidate,
) -> Html {
    let search = candidate.team.search;
    let id = message.id;
    let is_new = message.mark_state() == Some(MarkState::New);
    let task = NewTask {
        instruction: instruction(message),
        mark: Some(id),
        ..NewTask::new(candidate.team.id, TaskTarget::Place { position: place })
    };
    let onclick = console.callback(move |console, _| {
        console.save_then(GiveTask { search }, &task, move |console, _| {
            if is_new {
                begin_checking(console, id);
            }
        });
    });
    let availability = if candidate.is_free {
        t!("mark-team-free")
    } else {
        t!("mark-team-busy")
    };
    let kind = word("team-kind", candidate.team.profile.kind);
    let facts = [
        Some(kind),
        candidate.distance.map(format::distance),
        Some(availability),
    ];
    let facts: Vec<_> = facts.into_iter().flatten().collect();
    html! {
        <li class="row" key={candidate.team.id.to_string()}>
            <Button label={candidate.team.label()} icon={icon!("send-horizontal")} {onclick} />
            <small class="grow">{facts.join(" · ")}</small>
        </li>
    }
}

/// Draws a task that checks the mark: its team, its progress, and what the team has said of it.
fn task_line(console: &ConsoleContext, task: &Assignment) -> Html {
    let team = task.user;
    let show = console.callback(move |console, _| console.show_team(team));
    let name = console
        .team_of(team)
        .map_or_else(|| console.name_of(team), Team::label);
    let outcome = match &task.debrief {
        Some(debrief) => current().debrief(task.kind, debrief),
        None => word("task", task.progress),
    };
    html! {
        <li class="row" key={task.id.to_string()}>
            <button class="quiet" onclick={show}>{icon!("users")}{name}</button>
            <small class="grow">{outcome}</small>
        </li>
    }
}

/// Draws the tasks that check a mark, and while it is open, a button for each team that could.
pub fn section(console: &ConsoleContext, message: &Message) -> Html {
    let is_for_mark = |task: &&Assignment| task.mark == Some(message.id);
    let tasks: Vec<_> = console.assignments().filter(is_for_mark).collect();
    let is_mast = (message.finding.as_ref())
        .and_then(|finding| finding.area?.beam)
        .is_some();
    let is_open = message.mark_state().is_some_and(MarkState::is_open);
    // A mast is not where the phone was.
    let place = message
        .mark_place()
        .filter(|_| is_open && !is_mast && !console.is_closed());

    let mut offered: Vec<Html> = Vec::new();
    if let Some(place) = place {
        for candidate in candidates(console, message, place) {
            offered.push(send_button(console, message, place, &candidate));
        }
    }
    let unfolded = if tasks.is_empty() { OFFERED_TEAMS } else { 0 };
    let others = offered.split_off(unfolded.min(offered.len()));
    html! {
        <section class="mark-check">
            if !tasks.is_empty() {
                <h3>{t!("mark-checked-by")}</h3>
                <ul>{for tasks.iter().map(|task| task_line(console, task))}</ul>
            }
            if !offered.is_empty() {
                <h3>{t!("mark-send-to-check")}</h3>
                <ul>{for offered}</ul>
            }
            if !others.is_empty() {
                {fold(t!("mark-send-another"), html! { <ul>{for others}</ul> })}
            }
        </section>
    }
}
