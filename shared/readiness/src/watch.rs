use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use stopa_protocol::Obstacle;

const WHOLE: f64 = 10_000.0;

/// A long computation's progress, and the way to cancel it. Clones share both.
#[derive(Clone)]
pub struct Watch {
    shared: Arc<(AtomicU32, AtomicBool)>,
    span: Range<f64>,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            shared: Arc::default(),
            span: 0.0..1.0,
        }
    }
}

impl Watch {
    fn at(&self, share: f64) -> f64 {
        self.span.start + (self.span.end - self.span.start) * share.clamp(0.0, 1.0)
    }

    /// For a step that makes this part of the work.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            shared: self.shared.clone(),
            span: self.at(from)..self.at(to),
        }
    }

    /// Fails once it has been cancelled.
    pub fn reach(&self, share: f64) -> Result<(), Obstacle> {
        self.shared
            .0
            .fetch_max((self.at(share) * WHOLE) as u32, Relaxed);
        if self.shared.1.load(Relaxed) {
            Err(Obstacle::Cancelled)
        } else {
            Ok(())
        }
    }

    pub fn progress(&self) -> f64 {
        f64::from(self.shared.0.load(Relaxed)) / WHOLE
    }

    pub fn cancel(&self) {
        self.shared.1.store(true, Relaxed);
    }
}
