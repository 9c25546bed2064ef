//! What one connection has yet to send, and in which order.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;

use crate::base::events::kinds::SnapshotPart;
use crate::base::events::{Entry, Kind};
use crate::sync::feed::snapshot::SnapshotItem;

/// Why an event goes ahead of the log's order. The first variant goes first. Calls come before
/// alarms, since a phone drops the messages of a search that it does not know.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// The phone's own status. A phone that takes itself to be unavailable neither sounds a call
    /// nor confirms it.
    Status,
    Call,
    Alarm,
    Prompt,
}

/// The place of an event among those that go ahead: by precedence, and then the newest first.
type AheadKey = (Precedence, Reverse<i64>);

/// Returns the entry's place among those that go ahead, or `None` if it waits for its turn in the
/// log.
fn ahead_key(entry: &Entry) -> Option<AheadKey> {
    let precedence = match entry.kind {
        Kind::OwnStatus => Precedence::Status,
        Kind::Call => Precedence::Call,
        Kind::Alarm => Precedence::Alarm,
        Kind::Prompt => Precedence::Prompt,
        _ => return None,
    };
    Some((precedence, Reverse(entry.seq)))
}

/// The events of one frame.
#[derive(Default)]
pub struct FrameEvents {
    pub entries: Vec<Arc<Entry>>,
    /// The key of the last item of the snapshot among them.
    pub last_key: Option<String>,
    bytes: usize,
}

impl FrameEvents {
    fn push(&mut self, entry: Arc<Entry>) {
        self.bytes += entry.bytes();
        self.entries.push(entry);
    }
}

/// The events of the log that have yet to be sent, and what is left of a snapshot.
#[derive(Default)]
pub struct SendQueue {
    /// The events of the log, by their number.
    by_seq: BTreeMap<i64, Arc<Entry>>,
    /// The number of the queued event on each topic.
    by_topic: HashMap<String, i64>,
    /// Those events of `by_seq` that go ahead of the log's order.
    ahead: BTreeSet<AheadKey>,
    /// The snapshot's items that have yet to be sent.
    history: VecDeque<SnapshotItem>,
    /// The size of the JSON of all that is queued.
    bytes: usize,
}

impl SendQueue {
    /// Returns a queue that holds only these items of a snapshot.
    pub fn new(history: VecDeque<SnapshotItem>) -> Self {
        Self {
            bytes: history.iter().map(|item| item.entry.bytes()).sum(),
            history,
            ..Self::default()
        }
    }

    /// Queues an event, in place of any earlier one on its topic. An erasure also drops all that
    /// mentions its search.
    pub fn push(&mut self, entry: Arc<Entry>) {
        if let Kind::Erased(search) = entry.kind {
            self.discard(|queued| queued.mentions(search));
        }
        if !entry.topic.is_empty() {
            if let Some(&earlier) = self.by_topic.get(&entry.topic) {
                self.remove(earlier);
            }
            let outdated = self
                .history
                .iter()
                .position(|item| item.entry.topic == entry.topic);
            if let Some(index) = outdated
                && let Some(item) = self.history.remove(index)
            {
                self.bytes -= item.entry.bytes();
            }
            self.by_topic.insert(entry.topic.clone(), entry.seq);
        }
        self.bytes += entry.bytes();
        if let Some(key) = ahead_key(&entry) {
            self.ahead.insert(key);
        }
        self.by_seq.insert(entry.seq, entry);
    }

    /// Drops the events and the snapshot's items for which `is_unwanted` holds.
    pub fn discard(&mut self, is_unwanted: impl Fn(&Entry) -> bool) {
        let unwanted: Vec<_> = self
            .by_seq
            .values()
            .filter(|entry| is_unwanted(entry))
            .map(|entry| entry.seq)
            .collect();
        for seq in unwanted {
            self.remove(seq);
        }
        self.history.retain(|item| !is_unwanted(&item.entry));
        let history = self.history.iter().map(|item| item.entry.bytes());
        self.bytes = self
            .by_seq
            .values()
            .map(|entry| entry.bytes())
            .chain(history)
            .sum();
    }

