//! Exact polygon operations, on coordinates rounded to a lattice. Their results are always valid.

use geo::{Coord, Line, LineString, MultiPolygon, Polygon, coord};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::string::overlay::StringOverlay;
use i_overlay::string::rule::StringRule;

/// The precision to which coordinates are rounded, with the polygon operations that use it.
///
/// ```
/// use geo::{Area, Line, Rect};
/// use stopa_planner::lattice::Lattice;
///
/// // A square of 100 m, cut from south to north.
/// let square = Rect::new((0.0, 0.0), (100.0, 100.0)).to_polygon();
/// let cut = Line::new((30.0, -1.0), (30.0, 101.0));
/// let faces = Lattice::DECIMETRES.slice(&[square], [cut]);
/// assert_eq!(faces.len(), 2);
/// assert_eq!(Lattice::DECIMETRES.union(&faces).unsigned_area(), 10_000.0);
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    /// Lattice steps per unit of the coordinates.
    per_unit: f64,
    /// The point that becomes (0, 0), in lattice steps.
    origin: Coord,
}

impl Lattice {
    /// The lattice of 0.1 m, for coordinates in metres.
    pub const DECIMETRES: Self = Self {
        per_unit: 10.0,
        origin: coord! { x: 0.0, y: 0.0 },
    };

    /// Returns a lattice of seven decimals of a degree, about a centimetre, for shapes within 50°
    /// of `near`.
    pub fn degrees(near: Coord) -> Self {
        Self {
            per_unit: 1e7,
            origin: coord! { x: (near.x * 1e7).round(), y: (near.y * 1e7).round() },
        }
    }

    /// Returns the integer coordinates of the lattice point nearest to `point`, which can be hashed
    /// and compared exactly.
    pub fn key(self, point: Coord) -> (i32, i32) {
        // The overlay's products overflow beyond this range.
        let to_integer = |value: f64| value.round().clamp(-5e8, 5e8) as i32;
        (
            to_integer(point.x * self.per_unit - self.origin.x),
            to_integer(point.y * self.per_unit - self.origin.y),
        )
    }

    fn snap(self, point: Coord) -> IntPoint {
        let (x, y) = self.key(point);
        IntPoint::new(x, y)
    }

    /// Rounds a ring to the lattice, without the closing point that repeats the first.
    fn contour(self, ring: &LineString) -> Vec<IntPoint> {
        let open_len = ring.0.len().saturating_sub(usize::from(ring.is_closed()));
        ring.0[..open_len]
            .iter()
            .map(|&point| self.snap(point))
            .collect()
    }

    /// Converts the overlay's integer shapes back to polygons.
    fn polygons(self, shapes: Vec<Vec<Vec<IntPoint>>>) -> Vec<Polygon> {
        let point = |p: IntPoint| {
            (coord! { x: f64::from(p.x), y: f64::from(p.y) } + self.origin) / self.per_unit
        };
        let polygons = shapes.into_iter().filter_map(|shape| {
            let mut rings = shape
                .into_iter()
                .map(|contour| contour.into_iter().map(point).collect::<LineString>());
            Some(Polygon::new(rings.next()?, rings.collect()))
        });
        polygons.collect()
    }

