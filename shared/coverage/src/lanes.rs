//! A way to and fro across a piece of ground.

use geo::{Coord, Euclidean, Length, LineString, Polygon, Vector2DOps, coord};
use stopa_domain::{Metres, Position};
use stopa_protocol::Shape;

use crate::plane::Plane;

const DIRECTIONS: u8 = 12;

/// The turning points of a sweep with lanes at most `spacing` apart.
pub fn route_through(shape: &Shape, spacing: Metres) -> Vec<Position> {
    let Some(plane) = shape.bounds().map(Plane::over) else {
        return Vec::new();
    };
    lanes(&plane.polygons(shape).0, spacing.0)
        .into_iter()
        .filter_map(|point| plane.position(point))
        .collect()
}

/// In the direction that needs the fewest lanes, and of those the shortest walk.
pub fn lanes(ground: &[Polygon], spacing: f64) -> Vec<Coord> {
    let ways = (0..DIRECTIONS).map(|turn| {
        let (y, x) = (std::f64::consts::PI * f64::from(turn) / f64::from(DIRECTIONS)).sin_cos();
        lanes_along(ground, spacing, coord! { x: x, y: y })
    });
    ways.min_by_key(|way| (way.0.len(), Euclidean.length(way) as u64))
        .map(|way| way.0)
        .unwrap_or_default()
}

fn lanes_along(ground: &[Polygon], spacing: f64, ahead: Coord) -> LineString {
    let turned =
        |point: Coord| coord! { x: point.dot_product(ahead), y: point.dot_product(ahead.left()) };
    let edges: Vec<_> = ground
        .iter()
        .flat_map(|part| part.exterior().lines())
        .map(|edge| (turned(edge.start), turned(edge.end)))
        .collect();
    let extent = |values: &mut dyn Iterator<Item = f64>| {
        values
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    };
    let (low, high) = extent(&mut edges.iter().map(|(start, _)| start.y)).unwrap_or_default();
    let count = ((high - low) / spacing).ceil();
    let mut way = Vec::new();
    let width = (high - low) / count;
    for lane in 0..count as usize {
        let middle = low + (lane as f64 + 0.5) * width;
        let crossings = [-0.45, 0.0, 0.45]
            .into_iter()
            .map(|aside| middle + aside * width)
            .flat_map(|y| {
                let crossing = edges.iter().filter(move |(a, b)| (a.y < y) != (b.y < y));
                crossing.map(move |(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
            });
        let Some((first, last)) = extent(&mut { crossings }) else {
            continue;
        };
        let margin = (last - first).min(spacing) / 4.0;
        let ends = if way.len() % 4 == 0 {
            [first + margin, last - margin]
        } else {
            [last - margin, first + margin]
        };
        way.extend(ends.map(|along| ahead * along + ahead.left() * middle));
    }
    LineString(way)
}
