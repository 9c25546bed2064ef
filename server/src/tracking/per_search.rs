//! A cache with one value for each search that is being looked at.

use std::sync::Arc;
use std::time::Duration;

use moka::future::Cache;
use stopa_domain::SearchId;
use tokio::sync::{Mutex, OwnedMutexGuard};

/// How long a value is kept after its last use.
const IDLE_LIFETIME: Duration = Duration::from_mins(10);

/// A value for each search, with a lock of its own. Clones share the values.
pub struct PerSearch<T>(Cache<SearchId, Arc<Mutex<T>>>);

impl<T: Send + 'static> Default for PerSearch<T> {
    fn default() -> Self {
        Self(Cache::builder().time_to_idle(IDLE_LIFETIME).build())
    }
}

impl<T> Clone for PerSearch<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Default + Send + 'static> PerSearch<T> {
    /// Waits for the search's value, which starts as the default.
    pub async fn lock(&self, id: SearchId) -> OwnedMutexGuard<T> {
        // Unlike `or_default`, this gives callers who come at the same moment the same value.
        let value = self.0.get_with(id, async { Arc::default() }).await;
        value.lock_owned().await
    }

    /// Drops the search's value.
    pub async fn forget(&self, id: SearchId) {
        self.0.invalidate(&id).await;
    }

    /// Frees the values that have expired. The cache does that by itself only while it is being
    /// used.
    pub async fn drop_unused(&self) {
        self.0.run_pending_tasks().await;
    }
}
