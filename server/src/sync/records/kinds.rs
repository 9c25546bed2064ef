//! All that the server decides by a record's kind. Each match names every kind, so a new one does
//! not compile until it has been decided here.

use stopa_domain::Timestamp;
use stopa_domain::radio::status_mark;
use stopa_protocol::Record;

use crate::base::db::Tx;
use crate::base::error::{Error, Result};
use crate::callout::{later, paging, statuses};
use crate::casualties::cards;
use crate::delivery::{push_targets, schedule};
use crate::messages::{photos, posting};
use crate::planning::tasks::{self, debriefs};
use crate::sync::SyncState;
use crate::sync::records::clock::PhoneClock;
use crate::sync::records::received::{BatchPart, Received};
use crate::tracking::fixes::ReportedFix;

/// Returns whether the record goes by the alarms' queue, ahead of all ordinary writes.
pub fn is_alarm(record: &Record) -> bool {
    match record {
        Record::Message { message, .. } => {
            let is_urgent_mark = message.mark.is_some_and(|mark| mark.kind.is_urgent());
            is_urgent_mark || message.radio_status.and_then(status_mark).is_some()
        }
        Record::Status { .. }
        | Record::Page { .. }
        | Record::Coming { .. }
        | Record::Fix { .. }
        | Record::PushTarget { .. }
        | Record::PhotoPiece { .. }
        | Record::Task { .. }
        | Record::Debrief { .. }
        | Record::TestPage { .. }
        | Record::Triage(_) => false,
    }
}

/// Hands a record to its feature, with its times corrected. A fix is only set aside, in `fixes`.
///
/// The transaction holds other phones' records too, so a feature must refuse before it writes
/// anything.
pub async fn apply(
    state: &SyncState,
    tx: &mut Tx,
    part: &BatchPart,
    received: &Received,
    fixes: &mut Vec<ReportedFix>,
) -> Result<()> {
    let caller = &part.caller;
    let user = caller.account.id;
    let device = part.device;
    let clock = PhoneClock {
        sent_at: part.sent_at,
        received_at: part.received_at,
    };

    match received.record.clone().map_err(Error::Refused)? {
        Record::Status { status, until } => {
            let until = until.map(|end| end.shifted(clock.error_ms()));
            statuses::take_from_phone(tx, &caller.account, device, status, until).await
        }
        Record::Page {
            page,
            round,
            report,
        } => paging::take_report(tx, &caller.account, page, round, report).await,
        Record::Coming { page, round, at } => {
            let at = at.map(|at| at.shifted(clock.error_ms()));
            later::take_promise(tx, &caller.account, page, round, at).await
        }
        Record::Fix {
            fix,
            status,
            search,
        } => {
            fixes.push(ReportedFix {
                key: (user, device, received.seq),
                fix,
                status,
                search,
                estimated_at: clock.corrected(fix.at),
                received_at: part.received_at,
            });
            Ok(())
        }
        Record::PushTarget { target, language } => {
            push_targets::register(&state.delivery, tx, caller.session.id, &target, &language).await
        }
        Record::Message {
            mut message,
            written_at,
        } => {
            if let Some(fix) = message.mark.as_mut().and_then(|mark| mark.fix.as_mut()) {
                fix.at = clock.corrected(fix.at);
            }
            let written_at = clock.corrected(written_at);
            posting::take(&state.messages, tx, caller, message, written_at)
                .await
                .map(drop)
        }
        Record::PhotoPiece {
            message,
            index,
            count,
            data,
        } => photos::store_piece(tx, caller, message, index, count, &data).await,
        Record::Task {
            search,
            assignment,
            progress,
        } => {
            // Every version of the app numbers its records by its clock.
            let made_at = clock.corrected(Timestamp(received.seq));
            tasks::progress::take_report(tx, user, search, assignment, progress, made_at).await
        }
        Record::Debrief {
            search,
            assignment,
            debrief,
            written_at,
        } => {
            let made_at = clock.corrected(written_at);
            debriefs::take_from_phone(tx, &caller.account, search, assignment, debrief, made_at)
                .await
        }
        Record::TestPage { page } => schedule::of_test(tx, user, device, page).await,
        Record::Triage(mut triage) => {
            triage.at = clock.corrected(triage.at);
            if let Some(fix) = &mut triage.fix {
                fix.at = clock.corrected(fix.at);
            }
            cards::take_field_triage(tx, caller, triage).await
        }
    }
}
