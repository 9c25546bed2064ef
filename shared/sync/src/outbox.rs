//! Records that the server has not acknowledged yet.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use stopa_domain::radio::status_mark;
use stopa_domain::{MarkKind, PageReport, UserId};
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
    /// Rows that the server has not taken, and that must not hold up the others.
    held_back: BTreeSet<i64>,
    /// What the store does not know yet.
    pub added: Vec<Row>,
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

    /// Whether the row was there.
    pub fn remove(&mut self, seq: i64) -> bool {
        self.held_back.remove(&seq);
        self.rows
            .remove(&seq)
            .inspect(|_| self.removed.push(seq))
            .is_some()
    }

    /// Leaves a row out of the batches until [`Self::release`]. An SOS goes on being sent.
    pub fn hold_back(&mut self, seq: i64) {
        if self
            .record(seq)
            .is_some_and(|record| Rank::of(record) != Rank::Sos)
        {
            self.held_back.insert(seq);
        }
    }

    pub fn release(&mut self) {
        self.held_back.clear();
    }

    /// Drops the earlier rows that would undo the one with this number, if they arrived after it.
    pub fn remove_outdated_by(&mut self, seq: i64) {
        let Some(later) = self
            .rows
            .get(&seq)
            .filter(|row| Rank::of(&row.record) == Rank::Word)
        else {
            return;
        };
        let is_outdated = |row: &&Row| {
            row.owner == later.owner
                && match (&row.record, &later.record) {
                    (Record::Status { .. }, Record::Status { .. }) => true,
                    (
                        Record::Task { assignment, .. },
                        Record::Task {
                            assignment: same, ..
                        },
                    ) => assignment == same,
                    (
                        Record::Page { page, .. },
                        Record::Page {
                            page: same, report, ..
                        },
                    ) => {
                        page == same && !matches!(report, PageReport::Delivered | PageReport::Seen)
                    }
                    _ => false,
                }
        };
        let outdated: Vec<_> = self
            .rows
            .range(..seq)
            .map(|(_, row)| row)
            .filter(is_outdated)
            .map(|row| row.seq)
            .collect();
        for seq in outdated {
            self.remove(seq);
        }
    }

    /// A photo's pieces would be refused if they came before their message.
    fn awaits_its_message(&self, piece: &Row) -> bool {
        let Record::PhotoPiece { message: id, .. } = piece.record else {
            return false;
        };
        let mut held_back = self.held_back.iter().filter_map(|&seq| self.record(seq));
        held_back
            .any(|record| matches!(record, Record::Message { message, .. } if message.id == id))
    }

    pub fn record(&self, seq: i64) -> Option<&Record> {
        self.rows.get(&seq).map(|row| &row.record)
    }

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

    pub fn of(&self, owner: UserId) -> impl DoubleEndedIterator<Item = &Row> {
        self.rows.values().filter(move |row| row.owner == owner)
    }

    /// An SOS or a danger, then answers, statuses and messages, then where the phone is now, where it has been, and photos. What
    /// is urgent does not share a request with what is bulky.
    pub fn next_batch(&self, owner: UserId) -> Vec<Row> {
        let ranked = |rank| {
            self.of(owner).filter(move |row| {
                Rank::of(&row.record) == rank && !self.held_back.contains(&row.seq)
            })
        };
        let mut fixes = ranked(Rank::Fix);
        let mut batch: Vec<_> = ranked(Rank::Sos)
            .chain(ranked(Rank::Word))
            .chain(fixes.next_back())
            .take(BATCH)
            .collect();
        if ranked(Rank::Sos).next().is_none() {
            batch.extend(fixes.take(BATCH - batch.len()));
        }
        if batch.len() < BATCH && batch.iter().all(|row| Rank::of(&row.record) == Rank::Fix) {
            batch.extend(ranked(Rank::Photo).find(|piece| !self.awaits_its_message(piece)));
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
