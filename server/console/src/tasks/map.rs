//! Tasks on the map, and the clicks with which their forms pick places.

use stopa_domain::Position;
use stopa_protocol::{Assignment, Covered, TaskKind};
use stopa_ui::drafts::use_draft;
use stopa_ui::map::overlay::{Marker, Overlay};
use stopa_ui::map::tasks;
use stopa_ui::t;
use yew::prelude::*;

use super::debrief_draft::{DebriefDraft, Share};
use super::give::TaskDraft;
use super::{PlaceEntry, all, find};
use crate::context::ConsoleContext;
use crate::state::{SelectionAction, TaskPanel};

/// Handles a click with no tool, if it is for a task's form or on a task's marker. Returns whether
/// it was.
pub fn takes_click(console: &ConsoleContext, position: Position, marker: Option<&str>) -> bool {
    match console.ui.selection.task {
        Some(TaskPanel::Give(team)) => {
            let mut draft = TaskDraft::of(console, team);
            if draft.kind.searches_ground() {
                return false;
            }
            draft.mark = marker.and_then(|id| id.strip_prefix("mark")?.parse().ok());
            let message = draft.mark.and_then(|id| console.live.messages.get(&id));
            let fix = message.and_then(|message| message.mark?.fix);
            draft.place = PlaceEntry::at(console, fix.map_or(position, |fix| fix.position));
            draft.store(console, team);
            true
        }
        Some(TaskPanel::Debrief(id)) => {
            if let Some(task) = find(console, id).filter(|task| task.kind == TaskKind::Trail) {
                let mut draft = DebriefDraft::of(console, task);
                draft.has_trail = Some(true);
                draft.end = PlaceEntry::at(console, position);
                draft.store(id);
            }
            true
        }
        Some(TaskPanel::Card(_)) | None => {
            let clicked = marker.and_then(|id| id.strip_prefix("task")?.parse().ok());
            // A marker must not stand in the way of the click that sends a team to a sector.
            let clicked = clicked.filter(|_| crate::map::tools::team_to_send(console).is_none());
            if let Some(id) = clicked {
                console.dispatch(SelectionAction::ShowTask(id, None));
            }
            clicked.is_some()
        }
    }
}

/// Returns the overlay and the markers of the tasks at places, of trailing dogs' evidence, and of
/// what an open form has picked.
#[hook]
pub fn use_on_the_map(console: &ConsoleContext) -> (Overlay, Vec<Marker>) {
    let panel = console.ui.selection.task;
    let draft_key = match panel {
        Some(TaskPanel::Give(team)) => TaskDraft::key(console, team),
        Some(TaskPanel::Debrief(id)) => DebriefDraft::key(id),
        Some(TaskPanel::Card(_)) | None => String::new(),
    };
    // Only to be drawn again when the form changes.
    use_draft::<()>(draft_key);

    let open = match panel {
        Some(TaskPanel::Card(id) | TaskPanel::Debrief(id)) => find(console, id),
        Some(TaskPanel::Give(_)) | None => None,
    };
    let is_open = |task: &Assignment| open.is_some_and(|open| open.id == task.id);
    let mut shown = all(console);
    shown.retain(|task| is_open(task) || is_shown(console, task));

    let mut markers = Vec::new();
    for task in &shown {
        for mut marker in tasks::markers(task) {
            if task.is_in_hand() {
                marker.label += &format!("\n{}", console.name_of(task.user));
            }
            marker.is_selected = is_open(task);
            markers.push(marker);
        }
    }

    let mut outlines = Vec::new();
    match (panel, open) {
        (Some(TaskPanel::Give(team)), _) => {
            let draft = TaskDraft::of(console, team);
            let place = draft.place.position();
            if let Some(position) = place.filter(|_| !draft.kind.searches_ground()) {
                let label = t!("task-kind-name", kind = draft.kind.as_str());
                markers.push(Marker {
                    is_selected: true,
                    ..tasks::place_marker(draft.kind, position, label)
                });
            }
        }
        (Some(TaskPanel::Debrief(_)), Some(task)) => {
            let draft = DebriefDraft::of(console, task);
            let end = draft.end.position();
            let end = end.filter(|_| draft.has_trail == Some(true));
            markers.extend(end.map(|end| tasks::end_marker(&task.sector.name, end)));
            if draft.share == Some(Share::Drawn) {
                outlines = draft.outlines;
            }
        }
        (_, Some(task)) => {
            let covered = task.debrief.as_ref().map(|debrief| &debrief.covered);
            if let Some(Covered::Drawn { outlines: drawn }) = covered {
                outlines.clone_from(drawn);
            }
        }
        (_, None) => {}
    }
    (tasks::lines(shown, &outlines), markers)
}

/// Whether a task is on the map unasked: while a team has it, and for good once a dog has shown a
/// trail. A replay shows only the trails that were known by its moment.
fn is_shown(console: &ConsoleContext, task: &Assignment) -> bool {
    let replay = console.ui.review.replay;
    let is_evidence = task.debrief.as_ref().is_some_and(|debrief| {
        debrief.trail.is_some() && replay.is_none_or(|moment| debrief.at <= moment)
    });
    is_evidence || (task.is_in_hand() && replay.is_none() && !console.is_closed())
}
