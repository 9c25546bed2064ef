//! Dropping what a snapshot no longer has.
//!
//! A snapshot comes in many frames, perhaps over several connections. What the phone held before
//! stays in use meanwhile, and is dropped at the end if the server has not named it again.

use serde::{Deserialize, Serialize};
use stopa_domain::{AssignmentId, MessageId, SearchId, UserId};
use stopa_protocol::Event;

use crate::TaskChange;
use crate::state::User;

/// What the phone held before the snapshot under way, and the snapshot has not brought yet.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Unconfirmed {
    messages: Vec<MessageId>,
    assignments: Vec<AssignmentId>,
    teammates: Vec<(SearchId, UserId)>,
}

impl Unconfirmed {
    /// Notes that the server still has what `event` brings.
    pub fn confirm(&mut self, event: &Event) {
        match event {
            Event::Message(message) => self.messages.retain(|&id| id != message.id),
            Event::Assignment(task) => self.assignments.retain(|&id| id != task.id),
            Event::Teammate(team) => self
                .teammates
                .retain(|&key| key != (team.search, team.presence.user)),
            _ => {}
        }
    }
}

impl User {
    /// Marks the assignments, the teammates and the messages that the server has as unconfirmed.
    pub fn begin_snapshot(&mut self) {
        let from_server = self
            .messages
            .iter()
            .filter(|held| !held.is_waiting && !held.is_refused);
        self.unconfirmed = Unconfirmed {
            messages: from_server.map(|held| held.message.id).collect(),
            assignments: self.assignments.iter().map(|task| task.id).collect(),
            teammates: self
                .teammates
                .iter()
                .map(|team| (team.search, team.presence.user))
                .collect(),
        };
    }

    /// Drops whatever is still unconfirmed.
    pub fn end_snapshot(&mut self) {
        let Unconfirmed {
            messages,
            assignments,
            teammates,
        } = std::mem::take(&mut self.unconfirmed);
        self.messages
            .retain(|held| !messages.contains(&held.message.id));
        let gone = self
            .assignments
            .extract_if(.., |task| assignments.contains(&task.id));
        for mut task in Vec::from_iter(gone) {
            if task.is_in_hand() {
                self.note_task_change(&task, TaskChange::TakenBack);
                task.withdrawn = true;
                self.keep_for_debrief(&task);
            }
        }
        self.teammates
            .retain(|team| !teammates.contains(&(team.search, team.presence.user)));
    }
}
