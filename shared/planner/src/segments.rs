//! Straight pieces of line, indexed by place.

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Coord, Line, Point, Vector2DOps};
use rstar::primitives::GeomWithData;
use rstar::{RTree, RTreeObject};

use crate::raster::grown;

/// A spatial index of line segments, each with a value of type `T`.
pub struct Segments<T>(RTree<GeomWithData<Line, T>>);

impl<T: Copy> Segments<T> {
    /// Builds the index. Segments of no length are left out.
    pub fn new(segments: impl IntoIterator<Item = (Line, T)>) -> Self {
        let entries = segments
            .into_iter()
            .filter(|(line, _)| line.start != line.end)
            .map(|(line, data)| GeomWithData::new(line, data));
        Self(RTree::bulk_load(entries.collect()))
    }

    /// Adds a segment, unless it has no length.
    pub fn insert(&mut self, line: Line, data: T) {
        if line.start != line.end {
            self.0.insert(GeomWithData::new(line, data));
        }
    }

    /// Returns every segment with its value, in the order of the index.
    pub fn iter(&self) -> impl Iterator<Item = (Line, T)> {
        self.0.iter().map(|segment| (*segment.geom(), segment.data))
    }

    /// Returns the segments that may lie within `margin` of `line`. Only bounding boxes are
    /// compared.
    pub fn around(&self, line: Line, margin: f64) -> impl Iterator<Item = (Line, T)> {
        let area = grown(geo::Rect::new(line.start, line.end), margin);
        let envelope = Line::new(area.min(), area.max()).envelope();
        self.0
            .locate_in_envelope_intersecting(envelope)
            .map(|segment| (*segment.geom(), segment.data))
    }

    /// Returns the segments that come within `distance` of `point`.
    pub fn within(&self, point: Coord, distance: f64) -> impl Iterator<Item = (Line, T)> {
        let near = self
            .0
            .locate_within_distance(Point(point), distance * distance);
        near.map(|segment| (*segment.geom(), segment.data))
    }

    /// Returns the distance from `point` to the nearest segment, or `None` if there are no
    /// segments.
    pub fn distance(&self, point: Coord) -> Option<f64> {
        if self.0.size() == 0 {
            return None;
        }
        let (_, squared_distance) = self.0.nearest_neighbor_with_distance_2(Point(point))?;
        Some(squared_distance.sqrt())
    }

    /// Returns the first point after its start at which `ray` meets a segment.
    pub fn first_hit(&self, ray: Line) -> Option<Coord> {
        let hits =
            self.around(ray, 0.0)
                .filter_map(|(line, _)| match line_intersection(ray, line)? {
                    LineIntersection::SinglePoint { intersection, .. } => Some(intersection),
                    LineIntersection::Collinear { .. } => None,
                });
        let distance = |hit: &Coord| (*hit - ray.start).magnitude();
        hits.filter(|hit| distance(hit) > 0.01)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

/// Returns the distance between the two ends of `line`.
pub fn length(line: Line) -> f64 {
    line.delta().magnitude()
}

/// Returns the point of `line` that is nearest to `point`.
pub fn closest_point(line: Line, point: Coord) -> Coord {
    let along = (point - line.start).dot_product(line.delta())
        / line.delta().magnitude_squared().max(1e-12);
    line.start + line.delta() * along.clamp(0.0, 1.0)
}

#[doc(hidden)]
pub use self::closest_point as foot;
