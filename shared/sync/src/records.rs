//! How the phone treats each kind of [`Record`]: when it is sent, what it replaces, and what its
//! receipt changes.
//!
//! Every match here names every kind. When a kind is added, the compiler points at each decision
//! that it needs.

use stopa_domain::radio::status_mark;
use stopa_domain::{MarkKind, PageReport};
use stopa_protocol::{Cursor, NewMessage, Record};

use crate::Phone;

/// How early a record leaves the outbox. The most urgent variant is first.
#[derive(Clone, Copy, PartialEq)]
pub enum SendPriority {
    /// An SOS, or a radio status of distress or danger. It is never held back.
    Emergency,
    Normal,
    /// A position. The newest is sent before the older ones.
    Fix,
    /// A piece of a photo. A batch has at most one.
    Photo,
}

/// Returns how early `record` leaves the outbox.
pub fn send_priority(record: &Record) -> SendPriority {
    match record {
        Record::Message { message, .. } if is_emergency(message) => SendPriority::Emergency,
        Record::Status { .. }
        | Record::Page { .. }
        | Record::Coming { .. }
        | Record::PushTarget { .. }
        | Record::Message { .. }
        | Record::Task { .. }
        | Record::Debrief { .. }
        | Record::TestPage { .. }
        | Record::Triage(_) => SendPriority::Normal,
        Record::Fix { .. } => SendPriority::Fix,
        Record::PhotoPiece { .. } => SendPriority::Photo,
    }
}

fn is_emergency(message: &NewMessage) -> bool {
    let is_sos = message.mark.is_some_and(|mark| mark.kind == MarkKind::Sos);
    is_sos || message.radio_status.and_then(status_mark).is_some()
}

/// Whether a new `record` starts an upload at once, despite a back-off or a request under way.
pub fn is_sent_at_once(record: &Record) -> bool {
    match record {
        Record::Fix { .. } => false,
        Record::Status { .. }
        | Record::Page { .. }
        | Record::Coming { .. }
        | Record::PushTarget { .. }
        | Record::Message { .. }
        | Record::PhotoPiece { .. }
        | Record::Task { .. }
        | Record::Debrief { .. }
        | Record::TestPage { .. }
        | Record::Triage(_) => true,
    }
}

/// Whether an unsent `record` stays in the outbox after a logout, until its owner logs in again.
pub fn survives_logout(record: &Record) -> bool {
    match record {
        Record::Fix { search, .. } => search.is_some(),
        Record::Status { .. } | Record::PushTarget { .. } | Record::TestPage { .. } => false,
        Record::Page { .. }
        | Record::Coming { .. }
        | Record::Message { .. }
        | Record::PhotoPiece { .. }
        | Record::Task { .. }
        | Record::Debrief { .. }
        | Record::Triage(_) => true,
    }
}

/// Whether `record` counts in the number of unsent records that the screens show.
pub fn counts_in_backlog(record: &Record) -> bool {
    match record {
        // A photo counts once, by its last piece.
        Record::PhotoPiece { index, count, .. } => index + 1 >= *count,
        Record::Status { .. }
        | Record::Page { .. }
        | Record::Coming { .. }
        | Record::Fix { .. }
        | Record::PushTarget { .. }
        | Record::Message { .. }
        | Record::Task { .. }
        | Record::Debrief { .. }
        | Record::TestPage { .. }
        | Record::Triage(_) => true,
    }
}

/// Whether `earlier` must be dropped once the server has `later`, because it would undo it.
///
/// The outbox asks this only when `later` has [`SendPriority::Normal`].
pub fn supersedes(later: &Record, earlier: &Record) -> bool {
    match later {
        Record::Status { .. } => matches!(earlier, Record::Status { .. }),
        Record::Task { assignment: id, .. } => {
            matches!(earlier, Record::Task { assignment, .. } if assignment == id)
        }
        Record::Page {
            page: id, report, ..
        } => {
            let is_answer = !matches!(report, PageReport::Delivered | PageReport::Seen);
            is_answer && matches!(earlier, Record::Page { page, .. } if page == id)
        }
        Record::Coming { page: id, .. } => {
            matches!(earlier, Record::Coming { page, .. } if page == id)
        }
        Record::Fix { .. }
        | Record::PushTarget { .. }
        | Record::Message { .. }
        | Record::PhotoPiece { .. }
        | Record::Debrief { .. }
        | Record::TestPage { .. }
        | Record::Triage(_) => false,
    }
}

/// Whether the server would refuse `record` if it arrived before `other`.
///
/// The outbox asks this only when `record` has [`SendPriority::Photo`].
pub fn depends_on(record: &Record, other: &Record) -> bool {
    match record {
        Record::PhotoPiece { message: id, .. } => {
            matches!(other, Record::Message { message, .. } if message.id == *id)
        }
        Record::Status { .. }
        | Record::Page { .. }
        | Record::Coming { .. }
        | Record::Fix { .. }
        | Record::PushTarget { .. }
        | Record::Message { .. }
        | Record::Task { .. }
        | Record::Debrief { .. }
        | Record::TestPage { .. }
        | Record::Triage(_) => false,
    }
}

impl Phone {
    /// Updates the phone's state now that the server has taken or refused `record`.
    ///
    /// `cursor` is where the server's event log stood afterwards.
    pub(crate) fn apply_receipt(
        &mut self,
        record: &Record,
        is_refused: bool,
        cursor: Option<&Cursor>,
    ) {
        match record {
            Record::Status { .. } => self.status_stored_at = cursor.cloned(),
            Record::Message { message, .. } => {
                if let Some(user) = &mut self.state.user
                    && let Some(held) = user.message_mut(message.id)
                {
                    held.is_waiting = false;
                    held.is_refused = is_refused;
                }
            }
            Record::Triage(triage) => {
                if let Some(user) = &mut self.state.user
                    && let Some(held) = user.triage_mut(triage.id)
                {
                    held.is_waiting = false;
                    held.is_refused = is_refused;
                }
            }
            Record::PushTarget { .. } => {
                self.registration.is_confirmed |= !is_refused;
                // A refusal shows as having no push, and is not counted below.
                return;
            }
            Record::Page { .. }
            | Record::Coming { .. }
            | Record::Fix { .. }
            | Record::PhotoPiece { .. }
            | Record::Task { .. }
            | Record::Debrief { .. }
            | Record::TestPage { .. } => {}
        }

        if is_refused && let Some(user) = &mut self.state.user {
            user.rejected_records += 1;
        }
    }
}
