//! Messages, marks and SOS.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use stopa_domain::radio::status_mark;
use stopa_domain::{Fix, MarkKind, MessageId, Position, Status, Timestamp};
use stopa_protocol::{
    Contact, FieldNotes, MAX_PLAIN_MESSAGES, Mark, Message, NewMessage, Record, Thread,
};

use crate::state::User;
use crate::{Effect, Phone};

/// How many characters of a photo's Base64 go in one record. So many pass in a few seconds on the
/// weakest data signal.
const PHOTO_PIECE_CHARS: usize = 24_000;
/// The time within which the same mark or radio status again is taken for a second press.
const REPEAT_WINDOW: Duration = Duration::from_secs(5);

/// A message that the handler has written.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// A random id. A second draft with the same one is ignored.
    pub id: MessageId,
    pub to: Thread,
    pub text: String,
    /// The kind of mark to place where the phone is.
    pub mark: Option<MarkKind>,
    /// A photo, as a JPEG in Base64.
    pub photo: Option<String>,
}

/// What the handler says of a mark beside its [`Draft`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct MarkSetting {
    /// The place that was tapped. With `None`, the mark is where the phone is.
    pub place: Option<Position>,
    /// Which way the dog pointed, in degrees from north.
    pub bearing: Option<u16>,
    /// Where the wind blew from, in degrees from north.
    pub wind_from: Option<u16>,
}

/// A message, with what only this phone knows about it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HeldMessage {
    pub message: Message,
    pub is_read: bool,
    /// Whether the message is still in the outbox.
    pub is_waiting: bool,
    /// Whether the server has refused it.
    pub is_refused: bool,
    /// Whether it must not sound as a warning: the handler has stopped it, or wrote it.
    pub is_heeded: bool,
    /// Whether the handler has put the banner of this SOS away. An acknowledgement brings it back.
    #[serde(default)]
    pub is_put_away: bool,
}

impl User {
    pub fn message_mut(&mut self, id: MessageId) -> Option<&mut HeldMessage> {
        self.messages.iter_mut().find(|held| held.message.id == id)
    }

    /// Returns the message that the alarm should sound for: another team's danger or unanswered
    /// SOS.
    ///
    /// The phone counts the minute itself, so losing the signal cannot keep it silent.
    pub fn warning(&self, server_now: Timestamp) -> Option<MessageId> {
        self.messages
            .iter()
            .rev()
            .find(|held| !held.is_heeded && held.message.alarms_teams(server_now))
            .map(|held| held.message.id)
    }

    /// Whether the handler has called for help, and no commander has answered yet.
    pub fn awaits_help(&self) -> bool {
        let is_open = |message: &Message| {
            message.is_sos() && message.from.id == self.account.id && message.acknowledged.is_none()
        };
        self.messages
            .iter()
            .any(|held| !held.is_refused && is_open(&held.message))
    }

    /// Stores a message from the server in order of time, in place of any earlier copy.
    pub fn store_message(&mut self, message: Message) {
        let is_own = message.from.id == self.account.id;
        let earlier = self
            .messages
            .iter()
            .find(|held| held.message.id == message.id);
        let is_read = is_own || earlier.is_some_and(|held| held.is_read);
        let is_heeded = is_own || earlier.is_some_and(|held| held.is_heeded);
        let is_put_away = earlier.is_some_and(|held| {
            held.is_put_away && held.message.acknowledged == message.acknowledged
        });

        self.messages.retain(|held| held.message.id != message.id);
        let index = self
            .messages
            .partition_point(|held| held.message.written_at <= message.written_at);
        let held = HeldMessage {
            message,
            is_read,
            is_waiting: false,
            is_refused: false,
            is_heeded,
            is_put_away,
        };
        self.messages.insert(index, held);
        self.limit_plain_messages();
    }

    /// Whether `new` is a mark or a radio status that only repeats the one made a moment ago.
    fn is_second_press(&self, new: &Message) -> bool {
        let mut newest_first = self.messages.iter().rev();
        let Some(held) = newest_first.find(|held| held.message.from.id == self.account.id) else {
            return false;
        };
        let last = &held.message;
        let kind = |message: &Message| message.mark.map(|mark| mark.kind);
        let code = |message: &Message| message.radio.as_ref().map(|status| status.code);
        let is_same = last.to == new.to
            && last.text == new.text
            && kind(last) == kind(new)
            && code(last) == code(new)
            && last.photo.is_some() == new.photo.is_some();
        let gap_ms = new.written_at.millis_after(last.written_at).unsigned_abs();
        let is_recent = Duration::from_millis(gap_ms) < REPEAT_WINDOW;
        let is_settled = held.is_refused || last.acknowledged.is_some();
        (new.mark.is_some() || new.radio.is_some()) && is_same && is_recent && !is_settled
    }

