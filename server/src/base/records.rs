//! What the features that take phones' records have in common.

use stopa_domain::{DeviceId, UserId};

/// The largest difference between a phone's clock and the server's that is ignored. A batch can be
/// this long on its way, so a smaller difference says nothing about the phone's clock.
pub const CLOCK_TOLERANCE_MS: u64 = 60_000;

/// What identifies a record: its user, its device, and its number on that device.
pub type RecordKey = (UserId, DeviceId, i64);
