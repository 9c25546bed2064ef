//! Hands committed events to the connections that they concern, so that a page to a thousand phones is read from the
//! database once. The log stays the truth: a connection that starts, or whose rights have changed, reads it itself.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::{Mutex, MutexGuard};
use stopa_domain::{SearchId, UserId};
use tokio::sync::Notify;
use tokio::time::{Instant, sleep_until};

use crate::base::events::entry::{Entry, Kind};

/// Who may see an event.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Audience {
    Commanders,
    /// Commanders who speak protocol 1. Its events are made from the trail points, and are not in the log.
    Trails,
    /// This user's phones.
    User(UserId),
    /// This user's phones and consoles.
    Person(UserId),
    /// Everyone but guests.
    Unit,
    /// The phones of the teams that are in this search when the event is read.
    Teams(SearchId),
    /// All of this user's connections. Its events only say that what they may see has changed.
    Access(UserId),
}

impl std::fmt::Display for Audience {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Commanders => write!(f, "commanders"),
            Self::Trails => write!(f, "trails"),
            Self::User(user) => write!(f, "user:{user}"),
            Self::Person(user) => write!(f, "person:{user}"),
            Self::Unit => write!(f, "unit"),
            Self::Teams(search) => write!(f, "teams:{search}"),
            Self::Access(user) => write!(f, "access:{user}"),
        }
    }
}

#[derive(Default)]
struct Inbox {
    bell: Arc<Notify>,
    entries: Vec<Arc<Entry>>,
    is_urgent: bool,
}

#[derive(Default)]
struct Inboxes {
    last_number: u64,
    by_number: HashMap<u64, Inbox>,
    numbers: HashMap<String, Vec<u64>>,
}

/// One lock for all, so that no connection sees half of a commit.
#[derive(Clone, Default)]
pub struct Hub(Arc<Mutex<Inboxes>>);

pub struct Listener {
    hub: Hub,
    number: u64,
    bell: Arc<Notify>,
    audiences: Vec<Audience>,
}

impl Hub {
    fn inboxes(&self) -> MutexGuard<'_, Inboxes> {
        self.0.lock()
    }

    /// `entries` are whole commits, in their order.
    pub fn deliver(&self, entries: Vec<Entry>) {
        let mut bells = Vec::new();
        let mut guard = self.inboxes();
        let Inboxes {
            by_number, numbers, ..
        } = &mut *guard;
        for entry in entries.into_iter().map(Arc::new) {
            for number in numbers.get(&entry.audience).into_iter().flatten() {
                if let Some(inbox) = by_number.get_mut(number) {
                    let can_wait = matches!(entry.kind, Kind::Position(_));
                    let is_news = inbox.entries.is_empty() || !(inbox.is_urgent || can_wait);
                    bells.extend(is_news.then(|| inbox.bell.clone()));
                    inbox.is_urgent |= !can_wait;
                    inbox.entries.push(entry.clone());
                }
            }
        }
        drop(guard);
        bells.iter().for_each(|bell| bell.notify_one());
    }

    pub fn listener(&self) -> Listener {
        let mut inboxes = self.inboxes();
        let bell = Arc::<Notify>::default();
        inboxes.last_number += 1;
        let number = inboxes.last_number;
        inboxes.by_number.insert(
            number,
            Inbox {
                bell: bell.clone(),
                ..Inbox::default()
            },
        );
        Listener {
            hub: self.clone(),
            number,
            bell,
            audiences: Vec::new(),
        }
    }

    pub fn has_trail_listeners(&self) -> bool {
        self.inboxes()
            .numbers
            .contains_key(&Audience::Trails.to_string())
    }

    pub fn listeners(&self) -> usize {
        self.inboxes().by_number.len()
    }
}

impl Listener {
    /// Whether the audiences are other than before.
    pub fn listen_to(&mut self, audiences: Vec<Audience>) -> bool {
        if audiences == self.audiences {
            return false;
        }
        let numbers = &mut self.hub.inboxes().numbers;
        for audience in std::mem::replace(&mut self.audiences, audiences)
            .iter()
            .map(Audience::to_string)
        {
            let others = numbers.entry(audience.clone()).or_default();
            others.retain(|&number| number != self.number);
            if others.is_empty() {
                numbers.remove(&audience);
            }
        }
        self.audiences.iter().for_each(|audience| {
            numbers
                .entry(audience.to_string())
                .or_default()
                .push(self.number)
        });
        true
    }

    /// Returns once there is something to take. Teammates' positions alone wait until `positions_due`.
    pub async fn woken(&self, positions_due: Instant) {
        loop {
            let state = self
                .hub
                .inboxes()
                .by_number
                .get(&self.number)
                .map(|own| (own.is_urgent, own.entries.is_empty()));
            let Some((false, is_empty)) = state else {
                return;
            };
            tokio::select! {
                () = self.bell.notified() => {}
                () = sleep_until(positions_due), if !is_empty => return,
            }
        }
    }

    pub fn take(&mut self) -> Vec<Arc<Entry>> {
        let mut inboxes = self.hub.inboxes();
        let Some(inbox) = inboxes.by_number.get_mut(&self.number) else {
            return Vec::new();
        };
        inbox.is_urgent = false;
        std::mem::take(&mut inbox.entries)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.listen_to(Vec::new());
        self.hub.inboxes().by_number.remove(&self.number);
    }
}