    /// Takes the event with this number out of the queue.
    fn remove(&mut self, seq: i64) -> Option<Arc<Entry>> {
        let entry = self.by_seq.remove(&seq)?;
        self.by_topic.remove(&entry.topic);
        if let Some(key) = ahead_key(&entry) {
            self.ahead.remove(&key);
        }
        self.bytes -= entry.bytes();
        Some(entry)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_empty(&self) -> bool {
        self.by_seq.is_empty() && self.history.is_empty()
    }

    /// Returns whether any of a snapshot is left.
    pub fn has_history(&self) -> bool {
        !self.history.is_empty()
    }

    /// Returns the number of the oldest event of the log that has not been sent.
    pub fn oldest(&self) -> Option<i64> {
        self.by_seq.keys().next().copied()
    }

    /// Returns whether a status, a call or an alarm is waiting, or the start of a snapshot.
    pub fn has_urgent(&self) -> bool {
        let has_urgent_event = self
            .ahead
            .first()
            .is_some_and(|(precedence, _)| *precedence <= Precedence::Alarm);
        has_urgent_event || self.has_urgent_history()
    }

    /// Returns whether an alarm is waiting, or the start of a snapshot.
    pub fn has_alarm(&self) -> bool {
        let has_alarm_event = self
            .ahead
            .iter()
            .any(|(precedence, _)| *precedence == Precedence::Alarm);
        has_alarm_event || self.has_urgent_history()
    }

    /// Returns whether a snapshot's essential items or its alarms have yet to be sent.
    fn has_urgent_history(&self) -> bool {
        self.history
            .front()
            .is_some_and(|item| item.part <= SnapshotPart::Alarms)
    }

    /// Takes the events for one frame of about `max_bytes`. What is urgent shares its frame only if
    /// all else fits too.
    pub fn take(&mut self, max_bytes: usize) -> FrameEvents {
        let mut taken = FrameEvents::default();
        if self.bytes <= max_bytes {
            self.take_in_order(&mut taken, usize::MAX);
            self.take_history(&mut taken, SnapshotPart::Deliveries, usize::MAX);
        } else if self.has_urgent() {
            self.take_ahead(&mut taken, Precedence::Call, max_bytes);
            self.take_history(&mut taken, SnapshotPart::Essential, usize::MAX);
            self.take_ahead(&mut taken, Precedence::Alarm, max_bytes);
            self.take_history(&mut taken, SnapshotPart::Alarms, max_bytes);
        } else {
            self.take_ahead(&mut taken, Precedence::Prompt, max_bytes);
            // Half each, so that a stream of news cannot keep a snapshot from ever ending.
            let news_bytes = if self.has_history() {
                max_bytes / 2
            } else {
                max_bytes
            };
            self.take_in_order(&mut taken, news_bytes);
            self.take_history(&mut taken, SnapshotPart::Deliveries, max_bytes);
        }
        taken
    }

    /// Fills the frame up to `max_bytes` with events that go ahead, down to the precedence
    /// `lowest`.
    fn take_ahead(&mut self, taken: &mut FrameEvents, lowest: Precedence, max_bytes: usize) {
        while let Some(&key @ (precedence, Reverse(seq))) = self.ahead.first()
            && precedence <= lowest
            && taken.bytes < max_bytes
        {
            self.ahead.remove(&key);
            let Some(entry) = self.by_seq.get(&seq).cloned() else {
                continue;
            };
            // A phone disregards a status whose frame's cursor is behind its own last change, so
            // this one comes again.
            if !matches!(entry.kind, Kind::OwnStatus) {
                self.remove(seq);
            }
            taken.push(entry);
        }
    }

    /// Fills the frame up to `max_bytes` with the oldest events of the log.
    fn take_in_order(&mut self, taken: &mut FrameEvents, max_bytes: usize) {
        while taken.bytes < max_bytes
            && let Some(entry) = self.oldest().and_then(|seq| self.remove(seq))
        {
            taken.push(entry);
        }
    }

    /// Fills the frame up to `max_bytes` with the snapshot's next items, as far as the end of
    /// `last_part`.
    fn take_history(&mut self, taken: &mut FrameEvents, last_part: SnapshotPart, max_bytes: usize) {
        while taken.bytes < max_bytes
            && let Some(item) = self.history.pop_front_if(|item| item.part <= last_part)
        {
            self.bytes -= item.entry.bytes();
            taken.last_key = Some(item.key);
            taken.push(Arc::new(item.entry));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns a queue with an event of 100 bytes on each topic, numbered from 1.
    fn queue(topics: &[&str]) -> SendQueue {
        let mut queue = SendQueue::default();
        for (seq, topic) in (1..).zip(topics) {
            queue.push(Arc::new(Entry::new(
                seq,
                String::new(),
                (*topic).into(),
                "x".repeat(100),
            )));
        }
        queue
    }

    /// Empties the queue, and returns each frame's event numbers with the oldest number that was
    /// then left.
    fn frames(mut queue: SendQueue, max_bytes: usize) -> Vec<(Vec<i64>, Option<i64>)> {
        let next = || {
            let numbers: Vec<_> = queue
                .take(max_bytes)
                .entries
                .iter()
                .map(|entry| entry.seq)
                .collect();
            (!numbers.is_empty()).then(|| (numbers, queue.oldest()))
        };
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn a_call_goes_first_and_alone_unless_everything_fits() {
        let topics = ["presence:a", "presence:b", "presence:c", "page:a", "call:a"];
        assert_eq!(frames(queue(&topics), 500), [(vec![1, 2, 3, 4, 5], None)]);
        assert_eq!(
            frames(queue(&topics), 200),
            [
                (vec![5], Some(1)),
                (vec![4, 1], Some(2)),
                (vec![2, 3], None)
            ]
        );
    }

    #[test]
    fn a_status_goes_ahead_of_a_later_call() {
        assert_eq!(
            frames(queue(&["presence:a", "status", "call:a"]), 200)[0].0,
            [2, 3]
        );
    }

    #[test]
    fn a_later_event_replaces_the_one_on_its_topic_but_trails_add_up() {
        assert_eq!(
            frames(queue(&["presence:a", "", "presence:a", ""]), 500),
            [(vec![2, 3, 4], None)]
        );
    }

    #[test]
    fn a_status_that_went_ahead_comes_again_in_its_place() {
        let sent = frames(queue(&["presence:a", "presence:b", "status"]), 100);
        assert_eq!(
            sent,
            [
                (vec![3], Some(1)),
                (vec![1], Some(2)),
                (vec![2], Some(3)),
                (vec![3], None)
            ]
        );
    }
}
