//! A piece of the ground, in a rectangle on the page, at an exact scale.

use geo::{BoundingRect, Coord, Geometry, Intersects, LineString, MapCoords, Rect, Simplify};
use stopa_planner::lattice::rings;
use stopa_planner::raster::{grown, square_around};

use crate::canvas::{BLACK, Canvas, Pen, TextStyle, outline, xy};

/// How near to a frame's edge the last sighting counts as cut by it.
const EDGE_MM: f64 = 8.0;
const GRID: Pen = Pen {
    ink: ("#0a4a9c", 0.75),
    width: 0.14,
    dashes: &[],
};

/// The rectangle of a page that a map fills, and the ground that it shows.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The rectangle on the page, in millimetres.
    pub paper: Rect,
    /// The point of the ground that is in the middle, in metres.
    pub centre: Coord,
    /// The scale's denominator.
    pub scale: f64,
}

/// Returns the box around `points`, unless there are none.
pub fn bounds(points: impl IntoIterator<Item = Coord>) -> Option<Rect> {
    LineString::from_iter(points).bounding_rect()
}

impl Frame {
    /// The largest scale of a map that is fitted to some work. Its surroundings help in getting
    /// there.
    pub const CLOSE_SCALE: f64 = 5000.0;

    /// Makes a frame at the largest round scale that shows all of `ground`.
    pub fn fitting(paper: Rect, ground: Rect) -> Self {
        let across = ground.width() / (paper.width() - 8.0);
        let down = ground.height() / (paper.height() - 8.0);
        let needed = 1000.0 * across.max(down);
        let step = if needed < 10_000.0 { 1000.0 } else { 2500.0 };
        Self {
            paper,
            centre: ground.center(),
            scale: ((needed / step).ceil() * step).max(2000.0),
        }
    }

    /// Like [`Self::fitting`], but at no larger a scale than `min_scale`. If an edge would cut
    /// `sighting`, the frame takes it in.
    pub fn fitting_whole(paper: Rect, ground: Rect, min_scale: f64, sighting: Coord) -> Self {
        let fit = |ground| {
            let frame = Self::fitting(paper, ground);
            Self {
                scale: frame.scale.max(min_scale),
                ..frame
            }
        };
        let frame = fit(ground);
        if !frame.has_edge_near(sighting, EDGE_MM) {
            return frame;
        }
        let around = square_around(sighting, EDGE_MM * frame.metres_per_mm());
        fit(bounds([ground.min(), ground.max(), around.min(), around.max()]).unwrap_or(ground))
    }

    /// Returns whether an edge runs within `distance` millimetres of a point of the ground.
    pub fn has_edge_near(&self, point: Coord, distance: f64) -> bool {
        let place = self.place(point);
        grown(self.paper, distance).intersects(&place)
            && !grown(self.paper, -distance).intersects(&place)
    }

    /// Returns the frame moved just enough to take in `sighting`, if an edge cuts it.
    pub fn moved_to_spare(self, sighting: Coord) -> Self {
        if !self.has_edge_near(sighting, EDGE_MM) {
            return self;
        }
        let inner = grown(self.ground(), -EDGE_MM * self.metres_per_mm());
        let nearest = xy(
            sighting.x.clamp(inner.min().x, inner.max().x),
            sighting.y.clamp(inner.min().y, inner.max().y),
        );
        Self {
            centre: self.centre + (sighting - nearest),
            ..self
        }
    }

    /// Returns the metres of ground in a millimetre of paper.
    pub fn metres_per_mm(&self) -> f64 {
        self.scale / 1000.0
    }

    /// Returns the ground that the frame shows.
    pub fn ground(&self) -> Rect {
        let half = xy(self.paper.width(), self.paper.height()) * self.metres_per_mm() / 2.0;
        Rect::new(self.centre - half, self.centre + half)
    }

    /// Returns where a point of the ground lies on the page.
    pub fn place(&self, ground: Coord) -> Coord {
        let offset = (ground - self.centre) / self.metres_per_mm();
        self.paper.center() + xy(offset.x, -offset.y)
    }

    /// Returns where a point feature lies on the page, if it is within the frame.
    pub fn point(&self, shape: &Geometry) -> Option<Coord> {
        let Geometry::Point(point) = shape else {
            return None;
        };
        Some(self.place(point.0)).filter(|place| self.paper.intersects(place))
    }

    /// Returns the factor by which lines are thinner at a small scale.
    pub fn line_factor(&self) -> f32 {
        if self.scale > 15_000.0 { 0.72 } else { 1.0 }
    }

    /// Returns the lines or rings of a shape on the page, without what lies well outside or is too
    /// fine to print.
    pub fn lines(&self, shape: &Geometry) -> Vec<LineString> {
        let window = grown(self.ground(), 5.0 * self.metres_per_mm());
        let lines = match stopa_geodata::clip(shape, window) {
            Some(Geometry::MultiLineString(lines)) => lines.0,
            Some(Geometry::MultiPolygon(area)) => area.iter().flat_map(rings).cloned().collect(),
            _ => Vec::new(),
        };
        lines
            .iter()
            .map(|line| line.map_coords(|point| self.place(point)).simplify(0.03))
            .collect()
    }

    /// Draws the UTM grid and the frame's border, with each line's full coordinate in the margin.
    pub fn draw_grid(&self, canvas: &mut Canvas) {
        let spacings = [100.0, 200.0, 1000.0, 2000.0, 5000.0];
        let spacing = spacings
            .into_iter()
            .find(|metres| metres / self.metres_per_mm() >= 25.0)
            .unwrap_or(10_000.0);
        let ground = self.ground();
        let min = self.paper.min();
        let max = self.paper.max();
        let steps = |from: f64, to: f64| {
            ((from / spacing).ceil() as i64..=(to / spacing).floor() as i64)
                .map(|step| step as f64 * spacing)
        };
        let style = TextStyle::regular(2.4).coloured(GRID.ink.0);
        for easting in steps(ground.min().x, ground.max().x) {
            let x = self.place(xy(easting, 0.0)).x;
            canvas.line(xy(x, min.y), xy(x, max.y), GRID);
            for y in [min.y - 1.8, max.y + 1.8] {
                canvas.label(xy(x, y), 0.0, &easting.to_string(), style);
            }
        }
        for northing in steps(ground.min().y, ground.max().y) {
            let y = self.place(xy(0.0, northing)).y;
            canvas.line(xy(min.x, y), xy(max.x, y), GRID);
            for x in [min.x - 1.8, max.x + 1.8] {
                canvas.label(xy(x, y), -90.0, &northing.to_string(), style);
            }
        }
        canvas.stroke([&outline(self.paper)], Pen::solid(BLACK, 0.25));
    }
}
