//! Takes in what phones send. A receipt is given only for what has been committed.

use std::collections::BTreeMap;

use serde::Deserialize;
use stopa_domain::{Channel, DeviceId, Fix, Participant, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{
    Batch, BatchReceipt, Envelope, ErrorCode, Event, LARGEST_BATCH, Receipt, Record, Trail, TrailPoint,
};
use stopa_texts::Language;

use super::accounts::{self, Caller};
use super::publish::publish;
use super::{assignments, casualties, deliveries, messages, paging, presence};
use crate::app::{App, now};
use crate::db::sessions::{self, Session};
use crate::db::trails::NewPoint;
use crate::db::{self, Tx, pages, push_targets, records, trails};
use crate::error::{Error, Result, refused};

/// A batch can be this long on its way, so a smaller difference says nothing about the phone's clock.
const CLOCK_TOLERANCE_MS: u64 = 60_000;
const LONGEST_PUSH_ADDRESS: usize = 2048;

struct Intake<'a> {
    app: &'a App,
    tx: Tx,
    caller: &'a Caller,
    user: UserId,
    device: DeviceId,
    received_at: Timestamp,
    clock_error_ms: i64,
    new_points: BTreeMap<SearchId, Vec<TrailPoint>>,
}

pub async fn take(app: &App, caller: &Caller, batch: Batch) -> Result<BatchReceipt> {
    let Session { id: session, user, device, .. } = caller.session;
    let device = device.ok_or_else(|| refused(ErrorCode::Forbidden, "only a phone's login can send records"))?;
    if batch.records.len() > LARGEST_BATCH {
        return Err(refused(ErrorCode::BadRequest, format!("a batch may hold at most {LARGEST_BATCH} records")));
    }
    let received_at = now();
    let clock_error_ms =
        Some(received_at.millis_after(batch.sent_at)).filter(|ms| ms.unsigned_abs() > CLOCK_TOLERANCE_MS).unwrap_or(0);
    let mut tx = app.db.write().await?;
    // A logout may have overtaken this batch, and a late status must not make the handler look available again.
    if !sessions::of(&mut tx, user).await?.iter().any(|held| held.id == session) {
        return Err(accounts::logged_out());
    }
    let mut intake = Intake { app, tx, caller, user, device, received_at, clock_error_ms, new_points: BTreeMap::new() };
    let mut receipts = Vec::new();
    for envelope in &batch.records {
        receipts.push(intake.take_once(envelope).await?);
    }
    let Intake { mut tx, new_points, .. } = intake;
    for (search, points) in new_points {
        publish(&mut tx, Event::Trail(Trail { search, user, points }));
    }
    let cursor = Some(db::events::end_of(&tx));
    note_contact(tx, user).await?;
    // Outside the transaction, since it is slow, but before the receipt: if it fails, the last piece comes again.
    for envelope in batch.records.iter().filter(|envelope| envelope.record["type"] == "photo-piece") {
        if let Ok(Record::PhotoPiece { message, count, .. }) = Record::deserialize(&envelope.record) {
            messages::assemble_photo(app, caller, message, count).await?;
        }
    }
    Ok(BatchReceipt { receipts, cursor })
}

/// Commits `tx`, with the news that the user's phone has been heard from.
pub(super) async fn note_contact(mut tx: Tx, user: UserId) -> Result<()> {
    db::presence::set_last_contact(&mut tx, user, now()).await?;
    presence::announce(&mut tx, user).await?;
    Ok(tx.commit().await?)
}

