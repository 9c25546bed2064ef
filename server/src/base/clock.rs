//! The server's clock.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::SystemTime;

use stopa_domain::Timestamp;

/// How far the server's clock is ahead of the system's. It is 0 except in the demo's night.
static OFFSET_MS: AtomicI64 = AtomicI64::new(0);

/// Returns the present time.
pub fn now() -> Timestamp {
    Timestamp::from(SystemTime::now()).shifted(OFFSET_MS.load(Relaxed))
}

/// Sets the clock of the whole process, which runs on from there. Only the demo does.
pub fn set(at: Timestamp) {
    OFFSET_MS.store(at.millis_after(SystemTime::now().into()), Relaxed);
}
