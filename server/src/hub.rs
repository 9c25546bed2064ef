//! Hands committed events to the connections that they concern, so that a page to a thousand phones is read from the
//! database once. The log stays the truth: a connection that starts, or whose rights have changed, reads it itself.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stopa_domain::{SearchId, UserId};
use tokio::sync::Notify;

/// Who may see an event.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Audience {
    Commanders,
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
            Self::User(user) => write!(f, "user:{user}"),
            Self::Person(user) => write!(f, "person:{user}"),
            Self::Unit => write!(f, "unit"),
            Self::Teams(search) => write!(f, "teams:{search}"),
            Self::Access(user) => write!(f, "access:{user}"),
        }
    }
}

/// A row of the log.
pub struct Entry {
    pub seq: i64,
    pub audience: String,
    pub json: String,
}

impl Entry {
    pub fn changes_access(&self) -> bool {
        self.audience.starts_with("access:")
    }
}

#[derive(Default)]
struct Inboxes {
    last_number: u64,
    by_number: HashMap<u64, (Arc<Notify>, Vec<Arc<Entry>>)>,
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
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `entries` are whole commits, in their order.
    pub fn deliver(&self, entries: Vec<Entry>) {
        let (mut bells, mut guard) = (Vec::new(), self.inboxes());
        let Inboxes { by_number, numbers, .. } = &mut *guard;
        for entry in entries.into_iter().map(Arc::new) {
            for number in numbers.get(&entry.audience).into_iter().flatten() {
                if let Some((bell, inbox)) = by_number.get_mut(number) {
                    bells.extend(inbox.is_empty().then(|| bell.clone()));
                    inbox.push(entry.clone());
                }
            }
        }
        drop(guard);
        bells.iter().for_each(|bell| bell.notify_one());
    }

    pub fn listener(&self) -> Listener {
        let (mut inboxes, bell) = (self.inboxes(), Arc::<Notify>::default());
        inboxes.last_number += 1;
        let number = inboxes.last_number;
        inboxes.by_number.insert(number, (bell.clone(), Vec::new()));
        Listener { hub: self.clone(), number, bell, audiences: Vec::new() }
    }
}

impl Listener {
    /// Whether the audiences are other than before.
    pub fn listen_to(&mut self, audiences: Vec<Audience>) -> bool {
        if audiences == self.audiences {
            return false;
        }
        let numbers = &mut self.hub.inboxes().numbers;
        for audience in std::mem::replace(&mut self.audiences, audiences).iter().map(Audience::to_string) {
            let others = numbers.entry(audience.clone()).or_default();
            others.retain(|&number| number != self.number);
            if others.is_empty() {
                numbers.remove(&audience);
            }
        }
        self.audiences.iter().for_each(|audience| numbers.entry(audience.to_string()).or_default().push(self.number));
        true
    }

    /// Returns at once if something has come since the last call.
    pub async fn woken(&self) {
        self.bell.notified().await;
    }

    pub fn take(&self) -> Vec<Arc<Entry>> {
        self.hub.inboxes().by_number.get_mut(&self.number).map(|(_, inbox)| std::mem::take(inbox)).unwrap_or_default()
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.listen_to(Vec::new());
        self.hub.inboxes().by_number.remove(&self.number);
    }
}
