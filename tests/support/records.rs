//! Records as JSON, for tests and benchmarks that play a phone themselves.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use serde_json::{Value, json};
use stopa_domain::{Fix, MessageId, Metres, Position, SearchId, Status, Timestamp};
use stopa_protocol::{Batch, BatchReceipt, Envelope, ErrorCode, MAX_BATCH_RECORDS, Record};

use super::server::Api;
use super::walks::now;

/// The sequence number that `numbered` gives next.
static NEXT_SEQ: AtomicI64 = AtomicI64::new(1000);

/// What the server did with a record.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Verdict {
    Taken,
    Rejected(ErrorCode),
    /// The server's answer had no receipt for the record.
    NoReceipt,
}

/// Wraps records in envelopes, each with a new sequence number.
pub fn numbered(records: impl IntoIterator<Item = Value>) -> Vec<Envelope> {
    records
        .into_iter()
        .map(|record| Envelope {
            seq: NEXT_SEQ.fetch_add(1, Relaxed),
            record,
        })
        .collect()
}

/// Returns the record of a fix by a team in action. `accuracy` is in metres.
pub fn fix(search: SearchId, position: Position, at: Timestamp, accuracy: f64) -> Value {
    let fix = Fix {
        position,
        accuracy: Some(Metres(accuracy)),
        at,
    };
    json!(Record::Fix {
        fix,
        status: Status::InAction,
        search: Some(search)
    })
}

/// Returns the record of a new message to the search's thread.
pub fn message(search: SearchId, text: &str) -> Value {
    let id = MessageId::from(uuid::Uuid::new_v4());
    json!({
        "type": "message",
        "message": { "id": id, "to": { "search": search }, "text": text },
        "written_at": now(),
    })
}

/// Returns the record of a new message with a mark of this kind, such as `sos` or `clue`.
pub fn mark(search: SearchId, kind: &str, text: &str) -> Value {
    let mut record = message(search, text);
    record["message"]["mark"] = json!({ "kind": kind });
    record
}

/// Returns the record of a new message with radio status 28, danger of explosion.
pub fn danger(search: SearchId, text: &str) -> Value {
    let mut record = message(search, text);
    record["message"]["radio_status"] = json!(28);
    record
}

/// Returns the record of a green triage on the card with this number.
pub fn triage(search: SearchId, number: &str) -> Value {
    let id = uuid::Uuid::new_v4();
    json!({
        "type": "triage",
        "id": id,
        "search": search,
        "number": number,
        "answers": [true],
        "at": now(),
    })
}

impl Api {
    /// Sends records in as many batches as they need, and returns the verdict on each.
    pub async fn deliver(&self, records: &[Envelope]) -> Vec<Verdict> {
        let mut verdicts = Vec::new();
        for part in records.chunks(MAX_BATCH_RECORDS) {
            let answer: BatchReceipt = self
                .post(
                    "/records",
                    &Batch {
                        sent_at: now(),
                        records: part.to_vec(),
                    },
                )
                .await;
            verdicts.extend(part.iter().map(|sent| {
                match answer
                    .receipts
                    .iter()
                    .find(|receipt| receipt.seq == sent.seq)
                {
                    Some(receipt) => receipt
                        .rejected
                        .as_ref()
                        .map_or(Verdict::Taken, |problem| Verdict::Rejected(problem.code)),
                    None => Verdict::NoReceipt,
                }
            }));
        }
        verdicts
    }

    /// Numbers and sends records, and fails the test unless the server takes them all.
    pub async fn send_all(&self, records: impl IntoIterator<Item = Value>) {
        let verdicts = self.deliver(&numbered(records)).await;
        assert!(
            verdicts.iter().all(|&verdict| verdict == Verdict::Taken),
            "{verdicts:?}"
        );
    }
}

/// Returns the fixes of a team that wanders within about 400 m of `middle`, 10 m each 10 s until
/// `end`.
pub fn wander(
    search: SearchId,
    middle: Position,
    steps: usize,
    end: Timestamp,
    seed: u64,
) -> Vec<Value> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut east = 0.0_f64;
    let mut north = 0.0_f64;
    let mut heading = random.f64() * std::f64::consts::TAU;
    let step = |left: usize| {
        heading = if east.hypot(north) > 400.0 {
            (-north).atan2(-east)
        } else {
            heading + 0.9 * (random.f64() - 0.5)
        };
        east += 10.0 * heading.cos();
        north += 10.0 * heading.sin();
        let at = end.shifted(-10_000 * left as i64 - random.i64(0..1000));
        fix(search, middle.moved(Metres(east), Metres(north)), at, 5.0)
    };
    (0..steps).rev().map(step).collect()
}
