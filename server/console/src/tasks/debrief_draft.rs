//! The answers of a debrief that is being entered. The form and the map both add to them.

use serde::{Deserialize, Serialize};
use stopa_domain::{AssignmentId, Position, Timestamp};
use stopa_protocol::{Assignment, Covered, NewDebrief, ScentTrail, TaskKind};
use stopa_ui::{drafts, format, t};

use super::PlaceEntry;
use crate::context::ConsoleContext;
use crate::state::TaskPanel;

/// The answer to how much was covered, without the outlines of a drawing.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Share {
    All,
    Most,
    Part,
    Drawn,
}

/// What the form of a debrief holds. A question with no answer yet is `None`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct DebriefDraft {
    pub share: Option<Share>,
    pub outlines: Vec<Vec<Position>>,
    pub pod: Option<f64>,
    pub remarks: String,
    /// Whether a trailing dog took up the trail.
    pub has_trail: Option<bool>,
    /// The trail's direction, as it was typed.
    pub bearing: String,
    pub(super) end: PlaceEntry,
    /// The time of the debrief that the commander has seen, and is correcting.
    pub replaces: Option<Timestamp>,
}

impl DebriefDraft {
    pub fn key(task: AssignmentId) -> String {
        format!("debrief {task}")
    }

    /// Returns the answers of the task's debrief, or none if it has none.
    pub fn untouched(console: &ConsoleContext, task: &Assignment) -> Self {
        let Some(debrief) = &task.debrief else {
            return Self::default();
        };
        let (share, outlines) = match &debrief.covered {
            Covered::All => (Some(Share::All), Vec::new()),
            Covered::Most => (Some(Share::Most), Vec::new()),
            Covered::Part => (Some(Share::Part), Vec::new()),
            Covered::Drawn { outlines } => (Some(Share::Drawn), outlines.clone()),
            Covered::Unknown => (None, Vec::new()),
        };
        let trail = debrief.trail.unwrap_or_default();
        let end = trail.end.map(|end| PlaceEntry::at(console, end));
        Self {
            share,
            outlines,
            pod: Some(debrief.pod),
            remarks: debrief.remarks.clone(),
            has_trail: Some(debrief.trail.is_some()),
            bearing: format::editable(trail.bearing),
            end: end.unwrap_or_default(),
            replaces: Some(debrief.at),
        }
    }

    /// Returns what the task's form holds.
    pub fn of(console: &ConsoleContext, task: &Assignment) -> Self {
        let entered: Option<Self> = drafts::read(&Self::key(task.id));
        entered.unwrap_or_else(|| Self::untouched(console, task))
    }

    pub fn store(&self, task: AssignmentId) {
        drafts::write(&Self::key(task), self);
    }

    /// Returns the request for these answers, or else says what is missing or wrong.
    pub fn request(&self, kind: TaskKind) -> Result<NewDebrief, String> {
        let unanswered = || t!("debrief-unanswered");
        let answers = match kind {
            TaskKind::Trail => NewDebrief {
                trail: match self.has_trail.ok_or_else(unanswered)? {
                    true => Some(self.trail()?),
                    false => None,
                },
                ..NewDebrief::new(Covered::All, 0.0)
            },
            TaskKind::Post => NewDebrief::new(Covered::All, self.pod.ok_or_else(unanswered)?),
            _ => {
                let covered = match self.share.ok_or_else(unanswered)? {
                    Share::All => Covered::All,
                    Share::Most => Covered::Most,
                    Share::Part => Covered::Part,
                    Share::Drawn if self.outlines.is_empty() => {
                        return Err(t!("debrief-not-drawn"));
                    }
                    Share::Drawn => Covered::Drawn {
                        outlines: self.outlines.clone(),
                    },
                };
                NewDebrief::new(covered, self.pod.ok_or_else(unanswered)?)
            }
        };
        Ok(NewDebrief {
            remarks: self.remarks.clone(),
            replaces: self.replaces,
            ..answers
        })
    }

    fn trail(&self) -> Result<ScentTrail, String> {
        let bearing = format::number(&self.bearing);
        if bearing.is_none() && !self.bearing.trim().is_empty() {
            return Err(t!("trail-bearing-range"));
        }
        let end = self.end.position();
        if end.is_none() && !self.end.text.trim().is_empty() {
            return Err(t!("bad-coordinates"));
        }
        Ok(ScentTrail { bearing, end })
    }
}

/// Adds an area that has been drawn on the map to the debrief whose form is open.
pub fn add_outline(console: &ConsoleContext, corners: Vec<Position>) {
    if let Some(TaskPanel::Debrief(id)) = console.ui.selection.task
        && let Some(task) = super::find(console, id)
    {
        let mut draft = DebriefDraft::of(console, task);
        draft.share = Some(Share::Drawn);
        draft.outlines.push(corners);
        draft.store(id);
    }
}
