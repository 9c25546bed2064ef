//! Takes in what phones send. A receipt is given only for what has been committed.

mod clock;
mod kinds;
mod received;
mod store;

use stopa_domain::MessageId;
use stopa_protocol::{Batch, BatchReceipt, ErrorCode, MAX_BATCH_RECORDS, Record};

pub use self::received::BatchPart;
use self::received::{Received, split_into_parts};
pub use self::store::store;
use crate::accounts::sessions::Caller;
use crate::base::clock::now;
use crate::base::db::DiskSpace;
use crate::base::error::{Error, Result, refused};
use crate::messages::photos;
use crate::sync::SyncState;

/// A record that is a piece of a photo, and may be the one that completes it.
struct ReceivedPiece {
    seq: i64,
    message: MessageId,
    /// How many pieces the photo has.
    count: u16,
}

fn photo_piece(received: &Received) -> Option<ReceivedPiece> {
    let Ok(Record::PhotoPiece { message, count, .. }) = received.record else {
        return None;
    };
    Some(ReceivedPiece {
        seq: received.seq,
        message,
        count,
    })
}

/// Returns whether the error is a fault of the server's own, and no outage of the database.
fn is_our_fault(error: &Error) -> bool {
    match error {
        Error::Internal(_) => !error.is_outage(),
        Error::Refused(problem) => matches!(problem.code, ErrorCode::Internal),
        Error::TooFast(_) => false,
    }
}

/// Stores a batch of a phone's records, and returns their receipts. The phone keeps a record that
/// gets none. An empty batch only shows that the phone is alive.
pub async fn take(
    state: &SyncState,
    caller: &Caller,
    batch: Batch,
    battery: Option<u32>,
) -> Result<BatchReceipt> {
    let device = caller.session.device.ok_or_else(|| {
        refused(
            ErrorCode::Forbidden,
            "only a phone's login can send records",
        )
    })?;
    if batch.records.len() > MAX_BATCH_RECORDS {
        return Err(refused(
            ErrorCode::BadRequest,
            format!("a batch may hold at most {MAX_BATCH_RECORDS} records"),
        ));
    }

    let mut records: Vec<_> = batch
        .records
        .into_iter()
        .filter_map(Received::read)
        .collect();
    // On a full disk, fixes and photos wait on the phone.
    if state.base.db.disk_space() == DiskSpace::Full {
        records.retain(|received| !received.is_fix() && !received.is_photo_piece());
    }
    let pieces: Vec<_> = records.iter().filter_map(photo_piece).collect();
    let received_at = now();
    let enqueue = |records| {
        state.intake.store(BatchPart {
            caller: caller.clone(),
            records,
            device,
            battery,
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
    for part in split_into_parts(records) {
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
    // Photos are assembled outside the transaction, since that is slow, but before the receipt is
    // given: if it fails, the piece comes again.
    for piece in pieces {
        let outcome = photos::assemble_photo(&state.messages, caller, piece.message, piece.count)
            .await
            .map_err(Error::into_problem);
        if outcome.is_err() {
            answer.receipts.retain(|receipt| receipt.seq != piece.seq);
        }
    }

    let metrics = &state.base.metrics;
    metrics.records.inc_by(answer.receipts.len() as u64);
    Ok(answer)
}
