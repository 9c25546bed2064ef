//! Straight pieces of line, indexed by place.

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Coord, Line, Point, Vector2DOps};
use rstar::primitives::GeomWithData;
use rstar::{RTree, RTreeObject};

use crate::raster::grown;

pub struct Segments<T>(RTree<GeomWithData<Line, T>>);

impl<T: Copy> Segments<T> {
    pub fn new(segments: impl IntoIterator<Item = (Line, T)>) -> Self {
        let proper = segments
            .into_iter()
            .filter(|(line, _)| line.start != line.end);
        Self(RTree::bulk_load(
            proper
                .map(|(line, data)| GeomWithData::new(line, data))
                .collect(),
        ))
    }

    pub fn insert(&mut self, line: Line, data: T) {
        if line.start != line.end {
            self.0.insert(GeomWithData::new(line, data));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Line, T)> {
        self.0.iter().map(|segment| (*segment.geom(), segment.data))
    }

    /// The segments that may lie within `margin` of `line`.
    pub fn around(&self, line: Line, margin: f64) -> impl Iterator<Item = (Line, T)> {
        let area = grown(geo::Rect::new(line.start, line.end), margin);
        let envelope = Line::new(area.min(), area.max()).envelope();
        self.0
            .locate_in_envelope_intersecting(envelope)
            .map(|segment| (*segment.geom(), segment.data))
    }

    pub fn within(&self, point: Coord, distance: f64) -> impl Iterator<Item = (Line, T)> {
        let near = self
            .0
            .locate_within_distance(Point(point), distance * distance);
        near.map(|segment| (*segment.geom(), segment.data))
    }

    /// To the nearest segment, if there is any.
    pub fn distance(&self, point: Coord) -> Option<f64> {
        let nearest = (self.0.size() > 0)
            .then(|| self.0.nearest_neighbor_with_distance_2(Point(point)))??;
        Some(nearest.1.sqrt())
    }

    /// The first point after its start at which `ray` meets a segment.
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

pub fn length(line: Line) -> f64 {
    line.delta().magnitude()
}

/// The point of `line` that is nearest to `point`.
pub fn foot(line: Line, point: Coord) -> Coord {
    let along = (point - line.start).dot_product(line.delta())
        / line.delta().magnitude_squared().max(1e-12);
    line.start + line.delta() * along.clamp(0.0, 1.0)
}
