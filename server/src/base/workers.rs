//! Threads for work that would block the async runtime.

use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::base::error::Result;

/// Runs heavy work on threads of its own, a few jobs at a time, so that it neither holds up other requests nor
/// exhausts the memory.
#[derive(Clone)]
pub struct Workers(Arc<Semaphore>);

impl Workers {
    pub fn new(count: usize) -> Self {
        Self(Arc::new(Semaphore::new(count)))
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let permit = self.0.clone().acquire_owned().await?;
        // The thread holds the permit, since it runs on when the request is dropped.
        Ok(tokio::task::spawn_blocking(move || (work(), permit).0).await?)
    }
}
