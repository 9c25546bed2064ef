//! Where a person was seen, and which way they are taken to have gone.

use geo::{BoundingRect, Contains, Coord, Line, LineString, Polygon, Rect, Vector2DOps};

use crate::raster::Grid;
use crate::segments::Segments;

/// Near its tip a wedge is narrower than a cell, so it is widened by this much on each side.
const WEDGE_MARGIN: f64 = 10.0;

/// A point, a line or an area.
pub struct Origin {
    /// The one point that stands for it.
    pub anchor: Coord,
    bounds: Rect,
    edges: Segments<()>,
    area: Option<Polygon>,
    /// The direction as a unit vector, and half the width in radians.
    wedge: Option<(Coord, f64)>,
}

impl Origin {
    pub fn point(point: Coord) -> Self {
        Self::new(point, LineString(vec![point]), false)
    }

    pub fn new(anchor: Coord, points: LineString, is_area: bool) -> Self {
        let bounds = points.bounding_rect().unwrap_or(Rect::new(anchor, anchor));
        let area = is_area.then(|| Polygon::new(points.clone(), Vec::new()));
        let edges = Segments::new(
            area.as_ref()
                .map_or(&points, Polygon::exterior)
                .lines()
                .map(|line| (line, ())),
        );
        Self {
            anchor,
            bounds,
            edges,
            area,
            wedge: None,
        }
    }

    /// Makes all impassable but a wedge `degrees` wide, from the anchor towards `ahead`.
    pub fn heading_for(self, ahead: Coord, degrees: f64) -> Self {
        let wedge = (ahead - self.anchor)
            .try_normalize()
            .map(|direction| (direction, degrees.to_radians() / 2.0));
        Self {
            wedge,
            ..Self::point(self.anchor)
        }
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn distance(&self, point: Coord) -> f64 {
        match &self.area {
            Some(area) if self.bounds.contains(&point) && area.contains(&point) => 0.0,
            _ => self
                .edges
                .distance(point)
                .unwrap_or_else(|| (point - self.anchor).magnitude()),
        }
    }

    pub fn allows(&self, point: Coord) -> bool {
        self.wedge.is_none_or(|(direction, half_width)| {
            let offset = point - self.anchor;
            let outside = offset
                .wedge_product(direction)
                .abs()
                .atan2(offset.dot_product(direction))
                - half_width;
            offset.magnitude() * outside.clamp(0.0, std::f64::consts::FRAC_PI_2).sin()
                <= WEDGE_MARGIN
        })
    }

    /// The cells of a line or an area. A point has none.
    pub fn cells(&self, grid: &Grid) -> Vec<usize> {
        let inside = self
            .area
            .iter()
            .flat_map(|area| grid.runs_inside(area))
            .flatten();
        inside
            .chain(
                self.edges
                    .iter()
                    .flat_map(|(edge, ()): (Line, ())| grid.cells_along(edge)),
            )
            .collect()
    }
}