    /// Drops the oldest sent message with no mark, if there are too many such messages.
    fn limit_plain_messages(&mut self) {
        let is_plain = |held: &HeldMessage| held.message.mark.is_none() && !held.is_waiting;
        let count = self.messages.iter().filter(|held| is_plain(held)).count();
        if count > MAX_PLAIN_MESSAGES
            && let Some(oldest) = self.messages.iter().position(is_plain)
        {
            self.messages.remove(oldest);
        }
    }
}

impl Phone {
    /// Shows a draft as a waiting message, and puts it into the outbox.
    pub(crate) fn send(&mut self, draft: Draft, setting: MarkSetting, radio_status: Option<u8>) {
        let Draft {
            id,
            to,
            text,
            mark,
            photo,
        } = draft;
        let Some(user) = &mut self.state.user else {
            return;
        };
        if user.messages.iter().any(|held| held.message.id == id) {
            return;
        }

        let tapped = setting.place.map(|position| Fix {
            position,
            accuracy: None,
            at: self.now,
        });
        let mark = mark.map(|kind| Mark {
            kind,
            fix: tapped.or(self.gps.fix).or(user.last_reported),
        });
        let notes = FieldNotes {
            is_placed: tapped.is_some(),
            bearing: setting.bearing,
            wind_from: setting.wind_from,
        };
        let new = NewMessage {
            id,
            to,
            text,
            mark,
            has_photo: photo.is_some(),
            radio_status,
            notes: (notes != FieldNotes::default()).then_some(notes),
        };

        // The copy on the screen has its times by the server's clock, like all other messages.
        let from = Contact {
            id: user.account.id,
            name: user.account.name.clone(),
        };
        let server_now = self.now.shifted(self.state.clock_error_ms);
        let mut message = new.clone().written(from, String::new(), server_now);
        if let Some(mark) = &mut message.mark
            && let Some(fix) = &mut mark.fix
        {
            fix.at = fix.at.shifted(self.state.clock_error_ms);
        }
        if user.is_second_press(&message) {
            return;
        }
        let is_sos = message.is_sos();
        user.messages.push(HeldMessage {
            message,
            is_read: true,
            is_waiting: true,
            is_refused: false,
            is_heeded: true,
            is_put_away: false,
        });

        // Whoever calls for help must be found, so a fresh position follows.
        if is_sos {
            let status = if user.status().is_deployed() {
                user.status()
            } else {
                // On the way back, nothing else would end the duty once help has answered.
                let earlier = (user.status(), user.unavailable_until);
                user.status_afterwards.get_or_insert(earlier);
                Status::OnDuty
            };
            user.last_reported = None;
            self.effects.push(Effect::Locate);
            self.set_status(status, None);
        }

        self.record(Record::Message {
            message: new,
            written_at: self.now,
        });
        if let Some(photo) = photo {
            self.send_photo(id, &photo);
        }
    }

    /// Puts the Base64 photo of the message `id` into the outbox, in pieces.
    fn send_photo(&mut self, id: MessageId, photo: &str) {
        let count = u16::try_from(photo.len().div_ceil(PHOTO_PIECE_CHARS)).unwrap_or(u16::MAX);
        for (index, piece) in (0..count).zip(photo.as_bytes().chunks(PHOTO_PIECE_CHARS)) {
            self.record(Record::PhotoPiece {
                message: id,
                index,
                count,
                data: String::from_utf8_lossy(piece).into(),
            });
        }
    }

    /// Sends a radio status to the search that is joined.
    pub(crate) fn send_radio_status(&mut self, id: MessageId, code: u8) {
        let Some(call) = self.state.user.as_ref().and_then(User::last_joined_call) else {
            return;
        };
        let draft = Draft {
            id,
            to: Thread::Search(call.search.id),
            text: String::new(),
            mark: status_mark(code),
            photo: None,
        };
        self.send(draft, MarkSetting::default(), Some(code));
    }

    /// Stops the sound of the warning `id`.
    pub(crate) fn heed(&mut self, id: MessageId) {
        if let Some(user) = &mut self.state.user
            && let Some(held) = user.message_mut(id)
        {
            held.is_heeded = true;
        }
    }

    /// Hides the banner of the SOS `id`.
    pub(crate) fn put_away(&mut self, id: MessageId) {
        if let Some(user) = &mut self.state.user
            && let Some(held) = user.message_mut(id)
        {
            held.is_put_away = true;
        }
    }

    /// Marks all messages of `thread` as read.
    pub(crate) fn read(&mut self, thread: Thread) {
        let Some(user) = &mut self.state.user else {
            return;
        };
        for held in &mut user.messages {
            if held.message.thread(user.account.id) == thread {
                held.is_read = true;
            }
        }
    }
}
