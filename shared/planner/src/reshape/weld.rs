//! A cut ends on a neighbour's border at a rounded point, a few centimetres off that border. Giving each shape the
//! others' vertices closes those hairline gaps before shapes are joined or subtracted.

use geo::{Coord, CoordsIter, Line, LineString, MultiPolygon, Polygon, Vector2DOps};
use rstar::{AABB, RTree};

use crate::lattice::Lattice;
use crate::raster::grown;
use crate::segments::foot;

pub const TOLERANCE: f64 = 0.25;

pub fn welded(shapes: &[MultiPolygon]) -> Vec<MultiPolygon> {
    let vertices = RTree::bulk_load(
        shapes
            .iter()
            .flat_map(CoordsIter::coords_iter)
            .map(|point| [point.x, point.y])
            .collect(),
    );
    let key = |point| Lattice::DECIMETRES.key(point);
    let on_edge = |edge: Line| {
        let near = grown(geo::Rect::new(edge.start, edge.end), TOLERANCE);
        let near = vertices
            .locate_in_envelope(AABB::from_corners(near.min().into(), near.max().into()))
            .map(|&p| Coord::from(p));
        let is_between = |&point: &Coord| {
            let foot = foot(edge, point);
            (foot - point).magnitude() <= TOLERANCE
                && [edge.start, edge.end]
                    .iter()
                    .all(|&end| key(end) != key(foot))
        };
        let mut points: Vec<_> = near.filter(is_between).collect();
        points.sort_by(|a, b| {
            (*a - edge.start)
                .dot_product(edge.delta())
                .total_cmp(&(*b - edge.start).dot_product(edge.delta()))
        });
        [edge.start].into_iter().chain(points)
    };
    let ring = |ring: &LineString| ring.lines().flat_map(on_edge).collect();
    let polygon = |polygon: &Polygon| {
        Polygon::new(
            ring(polygon.exterior()),
            polygon.interiors().iter().map(ring).collect(),
        )
    };
    shapes
        .iter()
        .map(|shape| shape.iter().map(polygon).collect())
        .collect()
}
