//! Wakes the connections that a commit concerns. It carries no events: those are always read from the log.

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
    /// The phones of the teams that are in this search when the event is read.
    Teams(SearchId),
}

impl std::fmt::Display for Audience {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Commanders => write!(f, "commanders"),
            Self::User(user) => write!(f, "user:{user}"),
            Self::Teams(search) => write!(f, "teams:{search}"),
        }
    }
}

#[derive(Clone, Default)]
pub struct Hub(Arc<Mutex<HashMap<Audience, Vec<Arc<Notify>>>>>);

pub struct Listener {
    hub: Hub,
    bell: Arc<Notify>,
    audiences: Vec<Audience>,
}

impl Hub {
    fn bells(&self) -> MutexGuard<'_, HashMap<Audience, Vec<Arc<Notify>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn wake(&self, audience: Audience) {
        self.bells().get(&audience).into_iter().flatten().for_each(|bell| bell.notify_one());
    }

    pub fn listener(&self) -> Listener {
        Listener { hub: self.clone(), bell: Arc::default(), audiences: Vec::new() }
    }
}

impl Listener {
    /// Whether the audiences are other than before.
    pub fn listen_to(&mut self, audiences: Vec<Audience>) -> bool {
        if audiences == self.audiences {
            return false;
        }
        let mut bells = self.hub.bells();
        for audience in std::mem::replace(&mut self.audiences, audiences) {
            let others = bells.entry(audience).or_default();
            others.retain(|bell| !Arc::ptr_eq(bell, &self.bell));
            if others.is_empty() {
                bells.remove(&audience);
            }
        }
        self.audiences.iter().for_each(|&audience| bells.entry(audience).or_default().push(self.bell.clone()));
        true
    }

    /// Returns at once if there was a wake since the last call.
    pub async fn woken(&self) {
        self.bell.notified().await;
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.listen_to(Vec::new());
    }
}
