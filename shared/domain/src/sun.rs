//! Sunrise, sunset and darkness at a place.
//!
//! The sun's position comes from the usual short series for its longitude, which is good to about
//! a hundredth of a degree in this century. The horizon is level and at the height of the sea, so
//! a valley is in shade sooner.

use crate::{Position, Timestamp};

/// The height of the sun's centre, in degrees, when its upper edge seems to touch the horizon. It
/// allows for the sun's radius and for the bending of light in the air.
const HORIZON_DEGREES: f64 = -0.833;
/// Noon in UTC on 1 January 2000, from which the series count days.
const EPOCH: Timestamp = Timestamp(946_728_000_000);
const DAY_MS: i64 = 24 * 60 * 60 * 1000;
/// The step with which a sunrise or a sunset is looked for. Only near a pole is a day or a night
/// shorter.
const STEP_MS: i64 = 10 * 60 * 1000;
/// How far ahead a sunrise or a sunset is looked for.
const LOOK_AHEAD_MS: i64 = 2 * DAY_MS;

/// Whether it is day or night at a place, and for how much longer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Daylight {
    pub is_dark: bool,
    /// The next sunrise if it is dark, and else the next sunset. `None` in a polar day or night.
    pub until: Option<Timestamp>,
}

/// Returns whether it is day or night at `position`, and when that changes.
///
/// ```
/// use stopa_domain::{Position, Timestamp, sun};
///
/// let prague = Position::new(50.08, 14.42).unwrap();
/// let noon_on_new_years_day_2027 = Timestamp(1_798_801_200_000);
/// let daylight = sun::daylight(prague, noon_on_new_years_day_2027);
/// let left = daylight.until.unwrap().since(noon_on_new_years_day_2027);
/// assert!(!daylight.is_dark && left.as_secs() / 3600 == 4);
/// ```
pub fn daylight(position: Position, at: Timestamp) -> Daylight {
    let is_dark = is_dark(position, at);
    Daylight {
        is_dark,
        until: next_change(position, at, !is_dark),
    }
}

/// Returns whether `at` lies between a sunset and a sunrise. Twilight counts as dark, since little
/// of it reaches the floor of a forest.
pub fn is_dark(position: Position, at: Timestamp) -> bool {
    elevation(position, at) < HORIZON_DEGREES
}

/// Returns the first sunset after `at`, or `None` if there is none within two days.
pub fn next_sunset(position: Position, at: Timestamp) -> Option<Timestamp> {
    next_change(position, at, true)
}

/// Returns the first sunrise after `at`, or `None` if there is none within two days.
pub fn next_sunrise(position: Position, at: Timestamp) -> Option<Timestamp> {
    next_change(position, at, false)
}

/// Returns the first millisecond after `at` in which it turns dark, or turns light.
fn next_change(position: Position, at: Timestamp, to_dark: bool) -> Option<Timestamp> {
    let has_turned = |moment| is_dark(position, moment) == to_dark;
    let mut before = (0..LOOK_AHEAD_MS / STEP_MS)
        .map(|step| at.shifted(step * STEP_MS))
        .find(|&start| !has_turned(start) && has_turned(start.shifted(STEP_MS)))?;

    let mut after = before.shifted(STEP_MS);
    while after.millis_after(before) > 1 {
        let middle = before.shifted(after.millis_after(before) / 2);
        if has_turned(middle) {
            after = middle;
        } else {
            before = middle;
        }
    }
    Some(after)
}

/// Returns the height of the sun's centre above the horizon, in degrees.
fn elevation(position: Position, at: Timestamp) -> f64 {
    let days = at.millis_after(EPOCH) as f64 / DAY_MS as f64;

    let mean_longitude = 280.460 + 0.985_647_4 * days;
    let mean_anomaly = (357.528 + 0.985_600_3 * days).to_radians();
    let orbit_correction = 1.915 * mean_anomaly.sin() + 0.020 * (2.0 * mean_anomaly).sin();
    let longitude = (mean_longitude + orbit_correction).to_radians();
    let axial_tilt = (23.439 - 0.000_000_4 * days).to_radians();

    let declination = (axial_tilt.sin() * longitude.sin()).asin();
    let right_ascension = (axial_tilt.cos() * longitude.sin()).atan2(longitude.cos());
    let sidereal_time = 280.460_618_37 + 360.985_647_366_29 * days + position.lon();
    let hour_angle = sidereal_time.to_radians() - right_ascension;

    let latitude = position.lat().to_radians();
    let sine =
        latitude.sin() * declination.sin() + latitude.cos() * declination.cos() * hour_angle.cos();
    sine.clamp(-1.0, 1.0).asin().to_degrees()
}
