//! Positions as people write them: WGS 84, UTM, MGRS and S-JTSK.

mod mgrs;
mod parse;

use proj4rs::Proj;
use stopa_domain::Position;

pub use crate::parse::{Unreadable, parse};

/// With the datum shift that the Czech survey office uses. The default for EPSG:5514 is metres off.
pub const S_JTSK: &str = "+proj=krovak +lat_0=49.5 +lon_0=24.8333333333333 +alpha=30.2881397527778 +k=0.9999 \
                          +ellps=bessel +towgs84=570.8,85.7,462.8,4.998,1.587,5.261,3.56 +units=m";
const WGS_84: &str = "+proj=longlat +datum=WGS84";
/// UTM's bands of 8°, from 80° south.
const BANDS: &str = "CDEFGHJKLMNPQRSTUVWX";

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum System {
    #[default]
    Wgs84,
    Utm,
    Mgrs,
    Sjtsk,
}

impl System {
    pub const ALL: [Self; 4] = [Self::Wgs84, Self::Utm, Self::Mgrs, Self::Sjtsk];

    pub fn name(self) -> &'static str {
        ["WGS 84", "UTM", "MGRS", "S-JTSK"][self as usize]
    }

    /// To the metre, or in degrees where this system does not reach.
    pub fn write(self, position: Position) -> String {
        let band = BANDS
            .chars()
            .nth(((position.lat() + 80.0) / 8.0) as usize)
            .filter(|_| position.lat() >= -80.0);
        let zone = Zone::of(position);
        let written = match self {
            Self::Wgs84 => None,
            Self::Utm => band
                .zip(zone.place(position))
                .map(|(band, (x, y))| format!("{}{band} {x:.0} {y:.0}", zone.number)),
            Self::Mgrs => band
                .zip(zone.place(position))
                .and_then(|(band, place)| mgrs::write(zone, band, place)),
            Self::Sjtsk => project(S_JTSK, position)
                .filter(|&(x, y)| is_s_jtsk(x, y))
                .map(|(x, y)| format!("{x:.0} {y:.0}")),
        };
        written.unwrap_or_else(|| position.to_string())
    }
}

/// Whether these are coordinates of Czechia or Slovakia in EPSG:5514. Those of no other usual system look so.
pub fn is_s_jtsk(x: f64, y: f64) -> bool {
    (-950_000.0..-150_000.0).contains(&x) && (-1_350_000.0..-900_000.0).contains(&y)
}

/// A UTM zone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Zone {
    pub number: u8,
    pub is_south: bool,
}

impl Zone {
    pub fn of(position: Position) -> Self {
        Self {
            number: (((position.lon() + 180.0) / 6.0) as u8).min(59) + 1,
            is_south: position.lat() < 0.0,
        }
    }

    pub fn epsg(self) -> u16 {
        u16::from(self.number) + if self.is_south { 32_700 } else { 32_600 }
    }

    fn definition(self) -> String {
        format!(
            "+proj=utm +zone={} +datum=WGS84{}",
            self.number,
            if self.is_south { " +south" } else { "" }
        )
    }

    /// Easting and northing.
    pub fn place(self, position: Position) -> Option<(f64, f64)> {
        project(&self.definition(), position)
    }

    pub fn position(self, easting: f64, northing: f64) -> Option<Position> {
        unproject(&self.definition(), (easting, northing))
    }
}

fn transform(from: &str, to: &str, point: (f64, f64)) -> Option<(f64, f64)> {
    proj4rs::adaptors::transform_vertex_2d(
        &Proj::from_proj_string(from).ok()?,
        &Proj::from_proj_string(to).ok()?,
        point,
    )
    .ok()
}

fn project(system: &str, position: Position) -> Option<(f64, f64)> {
    transform(
        WGS_84,
        system,
        (position.lon().to_radians(), position.lat().to_radians()),
    )
}

fn unproject(system: &str, point: (f64, f64)) -> Option<Position> {
    let (lon, lat) = transform(system, WGS_84, point)?;
    Position::new(lat.to_degrees(), lon.to_degrees()).ok()
}
