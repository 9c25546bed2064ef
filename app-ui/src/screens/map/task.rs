//! The card over the map with the team's task: its instruction, starting it and finishing it.

use stopa_domain::{AssignmentId, SectorState, Status, TaskProgress};
use stopa_protocol::Assignment;
use stopa_sync::{Command, View};
use stopa_ui::controls::{Button, ButtonKind, Confirm, Tone, badge, failure, setter};
use stopa_ui::language::{self, word};
use stopa_ui::{format, icon, t};
use yew::prelude::*;

use super::debrief::DebriefForm;
use crate::screens::{AppContext, unsent_note};

#[derive(Properties, PartialEq)]
pub struct TaskCardProps {
    pub app: AppContext,
    /// Called to bring the sector into view.
    pub on_show: Callback<MouseEvent>,
    /// The hectares of a large hole in the sector, to warn of before it is finished.
    pub hole_ha: Option<f64>,
}

/// Whether the task is one to get on with: in hand, and not in a risky sector.
fn is_to_do(task: &Assignment) -> bool {
    task.is_in_hand() && task.sector.state != SectorState::Risky
}

/// Whether the card has the screen's primary action: to start, or to switch to In action.
pub fn has_primary_action(view: &View) -> bool {
    view.current_task().is_some_and(|task| {
        is_to_do(task)
            && (task.progress == TaskProgress::Assigned || view.status != Status::InAction)
    })
}

/// The card with the team's task, and the buttons that start and finish it.
#[component]
pub fn TaskCard(props: &TaskCardProps) -> Html {
    let TaskCardProps {
        app,
        on_show,
        hole_ha,
    } = props;
    let view = &app.view;
    // The task that was asked about. The question lapses if another takes its place.
    let finishing = use_state(|| None::<AssignmentId>);
    // A debrief that is being written stays open when its task is taken back.
    let being_debriefed = view
        .taken_back
        .iter()
        .find(|task| Some(task.id) == *finishing);
    let shown = being_debriefed.or(view.current_task());
    let Some(task) = shown.or(view.taken_back.last()) else {
        return Html::default();
    };
    let sector = &task.sector;
    let assignment = task.id;
    let set_progress = app.bridge.commands.reform(move |progress| Command::Task {
        assignment,
        progress,
    });
    let set_status = |status| {
        app.on_click(Command::SetStatus {
            status,
            until: None,
        })
    };

    let is_in_action = view.status == Status::InAction;
    let is_started = task.is_in_hand() && task.progress == TaskProgress::Started;
    let is_risky = sector.state == SectorState::Risky;
    let is_finishing = task.debrief.is_none() && *finishing == Some(assignment);
    let start = set_progress.reform(|()| TaskProgress::Started);
    let ask = setter(&finishing).reform(move |_| Some(assignment));
    let action = if is_finishing {
        Html::default()
    } else if task.awaits_debrief() {
        html! { <Button label={t!("debrief-open")} onclick={ask} /> }
    } else if !task.is_in_hand() {
        badge(Tone::Good, word("task", TaskProgress::Finished))
    } else if is_started {
        html! { <Button label={t!("finish-sector")} onclick={ask} /> }
    } else if is_risky {
        html! {
            <Confirm label={t!("start-risky")} answer={t!("start-risky-confirm")}
                question={t!("start-risky-question", name = sector.name.as_str())}
                on_confirm={start} />
        }
    } else {
        let onclick = start.reform(drop);
        html! {
            <Button label={t!("start-sector")} icon={icon!("play")} kind={ButtonKind::Primary}
                {onclick} />
        }
    };
    let next_step = if is_finishing {
        let on_close = setter(&finishing).reform(|()| None);
        let hole_ha = hole_ha.filter(|_| !task.withdrawn);
        html! {
            <DebriefForm app={app.clone()} {assignment}
                kind={task.kind} {hole_ha} {on_close} />
        }
    } else if is_started && !is_risky && !is_in_action {
        let onclick = set_status(Status::InAction);
        html! { <button class="primary" {onclick}>{t!("start-searching")}</button> }
    } else if !task.is_in_hand() && is_in_action {
        html! { <button onclick={set_status(Status::OnDuty)}>{t!("back-on-duty")}</button> }
    } else {
        Html::default()
    };

    let earlier = view.taken_back.iter().rfind(|other| other.id != assignment);
    let debrief_earlier = earlier.filter(|_| !is_finishing).map(|earlier| {
        let id = earlier.id;
        let label = t!("debrief-taken-back", name = earlier.sector.name.as_str());
        let onclick = setter(&finishing).reform(move |_: MouseEvent| Some(id));
        html! { <Button {label} kind={ButtonKind::Quiet} {onclick} /> }
    });

    let title = if task.withdrawn {
        t!("task-no-longer-yours", name = sector.name.as_str())
    } else {
        language::current().your_task(task.kind, &sector.name)
    };
    let description = describe(app, task);
    let is_late = view.back_by(task.search).is_some_and(|at| at < app.now());
    let shows_instruction = task.is_in_hand() && !is_finishing && !task.instruction.is_empty();
    html! {
        <div class="task stack">
            <div class="row">
                <button class="quiet grow" title={t!("my-sector")} onclick={on_show}>
                    <span class="lines">
                        <strong>{title}</strong>
                        if view.unsent.tasks.contains(&assignment) {
                            {unsent_note(true)}
                        } else {
                            <small>{description}</small>
                        }
                    </span>
                </button>
                {action}
            </div>
            if shows_instruction {
                <p class="instruction" tabindex="0">{&task.instruction}</p>
            }
            if is_late && !is_finishing {
                {failure(t!("task-time-is-up"))}
            }
            {is_risky.then(|| failure(t!("sector-is-risky")))}
            {next_step}
            {debrief_earlier}
        </div>
    }
}

/// Says when the team is to be back, and how large its ground is or how far away its place.
fn describe(app: &AppContext, task: &Assignment) -> String {
    let back_by = app.view.back_by(task.search);
    let back_by = back_by.map(|at| t!("task-back-by-time", time = format::recent(at)));
    let mut parts = Vec::from_iter(back_by);
    match (task.place, app.view.fix) {
        (Some(place), Some(fix)) => {
            let distance = format::distance(fix.position.distance_to(place));
            parts.push(t!("away", distance = distance));
        }
        (Some(place), None) => parts.push(place.to_string()),
        (None, _) => {
            parts.push(language::current().size(&task.sector));
            parts.push(word("terrain", task.sector.terrain));
        }
    }
    parts.join(" · ")
}
