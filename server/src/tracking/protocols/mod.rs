//! The protocols in which trackers report, one to a file.

pub mod osmand;
pub mod owntracks;

use stopa_domain::{Metres, Position, Timestamp};

/// A fix as a tracker has sent it, perhaps with no time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TrackerFix {
    pub position: Position,
    pub accuracy: Option<Metres>,
    pub at: Option<Timestamp>,
}

/// A press of a tracker's SOS button, with as much as can be read of where and when.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sos {
    pub fix: Option<TrackerFix>,
    pub at: Option<Timestamp>,
}

impl TrackerFix {
    /// Returns a fix, or `None` for the position 0, 0, which is what a receiver with no fix sends.
    /// An accuracy that is not a positive number is left out.
    fn new(position: Position, accuracy: Option<f64>, at: Option<Timestamp>) -> Option<Self> {
        let accuracy = accuracy
            .filter(|metres| metres.is_finite() && *metres > 0.0)
            .map(Metres);
        (position.lat() != 0.0 || position.lon() != 0.0).then_some(Self {
            position,
            accuracy,
            at,
        })
    }
}

/// Reads a number as seconds or as milliseconds since 1970. It is taken as milliseconds if that
/// gives a time from 1973 on.
pub fn unix_time(count: f64) -> Timestamp {
    let millis = if count < 1e11 { count * 1000.0 } else { count };
    Timestamp(millis as i64)
}

/// Reads a JSON number, also where it is written as text, as some programs do.
pub fn number(value: &serde_json::Value) -> Option<f64> {
    value
        .as_f64()
        .or_else(|| value.as_str()?.trim().parse().ok())
}
