//! A piece of the ground, in a rectangle on the page, at an exact scale.

use geo::{Coord, Geometry, Intersects, LineString, MapCoords, Rect, Simplify};
use stopa_planner::lattice::rings;
use stopa_planner::raster::grown;

use crate::canvas::{BLACK, Canvas, Pen, TextStyle, outline, xy};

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

impl Frame {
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

/// A text that has got its place on the map.
struct Label {
    /// The box that other labels must keep out of.
    area: Rect,
    centre: Coord,
    degrees: f64,
    text: String,
    style: TextStyle,
}

/// The labels of one map, which are kept inside the frame and off each other. Those placed first
/// win.
pub struct Labels {
    paper: Rect,
    placed: Vec<Label>,
}

impl Labels {
    pub fn new(frame: &Frame) -> Self {
        Self {
            paper: frame.paper,
            placed: Vec::new(),
        }
    }

    /// Places a label at `centre`, and returns whether there was room.
    pub fn place(
        &mut self,
        canvas: &Canvas,
        centre: Coord,
        degrees: f64,
        text: &str,
        style: TextStyle,
    ) -> bool {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let width = canvas.width(text, style);
        let half = xy(
            width * cos.abs() + style.size * sin.abs(),
            width * sin.abs() + style.size * cos.abs(),
        ) / 2.0;
        let area = Rect::new(centre - half, centre + half);
        let fits = geo::Contains::contains(&self.paper, &area)
            && !self.placed.iter().any(|other| other.area.intersects(&area));
        if fits {
            self.placed.push(Label {
                area,
                centre,
                degrees,
                text: text.to_owned(),
                style,
            });
        }
        fits
    }

    /// Places a label at `centre` or a little beside it, and returns whether there was room.
    pub fn place_near(
        &mut self,
        canvas: &Canvas,
        centre: Coord,
        text: &str,
        style: TextStyle,
    ) -> bool {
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
            .any(|(x, y)| self.place(canvas, centre + xy(x, y) * style.size, 0.0, text, style))
    }

    /// Places a label at the first of `points` that has room, if any has.
    pub fn place_at_first_free<'a>(
        &mut self,
        canvas: &Canvas,
        points: impl IntoIterator<Item = &'a Coord>,
        text: &str,
        style: TextStyle,
    ) {
        for &point in points {
            if self.place(canvas, point, 0.0, text, style) {
                return;
            }
        }
    }

    /// Places a label upright along the middle of `line`, and returns whether there was room.
    pub fn place_along(
        &mut self,
        canvas: &Canvas,
        line: &LineString,
        text: &str,
        style: TextStyle,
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
        let is_straight_enough = chord.x.hypot(chord.y) > 1.8 * half;
        let centre = (from.0 + to.0) / 2.0;
        let degrees = (chord.y / chord.x).atan().to_degrees();
        is_straight_enough && self.place(canvas, centre, degrees, text, style)
    }

    /// Draws all labels, with those placed first on top.
    pub fn draw(self, canvas: &mut Canvas) {
        for label in self.placed.iter().rev() {
            canvas.label(label.centre, label.degrees, &label.text, label.style);
        }
    }
}
