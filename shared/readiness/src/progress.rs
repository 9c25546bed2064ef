//! Reporting the progress of a long computation, and cancelling it.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use stopa_protocol::Obstacle;

/// The stored progress that stands for all of the work.
const PROGRESS_SCALE: f64 = 10_000.0;

/// A long computation's progress, and the way to cancel it. Clones share both.
///
/// ```
/// use stopa_readiness::ProgressHandle;
///
/// let progress = ProgressHandle::default();
/// let second_half = progress.part(0.5, 1.0);
/// assert!(second_half.reach(0.5).is_ok());
/// assert_eq!(progress.progress(), 0.75);
///
/// progress.cancel();
/// assert!(second_half.reach(0.6).is_err());
/// ```
#[derive(Clone)]
pub struct ProgressHandle {
    shared: Arc<SharedState>,
    /// The part of the whole work that this handle reports on.
    span: Range<f64>,
}

#[derive(Default)]
struct SharedState {
    /// The furthest progress reported, from 0 to [`PROGRESS_SCALE`].
    done: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Default for ProgressHandle {
    fn default() -> Self {
        Self {
            shared: Arc::default(),
            span: 0.0..1.0,
        }
    }
}

impl ProgressHandle {
    /// Converts a share of this handle's part to a share of the whole work.
    fn overall_share(&self, share: f64) -> f64 {
        self.span.start + (self.span.end - self.span.start) * share.clamp(0.0, 1.0)
    }

    /// Returns a handle for a step that makes up this handle's work between two shares.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            shared: self.shared.clone(),
            span: self.overall_share(from)..self.overall_share(to),
        }
    }

    /// Reports that `share` of this handle's part, from 0 to 1, is done. It fails once the
    /// computation has been cancelled.
    pub fn reach(&self, share: f64) -> Result<(), Obstacle> {
        let done = (self.overall_share(share) * PROGRESS_SCALE) as u32;
        self.shared.done.fetch_max(done, Relaxed);
        if self.shared.is_cancelled.load(Relaxed) {
            Err(Obstacle::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Returns the share of the whole work that is done, from 0 to 1. It never falls.
    pub fn progress(&self) -> f64 {
        f64::from(self.shared.done.load(Relaxed)) / PROGRESS_SCALE
    }

    /// Cancels the computation, which stops when it next reports.
    pub fn cancel(&self) {
        self.shared.is_cancelled.store(true, Relaxed);
    }
}
