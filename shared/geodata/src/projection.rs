//! Between WGS 84 degrees (x is the longitude) and other coordinate systems.

use geo::{
    Coord, Densify, Euclidean, LineString, MapCoords, MultiLineString, MultiPolygon, Rect, coord,
};
use proj4rs::Proj;
use stopa_coordinates::S_JTSK;
use stopa_domain::Position;
use stopa_planner::lattice::{Lattice, rings};
use stopa_protocol::{Lines, LonLat, Shape};

pub const WGS_84: u16 = 4326;

pub struct Projection {
    degrees: Proj,
    own: Proj,
}

impl Projection {
    pub fn new(epsg: u16) -> Result<Self, String> {
        let own = if epsg == 5514 {
            Proj::from_proj_string(S_JTSK)
        } else {
            Proj::from_epsg_code(epsg)
        };
        let both = Proj::from_epsg_code(WGS_84).and_then(|degrees| Ok(Self { degrees, own: own? }));
        both.map_err(|_| {
            format!("the coordinate system EPSG:{epsg} is not supported; save it in WGS 84 or UTM")
        })
    }

    pub fn is_in_degrees(&self) -> bool {
        self.own.is_latlong()
    }

    /// NaN where the point has no place in this system.
    pub fn project(&self, degrees: Coord) -> Coord {
        transform(&self.degrees, &self.own, degrees)
    }

    pub fn unproject(&self, point: Coord) -> Coord {
        transform(&self.own, &self.degrees, point)
    }

    pub fn place(&self, position: Position) -> Coord {
        self.project(coord! { x: position.lon(), y: position.lat() })
    }

    pub fn position(&self, point: Coord) -> Option<Position> {
        let [lon, lat] = lon_lat(self.unproject(point));
        Position::new(lat, lon).ok()
    }

    /// In degrees, and still valid after the rounding.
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

    pub fn line(&self, points: &[Position]) -> LineString {
        points.iter().map(|&point| self.place(point)).collect()
    }

    fn points(&self, points: &[LonLat]) -> LineString {
        points
            .iter()
            .map(|&point| self.project(point.into()))
            .collect()
    }

    /// The inverse of [`Self::shape`], which gives back the same decimetres.
    pub fn metres(&self, shape: &Shape) -> MultiPolygon {
        let rings: Vec<_> = shape
            .0
            .iter()
            .flatten()
            .map(|ring| self.points(ring))
            .collect();
        Lattice::DECIMETRES.enclosed_by(&rings)
    }

    pub fn lines_in_metres(&self, lines: &Lines) -> MultiLineString {
        lines.0.iter().map(|line| self.points(line)).collect()
    }

    pub fn lines(&self, metres: &MultiLineString) -> Lines {
        Lines(
            metres
                .iter()
                .map(|line| {
                    line.coords()
                        .map(|&point| lon_lat(self.unproject(point)))
                        .collect()
                })
                .collect(),
        )
    }
}

/// The box around `area` once each of its points has gone through `change`.
pub fn box_after(area: Rect, change: impl Fn(Coord) -> Coord) -> Option<Rect> {
    let edge = Euclidean.densify(
        area.to_polygon().exterior(),
        (area.width() + area.height()).max(1e-9) / 32.0,
    );
    let points = edge
        .into_iter()
        .map(change)
        .filter(|point| point.x.is_finite() && point.y.is_finite());
    geo::BoundingRect::bounding_rect(&points.collect::<LineString>())
}

/// What two boxes have in common.
pub fn overlap(a: Rect, b: Rect) -> Option<Rect> {
    let min = coord! { x: a.min().x.max(b.min().x), y: a.min().y.max(b.min().y) };
    let max = coord! { x: a.max().x.min(b.max().x), y: a.max().y.min(b.max().y) };
    (min.x < max.x && min.y < max.y).then(|| Rect::new(min, max))
}

fn lon_lat(degrees: Coord) -> LonLat {
    [degrees.x, degrees.y].map(|value| (value * 1e7).round() / 1e7)
}

fn transform(from: &Proj, to: &Proj, point: Coord) -> Coord {
    let unit = |system: &Proj| {
        if system.is_latlong() {
            1_f64.to_radians()
        } else {
            1.0
        }
    };
    let moved = proj4rs::adaptors::transform_vertex_2d(from, to, (point * unit(from)).x_y());
    moved.map_or(coord! { x: f64::NAN, y: f64::NAN }, |moved| {
        Coord::from(moved) / unit(to)
    })
}

#[cfg(test)]
mod tests {
    use geo::Vector2DOps;

    use super::*;

    #[test]
    fn prague_lies_where_proj_puts_it() {
        let prague = coord! { x: 14.4208, y: 50.088 };
        let krovak = Projection::new(5514).unwrap().project(prague);
        assert!((krovak - coord! { x: -742_833.746, y: -1_042_949.514 }).magnitude() < 0.01);

        let utm = Projection::new(32_633).unwrap();
        assert!((utm.unproject(utm.project(prague)) - prague).magnitude() < 1e-9);
    }
}
