//! The card of one task: what was ordered, how far it has come, and how it went.

use std::time::Duration;

use stopa_domain::{Metres, SectorState, TaskProgress, TeamId};
use stopa_protocol::requests::HandOnTask;
use stopa_protocol::{Assignment, Debrief, TaskEdit, TaskHandover, Wedge};
use stopa_ui::controls::{
    Button, ButtonKind, Confirm, Field, Tone, choice, dropdown, notice, setter,
};
use stopa_ui::language::{self, word};
use stopa_ui::places::InWords;
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::lists::{briefing_button, debrief_button};
use super::{on_edit, state_text};
use crate::context::ConsoleContext;
use crate::state::{SelectionAction, TaskPanel};
use crate::steps::time_field;
use crate::teams::take_back;

/// By how much one click puts off the time to be back.
const EXTENSION: Duration = Duration::from_mins(30);
/// The angle of the wedge that a trail's direction gives. A trail bends, so it is a wide one.
const TRAIL_WEDGE_DEGREES: f64 = 90.0;
/// How far from the last sighting a trail may start, for its direction to hold from there.
const MAX_TRAIL_OFFSET: Metres = Metres(300.0);

#[derive(Properties, PartialEq)]
pub struct TaskCardProps {
    pub console: ConsoleContext,
    pub task: Assignment,
}

/// A task's card. While the task is in hand, each of its fields is saved when it is left.
#[component]
pub fn TaskCard(TaskCardProps { console, task }: &TaskCardProps) -> Html {
    let successor = use_state(|| None::<TeamId>);
    let times = [
        Some(t!("task-given-at", time = format::recent(task.assigned_at))),
        (task.started_at).map(|at| t!("task-started-at", time = format::recent(at))),
        (task.ended_at).map(|at| t!("task-ended-at", time = format::recent(at))),
    ];
    let times: Vec<_> = times.into_iter().flatten().collect();
    let is_open = task.is_in_hand() && !console.is_closed();
    // A "finished" that was a slip can be taken back, until a debrief confirms it.
    let has_progress = !task.withdrawn && task.debrief.is_none() && !console.is_closed();
    let steps = TaskProgress::ALL.iter();
    let steps = steps.map(|&progress| (progress, word("task", progress)));
    let progress = if task.is_in_hand() {
        task.progress
    } else {
        TaskProgress::Finished
    };
    let on_progress = on_edit(console, task, |progress| TaskEdit::Progress { progress });
    html! {
        <>
            <div class="facts">
                <span>
                    <strong>{console.name_of(task.user)}</strong>
                    {" · "}{state_text(console, task)}
                </span>
                {task.place.map(|position| html! { <span><InWords {position} /></span> })}
                <small>{times.join(" · ")}</small>
            </div>
            if is_open {
                {terms(console, task)}
            } else if !task.instruction.is_empty() {
                <p class="task-words">{t!("task-quoted", words = task.instruction.as_str())}</p>
            }
            if has_progress {
                {choice(t!("task-progress"), steps, Some(progress), &on_progress)}
            }
            {task.debrief.as_ref().map(|debrief| outcome(console, task, debrief))}
            if is_open {
                {handover(console, task, &successor)}
            }
            <div class="row">
                {debrief_button(console, task, ButtonKind::Primary)}
                {briefing_button(console, task)}
                if let Some(mark) = task.mark {
                    <button class="quiet"
                        onclick={console.callback(move |console, _| console.show_mark(mark))}>
                        {icon!("map-pin")}{t!("task-show-mark")}
                    </button>
                }
                if is_open {
                    {take_back(console, task)}
                }
            </div>
        </>
    }
}

