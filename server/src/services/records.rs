//! Takes in what phones send. A receipt is given only for what has been committed.

use std::collections::HashMap;

use serde::Deserialize;
use stopa_domain::radio::status_mark;
use stopa_domain::{Channel, DeviceId, Participant, SearchId, Timestamp};
use stopa_protocol::{
    Batch, BatchReceipt, Envelope, ErrorCode, LARGEST_BATCH, Problem, Receipt, Record,
};
use stopa_texts::Language;

use super::accounts::{self, Caller};
use super::fixes::{self, Reported};
use super::intake::{Lane, MOST_WEIGHT};
use super::{assignments, casualties, deliveries, messages, paging, presence};
use crate::app::{App, now};
use crate::db::records::{Key, Noted};
use crate::db::{Room, Tx, erasure, events, push_targets, records, sessions};
use crate::error::{Error, Result, refused};

/// A batch can be this long on its way, so a smaller difference says nothing about the phone's clock.
pub(super) const CLOCK_TOLERANCE_MS: u64 = 60_000;
const LONGEST_PUSH_ADDRESS: usize = 2048;
/// Any other record keeps the database about as long as this many fixes.
const WEIGHT_OF_A_WORD: usize = 16;

/// One record of a batch.
#[derive(Clone)]
struct Received {
    seq: i64,
    /// Or why it cannot be read.
    record: Result<Record, Problem>,
    json: serde_json::Value,
}

/// Records of one phone that are stored together.
pub struct Arrival {
    pub caller: Caller,
    records: Vec<Received>,
    device: DeviceId,
    /// By the phone's clock.
    sent_at: Timestamp,
    received_at: Timestamp,
}

impl Received {
    /// None for a record with a word that this version does not know. It gets no receipt, so the phone keeps it.
    fn read(Envelope { seq, record: json }: Envelope) -> Option<Self> {
        let record = match Record::deserialize(&json) {
            Ok(record) => Ok(record),
            Err(error) if error.to_string().starts_with("unknown variant") => return None,
            Err(error) => Err(Problem::new(
                ErrorCode::BadRequest,
                format!("the record cannot be read: {error}"),
            )),
        };
        Some(Self { seq, record, json })
    }

    fn is_fix(&self) -> bool {
        matches!(self.record, Ok(Record::Fix { .. }))
    }

    fn is_photo_piece(&self) -> bool {
        self.json["type"] == "photo-piece"
    }

    fn is_alarm(&self) -> bool {
        let Ok(Record::Message { message, .. }) = &self.record else {
            return false;
        };
        message.mark.is_some_and(|mark| mark.kind.is_urgent())
            || message.radio_status.and_then(status_mark).is_some()
    }

    fn weight(&self) -> usize {
        if self.is_fix() { 1 } else { WEIGHT_OF_A_WORD }
    }

    fn search(&self) -> Option<SearchId> {
        self.json["search"]
            .as_str()
            .or(self.json["message"]["to"]["search"].as_str())?
            .parse()
            .ok()
    }
}

impl Arrival {
    fn keyed(&self) -> impl Iterator<Item = (Key, &Received)> {
        self.records.iter().map(|received| {
            (
                (self.caller.account.id, self.device, received.seq),
                received,
            )
        })
    }

    pub fn weight(&self) -> usize {
        self.records
            .iter()
            .map(Received::weight)
            .sum::<usize>()
            .max(1)
    }

    pub fn lane(&self) -> Lane {
        if self.records.iter().any(Received::is_alarm) {
            Lane::Alarms
        } else {
            Lane::Ordinary
        }
    }
}

/// In their order, in parts that each fit one commit. There is always at least one.
fn parts(records: Vec<Received>) -> Vec<Vec<Received>> {
    let mut parts = Vec::new();
    let mut part = Vec::new();
    let mut weight = 0;
    for received in records {
        weight += received.weight();
        part.push(received);
        if weight >= MOST_WEIGHT {
            parts.push(std::mem::take(&mut part));
            weight = 0;
        }
    }
    if parts.is_empty() || !part.is_empty() {
        parts.push(part);
    }
    parts
}

fn is_our_fault(error: &Error) -> bool {
    matches!(
        error,
        Error::Internal(_)
            | Error::Refused(Problem {
                code: ErrorCode::Internal,
                ..
            })
    ) && !error.is_outage()
}

