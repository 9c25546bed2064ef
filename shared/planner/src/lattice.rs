//! Exact polygon operations, on coordinates rounded to a lattice. Their results are always valid.

use geo::{Coord, Line, LineString, MultiPolygon, Polygon, coord};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use i_overlay::string::overlay::StringOverlay;
use i_overlay::string::rule::StringRule;

#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    per_unit: f64,
    origin: Coord,
}

impl Lattice {
    pub const DECIMETRES: Self = Self {
        per_unit: 10.0,
        origin: coord! { x: 0.0, y: 0.0 },
    };

    /// Seven decimals of a degree, about a centimetre, for shapes within 50° of `near`.
    pub fn degrees(near: Coord) -> Self {
        Self {
            per_unit: 1e7,
            origin: coord! { x: (near.x * 1e7).round(), y: (near.y * 1e7).round() },
        }
    }

    pub fn key(self, point: Coord) -> (i32, i32) {
        // The overlay's products overflow beyond this range.
        let whole = |value: f64| value.round().clamp(-5e8, 5e8) as i32;
        (
            whole(point.x * self.per_unit - self.origin.x),
            whole(point.y * self.per_unit - self.origin.y),
        )
    }

    fn snap(self, point: Coord) -> IntPoint {
        let (x, y) = self.key(point);
        IntPoint::new(x, y)
    }

    fn contour(self, ring: &LineString) -> Vec<IntPoint> {
        let open = &ring.0[..ring.0.len().saturating_sub(usize::from(ring.is_closed()))];
        open.iter().map(|&point| self.snap(point)).collect()
    }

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

    /// The ground inside an odd number of `rings`. They may cross, touch and run either way round.
    pub fn enclosed_by<'a>(self, rings: impl IntoIterator<Item = &'a LineString>) -> MultiPolygon {
        self.filled(rings, FillRule::EvenOdd)
    }

    /// The union of polygons that all run the same way round, as those made here do.
    pub fn union<'a>(self, polygons: impl IntoIterator<Item = &'a Polygon>) -> MultiPolygon {
        self.filled(polygons.into_iter().flat_map(rings), FillRule::NonZero)
    }

    /// For faces that must go on having the same vertices as their neighbours.
    pub fn union_keeping_vertices<'a>(
        self,
        polygons: impl IntoIterator<Item = &'a Polygon>,
    ) -> Vec<Polygon> {
        let mut overlay =
            Overlay::new_custom(0, IntOverlayOptions::keep_all_points(), Default::default());
        self.add(
            &mut overlay,
            polygons.into_iter().flat_map(rings),
            ShapeType::Subject,
        );
        self.polygons(overlay.overlay(OverlayRule::Subject, FillRule::NonZero))
    }

    pub fn difference<'a>(
        self,
        shape: &MultiPolygon,
        without: impl IntoIterator<Item = &'a Polygon>,
    ) -> MultiPolygon {
        let mut overlay = Overlay::new_custom(0, IntOverlayOptions::ogc(), Default::default());
        self.add(
            &mut overlay,
            shape.iter().flat_map(rings),
            ShapeType::Subject,
        );
        self.add(
            &mut overlay,
            without.into_iter().flat_map(rings),
            ShapeType::Clip,
        );
        MultiPolygon(self.polygons(overlay.overlay(OverlayRule::Difference, FillRule::NonZero)))
    }

    fn filled<'a>(
        self,
        rings: impl IntoIterator<Item = &'a LineString>,
        rule: FillRule,
    ) -> MultiPolygon {
        let mut overlay = Overlay::new_custom(0, IntOverlayOptions::ogc(), Default::default());
        self.add(&mut overlay, rings, ShapeType::Subject);
        MultiPolygon(self.polygons(overlay.overlay(OverlayRule::Subject, rule)))
    }

    fn add<'a>(
        self,
        overlay: &mut Overlay<i32>,
        rings: impl IntoIterator<Item = &'a LineString>,
        role: ShapeType,
    ) {
        rings
            .into_iter()
            .for_each(|ring| overlay.add_contour(&self.contour(ring), role));
    }

    /// The faces that `lines` cut `area` into. Faces that meet have the same vertices where they do.
    pub fn slice(self, area: &[Polygon], lines: impl IntoIterator<Item = Line>) -> Vec<Polygon> {
        let options = IntOverlayOptions::keep_all_points();
        let mut overlay = StringOverlay::with_options(0, options);
        for ring in area.iter().flat_map(rings) {
            overlay.add_shape_contour(&self.contour(ring));
        }
        for line in lines {
            overlay.add_string_line([self.snap(line.start), self.snap(line.end)]);
        }
        let graph = overlay.build_graph_view(FillRule::EvenOdd);
        self.polygons(
            graph
                .map(|graph| graph.extract_shapes_custom(StringRule::Slice, options))
                .unwrap_or_default(),
        )
    }
}

/// The outer ring, then the holes.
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
            assert!(
                (faces.iter().map(Area::unsigned_area).sum::<f64>() - 1e6).abs() < 1e-3,
                "{seed}"
            );
            assert_eq!(Lattice::DECIMETRES.union(&faces).0.len(), 1);
        }
    }
}
