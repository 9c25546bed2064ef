//! A timer that is polled, for timeouts and back-off.

use std::time::Duration;

use stopa_domain::Timestamp;

const MIN_BACKOFF: Duration = Duration::from_secs(1);
/// The longest back-off. It is short, since a minute of signal on a ridge must not be missed.
const MAX_BACKOFF: Duration = Duration::from_secs(15);

/// A wait that starts at a given time. The default one has already run out.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timer {
    from: Timestamp,
    wait: Duration,
}

impl Timer {
    pub fn new(from: Timestamp, wait: Duration) -> Self {
        Self { from, wait }
    }

    /// Whether the wait is over.
    ///
    /// It also is once the clock has been set back, or the phone would wait for it to catch up.
    pub fn has_run_out(self, now: Timestamp) -> bool {
        now < self.from || now >= self.from + self.wait
    }

    /// Returns the timer for after another failure: twice as long, within limits.
    pub fn backed_off(self, now: Timestamp) -> Self {
        Self::new(now, (self.wait * 2).clamp(MIN_BACKOFF, MAX_BACKOFF))
    }
}