/// Draws the fields for the instruction and the time to be back.
fn terms(console: &ConsoleContext, task: &Assignment) -> Html {
    let seen = task.instruction.clone();
    let on_commit = on_edit(console, task, move |text| TaskEdit::Instruction {
        text,
        was: Some(seen.clone()),
    });
    let on_time = on_edit(console, task, |at| TaskEdit::BackBy { at });
    let extend = task.back_by.map(|at| {
        let console = console.clone();
        on_time.reform(move |_: MouseEvent| Some(at.max(console.now()) + EXTENSION))
    });
    html! {
        <>
            <Field name="instruction" kind="textarea" label={t!("task-instruction")}
                value={task.instruction.clone()} {on_commit} />
            <div class="row back-by">
                {time_field("task-back-by", t!("task-back-by"), task.back_by, on_time)}
                if let Some(onclick) = extend {
                    <Button label={t!("task-later")} {onclick} />
                }
            </div>
        </>
    }
}

/// Draws the choice of the team that takes the task over, if there is any other team.
fn handover(
    console: &ConsoleContext,
    task: &Assignment,
    successor: &UseStateHandle<Option<TeamId>>,
) -> Html {
    let mut teams = Vec::new();
    for team in console.search_teams() {
        if team.id != task.team() {
            teams.push((Some(team.id), team.label()));
        }
    }
    if teams.is_empty() {
        return Html::default();
    }
    teams.sort_by(|a, b| format::compare_names(&a.1, &b.1));
    teams.insert(0, (None, t!("task-choose-team")));

    let chosen = **successor;
    let search = task.search;
    let assignment = task.id;
    let onclick = console.callback(move |console, _| {
        let Some(team) = chosen else { return };
        let request = HandOnTask { search, assignment };
        console.save_then(request, &TaskHandover { team }, move |console, new| {
            let card = TaskPanel::Card;
            console.dispatch(SelectionAction::ReplaceTask(card(assignment), card(new.id)));
        });
    });
    let is_risky = task.sector.state == SectorState::Risky;
    let (label, kind) = if is_risky {
        (t!("task-hand-on-risky"), ButtonKind::Danger)
    } else {
        (t!("task-hand-on"), ButtonKind::Plain)
    };
    html! {
        <>
            if is_risky {
                {notice(Tone::Danger, t!("task-risky", names = task.sector.name.as_str()))}
            }
            <div class="row hand-on">
                {dropdown("successor", t!("task-hand-on-to"), teams, &chosen, setter(successor))}
                <Button {label} {kind} disabled={chosen.is_none()} {onclick} />
            </div>
        </>
    }
}

/// Draws what the team has said in its debrief, and what a trail's direction can do for the plan.
fn outcome(console: &ConsoleContext, task: &Assignment, debrief: &Debrief) -> Html {
    let language = language::current();
    let trail = task.place.zip(debrief.trail);
    let direction = trail.and_then(|(start, trail)| trail.direction_from(start));
    let end = trail.and_then(|(start, trail)| Some((start, trail.end?)));
    let starts_at_sighting = console
        .search()
        .zip(task.place)
        .is_some_and(|(search, start)| {
            search.is_open() && search.last_seen.distance_to(start) <= MAX_TRAIL_OFFSET
        });
    html! {
        <div class="facts task-outcome">
            <strong>{language.debrief_answers(task.kind, debrief)}</strong>
            if let Some((start, position)) = end {
                <span>
                    {t!("trail-end-from-start", distance = format::distance(start.distance_to(position)),
                        direction = language.trail_direction(start.bearing_to(position)))}
                    {" "}<InWords {position} />
                </span>
            }
            if !debrief.remarks.is_empty() {
                <p class="task-words">{&debrief.remarks}</p>
            }
            <small>{&debrief.by}{" · "}{format::recent(debrief.at)}</small>
            if let Some(bearing) = direction.filter(|_| starts_at_sighting) {
                {narrowing(console, bearing)}
            }
        </div>
    }
}

fn narrowing(console: &ConsoleContext, bearing: f64) -> Html {
    let direction = language::current().trail_direction(bearing);
    let on_confirm = console.on_plan_input(move |input, ()| {
        input.wedge = Some(Wedge {
            bearing: Some(bearing.round() % 360.0),
            width: TRAIL_WEDGE_DEGREES,
        });
    });
    html! {
        <Confirm label={t!("trail-narrow")} answer={t!("trail-narrow-confirm")} {on_confirm}
            question={t!("trail-narrow-question", direction = direction)} />
    }
}
