//! Metres around one place, in the sinusoidal projection. It keeps areas true, and costs one cosine for a point.

use geo::{Coord, LineString, MultiPolygon, Polygon, coord};
use stopa_domain::Position;
use stopa_planner::lattice::rings;
use stopa_protocol::{LonLat, Shape};

/// Of WGS 84.
const EQUATOR_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Plane {
    origin: LonLat,
    /// To a degree. That of longitude is before the cosine.
    metres: [f64; 2],
}

impl Plane {
    /// For west, south, east and north. Boxes that differ a little get the same plane.
    pub fn over([west, south, east, north]: [f64; 4]) -> Self {
        let origin = [west + east, south + north].map(|twice| (twice * 5.0).round() / 10.0);
        let flattened = 1.0 - ECCENTRICITY_SQUARED * origin[1].to_radians().sin().powi(2);
        let across = EQUATOR_RADIUS.to_radians() / flattened.sqrt();
        Self {
            origin,
            metres: [across, across * (1.0 - ECCENTRICITY_SQUARED) / flattened],
        }
    }

    pub fn point(&self, [lon, lat]: LonLat) -> Coord {
        coord! { x: (lon - self.origin[0]) * self.metres[0] * lat.to_radians().cos(), y: (lat - self.origin[1]) * self.metres[1] }
    }

    pub fn place(&self, position: Position) -> Coord {
        self.point([position.lon(), position.lat()])
    }

    /// To a decimetre.
    fn lon_lat(&self, point: Coord) -> LonLat {
        let lat = self.origin[1] + point.y / self.metres[1];
        [
            self.origin[0] + point.x / self.metres[0] / lat.to_radians().cos(),
            lat,
        ]
        .map(|degrees| (degrees * 1e6).round() / 1e6)
    }

    pub fn position(&self, point: Coord) -> Option<Position> {
        let [lon, lat] = self.lon_lat(point);
        Position::new(lat, lon).ok()
    }

    pub fn polygons(&self, shape: &Shape) -> MultiPolygon {
        let polygon = |part: &Vec<Vec<LonLat>>| {
            let mut rings = part.iter().map(|ring| {
                ring.iter()
                    .map(|&point| self.point(point))
                    .collect::<LineString>()
            });
            Some(Polygon::new(rings.next()?, rings.collect()))
        };
        shape.0.iter().filter_map(polygon).collect()
    }

    pub fn shape(&self, polygons: &[Polygon]) -> Shape {
        let ring = |ring: &LineString| ring.coords().map(|&point| self.lon_lat(point)).collect();
        Shape(
            polygons
                .iter()
                .map(|polygon| rings(polygon).map(ring).collect())
                .collect(),
        )
    }
}
