//! What the features that take phones' records have in common.

use stopa_domain::{DeviceId, UserId};

/// A batch can be this long on its way, so a smaller difference says nothing about the phone's clock.
pub const CLOCK_TOLERANCE_MS: u64 = 60_000;

/// Whose record it is, and its number on that device.
pub type RecordKey = (UserId, DeviceId, i64);
