//! Tasks in lists: a team's, a sector's, and the whole search's.

use stopa_domain::{TaskProgress, UserId};
use stopa_protocol::requests::DownloadBriefing;
use stopa_protocol::{Assignment, TaskEdit};
use stopa_ui::controls::{Button, ButtonKind, Tone, badge, fold};
use stopa_ui::map::tasks::icon_of;
use stopa_ui::{format, icon, language, t};
use yew::prelude::*;

use super::{all, on_edit, on_show, state_text};
use crate::context::ConsoleContext;
use crate::files::on_download;
use crate::state::{SelectionAction, TaskPanel};
use crate::teams::take_back;

/// How many of the latest remarks from debriefs are listed in plain view.
const SHOWN_REMARKS: usize = 5;

/// Draws the tasks of the team whose founding source is `team`, and the button that gives it
/// another.
pub fn of_team(console: &ConsoleContext, team: UserId) -> Html {
    let mut tasks = all(console);
    tasks.retain(|task| task.user == team);
    let latest = tasks.last().map(|task| task.id);
    // Over three days a team has many, and the older ones are in the search's list.
    tasks.retain(|task| {
        let is_latest = Some(task.id) == latest && !task.withdrawn;
        task.is_in_hand() || task.awaits_debrief() || is_latest
    });
    let give = console.on_click(SelectionAction::SetTask(Some(TaskPanel::Give(team))));
    html! {
        <>
            <div class="team-tasks">{for tasks.into_iter().map(|task| team_row(console, task))}</div>
            if !console.is_closed() {
                <div class="row">
                    <button onclick={give}>{icon!("plus")}{t!("task-give")}</button>
                </div>
            }
        </>
    }
}

fn team_row(console: &ConsoleContext, task: &Assignment) -> Html {
    let is_open = task.is_in_hand() && !console.is_closed();
    let start = on_edit(console, task, |_: MouseEvent| TaskEdit::Progress {
        progress: TaskProgress::Started,
    });
    let words = match &task.debrief {
        Some(debrief) => language::current().debrief(task.kind, debrief),
        None => task.instruction.clone(),
    };
    html! {
        <div class="team-task" key={task.id.to_string()}>
            <div class="row">
                <button onclick={on_show(console, task)}>
                    {icon_of(task.kind)}{language::current().task_title(task)}
                </button>
                <small class="grow">{state_text(console, task)}</small>
                if let Some(at) = task.back_by.filter(|_| is_open) {
                    <small>{t!("task-back-by-time", time = format::recent(at))}</small>
                    if task.is_overdue(console.now()) {
                        {badge(Tone::Danger, t!("task-late"))}
                    }
                }
            </div>
            if !words.is_empty() {
                <p class="task-words">{words}</p>
            }
            if task.debrief.is_none() {
                <div class="row">
                    if is_open && task.progress == TaskProgress::Assigned {
                        <Button label={t!("task-note-start")} kind={ButtonKind::Quiet}
                            onclick={start} />
                    }
                    {debrief_button(console, task, ButtonKind::Quiet)}
                    {briefing_button(console, task)}
                    if is_open {
                        {take_back(console, task)}
                    }
                </div>
            }
        </div>
    }
}

/// Draws the button that opens the form of a task's debrief. `kind` is for a first debrief.
pub fn debrief_button(console: &ConsoleContext, task: &Assignment, kind: ButtonKind) -> Html {
    let (label, kind) = match task.debrief {
        Some(_) => (t!("debrief-correct"), ButtonKind::default()),
        None => (t!("debrief-open"), kind),
    };
    let open = SelectionAction::SetTask(Some(TaskPanel::Debrief(task.id)));
    html! { <Button {label} {kind} onclick={console.on_click(open)} /> }
}

pub fn briefing_button(console: &ConsoleContext, task: &Assignment) -> Html {
    let search = task.search;
    let assignment = task.id;
    let onclick = on_download(console, move |language, utc_offset_minutes| {
        DownloadBriefing {
            search,
            assignment,
            language,
            utc_offset_minutes,
        }
    });
    html! { <button class="quiet" {onclick}>{t!("briefing")}</button> }
}

/// Draws what teams have said of the selected sectors, for whoever sends the next one in.
pub fn of_sectors(console: &ConsoleContext) -> Html {
    let selected = &console.ui.selection.sectors;
    let mut tasks = all(console);
    tasks.retain(|task| {
        selected.contains(&task.sector.name) && (task.debrief.is_some() || task.awaits_debrief())
    });
    html! {
        if !tasks.is_empty() {
            {list(console, &tasks)}
        }
    }
}

/// Draws the latest remarks from debriefs and, folded, the tasks that lack one and all tasks.
pub fn of_search(console: &ConsoleContext) -> Html {
    let tasks = all(console);
    let mut remarked = tasks.clone();
    remarked.retain(|task| task.debrief.iter().any(|said| !said.remarks.is_empty()));
    remarked.sort_by_key(|task| task.debrief.as_ref().map(|debrief| debrief.at));
    let remarked = &remarked[remarked.len().saturating_sub(SHOWN_REMARKS)..];
    let mut awaiting = tasks.clone();
    awaiting.retain(|task| task.awaits_debrief());
    html! {
        if !tasks.is_empty() {
            <section class="search-tasks">
                if !remarked.is_empty() {
                    <h3>{t!("tasks-remarks")}</h3>
                    {list(console, remarked)}
                }
                if !awaiting.is_empty() {
                    {fold(t!("tasks-without-debrief", count = awaiting.len()), list(console, &awaiting))}
                }
                {fold(t!("tasks-all", count = tasks.len()), list(console, &tasks))}
            </section>
        }
    }
}

/// Draws tasks as lines that open their cards, the last one first.
fn list(console: &ConsoleContext, tasks: &[&Assignment]) -> Html {
    let line = |task: &&Assignment| {
        let language = language::current();
        let state = match &task.debrief {
            Some(debrief) => language.debrief(task.kind, debrief),
            None => state_text(console, task),
        };
        html! {
            <li key={task.id.to_string()}>
                <button onclick={on_show(console, task)}>
                    <span>{language.task_title(task)}{" · "}{console.name_of(task.user)}</span>
                    <small>{state}</small>
                </button>
            </li>
        }
    };
    html! { <ul class="task-list">{for tasks.iter().rev().map(line)}</ul> }
}
