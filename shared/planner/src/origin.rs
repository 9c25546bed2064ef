//! Where a person was seen, and which way they are taken to have gone.

use geo::{BoundingRect, Contains, Coord, Line, LineString, Polygon, Rect, Vector2DOps};

use crate::raster::Grid;
use crate::segments::{Segments, length};

/// Near its tip a wedge is narrower than a cell, so it is widened by this much on each side.
const WEDGE_MARGIN_M: f64 = 10.0;

/// The place of a sighting: a point, a line or an area.
///
/// ```
/// use geo::{coord, line_string};
/// use stopa_planner::origin::Origin;
///
/// // Seen somewhere on 1 km of path. Distances are metres from the nearest point of it.
/// let path = line_string![(x: 0.0, y: 0.0), (x: 1000.0, y: 0.0)];
/// let origin = Origin::new(coord! { x: 500.0, y: 0.0 }, path, false);
/// assert!((origin.distance(coord! { x: 900.0, y: 30.0 }) - 30.0).abs() < 1e-6);
/// ```
pub struct Origin {
    /// The one point that stands for the whole origin.
    pub anchor: Coord,
    bounds: Rect,
    /// The line, or the border of the area. Empty for a point.
    edges: Segments<()>,
    area: Option<Polygon>,
    /// The only ground that the person may have walked, if their direction is known.
    wedge: Option<Wedge>,
}

/// An angle with its tip at the anchor.
#[derive(Clone, Copy)]
struct Wedge {
    /// The unit vector along its middle.
    direction: Coord,
    half_width_radians: f64,
}

impl Origin {
    /// Creates an origin that is a single point.
    pub fn point(point: Coord) -> Self {
        Self::new(point, LineString(vec![point]), false)
    }

    /// Creates an origin that is the line through `points`, or with `is_area` the area inside them.
    pub fn new(anchor: Coord, points: LineString, is_area: bool) -> Self {
        let bounds = points.bounding_rect().unwrap_or(Rect::new(anchor, anchor));
        let area = is_area.then(|| Polygon::new(points.clone(), Vec::new()));
        let outline = area.as_ref().map_or(&points, Polygon::exterior);
        let edges = Segments::new(outline.lines().map(|line| (line, ())));
        Self {
            anchor,
            bounds,
            edges,
            area,
            wedge: None,
        }
    }

    /// Reduces the origin to its anchor, and makes all ground impassable but a wedge `degrees` wide
    /// that points towards `ahead`.
    pub fn heading_for(self, ahead: Coord, degrees: f64) -> Self {
        let wedge = (ahead - self.anchor)
            .try_normalize()
            .map(|direction| Wedge {
                direction,
                half_width_radians: degrees.to_radians() / 2.0,
            });
        Self {
            wedge,
            ..Self::point(self.anchor)
        }
    }

    /// Returns the smallest rectangle around the point, line or area.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Returns the metres once around the origin: 0 for a point, and twice the length of a line.
    pub fn perimeter(&self) -> f64 {
        let metres: f64 = self.edges.iter().map(|(edge, ())| length(edge)).sum();
        if self.area.is_some() {
            metres
        } else {
            2.0 * metres
        }
    }

    /// Returns the unit vector along the middle of the wedge, if there is one.
    pub fn heading(&self) -> Option<Coord> {
        self.wedge.map(|wedge| wedge.direction)
    }

    /// Returns the metres from `point` to the nearest part of the origin, which is 0 inside an
    /// area.
    pub fn distance(&self, point: Coord) -> f64 {
        match &self.area {
            Some(area) if self.bounds.contains(&point) && area.contains(&point) => 0.0,
            _ => self
                .edges
                .distance(point)
                .unwrap_or_else(|| (point - self.anchor).magnitude()),
        }
    }

    /// Returns whether `point` lies in the wedge or its margin. With no wedge, every point is
    /// allowed.
    pub fn allows(&self, point: Coord) -> bool {
        let Some(wedge) = self.wedge else {
            return true;
        };
        let offset = point - self.anchor;
        let sideways = offset.wedge_product(wedge.direction).abs();
        let forwards = offset.dot_product(wedge.direction);
        let angle_outside = sideways.atan2(forwards) - wedge.half_width_radians;
        let metres_outside =
            offset.magnitude() * angle_outside.clamp(0.0, std::f64::consts::FRAC_PI_2).sin();
        metres_outside <= WEDGE_MARGIN_M
    }

    /// Returns the cells that a line or an area covers. A point has none.
    pub fn cells(&self, grid: &Grid) -> Vec<usize> {
        let inside = self
            .area
            .iter()
            .flat_map(|area| grid.runs_inside(area))
            .flatten();
        let on_edges = self
            .edges
            .iter()
            .flat_map(|(edge, ()): (Line, ())| grid.cells_along(edge));
        inside.chain(on_edges).collect()
    }
}
