//! A piece of the ground, in a rectangle on the page, at an exact scale.

use geo::{Coord, Geometry, Intersects, LineString, MapCoords, Rect, Simplify};
use stopa_planner::lattice::rings;
use stopa_planner::raster::grown;

use crate::canvas::{BLACK, Canvas, Pen, Type, at, outline};

const GRID: Pen = Pen {
    ink: ("#0a4a9c", 0.75),
    width: 0.14,
    dashes: &[],
};

#[derive(Clone, Copy)]
pub struct Frame {
    pub paper: Rect,
    pub centre: Coord,
    /// The scale's denominator.
    pub scale: f64,
}

impl Frame {
    /// At the largest round scale that shows all of `ground`.
    pub fn fitting(paper: Rect, ground: Rect) -> Self {
        let needed = 1000.0
            * (ground.width() / (paper.width() - 8.0))
                .max(ground.height() / (paper.height() - 8.0));
        let step = if needed < 10_000.0 { 1000.0 } else { 2500.0 };
        Self {
            paper,
            centre: ground.center(),
            scale: ((needed / step).ceil() * step).max(2000.0),
        }
    }

    pub fn metres_per_mm(&self) -> f64 {
        self.scale / 1000.0
    }

    pub fn ground(&self) -> Rect {
        let half = at(self.paper.width(), self.paper.height()) * self.metres_per_mm() / 2.0;
        Rect::new(self.centre - half, self.centre + half)
    }

    pub fn place(&self, ground: Coord) -> Coord {
        let offset = (ground - self.centre) / self.metres_per_mm();
        self.paper.center() + at(offset.x, -offset.y)
    }

    /// The lines or rings of a shape on the page, without what lies well outside or is too fine to print.
    pub fn lines(&self, shape: &Geometry) -> Vec<LineString> {
        let lines =
            match stopa_geodata::clip(shape, grown(self.ground(), 5.0 * self.metres_per_mm())) {
                Some(Geometry::MultiLineString(lines)) => lines.0,
                Some(Geometry::MultiPolygon(area)) => {
                    area.iter().flat_map(rings).cloned().collect()
                }
                _ => Vec::new(),
            };
        lines
            .iter()
            .map(|line| line.map_coords(|point| self.place(point)).simplify(0.03))
            .collect()
    }

    /// The UTM grid, with each line's full coordinate in the margin.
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
        let style = Type {
            colour: GRID.ink.0,
            ..Type::regular(2.4)
        };
        for easting in steps(ground.min().x, ground.max().x) {
            let x = self.place(at(easting, 0.0)).x;
            canvas.line(at(x, min.y), at(x, max.y), GRID);
            [min.y - 1.8, max.y + 1.8]
                .into_iter()
                .for_each(|y| canvas.label(at(x, y), 0.0, &easting.to_string(), style));
        }
        for northing in steps(ground.min().y, ground.max().y) {
            let y = self.place(at(0.0, northing)).y;
            canvas.line(at(min.x, y), at(max.x, y), GRID);
            [min.x - 1.8, max.x + 1.8]
                .into_iter()
                .for_each(|x| canvas.label(at(x, y), -90.0, &northing.to_string(), style));
        }
        canvas.stroke([&outline(self.paper)], Pen::solid(BLACK, 0.25));
    }
}

/// Keeps labels inside the frame and off each other. Those placed first win.
pub struct Labels {
    paper: Rect,
    placed: Vec<(Rect, Coord, f64, String, Type)>,
}

impl Labels {
    pub fn new(frame: &Frame) -> Self {
        Self {
            paper: frame.paper,
            placed: Vec::new(),
        }
    }

    /// Whether there was room.
    pub fn place(
        &mut self,
        canvas: &Canvas,
        centre: Coord,
        degrees: f64,
        text: &str,
        style: Type,
    ) -> bool {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let width = canvas.width(text, style);
        let half = at(
            width * cos.abs() + style.size * sin.abs(),
            width * sin.abs() + style.size * cos.abs(),
        ) / 2.0;
        let area = Rect::new(centre - half, centre + half);
        let fits = geo::Contains::contains(&self.paper, &area)
            && !self
                .placed
                .iter()
                .any(|(other, ..)| other.intersects(&area));
        if fits {
            self.placed
                .push((area, centre, degrees, text.to_owned(), style));
        }
        fits
    }

    /// At `centre` or as near to it as there is room.
    pub fn place_near(&mut self, canvas: &Canvas, centre: Coord, text: &str, style: Type) -> bool {
        let shifts = [
            (0.0, 0.0),
            (0.0, -1.1),
            (0.0, 1.1),
            (-1.5, 0.0),
            (1.5, 0.0),
            (0.0, -2.2),
            (0.0, 2.2),
        ];
        shifts
            .into_iter()
            .any(|(x, y)| self.place(canvas, centre + at(x, y) * style.size, 0.0, text, style))
    }

    /// Along the middle of `line`, upright.
    pub fn place_along(
        &mut self,
        canvas: &Canvas,
        line: &LineString,
        text: &str,
        style: Type,
    ) -> bool {
        use geo::{Euclidean, InterpolateLine, Length};
        let length = Euclidean.length(line);
        let half = canvas.width(text, style) / 2.0;
        let [from, to] = [-half, half]
            .map(|shift| Euclidean.point_at_distance_from_start(line, length / 2.0 + shift));
        let Some((from, to)) = from.zip(to).filter(|_| length > 2.5 * half) else {
            return false;
        };
        let chord = to.0 - from.0;
        chord.x.hypot(chord.y) > 1.8 * half
            && self.place(
                canvas,
                (from.0 + to.0) / 2.0,
                (chord.y / chord.x).atan().to_degrees(),
                text,
                style,
            )
    }

    pub fn draw(self, canvas: &mut Canvas) {
        self.placed
            .into_iter()
            .rev()
            .for_each(|(_, centre, degrees, text, style)| {
                canvas.label(centre, degrees, &text, style)
            });
    }
}
