//! Finds room on a map for its texts and signs.

use geo::{Contains, Coord, Euclidean, InterpolateLine, Intersects, Length, LineString, Rect};
use stopa_planner::raster::grown;

use crate::canvas::{Canvas, TextStyle, xy};
use crate::frame::Frame;

/// The least space between two labels, or a label and a sign.
const GAP_MM: f64 = 0.35;
/// Where a label is tried around its point, in multiples of its font's size.
const SHIFTS: [(f64, f64); 11] = [
    (0.0, 0.0),
    (0.0, -1.1),
    (0.0, 1.1),
    (-1.5, 0.0),
    (1.5, 0.0),
    (-1.5, -1.1),
    (1.5, 1.1),
    (1.5, -1.1),
    (-1.5, 1.1),
    (0.0, -2.2),
    (0.0, 2.2),
];

/// A text that has got its place on the map.
struct Label {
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
    /// The boxes of the labels and the signs so far.
    taken: Vec<Rect>,
    /// The boxes of signs that are yet to come, which [`Self::place_near`] spares if it can.
    spared: Vec<Rect>,
}

/// Returns the box around a text of `width` that is turned by `degrees`.
fn text_box(centre: Coord, degrees: f64, width: f64, style: TextStyle) -> Rect {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let across = width * cos.abs() + style.size * sin.abs();
    let down = width * sin.abs() + style.size * cos.abs();
    let half = xy(across, down) / 2.0;
    Rect::new(centre - half, centre + half)
}

/// Whether `area` comes too near to any of `others`.
fn crowds(area: Rect, others: &[Rect]) -> bool {
    let padded = grown(area, GAP_MM);
    others.iter().any(|other| other.intersects(&padded))
}

impl Labels {
    pub fn new(frame: &Frame) -> Self {
        Self {
            paper: frame.paper,
            placed: Vec::new(),
            taken: Vec::new(),
            spared: Vec::new(),
        }
    }

    /// Keeps all later labels out of `area`, whatever is there already.
    pub fn block(&mut self, area: Rect) {
        self.taken.push(area);
    }

    /// Asks the labels that can move to keep out of `area`.
    pub fn spare(&mut self, area: Rect) {
        self.spared.push(area);
    }

    /// Takes `area` if it is free and inside the frame, and returns whether it was.
    pub fn reserve(&mut self, area: Rect) -> bool {
        let is_free = self.paper.contains(&area) && !crowds(area, &self.taken);
        if is_free {
            self.taken.push(area);
        }
        is_free
    }

    /// Whether the map has this text already.
    pub fn has(&self, text: &str) -> bool {
        self.placed.iter().any(|label| label.text == text)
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
        let fits = self.reserve(text_box(centre, degrees, canvas.width(text, style), style));
        if fits {
            self.placed.push(Label {
                centre,
                degrees,
                text: text.to_owned(),
                style,
            });
        }
        fits
    }

    /// Places a label at `centre` or a little off it, and returns whether there was room.
    pub fn place_near(
        &mut self,
        canvas: &Canvas,
        centre: Coord,
        text: &str,
        style: TextStyle,
    ) -> bool {
        let width = canvas.width(text, style);
        let mut points = SHIFTS.map(|(x, y)| centre + xy(x, y) * style.size);
        points.sort_by_key(|&point| crowds(text_box(point, 0.0, width, style), &self.spared));
        self.place_at_first_free(canvas, points, text, style)
    }

    /// Like [`Self::place_near`], for the name of something large, which may stand farther off.
    pub fn place_around(
        &mut self,
        canvas: &Canvas,
        centre: Coord,
        text: &str,
        style: TextStyle,
    ) -> bool {
        let steps = || (-8..=8).map(|step| f64::from(step) * style.size / 2.0);
        let mut shifts: Vec<_> = steps()
            .flat_map(|x| steps().map(move |y| xy(x, y)))
            .collect();
        shifts.sort_by(|a, b| a.x.hypot(a.y).total_cmp(&b.x.hypot(b.y)));
        let points = shifts.into_iter().map(|shift| centre + shift);
        self.place_near(canvas, centre, text, style)
            || self.place_at_first_free(canvas, points, text, style)
    }

