//! The server's clock.

use std::time::SystemTime;

use stopa_domain::Timestamp;

/// Returns the present time by the system's clock.
pub fn now() -> Timestamp {
    SystemTime::now().into()
}
