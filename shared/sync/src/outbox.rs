//! Records that the server has not acknowledged yet.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use stopa_domain::radio::status_mark;
use stopa_domain::{MarkKind, UserId};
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

    /// An SOS or a danger, then answers, statuses and messages, then where the phone is now, where it has been, and photos. What
    /// is urgent does not share a request with what is bulky.
    pub fn next_batch(&self, owner: UserId) -> Vec<Row> {
        let ranked = |rank| self.of(owner).filter(move |row| Rank::of(&row.record) == rank);
        let mut fixes = ranked(Rank::Fix);
        let mut batch: Vec<_> =
            ranked(Rank::Sos).chain(ranked(Rank::Word)).chain(fixes.next_back()).take(BATCH).collect();
        if ranked(Rank::Sos).next().is_none() {
            batch.extend(fixes.take(BATCH - batch.len()));
        }
        if batch.len() < BATCH && batch.iter().all(|row| Rank::of(&row.record) == Rank::Fix) {
            batch.extend(ranked(Rank::Photo).next());
        }
        batch.into_iter().cloned().collect()
    }

    /// A photo counts once.
    pub fn backlog(&self, owner: UserId) -> usize {
        self.of(owner)
            .filter(|row| !matches!(row.record, Record::PhotoPiece { index, count, .. } if index + 1 < count))
            .count()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Rank {
    Sos,
    Word,
    Fix,
    Photo,
}

impl Rank {
    fn of(record: &Record) -> Self {
        match record {
            Record::Message { message, .. }
                if message.mark.is_some_and(|mark| mark.kind == MarkKind::Sos)
                    || message.radio_status.and_then(status_mark).is_some() =>
            {
                Self::Sos
            }
            Record::Fix { .. } => Self::Fix,
            Record::PhotoPiece { .. } => Self::Photo,
            _ => Self::Word,
        }
    }
}
