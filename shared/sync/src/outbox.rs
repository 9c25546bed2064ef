//! The outbox: the records that the server has not acknowledged yet.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use stopa_domain::UserId;
use stopa_protocol::Record;

use crate::records::{SendPriority, counts_in_backlog, depends_on, send_priority, supersedes};

/// The most records in one request. So many still get through on a weak signal.
const MAX_BATCH_RECORDS: usize = 100;

/// A record in the outbox, with its number and its owner.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The record's number, which grows with each record of this device.
    pub seq: i64,
    /// The user who made the record. Rows outlive a logout, and are sent only under their owner's
    /// login.
    pub owner: UserId,
    pub record: Record,
}

/// The unacknowledged records of all users of this phone, in the order of their numbers.
#[derive(Debug, Default)]
pub struct Outbox {
    rows: BTreeMap<i64, Row>,
    /// The numbers of the rows that the server has not taken, and that must not hold up the others.
    held_back: BTreeSet<i64>,
    /// The rows added since the last save.
    pub added: Vec<Row>,
    /// The numbers of the rows removed since the last save.
    pub removed: Vec<i64>,
}

impl Outbox {
    pub fn new(rows: Vec<Row>) -> Self {
        Self {
            rows: rows.into_iter().map(|row| (row.seq, row)).collect(),
            ..Self::default()
        }
    }

    pub fn add(&mut self, row: Row) {
        self.rows.insert(row.seq, row.clone());
        self.added.push(row);
    }

    pub fn remove(&mut self, seq: i64) {
        self.held_back.remove(&seq);
        if self.rows.remove(&seq).is_some() {
            self.removed.push(seq);
        }
    }

    /// Leaves a row out of the batches until [`Self::release`]. An emergency goes on being sent.
    pub fn hold_back(&mut self, seq: i64) {
        if let Some(record) = self.record(seq)
            && send_priority(record) != SendPriority::Emergency
        {
            self.held_back.insert(seq);
        }
    }

    /// Lets the rows that were held back into the batches again.
    pub fn release(&mut self) {
        self.held_back.clear();
    }

    /// Removes the earlier rows that would undo the row `seq` if they arrived after it.
    pub fn remove_superseded_by(&mut self, seq: i64) {
        let Some(later) = self.rows.get(&seq) else {
            return;
        };
        if send_priority(&later.record) != SendPriority::Normal {
            return;
        }

        let superseded: Vec<_> = self
            .rows
            .range(..seq)
            .map(|(_, row)| row)
            .filter(|row| row.owner == later.owner && supersedes(&later.record, &row.record))
            .map(|row| row.seq)
            .collect();
        for seq in superseded {
            self.remove(seq);
        }
    }

    /// Whether `row` must wait for a row that is held back.
    fn is_blocked(&self, row: &Row) -> bool {
        self.held_back
            .iter()
            .filter_map(|&seq| self.record(seq))
            .any(|other| depends_on(&row.record, other))
    }

    /// Returns the record numbered `seq`, if it is still in the outbox.
    pub fn record(&self, seq: i64) -> Option<&Record> {
        self.rows.get(&seq).map(|row| &row.record)
    }

    /// Removes the obsolete records of `owner` without sending them.
    pub fn discard(&mut self, owner: UserId, is_obsolete: impl Fn(&Record) -> bool) {
        let obsolete: Vec<_> = self
            .of(owner)
            .filter(|row| is_obsolete(&row.record))
            .map(|row| row.seq)
            .collect();
        for seq in obsolete {
            self.remove(seq);
        }
    }

    /// Returns the rows of `owner`, oldest first.
    pub fn of(&self, owner: UserId) -> impl DoubleEndedIterator<Item = &Row> {
        self.rows.values().filter(move |row| row.owner == owner)
    }

    /// Returns the rows of `owner` to send in the next request.
    ///
    /// The order is: emergencies, normal records, the newest fix, older fixes, and a piece of a
    /// photo. What is urgent does not share a request with what is bulky.
    pub fn next_batch(&self, owner: UserId) -> Vec<Row> {
        let with_priority = |priority| {
            self.of(owner).filter(move |row| {
                send_priority(&row.record) == priority && !self.held_back.contains(&row.seq)
            })
        };
        let mut fixes = with_priority(SendPriority::Fix);
        let newest_fix = fixes.next_back();
        let mut batch: Vec<_> = with_priority(SendPriority::Emergency)
            .chain(with_priority(SendPriority::Normal))
            .chain(newest_fix)
            .take(MAX_BATCH_RECORDS)
            .collect();

        let has_emergency = with_priority(SendPriority::Emergency).next().is_some();
        if !has_emergency {
            batch.extend(fixes.take(MAX_BATCH_RECORDS - batch.len()));
        }

        let has_only_fixes = batch
            .iter()
            .all(|row| send_priority(&row.record) == SendPriority::Fix);
        if has_only_fixes
            && batch.len() < MAX_BATCH_RECORDS
            && let Some(piece) =
                with_priority(SendPriority::Photo).find(|row| !self.is_blocked(row))
        {
            batch.push(piece);
        }
        batch.into_iter().cloned().collect()
    }

    /// Returns how many unsent records `owner` has. A photo counts once.
    pub fn backlog(&self, owner: UserId) -> usize {
        self.of(owner)
            .filter(|row| counts_in_backlog(&row.record))
            .count()
    }
}
