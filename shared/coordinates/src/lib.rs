//! Positions as people write them: WGS 84, UTM, MGRS and S-JTSK.
//!
//! [`parse()`] reads a position in any of them, and [`System::write`] writes one. [`Zone`] converts
//! between positions and UTM metres.
//!
//! ```
//! use stopa_coordinates::{System, parse};
//!
//! let prague = parse("50.088, 14.4208").unwrap();
//! assert_eq!(System::Sjtsk.write(prague), "-742834 -1042950");
//! // The same place in UTM, to within 1.5 m.
//! assert!(parse("33U 458566 5548576").unwrap().distance_to(prague).0 < 1.5);
//! ```

mod mgrs;
mod parse;

use proj4rs::Proj;
use stopa_domain::Position;

pub use crate::parse::{Unreadable, parse};

/// The PROJ definition of S-JTSK, with the datum shift that the Czech survey office uses. The
/// default for EPSG:5514 is metres off.
pub const S_JTSK: &str = "+proj=krovak +lat_0=49.5 +lon_0=24.8333333333333 +alpha=30.2881397527778 +k=0.9999 \
                          +ellps=bessel +towgs84=570.8,85.7,462.8,4.998,1.587,5.261,3.56 +units=m";
/// The PROJ definition of latitude and longitude in WGS 84.
const WGS_84: &str = "+proj=longlat +datum=WGS84";
/// The letters of UTM's bands of latitude, which are 8° each from 80° south.
const BANDS: &str = "CDEFGHJKLMNPQRSTUVWX";

/// A way to write a position.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum System {
    /// Latitude and longitude in decimal degrees.
    #[default]
    Wgs84,
    /// A zone and a band, then the easting and the northing in metres.
    Utm,
    /// A zone, a band and a 100 km square, then the metres within that square.
    Mgrs,
    /// The Czech and Slovak national grid, in negative metres as in EPSG:5514.
    Sjtsk,
}

impl System {
    /// Every system.
    pub const ALL: [Self; 4] = [Self::Wgs84, Self::Utm, Self::Mgrs, Self::Sjtsk];

    /// Returns the name that people know the system by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wgs84 => "WGS 84",
            Self::Utm => "UTM",
            Self::Mgrs => "MGRS",
            Self::Sjtsk => "S-JTSK",
        }
    }

    /// Writes a position to the metre, or in degrees where this system does not reach.
    pub fn write(self, position: Position) -> String {
        self.try_write(position)
            .unwrap_or_else(|| position.to_string())
    }

    /// Writes a position, or returns `None` where this system does not reach.
    fn try_write(self, position: Position) -> Option<String> {
        let zone = Zone::of(position);
        match self {
            Self::Wgs84 => Some(position.to_string()),
            Self::Utm => {
                let band = band_of(position)?;
                let (x, y) = zone.place(position)?;
                Some(format!("{}{band} {x:.0} {y:.0}", zone.number))
            }
            Self::Mgrs => mgrs::write(zone, band_of(position)?, zone.place(position)?),
            Self::Sjtsk => {
                let (x, y) = project(S_JTSK, position)?;
                is_s_jtsk(x, y).then(|| format!("{x:.0} {y:.0}"))
            }
        }
    }
}

/// Returns the letter of a position's band, or `None` south of 80° S and from 80° N on.
fn band_of(position: Position) -> Option<char> {
    if position.lat() < -80.0 {
        return None;
    }
    BANDS.chars().nth(((position.lat() + 80.0) / 8.0) as usize)
}

/// Returns whether these are coordinates of Czechia or Slovakia in EPSG:5514. Those of no other
/// usual system look so.
pub fn is_s_jtsk(x: f64, y: f64) -> bool {
    (-950_000.0..-150_000.0).contains(&x) && (-1_350_000.0..-900_000.0).contains(&y)
}

/// A UTM zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Zone {
    /// The zone's number, from 1 to 60.
    pub number: u8,
    /// Whether it is the half south of the equator.
    pub is_south: bool,
}

impl Zone {
    /// Returns the zone that a position lies in, by plain strips of 6° with no regional exceptions.
    pub fn of(position: Position) -> Self {
        Self {
            number: (((position.lon() + 180.0) / 6.0) as u8).min(59) + 1,
            is_south: position.lat() < 0.0,
        }
    }

    /// Returns the zone's EPSG code, such as 32633 for zone 33 north.
    pub fn epsg(self) -> u16 {
        u16::from(self.number) + if self.is_south { 32_700 } else { 32_600 }
    }

    /// Returns the zone's PROJ definition.
    fn definition(self) -> String {
        let south = if self.is_south { " +south" } else { "" };
        format!("+proj=utm +zone={} +datum=WGS84{south}", self.number)
    }

    /// Returns a position's easting and northing in this zone, in metres.
    pub fn place(self, position: Position) -> Option<(f64, f64)> {
        project(&self.definition(), position)
    }

    /// Returns the position at an easting and a northing of this zone, in metres.
    pub fn position(self, easting: f64, northing: f64) -> Option<Position> {
        unproject(&self.definition(), (easting, northing))
    }
}

/// Converts a point between two PROJ definitions. Angles are in radians, the longitude first.
fn transform(from: &str, to: &str, point: (f64, f64)) -> Option<(f64, f64)> {
    let from = Proj::from_proj_string(from).ok()?;
    let to = Proj::from_proj_string(to).ok()?;
    proj4rs::adaptors::transform_vertex_2d(&from, &to, point).ok()
}

/// Returns a position's coordinates in the system with this PROJ definition.
fn project(system: &str, position: Position) -> Option<(f64, f64)> {
    transform(
        WGS_84,
        system,
        (position.lon().to_radians(), position.lat().to_radians()),
    )
}

/// Returns the position of a point in the system with this PROJ definition.
fn unproject(system: &str, point: (f64, f64)) -> Option<Position> {
    let (lon, lat) = transform(system, WGS_84, point)?;
    Position::new(lat.to_degrees(), lon.to_degrees()).ok()
}
