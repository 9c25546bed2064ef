//! Metres around one place, in the sinusoidal projection. It keeps areas true, and costs one cosine
//! for a point.

use geo::{Coord, LineString, MultiPolygon, Polygon};
use stopa_domain::Position;
use stopa_planner::lattice::rings;
use stopa_protocol::{LonLat, Shape};

/// The equatorial radius of WGS 84.
const EQUATOR_RADIUS_M: f64 = 6_378_137.0;
/// The square of the eccentricity of WGS 84.
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;

/// A flat map around an origin, with x in metres to the east and y in metres to the north.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Plane {
    origin: LonLat,
    /// The metres in a degree of longitude, before the cosine of the latitude, and in one of
    /// latitude.
    metres_per_degree: [f64; 2],
}

impl Plane {
    /// Returns the plane for a box in degrees. Its origin is the box's middle, rounded to a tenth
    /// of a degree, so that boxes that differ a little get the same plane.
    pub fn over([west, south, east, north]: [f64; 4]) -> Self {
        let origin = [west + east, south + north].map(|twice| (twice * 5.0).round() / 10.0);
        let flattened = 1.0 - ECCENTRICITY_SQUARED * origin[1].to_radians().sin().powi(2);
        let across = EQUATOR_RADIUS_M.to_radians() / flattened.sqrt();
        Self {
            origin,
            metres_per_degree: [across, across * (1.0 - ECCENTRICITY_SQUARED) / flattened],
        }
    }

    /// Projects a longitude and a latitude onto the plane.
    pub fn point(&self, [lon, lat]: LonLat) -> Coord {
        let x = (lon - self.origin[0]) * self.metres_per_degree[0] * lat.to_radians().cos();
        let y = (lat - self.origin[1]) * self.metres_per_degree[1];
        Coord { x, y }
    }

    /// Projects a position onto the plane.
    pub fn place(&self, position: Position) -> Coord {
        self.point([position.lon(), position.lat()])
    }

    /// Returns the longitude and latitude of a point, rounded to about a decimetre.
    fn lon_lat(&self, point: Coord) -> LonLat {
        let lat = self.origin[1] + point.y / self.metres_per_degree[1];
        let lon = self.origin[0] + point.x / self.metres_per_degree[0] / lat.to_radians().cos();
        [lon, lat].map(|degrees| (degrees * 1e6).round() / 1e6)
    }

    /// Returns the position of a point, or `None` if it is off the globe.
    pub fn position(&self, point: Coord) -> Option<Position> {
        let [lon, lat] = self.lon_lat(point);
        Position::new(lat, lon).ok()
    }

    /// Projects a shape onto the plane.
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

    /// Converts polygons on the plane back to a shape in degrees.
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
