//! A batch's records as they have arrived, and the parts in which they are stored.

use serde::Deserialize;
use stopa_domain::{DeviceId, SearchId, Timestamp};
use stopa_protocol::{Envelope, ErrorCode, Problem, Record};

use crate::accounts::sessions::Caller;
use crate::base::error::Result;
use crate::base::records::RecordKey;
use crate::sync::intake::{Lane, MAX_COMMIT_WEIGHT};
use crate::sync::records::kinds::is_alarm;

/// The weight of a record that is no fix. It keeps the database about as long as this many fixes.
const NON_FIX_WEIGHT: usize = 16;

/// One record of a batch.
#[derive(Clone)]
pub struct Received {
    /// The record's number on its device.
    pub seq: i64,
    /// The record, or why it cannot be read.
    pub record: Result<Record, Problem>,
    /// The record as it was sent.
    pub json: serde_json::Value,
}

/// Records of one phone that are stored together.
pub struct BatchPart {
    pub caller: Caller,
    pub records: Vec<Received>,
    pub device: DeviceId,
    /// The charge of the phone's battery in percent, if it has said it.
    pub battery: Option<u32>,
    /// When the batch was sent, by the phone's clock.
    pub sent_at: Timestamp,
    pub received_at: Timestamp,
}

impl Received {
    /// Parses a record. It returns `None` for one with a kind or a value that this version does not
    /// know. That gets no receipt, so the phone keeps it.
    pub fn read(Envelope { seq, record: json }: Envelope) -> Option<Self> {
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

    pub fn is_fix(&self) -> bool {
        matches!(self.record, Ok(Record::Fix { .. }))
    }

    /// Returns whether this is a piece of a photo, even one that cannot be read.
    pub fn is_photo_piece(&self) -> bool {
        self.json["type"] == "photo-piece"
    }

    pub fn is_alarm(&self) -> bool {
        self.record.as_ref().is_ok_and(is_alarm)
    }

    /// Returns how long the record keeps the database, counted in fixes.
    pub fn weight(&self) -> usize {
        if self.is_fix() { 1 } else { NON_FIX_WEIGHT }
    }

    /// Returns the search that the record names, if any.
    pub fn search(&self) -> Option<SearchId> {
        named_search(&self.json)
    }
}

impl BatchPart {
    /// Returns each record with its key.
    pub fn keyed(&self) -> impl Iterator<Item = (RecordKey, &Received)> {
        self.records.iter().map(|received| {
            let key = (self.caller.account.id, self.device, received.seq);
            (key, received)
        })
    }

    /// Returns the weight of all its records, and at least 1.
    pub fn weight(&self) -> usize {
        self.records
            .iter()
            .map(Received::weight)
            .sum::<usize>()
            .max(1)
    }

    /// Returns the lane that the part goes by. One alarm takes the whole part with it.
    pub fn lane(&self) -> Lane {
        if self.records.iter().any(Received::is_alarm) {
            Lane::Alarms
        } else {
            Lane::Ordinary
        }
    }
}

/// Splits records, in their order, into parts that each fill about one commit. There is always at
/// least one part.
pub fn split_into_parts(records: Vec<Received>) -> Vec<Vec<Received>> {
    let mut parts = Vec::new();
    let mut part = Vec::new();
    let mut weight = 0;
    for received in records {
        weight += received.weight();
        part.push(received);
        if weight >= MAX_COMMIT_WEIGHT {
            parts.push(std::mem::take(&mut part));
            weight = 0;
        }
    }
    if parts.is_empty() || !part.is_empty() {
        parts.push(part);
    }
    parts
}

/// Returns the first value of a key `search` in a record's JSON, at any depth. It reads no kind of
/// record in particular, so it serves new kinds and those that cannot be read.
fn named_search(json: &serde_json::Value) -> Option<SearchId> {
    let fields = json.as_object()?;
    let direct = fields
        .get("search")
        .and_then(|id| id.as_str()?.parse().ok());
    direct.or_else(|| fields.values().find_map(named_search))
}
