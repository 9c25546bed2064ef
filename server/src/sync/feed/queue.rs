//! What one connection has yet to send, and in which order.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;

use crate::base::events::{Entry, Kind};
use crate::sync::feed::snapshot::{Item, Part};

/// Why an event goes ahead of the log's order. Calls come before alarms, since a phone drops the messages of a search that it
/// does not know.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// A phone that takes itself to be unavailable neither sounds a call nor confirms it.
    Status,
    Call,
    Alarm,
    Prompt,
}

/// The newest first within each precedence.
type AheadKey = (Precedence, Reverse<i64>);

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
pub struct Taken {
    pub entries: Vec<Arc<Entry>>,
    /// Of the last item of the snapshot among them.
    pub last_key: Option<String>,
    bytes: usize,
}

impl Taken {
    fn push(&mut self, entry: Arc<Entry>) {
        self.bytes += entry.bytes();
        self.entries.push(entry);
    }
}

/// Events of the log, and what is left of a snapshot.
#[derive(Default)]
pub struct Queue {
    by_seq: BTreeMap<i64, Arc<Entry>>,
    by_topic: HashMap<String, i64>,
    ahead: BTreeSet<AheadKey>,
    history: VecDeque<Item>,
    bytes: usize,
}

impl Queue {
    pub fn new(history: VecDeque<Item>) -> Self {
        Self {
            bytes: history.iter().map(|item| item.entry.bytes()).sum(),
            history,
            ..Self::default()
        }
    }

    /// It takes the place of any earlier event on its topic.
    pub fn push(&mut self, entry: Arc<Entry>) {
        if let Kind::Erased(search) = entry.kind {
            self.discard(|queued| queued.mentions(search));
        }
        if !entry.topic.is_empty() {
            if let Some(&earlier) = self.by_topic.get(&entry.topic) {
                self.remove(earlier);
            }
            if let Some(index) = self
                .history
                .iter()
                .position(|item| item.entry.topic == entry.topic)
            {
                self.bytes -= self
                    .history
                    .remove(index)
                    .map_or(0, |item| item.entry.bytes());
            }
            self.by_topic.insert(entry.topic.clone(), entry.seq);
        }
        self.bytes += entry.bytes();
        self.ahead.extend(ahead_key(&entry));
        self.by_seq.insert(entry.seq, entry);
    }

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

    pub fn has_history(&self) -> bool {
        !self.history.is_empty()
    }

    /// The number of the oldest event of the log that has not been sent.
    pub fn oldest(&self) -> Option<i64> {
        self.by_seq.keys().next().copied()
    }

    /// Whether a call or an alarm is waiting.
    pub fn has_urgent(&self) -> bool {
        self.ahead
            .first()
            .is_some_and(|(precedence, _)| *precedence <= Precedence::Alarm)
            || self
                .history
                .front()
                .is_some_and(|item| item.part <= Part::Alarms)
    }

    /// Whether an SOS or a danger is waiting, or the start of a snapshot.
    pub fn has_alarm(&self) -> bool {
        self.ahead
            .iter()
            .any(|(precedence, _)| *precedence == Precedence::Alarm)
            || self
                .history
                .front()
                .is_some_and(|item| item.part <= Part::Alarms)
    }

    /// About `limit` bytes. What is urgent shares its frame only if all else fits too.
    pub fn take(&mut self, limit: usize) -> Taken {
        let mut taken = Taken::default();
        if self.bytes <= limit {
            self.take_in_order(&mut taken, usize::MAX);
            self.take_history(&mut taken, Part::Deliveries, usize::MAX);
        } else if self.has_urgent() {
            self.take_ahead(&mut taken, Precedence::Call, limit);
            self.take_history(&mut taken, Part::Essential, usize::MAX);
            self.take_ahead(&mut taken, Precedence::Alarm, limit);
            self.take_history(&mut taken, Part::Alarms, limit);
        } else {
            self.take_ahead(&mut taken, Precedence::Prompt, limit);
            // Half each, so that a stream of news cannot keep a snapshot from ever ending.
            self.take_in_order(
                &mut taken,
                if self.has_history() { limit / 2 } else { limit },
            );
            self.take_history(&mut taken, Part::Deliveries, limit);
        }
        taken
    }

    fn take_ahead(&mut self, taken: &mut Taken, least: Precedence, limit: usize) {
        while let Some(&key @ (precedence, Reverse(seq))) = self.ahead.first()
            && precedence <= least
            && taken.bytes < limit
        {
            self.ahead.remove(&key);
            let Some(entry) = self.by_seq.get(&seq).cloned() else {
                continue;
            };
            // A phone disregards a status whose frame's cursor is behind its own last change, so this one comes again.
            if !matches!(entry.kind, Kind::OwnStatus) {
                self.remove(seq);
            }
            taken.push(entry);
        }
    }

    fn take_in_order(&mut self, taken: &mut Taken, limit: usize) {
        while taken.bytes < limit
            && let Some(entry) = self.oldest().and_then(|seq| self.remove(seq))
        {
            taken.push(entry);
        }
    }

    fn take_history(&mut self, taken: &mut Taken, last_part: Part, limit: usize) {
        while taken.bytes < limit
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

    fn queue(topics: &[&str]) -> Queue {
        let mut queue = Queue::default();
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

    fn frames(mut queue: Queue, limit: usize) -> Vec<(Vec<i64>, Option<i64>)> {
        let next = || {
            let numbers: Vec<_> = queue
                .take(limit)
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