    /// Returns the ground inside an odd number of `rings`. They may cross, touch and run either way
    /// round.
    pub fn enclosed_by<'a>(self, rings: impl IntoIterator<Item = &'a LineString>) -> MultiPolygon {
        self.filled(rings, FillRule::EvenOdd)
    }

    /// Returns the union of polygons that all run the same way round, as those made here do.
    pub fn union<'a>(self, polygons: impl IntoIterator<Item = &'a Polygon>) -> MultiPolygon {
        self.filled(polygons.into_iter().flat_map(rings), FillRule::NonZero)
    }

    /// Returns the union with its collinear vertices kept, for faces that must go on having the
    /// same vertices as their neighbours.
    pub fn union_keeping_vertices<'a>(
        self,
        polygons: impl IntoIterator<Item = &'a Polygon>,
    ) -> Vec<Polygon> {
        let mut overlay =
            Overlay::new_custom(0, IntOverlayOptions::keep_all_points(), Default::default());
        self.add_rings(
            &mut overlay,
            polygons.into_iter().flat_map(rings),
            ShapeType::Subject,
        );
        self.polygons(overlay.overlay(OverlayRule::Subject, FillRule::NonZero))
    }

    /// Returns the part of `shape` that lies in none of the polygons of `without`.
    pub fn difference<'a>(
        self,
        shape: &MultiPolygon,
        without: impl IntoIterator<Item = &'a Polygon>,
    ) -> MultiPolygon {
        let mut overlay = Overlay::new_custom(0, IntOverlayOptions::ogc(), Default::default());
        self.add_rings(
            &mut overlay,
            shape.iter().flat_map(rings),
            ShapeType::Subject,
        );
        self.add_rings(
            &mut overlay,
            without.into_iter().flat_map(rings),
            ShapeType::Clip,
        );
        MultiPolygon(self.polygons(overlay.overlay(OverlayRule::Difference, FillRule::NonZero)))
    }

    /// Returns the ground that `rings` enclose under a fill rule.
    fn filled<'a>(
        self,
        rings: impl IntoIterator<Item = &'a LineString>,
        rule: FillRule,
    ) -> MultiPolygon {
        let mut overlay = Overlay::new_custom(0, IntOverlayOptions::ogc(), Default::default());
        self.add_rings(&mut overlay, rings, ShapeType::Subject);
        MultiPolygon(self.polygons(overlay.overlay(OverlayRule::Subject, rule)))
    }

    fn add_rings<'a>(
        self,
        overlay: &mut Overlay<i32>,
        rings: impl IntoIterator<Item = &'a LineString>,
        role: ShapeType,
    ) {
        for ring in rings {
            overlay.add_contour(&self.contour(ring), role);
        }
    }

    /// Returns the faces that `lines` cut `area` into. Faces that meet have the same vertices where
    /// they do.
    pub fn slice(self, area: &[Polygon], lines: impl IntoIterator<Item = Line>) -> Vec<Polygon> {
        let options = IntOverlayOptions::keep_all_points();
        let mut overlay = StringOverlay::with_options(0, options);
        for ring in area.iter().flat_map(rings) {
            overlay.add_shape_contour(&self.contour(ring));
        }
        for line in lines {
            overlay.add_string_line([self.snap(line.start), self.snap(line.end)]);
        }

        let shapes = overlay
            .build_graph_view(FillRule::EvenOdd)
            .map(|graph| graph.extract_shapes_custom(StringRule::Slice, options));
        self.polygons(shapes.unwrap_or_default())
    }
}

/// Returns a polygon's outer ring, and then its holes.
pub fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors())
}

#[cfg(test)]
mod tests {
    use geo::{Area, Rect, Validation, line_string};

    use super::*;

    #[test]
    fn a_bow_tie_becomes_two_triangles() {
        let bow_tie = line_string![(x: 0.0, y: 0.0), (x: 10.0, y: 10.0), (x: 10.0, y: 0.0), (x: 0.0, y: 10.0)];
        let repaired = Lattice::DECIMETRES.enclosed_by([&bow_tie]);
        assert!(repaired.is_valid());
        assert_eq!((repaired.0.len(), repaired.unsigned_area()), (2, 50.0));
    }

    #[test]
    fn slicing_by_random_lines_conserves_area() {
        let square = Rect::new((0.0, 0.0), (1000.0, 1000.0)).to_polygon();
        for seed in 0..30 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut point = || (1.0 + random.f64() * 998.0, 1.0 + random.f64() * 998.0);
            let lines: Vec<_> = (0..40).map(|_| Line::new(point(), point())).collect();
            let faces = Lattice::DECIMETRES.slice(std::slice::from_ref(&square), lines);
            let area: f64 = faces.iter().map(Area::unsigned_area).sum();
            assert!((area - 1e6).abs() < 1e-3, "{seed}");
            assert_eq!(Lattice::DECIMETRES.union(&faces).0.len(), 1);
        }
    }
}
