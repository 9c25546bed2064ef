//! Records that the server has not acknowledged yet.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::UserId;
use stopa_protocol::Record;

/// Small enough to get through on a weak signal.
const BATCH: usize = 100;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub seq: i64,
    /// Rows outlive a logout, and are sent only under their owner's login.
    pub owner: UserId,
    pub record: Record,
}

#[derive(Debug, Default)]
pub struct Outbox {
    rows: BTreeMap<i64, Row>,
    /// What the store does not know yet.
    pub added: Vec<Row>,
    pub removed: Vec<i64>,
}

impl Outbox {
    pub fn new(rows: Vec<Row>) -> Self {
        Self { rows: rows.into_iter().map(|row| (row.seq, row)).collect(), ..Self::default() }
    }

    pub fn add(&mut self, row: Row) {
        self.rows.insert(row.seq, row.clone());
        self.added.push(row);
    }

    /// Whether the row was there.
    pub fn remove(&mut self, seq: i64) -> bool {
        self.rows.remove(&seq).inspect(|_| self.removed.push(seq)).is_some()
    }

    pub fn record(&self, seq: i64) -> Option<&Record> {
        self.rows.get(&seq).map(|row| &row.record)
    }

    pub fn discard(&mut self, owner: UserId, is_obsolete: impl Fn(&Record) -> bool) {
        let obsolete: Vec<_> = self.of(owner).filter(|row| is_obsolete(&row.record)).map(|row| row.seq).collect();
        for seq in obsolete {
            self.remove(seq);
        }
    }

    pub fn of(&self, owner: UserId) -> impl DoubleEndedIterator<Item = &Row> {
        self.rows.values().filter(move |row| row.owner == owner)
    }

    /// Answers and statuses first, then where the phone is now, and only then where it has been.
    pub fn next_batch(&self, owner: UserId) -> Vec<Row> {
        let is_fix = |row: &&Row| matches!(row.record, Record::Fix { .. });
        let mut fixes = self.of(owner).filter(is_fix);
        let newest = fixes.next_back();
        self.of(owner).filter(|row| !is_fix(row)).chain(newest).chain(fixes).take(BATCH).cloned().collect()
    }
}
