//! Takes in what phones send. A receipt is given only for what has been committed.

use std::collections::hash_map::Entry;

use serde::Deserialize;
use stopa_domain::{Channel, DeviceId, Participant, Timestamp};
use stopa_protocol::{Batch, BatchReceipt, Envelope, ErrorCode, LARGEST_BATCH, Receipt, Record};
use stopa_texts::Language;

use super::accounts::{self, Caller};
use super::fixes::{self, Reported};
use super::{assignments, casualties, deliveries, messages, paging, presence};
use crate::app::{App, now};
use crate::db::records::Key;
use crate::db::{Tx, events, push_targets, records, sessions};
use crate::error::{Error, Result, refused};

/// A batch can be this long on its way, so a smaller difference says nothing about the phone's clock.
pub(super) const CLOCK_TOLERANCE_MS: u64 = 60_000;
const LONGEST_PUSH_ADDRESS: usize = 2048;

pub struct Arrival {
    pub caller: Caller,
    pub batch: Batch,
    device: DeviceId,
    received_at: Timestamp,
}

impl Arrival {
    fn keyed(&self) -> impl Iterator<Item = (Key, &Envelope)> {
        self.batch.records.iter().map(|sent| ((self.caller.account.id, self.device, sent.seq), sent))
    }
}

/// An empty batch only shows that the phone is alive.
pub async fn take(app: &App, caller: &Caller, batch: Batch) -> Result<BatchReceipt> {
    let device =
        caller.session.device.ok_or_else(|| refused(ErrorCode::Forbidden, "only a phone's login can send records"))?;
    if batch.records.len() > LARGEST_BATCH {
        return Err(refused(ErrorCode::BadRequest, format!("a batch may hold at most {LARGEST_BATCH} records")));
    }
    let mut photos = Vec::new();
    for envelope in batch.records.iter().filter(|envelope| envelope.record["type"] == "photo-piece") {
        if let Ok(Record::PhotoPiece { message, count, .. }) = Record::deserialize(&envelope.record) {
            photos.push((message, count));
        }
    }
    let receipt = app.intake.store(Arrival { caller: caller.clone(), batch, device, received_at: now() }).await?;
    app.metrics.records.inc_by(receipt.receipts.len() as u64);
    // Outside the transaction, since it is slow, but before the receipt: if it fails, the last piece comes again.
    for (message, count) in photos {
        messages::assemble_photo(app, caller, message, count).await?;
    }
    Ok(receipt)
}

/// In one transaction. Each batch is of another user.
pub(super) async fn store(app: &App, arrivals: &[Arrival]) -> Result<Vec<Result<BatchReceipt>>> {
    let mut tx = app.db.write().await?;
    // A logout may have overtaken a batch, and a late status must not make the handler look available again.
    let alive = sessions::alive(&mut tx, &arrivals.iter().map(|own| own.caller.session.id).collect::<Vec<_>>()).await?;
    let admitted: Vec<_> = arrivals.iter().filter(|own| alive.contains(&own.caller.session.id)).collect();
    let keys: Vec<_> = admitted.iter().flat_map(|own| own.keyed()).map(|(key, _)| key).collect();
    let mut verdicts = records::known(&mut tx, &keys).await?;
    let (mut new, mut reported, mut cursors) = (Vec::new(), Vec::new(), Vec::new());
    for arrival in arrivals {
        let is_admitted = alive.contains(&arrival.caller.session.id);
        for (key, envelope) in Vec::from_iter(arrival.keyed().filter(|_| is_admitted)) {
            let Entry::Vacant(verdict) = verdicts.entry(key) else { continue };
            verdict.insert(match apply(app, &mut tx, arrival, envelope, &mut reported).await {
                Ok(()) => None,
                Err(Error::Refused(problem)) => Some(problem),
                Err(internal) => return Err(internal),
            });
            new.push((key, envelope));
        }
        cursors.push(is_admitted.then(|| events::end_of(&tx)));
    }
    verdicts.extend(fixes::take(&mut tx, reported).await?);
    records::insert(&mut tx, &new.into_iter().map(|(key, sent)| (key, sent, &verdicts[&key])).collect::<Vec<_>>())
        .await?;
    presence::note_contact(tx, &admitted.iter().map(|own| own.caller.account.id).collect::<Vec<_>>()).await?;

    let answer = |(arrival, cursor): (&Arrival, Option<_>)| {
        cursor.as_ref().ok_or_else(accounts::logged_out)?;
        let receipts = arrival.keyed().map(|(key, sent)| Receipt { seq: sent.seq, rejected: verdicts[&key].clone() });
        Ok(BatchReceipt { receipts: receipts.collect(), cursor })
    };
    Ok(arrivals.iter().zip(cursors).map(answer).collect())
}

