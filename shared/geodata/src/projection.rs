//! Conversions between WGS 84 degrees (x is the longitude) and other coordinate systems.

use geo::{
    Coord, Densify, Euclidean, LineString, MapCoords, MultiLineString, MultiPolygon, Rect, coord,
};
use proj4rs::Proj;
use stopa_coordinates::S_JTSK;
use stopa_domain::Position;
use stopa_planner::lattice::{Lattice, rings};
use stopa_protocol::{Lines, LonLat, Shape};

/// The EPSG code of WGS 84 degrees.
pub const WGS_84: u16 = 4326;
/// The EPSG code of S-JTSK, the Czech national system.
pub const S_JTSK_EPSG: u16 = 5514;

/// Why a coordinate system cannot be used.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum ProjectionError {
    #[error("the coordinate system EPSG:{epsg} is not supported; save it in WGS 84 or UTM")]
    UnsupportedEpsg { epsg: u16 },
    /// A GeoPackage's code is negative, or too large to be an EPSG code.
    #[error("the coordinate system {code} is not supported")]
    CodeOutOfRange { code: i64 },
}

/// Converts between WGS 84 degrees and one other coordinate system.
pub struct Projection {
    degrees: Proj,
    system: Proj,
}

impl Projection {
    /// Returns the projection to the coordinate system with this EPSG code.
    pub fn from_epsg(epsg: u16) -> Result<Self, ProjectionError> {
        let system = if epsg == S_JTSK_EPSG {
            Proj::from_proj_string(S_JTSK)
        } else {
            Proj::from_epsg_code(epsg)
        };
        match (Proj::from_epsg_code(WGS_84), system) {
            (Ok(degrees), Ok(system)) => Ok(Self { degrees, system }),
            _ => Err(ProjectionError::UnsupportedEpsg { epsg }),
        }
    }

    #[doc(hidden)]
    pub fn new(epsg: u16) -> Result<Self, String> {
        Self::from_epsg(epsg).map_err(|error| error.to_string())
    }

    /// Whether the other system measures in degrees too.
    pub fn is_in_degrees(&self) -> bool {
        self.system.is_latlong()
    }

    /// Converts a point from degrees. The result is NaN where the point has no place in this
    /// system.
    pub fn project(&self, degrees: Coord) -> Coord {
        transform(&self.degrees, &self.system, degrees)
    }

    /// Converts a point to degrees. The result is NaN where that fails.
    pub fn unproject(&self, point: Coord) -> Coord {
        transform(&self.system, &self.degrees, point)
    }

    /// Converts a position to a point in this system.
    pub fn place(&self, position: Position) -> Coord {
        self.project(coord! { x: position.lon(), y: position.lat() })
    }

    /// Converts a point to a position with seven decimals, or returns `None` if it is not on the
    /// globe.
    pub fn position(&self, point: Coord) -> Option<Position> {
        let [lon, lat] = lon_lat(self.unproject(point));
        Position::new(lat, lon).ok()
    }

    /// Converts an area to degrees, so that it is still valid after the rounding.
    pub fn shape(&self, metres: &MultiPolygon) -> Shape {
        let degrees = metres.map_coords(|point| self.unproject(point));
        let near = degrees
            .iter()
            .find_map(|polygon| polygon.exterior().0.first())
            .copied()
            .unwrap_or_default();
        let valid = Lattice::degrees(near).union(&degrees);
        let points = |ring: &LineString| ring.coords().map(|&point| lon_lat(point)).collect();
        Shape(
            valid
                .iter()
                .map(|polygon| rings(polygon).map(points).collect())
                .collect(),
        )
    }

    /// Converts positions to a line in this system.
    pub fn line(&self, points: &[Position]) -> LineString {
        points.iter().map(|&point| self.place(point)).collect()
    }

    fn points(&self, points: &[LonLat]) -> LineString {
        points
            .iter()
            .map(|&point| self.project(point.into()))
            .collect()
    }

    /// Converts an area from degrees. This undoes [`Self::shape`], and gives back the same
    /// decimetres.
    pub fn metres(&self, shape: &Shape) -> MultiPolygon {
        let rings: Vec<_> = shape
            .0
            .iter()
            .flatten()
            .map(|ring| self.points(ring))
            .collect();
        Lattice::DECIMETRES.enclosed_by(&rings)
    }

    /// Converts lines from degrees.
    pub fn lines_in_metres(&self, lines: &Lines) -> MultiLineString {
        lines.0.iter().map(|line| self.points(line)).collect()
    }

    /// Converts lines to degrees, with seven decimals.
    pub fn lines(&self, metres: &MultiLineString) -> Lines {
        let points = |line: &LineString| {
            line.coords()
                .map(|&point| lon_lat(self.unproject(point)))
                .collect()
        };
        Lines(metres.iter().map(points).collect())
    }
}

/// Returns the box around `area` once the points of its edge have gone through `convert`.
pub fn box_after(area: Rect, convert: impl Fn(Coord) -> Coord) -> Option<Rect> {
    let step = (area.width() + area.height()).max(1e-9) / 32.0;
    let edge = Euclidean.densify(area.to_polygon().exterior(), step);
    let points = edge
        .into_iter()
        .map(convert)
        .filter(|point| point.x.is_finite() && point.y.is_finite());
    geo::BoundingRect::bounding_rect(&points.collect::<LineString>())
}

/// Returns the box that two boxes have in common, if it has an area.
pub fn overlap(a: Rect, b: Rect) -> Option<Rect> {
    let min = coord! { x: a.min().x.max(b.min().x), y: a.min().y.max(b.min().y) };
    let max = coord! { x: a.max().x.min(b.max().x), y: a.max().y.min(b.max().y) };
    (min.x < max.x && min.y < max.y).then(|| Rect::new(min, max))
}

/// Rounds a point to seven decimals.
fn lon_lat(degrees: Coord) -> LonLat {
    [degrees.x, degrees.y].map(|value| (value * 1e7).round() / 1e7)
}

/// Converts a point between two systems. The library takes and gives angles in radians.
fn transform(from: &Proj, to: &Proj, point: Coord) -> Coord {
    let unit = |system: &Proj| {
        if system.is_latlong() {
            1_f64.to_radians()
        } else {
            1.0
        }
    };
    let input = (point * unit(from)).x_y();
    match proj4rs::adaptors::transform_vertex_2d(from, to, input) {
        Ok(output) => Coord::from(output) / unit(to),
        Err(_) => coord! { x: f64::NAN, y: f64::NAN },
    }
}

#[cfg(test)]
mod tests {
    use geo::Vector2DOps;

    use super::*;

    #[test]
    fn an_unknown_code_is_named_in_the_error() {
        assert_eq!(
            Projection::from_epsg(1).err(),
            Some(ProjectionError::UnsupportedEpsg { epsg: 1 })
        );
        assert_eq!(
            Projection::new(1).err().unwrap(),
            "the coordinate system EPSG:1 is not supported; save it in WGS 84 or UTM"
        );
    }

    #[test]
    fn prague_lies_where_proj_puts_it() {
        let prague = coord! { x: 14.4208, y: 50.088 };
        let krovak = Projection::from_epsg(5514).unwrap().project(prague);
        assert!((krovak - coord! { x: -742_833.746, y: -1_042_949.514 }).magnitude() < 0.01);

        let utm = Projection::from_epsg(32_633).unwrap();
        assert!((utm.unproject(utm.project(prague)) - prague).magnitude() < 1e-9);
    }
}
