//! Hands committed events to the connections that they concern.
//!
//! A page to a thousand phones is thus read from the database once. The log stays the authority: a
//! connection that starts, or whose rights have changed, reads the log itself.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::{Mutex, MutexGuard};
use stopa_domain::{SearchId, UserId};
use tokio::sync::Notify;
use tokio::time::{Instant, sleep_until};

use crate::base::events::{Entry, Kind};

/// Who may see an event.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Audience {
    /// The commanders' consoles.
    Commanders,
    /// Commanders who speak protocol 1. These events are made from the trail points, and are not in
    /// the log.
    Trails,
    /// This user's phones.
    User(UserId),
    /// This user's phones and consoles.
    Person(UserId),
    /// Everyone but guests.
    Unit,
    /// The phones of the teams that are in this search when the event is read.
    Teams(SearchId),
    /// All of this user's connections. These events only say that what the user may see has
    /// changed.
    Access(UserId),
}

/// The form in which the log stores an audience.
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

/// The events that wait for one listener.
#[derive(Default)]
struct Inbox {
    /// Wakes the listener.
    notify: Arc<Notify>,
    entries: Vec<Arc<Entry>>,
    /// Whether any of the entries is more than a teammate's position.
    is_urgent: bool,
}

/// The inboxes of all listeners.
#[derive(Default)]
struct Inboxes {
    /// The id that the newest listener was given.
    last_id: u64,
    by_id: HashMap<u64, Inbox>,
    /// The ids of each audience's listeners. An audience that has none is left out.
    ids_by_audience: HashMap<String, Vec<u64>>,
}

/// The place where this server's connections get new events. All inboxes are behind one lock, so
/// that no connection sees half of a commit.
#[derive(Clone, Default)]
pub struct Hub(Arc<Mutex<Inboxes>>);

/// One connection's subscription to the [`Hub`]. It ends when this is dropped.
pub struct Listener {
    hub: Hub,
    id: u64,
    notify: Arc<Notify>,
    audiences: Vec<Audience>,
}

impl Hub {
    fn inboxes(&self) -> MutexGuard<'_, Inboxes> {
        self.0.lock()
    }

    /// Puts each entry in the inboxes of its audience, and wakes their listeners. `entries` must be
    /// whole commits, in their order.
    pub fn deliver(&self, entries: Vec<Entry>) {
        let mut to_wake = Vec::new();
        let mut guard = self.inboxes();
        let inboxes = &mut *guard;
        for entry in entries.into_iter().map(Arc::new) {
            let Some(ids) = inboxes.ids_by_audience.get(&entry.audience) else {
                continue;
            };
            let is_urgent = !matches!(entry.kind, Kind::Position(_));
            for id in ids {
                let Some(inbox) = inboxes.by_id.get_mut(id) else {
                    continue;
                };
                if inbox.entries.is_empty() || (is_urgent && !inbox.is_urgent) {
                    to_wake.push(inbox.notify.clone());
                }
                inbox.is_urgent |= is_urgent;
                inbox.entries.push(entry.clone());
            }
        }
        drop(guard);

        for notify in to_wake {
            notify.notify_one();
        }
    }

    /// Adds a listener, which has no audiences yet.
    pub fn listener(&self) -> Listener {
        let inbox = Inbox::default();
        let notify = inbox.notify.clone();

        let mut inboxes = self.inboxes();
        inboxes.last_id += 1;
        let id = inboxes.last_id;
        inboxes.by_id.insert(id, inbox);
        Listener {
            hub: self.clone(),
            id,
            notify,
            audiences: Vec::new(),
        }
    }

    /// Returns whether any connection needs trail points as events.
    pub fn has_trail_listeners(&self) -> bool {
        self.inboxes()
            .ids_by_audience
            .contains_key(&Audience::Trails.to_string())
    }

    /// Returns the number of listeners.
    pub fn listener_count(&self) -> usize {
        self.inboxes().by_id.len()
    }
}

impl Listener {
    /// Replaces the listener's audiences, and returns whether they differ from those before.
    pub fn listen_to(&mut self, audiences: Vec<Audience>) -> bool {
        if audiences == self.audiences {
            return false;
        }

        let mut inboxes = self.hub.inboxes();
        let ids_by_audience = &mut inboxes.ids_by_audience;
        for old in self.audiences.iter().map(Audience::to_string) {
            let ids = ids_by_audience.entry(old.clone()).or_default();
            ids.retain(|&id| id != self.id);
            if ids.is_empty() {
                ids_by_audience.remove(&old);
            }
        }
        for new in audiences.iter().map(Audience::to_string) {
            ids_by_audience.entry(new).or_default().push(self.id);
        }
        self.audiences = audiences;
        true
    }

    /// Waits until there is something to take. If that is only teammates' positions, it also waits
    /// for `positions_due`.
    pub async fn wait_for_events(&self, positions_due: Instant) {
        loop {
            let has_positions = match self.hub.inboxes().by_id.get(&self.id) {
                Some(inbox) if !inbox.is_urgent => !inbox.entries.is_empty(),
                _ => return,
            };
            tokio::select! {
                () = self.notify.notified() => {}
                () = sleep_until(positions_due), if has_positions => return,
            }
        }
    }

    /// Empties the inbox, and returns its entries in their order.
    pub fn take(&mut self) -> Vec<Arc<Entry>> {
        let mut inboxes = self.hub.inboxes();
        let Some(inbox) = inboxes.by_id.get_mut(&self.id) else {
            return Vec::new();
        };
        inbox.is_urgent = false;
        std::mem::take(&mut inbox.entries)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.listen_to(Vec::new());
        self.hub.inboxes().by_id.remove(&self.id);
    }
}
