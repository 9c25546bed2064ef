//! What other programs send or save, one format to a file.

pub mod osmand;
pub mod owntracks;

use stopa_domain::{Metres, Position, Timestamp};

/// A tracker's fix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Report {
    pub position: Position,
    pub accuracy: Option<Metres>,
    pub at: Option<Timestamp>,
}

/// A press of a tracker's SOS button, with as much as can be read of where and when.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sos {
    pub report: Option<Report>,
    pub at: Option<Timestamp>,
}

impl Report {
    /// None for 0, 0, which is what a receiver with no fix says.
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

/// Seconds or milliseconds since 1970, whichever gives a time after 1973.
pub fn unix_time(count: f64) -> Timestamp {
    Timestamp(if count < 1e11 { count * 1000.0 } else { count } as i64)
}

/// Some programs write their numbers as text.
pub fn number(value: &serde_json::Value) -> Option<f64> {
    value
        .as_f64()
        .or_else(|| value.as_str()?.trim().parse().ok())
}
