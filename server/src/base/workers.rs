//! Threads for work that would block the async runtime.

use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::base::error::Result;
use crate::base::language;

/// A limit on how many heavy jobs run at once, each on a blocking thread. Such work then neither
/// holds up other requests nor exhausts the memory.
#[derive(Clone)]
pub struct Workers(Arc<Semaphore>);

impl Workers {
    /// Makes workers that run up to `count` jobs at once.
    pub fn new(count: usize) -> Self {
        Self(Arc::new(Semaphore::new(count)))
    }

    /// Waits for a free worker, runs `work` on it, and returns the result.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let permit = self.0.clone().acquire_owned().await?;
        let spoken = language::current();
        // The thread holds the permit, since it runs on when the request is dropped.
        let job = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            language::speaking(spoken, work)
        });
        Ok(job.await?)
    }
}