    /// Places a label next to the box of its sign, and returns whether there was room.
    pub fn place_beside(
        &mut self,
        canvas: &Canvas,
        sign: Rect,
        text: &str,
        style: TextStyle,
    ) -> bool {
        let gap = 1.2 * GAP_MM;
        let across = (sign.width() + canvas.width(text, style)) / 2.0 + gap;
        let down = (sign.height() + style.size) / 2.0 + gap;
        let shifts = [
            xy(across, 0.0),
            xy(0.0, -down),
            xy(0.0, down),
            xy(-across, 0.0),
            xy(across, -down),
            xy(-across, down),
        ];
        let points = shifts.map(|shift| sign.center() + shift);
        self.place_at_first_free(canvas, points, text, style)
    }

    /// Places a label at the first of `points` that has room, and returns whether any had.
    pub fn place_at_first_free(
        &mut self,
        canvas: &Canvas,
        points: impl IntoIterator<Item = Coord>,
        text: &str,
        style: TextStyle,
    ) -> bool {
        let mut points = points.into_iter();
        points.any(|point| self.place(canvas, point, 0.0, text, style))
    }

    /// Places a label upright along a straight part of `line`, as near to its middle as there is
    /// room. Returns whether there was any.
    pub fn place_along(
        &mut self,
        canvas: &Canvas,
        line: &LineString,
        text: &str,
        style: TextStyle,
    ) -> bool {
        let length = Euclidean.length(line);
        let half = canvas.width(text, style) / 2.0;
        if length <= 2.5 * half {
            return false;
        }
        [0.5, 0.35, 0.65, 0.2, 0.8].into_iter().any(|share| {
            let [from, to] = [-half, half]
                .map(|shift| Euclidean.point_at_distance_from_start(line, length * share + shift));
            let Some((from, to)) = from.zip(to) else {
                return false;
            };
            let chord = to.0 - from.0;
            let is_straight_enough = chord.x.hypot(chord.y) > 1.8 * half;
            let centre = (from.0 + to.0) / 2.0;
            let degrees = (chord.y / chord.x).atan().to_degrees();
            is_straight_enough && self.place(canvas, centre, degrees, text, style)
        })
    }

    /// Draws all labels, with those placed first on top.
    pub fn draw(self, canvas: &mut Canvas) {
        for label in self.placed.iter().rev() {
            canvas.label(label.centre, label.degrees, &label.text, label.style);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::Document;

    #[test]
    fn labels_crowded_on_one_point_keep_off_each_other_a_sign_and_the_frame() {
        let frame = Frame {
            paper: Rect::new(xy(0.0, 0.0), xy(40.0, 40.0)),
            centre: xy(0.0, 0.0),
            scale: 10_000.0,
        };
        let sign = Rect::new(xy(29.0, 19.0), xy(31.0, 21.0));
        let style = TextStyle::regular(3.0);
        let mut labels = Labels::new(&frame);
        labels.block(sign);
        let mut boxes = vec![sign];
        Document::new().unwrap().page(xy(40.0, 40.0), |canvas| {
            for _ in 0..10 {
                labels.place_beside(canvas, sign, "Studánka", style);
                labels.place_near(canvas, sign.center(), "Studánka", style);
            }
            let width = canvas.width("Studánka", style);
            let placed = labels.placed.iter();
            boxes.extend(placed.map(|label| text_box(label.centre, 0.0, width, style)));
        });

        assert!((4..20).contains(&boxes.len()), "{boxes:?}");
        for (index, area) in boxes.iter().enumerate() {
            assert!(frame.paper.contains(area));
            assert!(!boxes[..index].iter().any(|other| other.intersects(area)));
        }
    }
}