/// Refuses before it writes anything. A fix is only set aside, in `fixes`.
async fn apply(
    app: &App,
    tx: &mut Tx,
    arrival: &Arrival,
    envelope: &Envelope,
    fixes: &mut Vec<Reported>,
) -> Result<()> {
    let (&Arrival { ref caller, device, received_at, .. }, user) = (arrival, arrival.caller.account.id);
    let clock_error_ms = Some(received_at.millis_after(arrival.batch.sent_at))
        .filter(|ms| ms.unsigned_abs() > CLOCK_TOLERANCE_MS)
        .unwrap_or(0);
    // A time after the sending is from before the clock fell back, as when the battery died, and lacks its error.
    let is_of_old_clock = |at: Timestamp| at.millis_after(arrival.batch.sent_at) > CLOCK_TOLERANCE_MS as i64;
    let corrected = |at: Timestamp| if is_of_old_clock(at) { at } else { at.shifted(clock_error_ms) }.min(received_at);
    let unreadable = |error| refused(ErrorCode::BadRequest, format!("the record cannot be read: {error}"));
    match Record::deserialize(&envelope.record).map_err(unreadable)? {
        // Outside their search, nothing is known of guests.
        Record::Status { .. }
            if caller.account.kind == Participant::Guest && !presence::is_in_a_search(tx, user).await? =>
        {
            Ok(())
        }
        Record::Message { mut message, written_at } => {
            message.mark.iter_mut().flat_map(|mark| &mut mark.fix).for_each(|fix| fix.at = corrected(fix.at));
            let written_at = corrected(written_at);
            messages::take(app, tx, caller, message, written_at).await.map(drop)
        }
        Record::PhotoPiece { message, index, count, data } => {
            messages::take_piece(tx, caller, message, (index, count), &data).await
        }
        Record::Task { search, assignment, progress } => {
            assignments::take_progress(tx, user, search, assignment, progress).await
        }
        Record::Triage(mut triage) => {
            triage.fix.iter_mut().map(|fix| &mut fix.at).chain([&mut triage.at]).for_each(|at| *at = corrected(*at));
            casualties::take_field_triage(tx, caller, triage).await
        }
        Record::TestPage { page } => deliveries::of_test(tx, user, device, page).await,
        Record::Status { status, until } => {
            let until = until.map(|end| end.shifted(clock_error_ms));
            presence::set_status(tx, user, status, until, Some(device)).await
        }
        Record::Page { page, round, report } => paging::take_report(tx, user, page, round, report).await,
        Record::Fix { fix, status, search } => {
            let (key, estimated_at) = ((user, device, envelope.seq), corrected(fix.at));
            fixes.push(Reported { key, fix, status, search, estimated_at, received_at });
            Ok(())
        }
        Record::PushTarget { target, language } => {
            if !(1..=LONGEST_PUSH_ADDRESS).contains(&target.address().len()) {
                return Err(refused(ErrorCode::BadRequest, "the push address is empty or too long"));
            }
            if target.channel() == Channel::WebPush {
                app.carriers.web_push.seal(&target, b"trial").map_err(|cause| refused(ErrorCode::BadRequest, cause))?;
            }
            Ok(push_targets::set(tx, caller.session.id, &target, Language::of(&language).code()).await?)
        }
    }
}