/// An empty batch only shows that the phone is alive.
pub async fn take(app: &App, caller: &Caller, batch: Batch) -> Result<BatchReceipt> {
    let device = caller.session.device.ok_or_else(|| {
        refused(
            ErrorCode::Forbidden,
            "only a phone's login can send records",
        )
    })?;
    if batch.records.len() > LARGEST_BATCH {
        return Err(refused(
            ErrorCode::BadRequest,
            format!("a batch may hold at most {LARGEST_BATCH} records"),
        ));
    }
    let mut records: Vec<_> = batch
        .records
        .into_iter()
        .filter_map(Received::read)
        .collect();
    if app.db.room() == Room::Short {
        records.retain(|received| !received.is_fix() && !received.is_photo_piece());
    }
    let photo = |received: &Received| match received.record {
        Ok(Record::PhotoPiece { message, count, .. }) => Some((received.seq, message, count)),
        _ => None,
    };
    let photos: Vec<_> = records.iter().filter_map(photo).collect();
    let received_at = now();
    let store = |records| {
        app.intake.store(Arrival {
            caller: caller.clone(),
            records,
            device,
            sent_at: batch.sent_at,
            received_at,
        })
    };
    let mut answer = BatchReceipt {
        receipts: Vec::new(),
        cursor: None,
    };
    let mut add = |part: BatchReceipt| {
        answer.receipts.extend(part.receipts);
        answer.cursor = part.cursor;
    };
    for part in parts(records) {
        match store(part.clone()).await {
            // One by one, so that only the record at fault goes without a receipt.
            Err(error) if is_our_fault(&error) && !part.is_empty() => {
                for received in part {
                    match store(vec![received]).await {
                        Err(error) if is_our_fault(&error) => {}
                        outcome => add(outcome?),
                    }
                }
            }
            outcome => add(outcome?),
        }
    }
    // Outside the transaction, since it is slow, but before the receipt: if it fails, the piece comes again.
    for (seq, message, count) in photos {
        if messages::assemble_photo(app, caller, message, count)
            .await
            .map_err(Error::into_problem)
            .is_err()
        {
            answer.receipts.retain(|receipt| receipt.seq != seq);
        }
    }
    app.metrics.records.inc_by(answer.receipts.len() as u64);
    Ok(answer)
}

/// In one transaction. Each arrival is of another user.
pub(super) async fn store(
    app: &App,
    lane: Lane,
    arrivals: &[Arrival],
) -> Result<Vec<Result<BatchReceipt>>> {
    let mut tx = match lane {
        Lane::Alarms => app.db.write_urgent().await?,
        Lane::Ordinary => app.db.write().await?,
    };
    // A logout may have overtaken a batch, and a late status must not make the handler look available again.
    let logins: Vec<_> = arrivals
        .iter()
        .map(|arrival| arrival.caller.session.id)
        .collect();
    let alive = sessions::alive(&mut tx, &logins).await?;
    let admitted: Vec<_> = arrivals
        .iter()
        .filter(|arrival| alive.contains(&arrival.caller.session.id))
        .collect();
    let all_records = || admitted.iter().flat_map(|arrival| arrival.keyed());
    // A fix needs no looking up: storing it again changes nothing.
    let keys: Vec<_> = all_records()
        .filter(|(_, received)| !received.is_fix())
        .map(|(key, _)| key)
        .collect();
    let mut verdicts = records::known(&mut tx, &keys).await?;
    let mut new = Vec::new();
    let mut reported = Vec::new();
    let mut cursors = HashMap::new();
    for arrival in &admitted {
        for (key, received) in Vec::from_iter(arrival.keyed()) {
            if verdicts.contains_key(&key) {
                continue;
            }
            let verdict = match apply(app, &mut tx, arrival, received, &mut reported).await {
                Ok(()) => None,
                Err(Error::Refused(problem)) => Some(problem),
                Err(internal) => return Err(internal),
            };
            verdicts.insert(key, verdict);
            new.push((key, received));
        }
        cursors.insert(arrival.caller.session.id, events::end_of(&tx));
    }
    verdicts.extend(fixes::take(&mut tx, reported).await?);
    note(&mut tx, new, &verdicts).await?;
    let users: Vec<_> = admitted
        .iter()
        .map(|arrival| arrival.caller.account.id)
        .collect();
    presence::note_contact(tx, &users).await?;

    let answer = |arrival: &Arrival| {
        let cursor = cursors
            .get(&arrival.caller.session.id)
            .ok_or_else(accounts::logged_out)?;
        let receipt = |(key, received): (Key, &Received)| Receipt {
            seq: received.seq,
            rejected: verdicts[&key].clone(),
        };
        Ok(BatchReceipt {
            receipts: arrival.keyed().map(receipt).collect(),
            cursor: Some(cursor.clone()),
        })
    };
    Ok(arrivals.iter().map(answer).collect())
}

