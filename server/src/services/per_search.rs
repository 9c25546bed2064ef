//! What is kept in memory for each search that is being looked at.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use stopa_domain::SearchId;
use tokio::sync::OwnedMutexGuard;

const KEPT_FOR: Duration = Duration::from_mins(10);

struct Slot<T> {
    used_at: Instant,
    value: Arc<tokio::sync::Mutex<T>>,
}

/// A value for each search, with a lock of its own.
pub struct PerSearch<T>(Mutex<HashMap<SearchId, Slot<T>>>);

impl<T> Default for PerSearch<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Default> PerSearch<T> {
    fn slots(&self) -> MutexGuard<'_, HashMap<SearchId, Slot<T>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn lock(&self, id: SearchId) -> OwnedMutexGuard<T> {
        let value = {
            let mut slots = self.slots();
            let slot = slots.entry(id).or_insert_with(|| Slot {
                used_at: Instant::now(),
                value: Arc::default(),
            });
            slot.used_at = Instant::now();
            slot.value.clone()
        };
        value.lock_owned().await
    }

    pub fn forget(&self, id: SearchId) {
        self.slots().remove(&id);
    }

    pub fn drop_unused(&self) {
        self.slots()
            .retain(|_, slot| slot.used_at.elapsed() < KEPT_FOR);
    }
}
