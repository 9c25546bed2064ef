//! Closes the hairline gaps between shapes, before they are joined or subtracted.
//!
//! A cut ends on a neighbour's border at a rounded point, a few centimetres off that border. Giving
//! each shape the others' vertices closes the gap.

use geo::{Coord, CoordsIter, Line, LineString, MultiPolygon, Polygon, Vector2DOps};
use rstar::{AABB, RTree};

use crate::lattice::Lattice;
use crate::raster::grown;
use crate::segments::closest_point;

/// How far from an edge a point may lie and still count as being on it.
pub const TOLERANCE_M: f64 = 0.25;

/// Returns `shapes` with every vertex that lies on an edge, of any of them, inserted into that
/// edge.
pub fn welded(shapes: &[MultiPolygon]) -> Vec<MultiPolygon> {
    let points = shapes.iter().flat_map(CoordsIter::coords_iter);
    let vertices = RTree::bulk_load(points.map(|point| [point.x, point.y]).collect());

    let weld_edge = |edge: Line| [edge.start].into_iter().chain(vertices_on(edge, &vertices));
    let weld_ring = |ring: &LineString| ring.lines().flat_map(weld_edge).collect::<LineString>();
    let weld_polygon = |polygon: &Polygon| {
        let holes = polygon.interiors().iter().map(weld_ring).collect();
        Polygon::new(weld_ring(polygon.exterior()), holes)
    };
    shapes
        .iter()
        .map(|shape| shape.iter().map(weld_polygon).collect())
        .collect()
}

/// Returns the vertices that lie on `edge` between its ends, ordered from its start.
fn vertices_on(edge: Line, vertices: &RTree<[f64; 2]>) -> Vec<Coord> {
    let key = |point| Lattice::DECIMETRES.key(point);
    let is_between = |&point: &Coord| {
        let on_edge = closest_point(edge, point);
        (on_edge - point).magnitude() <= TOLERANCE_M
            && key(on_edge) != key(edge.start)
            && key(on_edge) != key(edge.end)
    };
    let area = grown(geo::Rect::new(edge.start, edge.end), TOLERANCE_M);
    let mut points: Vec<_> = vertices
        .locate_in_envelope(AABB::from_corners(area.min().into(), area.max().into()))
        .map(|&point| Coord::from(point))
        .filter(is_between)
        .collect();

    let along = |point: &Coord| (*point - edge.start).dot_product(edge.delta());
    points.sort_by(|a, b| along(a).total_cmp(&along(b)));
    points
}
