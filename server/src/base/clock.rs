//! The server's clock.

use std::time::SystemTime;

use stopa_domain::Timestamp;

pub fn now() -> Timestamp {
    SystemTime::now().into()
}
