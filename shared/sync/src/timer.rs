use std::time::Duration;

use stopa_domain::Timestamp;

/// The default has run out.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timer {
    from: Timestamp,
    wait: Duration,
}

impl Timer {
    pub fn new(from: Timestamp, wait: Duration) -> Self {
        Self { from, wait }
    }

    /// Also once the clock has been set back, or the phone would wait for it to catch up.
    pub fn has_run_out(self, now: Timestamp) -> bool {
        now < self.from || now >= self.from + self.wait
    }

    /// The wait after another failure. It stays short: a minute of signal on a ridge must not be missed.
    pub fn backed_off(self, now: Timestamp) -> Self {
        Self::new(
            now,
            (self.wait * 2).clamp(Duration::from_secs(1), Duration::from_secs(15)),
        )
    }
}
