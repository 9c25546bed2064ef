//! How long a push service keeps a push for a phone that is offline.
//!
//! No push to Android or to Chrome names a collapse key or a topic, because FCM holds such pushes
//! back after the first 20. Of other pushes it keeps 100 for an offline phone, and at that limit
//! discards them all. So only the first copy of a push waits for the phone, and its repeats soon
//! expire.

use std::collections::HashMap;
use std::time::Duration;

use parking_lot::Mutex;
use stopa_domain::{DeliveryId, Timestamp};
use stopa_protocol::Push;

/// How long a service keeps a push of which it has accepted a copy before.
const REPEAT_TIME_TO_LIVE: Duration = Duration::from_secs(60);

/// The pushes that a service has accepted, each with its expiry. A restart forgets them, which
/// costs one more copy.
#[derive(Default)]
pub struct AcceptedPushes(Mutex<HashMap<DeliveryId, Timestamp>>);

impl AcceptedPushes {
    /// Returns how long the service should keep this push: until it expires, or only briefly if it
    /// is a repeat.
    pub fn time_to_live(&self, push: &Push, now: Timestamp) -> Duration {
        let remaining = push.expires_at.since(now);
        let is_repeat = self.0.lock().contains_key(&push.delivery);
        if is_repeat {
            remaining.min(REPEAT_TIME_TO_LIVE)
        } else {
            remaining
        }
    }

    /// Notes that the service has accepted a push.
    pub fn insert(&self, push: &Push, now: Timestamp) {
        let mut accepted = self.0.lock();
        // Pruning only when the map would grow keeps a large call-out linear.
        if accepted.len() == accepted.capacity() {
            accepted.retain(|_, expires_at| *expires_at > now);
        }
        accepted.insert(push.delivery, push.expires_at);
    }
}
