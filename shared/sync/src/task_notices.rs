//! What the commander has done to the team's tasks, kept until the handler has read it.

use serde::{Deserialize, Serialize};
use stopa_domain::{AssignmentId, SearchId, SectorState, TaskProgress};
use stopa_protocol::{Assignment, TaskKind};

use crate::Phone;
use crate::state::User;

/// Something that the commander has done to a task or its sector.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TaskChange {
    Assigned,
    TakenBack,
    /// The sector counts as searched, though the team has not said so.
    Finished,
    /// The sector counted as searched, and no longer does.
    Reopened,
    Risky,
    NoLongerRisky,
    /// The sector has other borders.
    Reshaped,
    /// The instruction or the time to be back is another.
    Instructed,
}

/// A change that the handler has yet to dismiss.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TaskNotice {
    pub assignment: AssignmentId,
    pub search: SearchId,
    /// The sector's name.
    pub sector: String,
    pub change: TaskChange,
    #[serde(default)]
    pub kind: TaskKind,
}

impl TaskChange {
    /// Returns what has been done between the phone's copy of a task and the server's `new` one.
    ///
    /// The team's own progress is in the phone's copy first, so its echo is no change.
    pub(crate) fn between(old: Option<&Assignment>, new: &Assignment) -> Vec<Self> {
        let Some(old) = old else {
            return match new.sector.state {
                _ if !new.is_in_hand() => Vec::new(),
                SectorState::Risky => vec![Self::Assigned, Self::Risky],
                _ => vec![Self::Assigned],
            };
        };
        if new.withdrawn {
            return Vec::from_iter(old.is_in_hand().then_some(Self::TakenBack));
        }

        let mut changes = Vec::from_iter(Self::of_state(old, new));
        let is_reshaped =
            old.sector.revision != new.sector.revision && old.sector.shape != new.sector.shape;
        if is_reshaped && new.is_in_hand() {
            changes.push(Self::Reshaped);
        }
        let has_new_terms = old.instruction != new.instruction || old.back_by != new.back_by;
        if has_new_terms && new.is_in_hand() {
            changes.push(Self::Instructed);
        }
        changes
    }

    /// Returns what has been done to the state of a task's sector.
    fn of_state(old: &Assignment, new: &Assignment) -> Option<Self> {
        if old.is_in_hand() && !new.is_in_hand() {
            return Some(Self::Finished);
        }
        match (old.sector.state, new.sector.state) {
            (before, after) if before == after => None,
            (_, SectorState::Risky) => Some(Self::Risky),
            // What a debrief has left over is no longer this team's.
            (SectorState::Finished, _) if new.debrief.is_some() => None,
            (SectorState::Finished, _) => Some(Self::Reopened),
            (SectorState::Risky, _) => Some(Self::NoLongerRisky),
            _ => None,
        }
    }

    /// Whether this change makes the notice of an `earlier` one of the same task untrue or needless.
    fn replaces(self, earlier: Self) -> bool {
        match self {
            Self::TakenBack | Self::Finished => true,
            Self::Assigned | Self::Reshaped | Self::Instructed => earlier == self,
            Self::Reopened | Self::Risky | Self::NoLongerRisky => {
                !matches!(earlier, Self::Assigned | Self::Reshaped | Self::Instructed)
            }
        }
    }
}

impl User {
    /// Adds a notice of `change`, in place of those that it makes untrue.
    pub fn note_task_change(&mut self, task: &Assignment, change: TaskChange) {
        // By the sector, since one that is given again is a new task.
        self.task_notices.retain(|notice| {
            let is_same_sector = notice.search == task.search && notice.sector == task.sector.name;
            let is_replaced = notice.assignment != task.id || change.replaces(notice.change);
            !(is_same_sector && is_replaced)
        });
        self.task_notices.push(TaskNotice {
            assignment: task.id,
            search: task.search,
            sector: task.sector.name.clone(),
            change,
            kind: task.kind,
        });
    }

    /// Drops the notices that the team's own `progress` shows it to have acted on.
    pub fn settle_task_notices(&mut self, assignment: AssignmentId, progress: TaskProgress) {
        self.task_notices.retain(|notice| {
            let is_settled =
                progress == TaskProgress::Finished || notice.change == TaskChange::Assigned;
            !(notice.assignment == assignment && is_settled)
        });
    }
}

impl Phone {
    /// Drops one notice. One that has taken its place meanwhile stays.
    pub(crate) fn dismiss(&mut self, assignment: AssignmentId, change: TaskChange) {
        if let Some(user) = &mut self.state.user {
            user.task_notices
                .retain(|notice| (notice.assignment, notice.change) != (assignment, change));
        }
    }
}