impl Intake<'_> {
    async fn take_once(&mut self, envelope: &Envelope) -> Result<Receipt> {
        if let Some(receipt) = records::receipt(&mut self.tx, self.user, self.device, envelope.seq).await? {
            return Ok(receipt);
        }
        let rejected = match self.apply(envelope).await {
            Ok(()) => None,
            Err(Error::Refused(problem)) => Some(problem),
            Err(internal) => return Err(internal),
        };
        let receipt = Receipt { seq: envelope.seq, rejected };
        records::insert(&mut self.tx, self.user, self.device, envelope, &receipt).await?;
        Ok(receipt)
    }

    /// Refuses before it writes anything.
    async fn apply(&mut self, envelope: &Envelope) -> Result<()> {
        let unreadable = |error| refused(ErrorCode::BadRequest, format!("the record cannot be read: {error}"));
        let (clock_error_ms, received_at) = (self.clock_error_ms, self.received_at);
        let corrected = |at: Timestamp| at.shifted(clock_error_ms).min(received_at);
        match Record::deserialize(&envelope.record).map_err(unreadable)? {
            // Outside their search, nothing is known of guests.
            Record::Status { .. }
                if self.caller.account.kind == Participant::Guest
                    && !presence::is_in_a_search(&mut self.tx, self.user).await? =>
            {
                Ok(())
            }
            Record::Message { mut message, written_at } => {
                message.mark.iter_mut().flat_map(|mark| &mut mark.fix).for_each(|fix| fix.at = corrected(fix.at));
                let written_at = corrected(written_at);
                messages::take(self.app, &mut self.tx, self.caller, message, written_at).await.map(drop)
            }
            Record::PhotoPiece { message, index, count, data } => {
                messages::take_piece(&mut self.tx, self.caller, message, (index, count), &data).await
            }
            Record::Task { search, assignment, progress } => {
                assignments::take_progress(&mut self.tx, self.user, search, assignment, progress).await
            }
            Record::Triage(mut triage) => {
                triage
                    .fix
                    .iter_mut()
                    .map(|fix| &mut fix.at)
                    .chain([&mut triage.at])
                    .for_each(|at| *at = corrected(*at));
                casualties::take_field_triage(&mut self.tx, self.caller, triage).await
            }
            Record::TestPage { page } => deliveries::of_test(&mut self.tx, self.user, self.device, page).await,
            Record::Status { status, until } => {
                let until = until.map(|end| end.shifted(self.clock_error_ms));
                presence::set_status(&mut self.tx, self.user, status, until, Some(self.device)).await
            }
            Record::Page { page, round, report } => {
                paging::take_report(&mut self.tx, self.user, page, round, report).await
            }
            Record::Fix { fix, status, search } => self.take_fix(envelope.seq, fix, status, search).await,
            Record::PushTarget { target, language } => {
                if !(1..=LONGEST_PUSH_ADDRESS).contains(&target.address().len()) {
                    return Err(refused(ErrorCode::BadRequest, "the push address is empty or too long"));
                }
                if target.channel() == Channel::WebPush {
                    self.app
                        .carriers
                        .web_push
                        .seal(&target, b"trial")
                        .map_err(|cause| refused(ErrorCode::BadRequest, cause))?;
                }
                Ok(push_targets::set(&mut self.tx, self.caller.session.id, &target, Language::of(&language).code())
                    .await?)
            }
        }
    }

    async fn take_fix(&mut self, seq: i64, fix: Fix, status: Status, search: Option<SearchId>) -> Result<()> {
        let Self { user, device, received_at, .. } = *self;
        let at = fix.at.shifted(self.clock_error_ms).min(received_at);
        if let Some(search) = search.filter(|_| status.is_deployed()) {
            // Any page will do: a team that has left or been stood down still delivers where it searched.
            if pages::to_user(&mut self.tx, search, user).await?.is_none() {
                return Err(refused(
                    ErrorCode::NotInSearch,
                    "the fix is of a search that this handler was not called to",
                ));
            }
            // A phone with no signal does not learn of the end, and goes on to record the way home.
            let closed_at = db::searches::get(&mut self.tx, search).await?.and_then(|search| search.closed_at);
            if closed_at.is_none_or(|end| at.millis_after(end) <= CLOCK_TOLERANCE_MS as i64) {
                let point = NewPoint { search, user, device, seq, status, fix, estimated_at: at, received_at };
                self.new_points.entry(search).or_default().extend(trails::insert(&mut self.tx, &point).await?);
            }
        }
        if status.is_available() && db::presence::status(&mut self.tx, user).await?.0.is_available() {
            db::presence::advance_fix(&mut self.tx, user, device, seq, &Fix { at, ..fix }).await?;
        }
        Ok(())
    }
}
