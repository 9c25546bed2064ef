//! Messages, marks and SOS.

use serde::{Deserialize, Serialize};
use stopa_domain::radio::status_mark;
use stopa_domain::{MarkKind, MessageId, Status, Timestamp};
use stopa_protocol::{Contact, MOST_PLAIN_MESSAGES, Mark, Message, NewMessage, Record, Thread};

use crate::state::User;
use crate::{Effect, Phone};

/// Characters of Base64. It passes in a few seconds on the weakest data signal.
const PHOTO_PIECE: usize = 24_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// Random.
    pub id: MessageId,
    pub to: Thread,
    pub text: String,
    /// Placed where the phone is.
    pub mark: Option<MarkKind>,
    /// A JPEG in Base64.
    pub photo: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldMessage {
    pub message: Message,
    pub is_read: bool,
    /// The server does not have it yet.
    pub is_waiting: bool,
    pub is_refused: bool,
    /// Of a warning: its sound has been stopped.
    pub is_heeded: bool,
}

impl User {
    pub fn message_mut(&mut self, id: MessageId) -> Option<&mut HeldMessage> {
        self.messages.iter_mut().find(|held| held.message.id == id)
    }

    /// Another team's danger or unanswered SOS. The phone counts the minute itself, so losing the signal cannot
    /// keep it silent.
    pub fn warning(&self, server_now: Timestamp) -> Option<MessageId> {
        self.messages
            .iter()
            .rev()
            .find(|held| !held.is_heeded && held.message.alarms_teams(server_now))
            .map(|held| held.message.id)
    }

    /// Whether the handler has called for help, and no commander has answered yet.
    pub fn awaits_help(&self) -> bool {
        let is_open = |own: &Message| {
            own.is_sos() && own.from.id == self.account.id && own.acknowledged.is_none()
        };
        self.messages
            .iter()
            .any(|held| !held.is_refused && is_open(&held.message))
    }

    pub fn take_message(&mut self, message: Message) {
        let is_read = message.from.id == self.account.id
            || self
                .message_mut(message.id)
                .is_some_and(|held| held.is_read);
        let is_heeded = message.from.id == self.account.id
            || self
                .message_mut(message.id)
                .is_some_and(|held| held.is_heeded);
        self.messages.retain(|held| held.message.id != message.id);
        let place = self
            .messages
            .partition_point(|held| held.message.written_at <= message.written_at);
        self.messages.insert(
            place,
            HeldMessage {
                message,
                is_read,
                is_waiting: false,
                is_refused: false,
                is_heeded,
            },
        );
        let is_spare = |held: &HeldMessage| held.message.mark.is_none() && !held.is_waiting;
        let is_full =
            self.messages.iter().filter(|held| is_spare(held)).count() > MOST_PLAIN_MESSAGES;
        if let Some(oldest) = self.messages.iter().position(is_spare).filter(|_| is_full) {
            self.messages.remove(oldest);
        }
    }
}

impl Phone {
    pub(crate) fn send(
        &mut self,
        Draft {
            id,
            to,
            text,
            mark,
            photo,
        }: Draft,
        radio_status: Option<u8>,
    ) {
        let Some(user) = self
            .state
            .user
            .as_mut()
            .filter(|user| user.messages.iter().all(|held| held.message.id != id))
        else {
            return;
        };
        let mark = mark.map(|kind| Mark {
            kind,
            fix: self.receiver.fix.or(user.last_reported),
        });
        let new = NewMessage {
            id,
            to,
            text,
            mark,
            has_photo: photo.is_some(),
            radio_status,
        };
        let from = Contact {
            id: user.account.id,
            name: user.account.name.clone(),
        };
        let mut message = new.clone().written(
            from,
            String::new(),
            self.now.shifted(self.state.clock_error_ms),
        );
        message
            .mark
            .iter_mut()
            .flat_map(|mark| &mut mark.fix)
            .for_each(|fix| fix.at = fix.at.shifted(self.state.clock_error_ms));
        // Whoever calls for help must be found, so a fresh position follows.
        let needs_position = message.is_sos().then(|| user.status());
        user.messages.push(HeldMessage {
            message,
            is_read: true,
            is_waiting: true,
            is_refused: false,
            is_heeded: true,
        });
        if let Some(status) = needs_position {
            user.last_reported = None;
            self.effects.push(Effect::Locate);
            self.set_status(
                if status.is_deployed() {
                    status
                } else {
                    Status::OnDuty
                },
                None,
            );
        }
        self.record(Record::Message {
            message: new,
            written_at: self.now,
        });
        let photo = photo.unwrap_or_default();
        let count = u16::try_from(photo.len().div_ceil(PHOTO_PIECE)).unwrap_or(u16::MAX);
        for (index, piece) in (0..count).zip(photo.as_bytes().chunks(PHOTO_PIECE)) {
            self.record(Record::PhotoPiece {
                message: id,
                index,
                count,
                data: String::from_utf8_lossy(piece).into(),
            });
        }
    }

    pub(crate) fn send_status(&mut self, id: MessageId, code: u8) {
        let Some(call) = self.state.user.as_ref().and_then(User::joined) else {
            return;
        };
        let to = Thread::Search(call.search.id);
        self.send(
            Draft {
                id,
                to,
                text: String::new(),
                mark: status_mark(code),
                photo: None,
            },
            Some(code),
        );
    }

    pub(crate) fn heed(&mut self, id: MessageId) {
        self.state
            .user
            .iter_mut()
            .filter_map(|user| user.message_mut(id))
            .for_each(|held| held.is_heeded = true);
    }

    pub(crate) fn read(&mut self, thread: Thread) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        user.messages
            .iter_mut()
            .for_each(|held| held.is_read |= held.message.thread(user.account.id) == thread);
    }
}
