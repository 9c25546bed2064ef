//! Positions on the globe, and the distances between them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Timestamp;

const EARTH_RADIUS_M: f64 = 6_371_008.8;

/// A length on the ground, in metres.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Metres(pub f64);

/// A place in WGS 84 degrees. One that is off the globe is refused.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(try_from = "Unchecked")]
pub struct Position {
    /// The latitude, from -90 to 90.
    lat: f64,
    /// The longitude, from -180 to 180.
    lon: f64,
}

/// A position as it was read, before its range is checked.
#[derive(Deserialize)]
struct Unchecked {
    lat: f64,
    lon: f64,
}

/// The reason why numbers or a text are not a position.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum PositionError {
    #[error("latitude {0} is not between -90 and 90")]
    Latitude(f64),
    #[error("longitude {0} is not between -180 and 180")]
    Longitude(f64),
    #[error("\"{0}\" is not a latitude and a longitude in degrees, such as 50.736,15.740")]
    Spelling(String),
}

impl Position {
    /// Latitude and longitude 0: a stand-in for where a place is required and none may be given.
    pub const NULL_ISLAND: Self = Self { lat: 0.0, lon: 0.0 };

    /// Makes a position from degrees. Every way to make one checks their range.
    pub fn new(lat: f64, lon: f64) -> Result<Self, PositionError> {
        if !(-90.0..=90.0).contains(&lat) {
            Err(PositionError::Latitude(lat))
        } else if !(-180.0..=180.0).contains(&lon) {
            Err(PositionError::Longitude(lon))
        } else {
            Ok(Self { lat, lon })
        }
    }

    /// Returns the degrees north of the equator.
    pub fn lat(self) -> f64 {
        self.lat
    }

    /// Returns the degrees east of Greenwich.
    pub fn lon(self) -> f64 {
        self.lon
    }

    /// Returns the great-circle distance, which is within 0.6 % of that on the ellipsoid.
    pub fn distance_to(self, other: Self) -> Metres {
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let north_south = haversine(other.lat - self.lat);
        let east_west = self.lat.to_radians().cos()
            * other.lat.to_radians().cos()
            * haversine(other.lon - self.lon);
        let half_angle = (north_south + east_west).sqrt().min(1.0).asin();
        Metres(2.0 * EARTH_RADIUS_M * half_angle)
    }

    /// Returns the direction to `other` in degrees clockwise from north, from 0 to 360. It is meant
    /// for a few kilometres.
    pub fn bearing_to(self, other: Self) -> f64 {
        let east = (other.lon - self.lon) * self.lat.to_radians().cos();
        let north = other.lat - self.lat;
        east.atan2(north).to_degrees().rem_euclid(360.0)
    }

    /// Returns the place so far to the east and north, or this one if that is off the globe. It is
    /// meant for a few kilometres.
    pub fn moved(self, east: Metres, north: Metres) -> Self {
        let lat = self.lat + (north.0 / EARTH_RADIUS_M).to_degrees();
        let lon = self.lon + (east.0 / (EARTH_RADIUS_M * self.lat.to_radians().cos())).to_degrees();
        Self::new(lat, lon).unwrap_or(self)
    }

    /// Returns the place that is reached by going at most `step` in a straight line to `goal`.
    pub fn towards(self, goal: Self, step: Metres) -> Self {
        let distance = self.distance_to(goal);
        if distance <= step {
            return goal;
        }
        let share = step.0 / distance.0;
        Self::new(
            self.lat + (goal.lat - self.lat) * share,
            self.lon + (goal.lon - self.lon) * share,
        )
        .unwrap_or(self)
    }
}

impl TryFrom<Unchecked> for Position {
    type Error = PositionError;

    fn try_from(raw: Unchecked) -> Result<Self, PositionError> {
        Self::new(raw.lat, raw.lon)
    }
}

impl FromStr for Position {
    type Err = PositionError;

    fn from_str(text: &str) -> Result<Self, PositionError> {
        let degrees = |part: &str| part.trim().parse().ok();
        let pair = text
            .split_once(',')
            .and_then(|(lat, lon)| degrees(lat).zip(degrees(lon)));
        let (lat, lon) = pair.ok_or_else(|| PositionError::Spelling(text.to_owned()))?;
        Self::new(lat, lon)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.5}, {:.5}", self.lat, self.lon)
    }
}

/// One reading of a device's position.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Fix {
    pub position: Position,
    /// How far off the position may be, by the device's own estimate. Null if that is not known.
    pub accuracy: Option<Metres>,
    /// When the reading was taken.
    pub at: Timestamp,
}

impl Fix {
    /// Returns whether the fix is too inaccurate to count as a step of a walk.
    pub fn is_vague(&self) -> bool {
        self.accuracy
            .is_some_and(|accuracy| accuracy >= crate::TRAIL_ACCURACY_LIMIT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prague_to_brno_is_185_km() {
        let prague = Position::new(50.0875, 14.4214).unwrap();
        let brno = Position::new(49.1951, 16.6068).unwrap();
        assert!((prague.distance_to(brno).0 - 186_000.0).abs() < 1000.0);
    }

    #[test]
    fn places_off_the_globe_are_refused_however_they_arrive() {
        assert_eq!(
            "91, 15".parse::<Position>(),
            Err(PositionError::Latitude(91.0))
        );
        assert!("NaN,15".parse::<Position>().is_err());
        assert!(matches!(
            "50,7,15,7".parse::<Position>(),
            Err(PositionError::Spelling(_))
        ));
        assert!(serde_json::from_str::<Position>(r#"{"lat":50,"lon":181}"#).is_err());
    }

    #[test]
    fn moving_and_measuring_agree() {
        let start = Position::new(50.0, 15.0).unwrap();
        let goal = start.moved(Metres(300.0), Metres(400.0));
        assert!((start.distance_to(goal).0 - 500.0).abs() < 0.1);
        assert!((start.towards(goal, Metres(100.0)).distance_to(goal).0 - 400.0).abs() < 0.1);
    }
}
