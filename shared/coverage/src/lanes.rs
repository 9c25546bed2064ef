//! Routes that sweep a piece of ground to and fro, in parallel lanes.

use geo::{Coord, Euclidean, Length, LineString, Polygon, Vector2DOps, coord};
use stopa_domain::{Metres, Position};
use stopa_protocol::Shape;

use crate::plane::Plane;

/// How many directions of lane are tried, spread over half a turn.
const DIRECTIONS: u8 = 12;

/// Returns the turning points of a sweep of `shape`, with lanes at most `spacing` apart. Each lane
/// has two, and holes in the shape are not avoided.
///
/// ```
/// use stopa_coverage::route_through;
/// use stopa_domain::{Metres, Position};
/// use stopa_protocol::Shape;
///
/// // A field of 180 by 1,000 m.
/// let corner = Position::new(50.7, 15.6).unwrap();
/// let at = |east: f64, north: f64| corner.moved(Metres(east), Metres(north));
/// let ring = [at(0.0, 0.0), at(180.0, 0.0), at(180.0, 1000.0), at(0.0, 1000.0), at(0.0, 0.0)];
/// let field = Shape(vec![vec![ring.iter().map(|p| [p.lon(), p.lat()]).collect()]]);
///
/// // Two lanes along its length are enough: there and back.
/// assert_eq!(route_through(&field, Metres(100.0)).len(), 4);
/// ```
pub fn route_through(shape: &Shape, spacing: Metres) -> Vec<Position> {
    let Some(plane) = shape.bounds().map(Plane::over) else {
        return Vec::new();
    };
    lanes(&plane.polygons(shape).0, spacing.0)
        .into_iter()
        .filter_map(|point| plane.position(point))
        .collect()
}

/// Returns the turning points of a sweep, in the direction that needs the fewest lanes, and of
/// those the shortest walk.
pub fn lanes(ground: &[Polygon], spacing: f64) -> Vec<Coord> {
    let routes = (0..DIRECTIONS).map(|turn| {
        let (y, x) = (std::f64::consts::PI * f64::from(turn) / f64::from(DIRECTIONS)).sin_cos();
        lanes_along(ground, spacing, coord! { x: x, y: y })
    });
    routes
        .min_by_key(|route| (route.0.len(), Euclidean.length(route) as u64))
        .map(|route| route.0)
        .unwrap_or_default()
}

/// Returns the sweep whose lanes run along the unit vector `ahead`.
fn lanes_along(ground: &[Polygon], spacing: f64, ahead: Coord) -> LineString {
    // In rotated coordinates, the lanes are lines of constant y.
    let rotated =
        |point: Coord| coord! { x: point.dot_product(ahead), y: point.dot_product(ahead.left()) };
    let edges: Vec<_> = ground
        .iter()
        .flat_map(|part| part.exterior().lines())
        .map(|edge| (rotated(edge.start), rotated(edge.end)))
        .collect();
    let (low, high) = extent(edges.iter().map(|(start, _)| start.y)).unwrap_or_default();
    let lane_count = ((high - low) / spacing).ceil();

    let mut route = Vec::new();
    let width = (high - low) / lane_count;
    for lane in 0..lane_count as usize {
        let middle = low + (lane as f64 + 0.5) * width;
        // A lane is as long as the ground under its middle and near both of its edges.
        let crossings = [-0.45, 0.0, 0.45]
            .into_iter()
            .map(|aside| middle + aside * width)
            .flat_map(|y| {
                let crossing = edges.iter().filter(move |(a, b)| (a.y < y) != (b.y < y));
                crossing.map(move |(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
            });
        let Some((first, last)) = extent(crossings) else {
            continue;
        };
        let margin = (last - first).min(spacing) / 4.0;
        // Every other lane is walked backwards.
        let ends = if route.len() % 4 == 0 {
            [first + margin, last - margin]
        } else {
            [last - margin, first + margin]
        };
        route.extend(ends.map(|along| ahead * along + ahead.left() * middle));
    }
    LineString(route)
}

/// Returns the lowest and the highest of `values`.
fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