/// Remembers the records, so that a repeat changes nothing, and keeps those that were rejected.
async fn note(
    tx: &mut Tx,
    new: Vec<(Key, &Received)>,
    verdicts: &HashMap<Key, Option<Problem>>,
) -> Result<()> {
    let mut erased = HashMap::new();
    let mut notes = Vec::new();
    for (key, received) in new {
        let rejected = verdicts[&key].clone();
        let mut is_kept = rejected.is_some() && !received.is_photo_piece();
        // A phone that was off may send its records after their search is gone.
        if is_kept && let Some(search) = received.search() {
            let is_erased = match erased.get(&search) {
                Some(&known) => known,
                None => erasure::is_erased(tx, search).await?,
            };
            erased.insert(search, is_erased);
            is_kept = !is_erased;
        }
        if is_kept || !received.is_fix() {
            notes.push(Noted {
                key,
                rejected,
                body: is_kept.then(|| received.json.to_string()),
            });
        }
    }
    Ok(records::insert(tx, &notes, now()).await?)
}

/// Refuses before it writes anything. A fix is only set aside, in `fixes`.
async fn apply(
    app: &App,
    tx: &mut Tx,
    arrival: &Arrival,
    received: &Received,
    fixes: &mut Vec<Reported>,
) -> Result<()> {
    let &Arrival {
        ref caller,
        device,
        received_at,
        ..
    } = arrival;
    let user = arrival.caller.account.id;
    let clock_error_ms = Some(received_at.millis_after(arrival.sent_at))
        .filter(|ms| ms.unsigned_abs() > CLOCK_TOLERANCE_MS)
        .unwrap_or(0);
    // A time after the sending is from before the clock fell back, as when the battery died, and lacks its error.
    let is_of_old_clock =
        |at: Timestamp| at.millis_after(arrival.sent_at) > CLOCK_TOLERANCE_MS as i64;
    let corrected = |at: Timestamp| {
        if is_of_old_clock(at) {
            at
        } else {
            at.shifted(clock_error_ms)
        }
        .min(received_at)
    };
    match received.record.clone().map_err(Error::Refused)? {
        // Outside their search, nothing is known of guests.
        Record::Status { .. }
            if caller.account.kind == Participant::Guest
                && !presence::is_in_a_search(tx, user).await? =>
        {
            Ok(())
        }
        Record::Message {
            mut message,
            written_at,
        } => {
            message
                .mark
                .iter_mut()
                .flat_map(|mark| &mut mark.fix)
                .for_each(|fix| fix.at = corrected(fix.at));
            let written_at = corrected(written_at);
            messages::take(app, tx, caller, message, written_at)
                .await
                .map(drop)
        }
        Record::PhotoPiece {
            message,
            index,
            count,
            data,
        } => messages::take_piece(tx, caller, message, (index, count), &data).await,
        Record::Task {
            search,
            assignment,
            progress,
        } => assignments::take_progress(tx, user, search, assignment, progress).await,
        Record::Triage(mut triage) => {
            triage
                .fix
                .iter_mut()
                .map(|fix| &mut fix.at)
                .chain([&mut triage.at])
                .for_each(|at| *at = corrected(*at));
            casualties::take_field_triage(tx, caller, triage).await
        }
        Record::TestPage { page } => deliveries::of_test(tx, user, device, page).await,
        Record::Status { status, until } => {
            let until = until.map(|end| end.shifted(clock_error_ms));
            presence::set_status(tx, user, status, until, Some(device)).await?;
            presence::announce(tx, user).await
        }
        Record::Page {
            page,
            round,
            report,
        } => paging::take_report(tx, &caller.account, page, round, report).await,
        Record::Fix {
            fix,
            status,
            search,
        } => {
            let key = (user, device, received.seq);
            let estimated_at = corrected(fix.at);
            fixes.push(Reported {
                key,
                fix,
                status,
                search,
                estimated_at,
                received_at,
            });
            Ok(())
        }
        Record::PushTarget { target, language } => {
            if !(1..=LONGEST_PUSH_ADDRESS).contains(&target.address().len()) {
                return Err(refused(
                    ErrorCode::BadRequest,
                    "the push address is empty or too long",
                ));
            }
            if target.channel() == Channel::WebPush {
                app.carriers
                    .web_push
                    .seal(&target, b"trial")
                    .map_err(|cause| refused(ErrorCode::BadRequest, cause))?;
            }
            Ok(push_targets::set(
                tx,
                caller.session.id,
                &target,
                Language::of(&language).code(),
            )
            .await?)
        }
    }
}
