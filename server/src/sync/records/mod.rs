//! Takes in what phones send. A receipt is given only for what has been committed.

mod clock;
mod kinds;
mod received;
mod store;

use stopa_protocol::{Batch, BatchReceipt, ErrorCode, LARGEST_BATCH, Problem, Record};

pub use self::received::BatchPart;
use self::received::{Received, parts};
pub use self::store::store;
use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::Room;
use crate::base::error::{Error, Result, refused};
use crate::messages::photos;
use crate::sync::SyncState;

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
pub async fn take(state: &SyncState, caller: &Caller, batch: Batch) -> Result<BatchReceipt> {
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
    if state.base.db.room() == Room::Short {
        records.retain(|received| !received.is_fix() && !received.is_photo_piece());
    }
    let photo = |received: &Received| match received.record {
        Ok(Record::PhotoPiece { message, count, .. }) => Some((received.seq, message, count)),
        _ => None,
    };
    let photos: Vec<_> = records.iter().filter_map(photo).collect();
    let received_at = now();
    let enqueue = |records| {
        state.intake.store(BatchPart {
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
        match enqueue(part.clone()).await {
            // One by one, so that only the record at fault goes without a receipt.
            Err(error) if is_our_fault(&error) && !part.is_empty() => {
                for received in part {
                    match enqueue(vec![received]).await {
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
        if photos::assemble_photo(&state.messages, caller, message, count)
            .await
            .map_err(Error::into_problem)
            .is_err()
        {
            answer.receipts.retain(|receipt| receipt.seq != seq);
        }
    }
    state
        .base
        .metrics
        .records
        .inc_by(answer.receipts.len() as u64);
    Ok(answer)
}
