//! Teams' tasks: giving one, its card, its debrief, and its place on the map.

mod card;
mod debrief;
mod debrief_draft;
mod give;
mod lists;
mod map;

use stopa_domain::{AssignmentId, Position, TaskProgress};
use stopa_protocol::requests::EditTask;
use stopa_protocol::{Assignment, TaskEdit};
use stopa_ui::controls::{Button, ButtonKind};
use stopa_ui::language::{self, word};
use stopa_ui::map::Focus;
use stopa_ui::{icon, t};
use yew::prelude::*;

pub use self::debrief_draft::add_outline;
pub use self::lists::{of_search, of_sectors, of_team};
pub use self::map::{takes_click, use_on_the_map};
use crate::context::ConsoleContext;
use crate::state::{SelectionAction, TaskPanel};

/// Draws the open card or form of a task, at the foot of the panel.
pub fn panel(console: &ConsoleContext) -> Option<Html> {
    let title_of = |task| language::current().task_title(task);
    let (title, body) = match console.ui.selection.task? {
        TaskPanel::Give(team) => (
            t!("task-give-to", team = console.name_of(team)),
            html! { <give::GiveForm key={team.to_string()} console={console.clone()} {team} /> },
        ),
        TaskPanel::Card(id) => {
            let task = find(console, id)?;
            let card = html! {
                <card::TaskCard key={id.to_string()} console={console.clone()} task={task.clone()} />
            };
            (title_of(task), card)
        }
        TaskPanel::Debrief(id) => {
            let task = find(console, id)?;
            let team = console.name_of(task.user);
            let form = html! {
                <debrief::DebriefForm key={id.to_string()} console={console.clone()}
                    task={task.clone()} />
            };
            (
                format!("{}: {}, {team}", t!("debrief"), title_of(task)),
                form,
            )
        }
    };
    Some(html! {
        <section class="selected task-panel card stack" aria-label={title.clone()}>
            <header class="row">
                <h2 class="grow">{title}</h2>
                <Button label={t!("close")} icon={icon!("x")} hides_label=true
                    kind={ButtonKind::Quiet}
                    onclick={console.on_click(SelectionAction::SetTask(None))} />
            </header>
            {body}
        </section>
    })
}

/// Returns one of the current search's tasks, withdrawn or not.
fn find(console: &ConsoleContext, id: AssignmentId) -> Option<&Assignment> {
    let task = console.live.assignments.get(&id);
    task.filter(|task| Some(task.search) == console.search_id())
}

/// Returns all of the current search's tasks, the oldest first.
fn all(console: &ConsoleContext) -> Vec<&Assignment> {
    let mut tasks = Vec::from_iter(console.live.assignments.values());
    tasks.retain(|task| Some(task.search) == console.search_id());
    tasks.sort_by_key(|task| task.assigned_at);
    tasks
}

/// Returns a button's callback that opens a task's card, and brings its ground into view.
fn on_show(console: &ConsoleContext, task: &Assignment) -> Callback<MouseEvent> {
    let id = task.id;
    let mut ground = task.sector.shape.clone();
    let trail_end = task.debrief.as_ref().and_then(|debrief| debrief.trail?.end);
    ground
        .0
        .extend(trail_end.map(|end| vec![vec![[end.lon(), end.lat()]]]));
    let bounds = ground.bounds();
    console.on_action(move |_| SelectionAction::ShowTask(id, bounds.map(Focus::new)))
}

/// Says how far a task has come, or how it has ended.
fn state_text(console: &ConsoleContext, task: &Assignment) -> String {
    match task.handed_to {
        Some(team) => t!("task-handed-on", team = console.name_of(team)),
        None if task.is_in_hand() => word("task", task.progress),
        None if task.withdrawn && task.progress != TaskProgress::Finished => t!("task-taken-back"),
        None => word("task", TaskProgress::Finished),
    }
}

/// Returns a callback that turns its value into a change of the task, and saves that.
fn on_edit<T: 'static>(
    console: &ConsoleContext,
    task: &Assignment,
    edit: impl Fn(T) -> TaskEdit + 'static,
) -> Callback<T> {
    let search = task.search;
    let assignment = task.id;
    console.callback(move |console, value| {
        console.save(EditTask { search, assignment }, &edit(value));
    })
}

/// A position in a form: the text of its field, and the click that has filled that in.
#[derive(Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
struct PlaceEntry {
    text: String,
    /// The exact position, of which the text is a rounding.
    clicked: Option<Position>,
}

impl PlaceEntry {
    fn at(console: &ConsoleContext, position: Position) -> Self {
        Self {
            text: console.ui.options.system.write(position),
            clicked: Some(position),
        }
    }

    fn typed(text: String) -> Self {
        Self {
            text,
            clicked: None,
        }
    }

    /// Returns the position, or `None` if the text is not one.
    fn position(&self) -> Option<Position> {
        self.clicked
            .or_else(|| stopa_coordinates::parse(&self.text).ok())
    }
}
