//! The hiking map under the search.

use geo::{Euclidean, Geometry, Length, LineString, MultiLineString};
use krilla::image::Image;
use stopa_geodata::Form;
use stopa_geodata::region::Backdrop;
use stopa_planner::raster::{Grid, Raster};

use crate::canvas::{BLACK, Canvas, Pen, TextStyle, WHITE, xy};
use crate::frame::{Frame, Labels};

/// The colour of streams and shores.
pub const WATER: &str = "#2f86cf";
/// The pen for a forest or field track.
pub const TRACK: Pen = Pen::solid("#3d2f20", 0.3);
/// The pen for a footpath.
pub const PATH: Pen = Pen {
    dashes: &[1.1, 0.6],
    ..Pen::solid("#2a2119", 0.24)
};
/// The pen for an ordinary contour line.
pub const CONTOUR: Pen = Pen {
    ink: ("#a8692c", 0.75),
    width: 0.08,
    dashes: &[],
};

/// Returns the colour of a class of ground cover. It is paler than on a screen, to be read under a
/// head torch and to spare ink.
pub fn cover_colour(class: &str) -> &'static str {
    match class {
        "forest" => "#cbe6b4",
        "scrub" => "#dfeec4",
        "grass" => "#f5f8dc",
        "field" => "#fffbe8",
        "orchard" | "park" => "#e4f3cc",
        "wetland" => "#d7ede5",
        "rock" => "#e8e6e3",
        "settlement" | "works" => "#ede5de",
        "water" => "#b3daf5",
        _ => WHITE,
    }
}

/// One stroke with which some classes of line are drawn.
struct LineStyle {
    /// The names of the classes, with spaces between them.
    classes: &'static str,
    /// The denominator of the smallest scale that still shows them.
    max_scale: f64,
    pen: Pen,
}

const fn line_style(classes: &'static str, max_scale: f64, pen: Pen) -> LineStyle {
    LineStyle {
        classes,
        max_scale,
        pen,
    }
}

/// The strokes of all lines, in the order of drawing. A road has two: a dark one, and a narrower
/// pale one over it.
const LINE_STYLES: [LineStyle; 20] = [
    line_style("ditch", 20_000.0, Pen::solid(WATER, 0.14)),
    line_style("stream", 60_000.0, Pen::solid(WATER, 0.26)),
    line_style("river", f64::MAX, Pen::solid(WATER, 0.6)),
    line_style("wall fence", 15_000.0, Pen::solid("#666666", 0.12)),
    line_style(
        "hedge ride",
        15_000.0,
        Pen {
            dashes: &[0.5, 0.4],
            ..Pen::solid("#4d8a3a", 0.25)
        },
    ),
    line_style("cliff", 60_000.0, Pen::solid("#4a4038", 0.2)),
    line_style(
        "cliff",
        30_000.0,
        Pen {
            dashes: &[0.18, 0.55],
            ..Pen::solid("#4a4038", 0.9)
        },
    ),
    line_style("path", 60_000.0, PATH),
    line_style("track", 60_000.0, TRACK),
    line_style("service", 30_000.0, Pen::solid("#555555", 0.45)),
    line_style("street", 100_000.0, Pen::solid("#333333", 0.75)),
    line_style("road highway", f64::MAX, Pen::solid("#333333", 1.1)),
    line_style("service", 30_000.0, Pen::solid(WHITE, 0.25)),
    line_style("street", 100_000.0, Pen::solid(WHITE, 0.48)),
    line_style("road", f64::MAX, Pen::solid("#fff08a", 0.8)),
    line_style("highway", f64::MAX, Pen::solid("#f9b552", 0.8)),
    line_style("railway", f64::MAX, Pen::solid(BLACK, 0.6)),
    line_style(
        "railway",
        f64::MAX,
        Pen {
            dashes: &[2.0, 2.0],
            ..Pen::solid(WHITE, 0.35)
        },
    ),
    line_style("power lift", 60_000.0, Pen::solid("#333333", 0.1)),
    line_style(
        "power lift",
        60_000.0,
        Pen {
            dashes: &[0.5, 7.0],
            ..Pen::solid("#333333", 0.5)
        },
    ),
];
/// The colours of waymarked trails, by name.
const TRAIL_COLOURS: [(&str, &str); 4] = [
    ("red", "#e0301e"),
    ("blue", "#1f5fd6"),
    ("green", "#14963c"),
    ("yellow", "#e5b800"),
];

/// Returns the metres of height between two contour lines at the frame's scale.
pub fn contour_interval(frame: &Frame) -> i32 {
    match frame.scale {
        ..=15_000.0 => 10,
        ..=60_000.0 => 20,
        _ => 100,
    }
}

/// The contour lines of one height, on the page.
struct Contour {
    height: i32,
    /// Whether these are index contours: every fifth, drawn thicker and labelled.
    is_index: bool,
    lines: Vec<LineString>,
}

/// The base map of one frame.
pub struct Topography<'a> {
    frame: &'a Frame,
    backdrop: &'a Backdrop,
    contours: Vec<Contour>,
}

impl<'a> Topography<'a> {
    /// Traces the contour lines for the frame.
    pub fn new(frame: &'a Frame, backdrop: &'a Backdrop) -> Self {
        let interval = contour_interval(frame);
        let traced = backdrop
            .contours(frame.ground(), 0.9 * frame.metres_per_mm(), interval)
            .into_iter();
        let contours = traced.map(|(height, lines)| Contour {
            height,
            is_index: height % (5 * interval) == 0,
            lines: frame.lines(&MultiLineString(lines).into()),
        });
        Self {
            frame,
            backdrop,
            contours: contours.collect(),
        }
    }

    /// Returns the lines on the page of the features of this form that are above ground.
    /// `is_wanted` picks them by class and detail.
    fn lines(&self, form: Form, is_wanted: impl Fn(&str, Option<&str>) -> bool) -> Vec<LineString> {
        self.backdrop
            .features
            .iter()
            .filter(|feature| feature.form == form && !feature.is_underground)
            .filter(|feature| is_wanted(&feature.class, feature.detail.as_deref()))
            .flat_map(|feature| self.frame.lines(&feature.geometry))
            .collect()
    }

    /// Draws the cover and the relief, which the search's fills go over.
    pub fn draw_ground(&self, canvas: &mut Canvas) {
        let features = self.backdrop.features.iter();
        for area in features.filter(|feature| feature.form == Form::Cover) {
            let rings = self.frame.lines(&area.geometry);
            canvas.fill(&rings, (cover_colour(&area.class), 1.0));
            match area.class.as_str() {
                "water" => canvas.stroke(&rings, Pen::solid(WATER, 0.15)),
                "forest" | "scrub" if self.frame.scale <= 30_000.0 => {
                    canvas.stroke(&rings, Pen::solid("#7fb366", 0.1))
                }
                _ => {}
            }
        }
        self.draw_shade(canvas);
        for contour in &self.contours {
            let width = if contour.is_index { 0.2 } else { CONTOUR.width };
            canvas.stroke(&contour.lines, Pen { width, ..CONTOUR });
        }
    }

    /// Draws the hills' shade, lit from the north-west.
    fn draw_shade(&self, canvas: &mut Canvas) {
        let grid = Grid::covering(self.frame.ground(), 0.5 * self.frame.metres_per_mm());
        let heights = &self.backdrop.elevation;
        let towards_light = xy(-1.0, 1.0) * grid.cell_width.max(heights.grid.cell_width);
        let shade = Raster::from_fn(grid, |point| {
            let lit_side = heights.bilinear(point + towards_light);
            let far_side = heights.bilinear(point - towards_light);
            let rise = f64::from(lit_side - far_side) / (2.8 * towards_light.y);
            [50, 60, 75, (rise * 70.0).clamp(0.0, 48.0) as u8]
        });
        let image = Image::from_rgba8(shade.values.concat(), grid.cols as u32, grid.rows as u32);
        let bounds = grid.bounds();
        canvas.image(
            image,
            geo::Rect::new(
                self.frame.place(bounds.min()),
                self.frame.place(bounds.max()),
            ),
        );
    }

    /// Draws buildings and lines. They go over the sectors' borders, so that one sees what a border
    /// follows.
    pub fn draw_details(&self, canvas: &mut Canvas) {
        let scale = self.frame.scale;
        let width_factor = if scale > 15_000.0 { 0.72 } else { 1.0 };
        if scale <= 60_000.0 {
            let features = self.backdrop.features.iter();
            for building in features.filter(|feature| feature.form == Form::Building) {
                canvas.fill(&self.frame.lines(&building.geometry), ("#5e5650", 1.0));
            }
            for (name, colour) in TRAIL_COLOURS {
                let beside: Vec<_> = self
                    .lines(Form::Trail, |_, detail| detail == Some(name))
                    .iter()
                    .map(|line| geo::Translate::translate(line, 0.45, 0.45))
                    .collect();
                canvas.stroke(&beside, Pen::solid(colour, 0.3 * width_factor));
            }
        }

        for style in LINE_STYLES
            .into_iter()
            .filter(|style| scale <= style.max_scale)
        {
            let lines = self.lines(Form::Line, |class, _| {
                style.classes.split(' ').any(|listed| listed == class)
            });
            let width = style.pen.width * width_factor;
            canvas.stroke(&lines, Pen { width, ..style.pen });
        }
    }

    /// Adds the names of places and ways, and the contours' heights, where there is room.
    pub fn add_labels(&self, canvas: &Canvas, labels: &mut Labels) {
        self.label_places(canvas, labels);
        if self.frame.scale <= 15_000.0 {
            self.label_ways(canvas, labels);
        }
        self.label_contours(canvas, labels);
    }

    fn label_places(&self, canvas: &Canvas, labels: &mut Labels) {
        let is_detailed = self.frame.scale <= 30_000.0;
        let features = self.backdrop.features.iter();
        for feature in features.filter(|feature| feature.form == Form::Label) {
            let (Geometry::Point(point), Some(name)) = (&feature.geometry, &feature.name) else {
                continue;
            };
            let height = feature
                .detail
                .as_ref()
                .map(|height| format!(" {height}"))
                .unwrap_or_default();
            let (sign, text, style) = match feature.class.as_str() {
                "town" => ("", name.clone(), TextStyle::bold(4.0)),
                "village" => ("", name.clone(), TextStyle::bold(3.4)),
                "peak" => ("▲", format!("{name}{height}"), TextStyle::regular(2.6)),
                _ if !is_detailed => continue,
                "hut" => ("⌂", name.clone(), TextStyle::regular(2.4)),
                "landmark" => ("•", name.clone(), TextStyle::regular(2.2)),
                "lake" => (
                    "",
                    name.clone(),
                    TextStyle::regular(2.4).coloured("#1d63a3"),
                ),
                _ => (
                    "",
                    name.clone(),
                    TextStyle::regular(2.4).coloured("#333333"),
                ),
            };
            let place = self.frame.place(point.0);
            if sign.is_empty() || labels.place(canvas, place, 0.0, sign, style) {
                labels.place_near(canvas, place, &text, style);
            }
        }
    }

    /// Labels ways and waters along their lines, each name once.
    fn label_ways(&self, canvas: &Canvas, labels: &mut Labels) {
        let mut named = std::collections::HashSet::new();
        let features = self.backdrop.features.iter();
        for way in features.filter(|way| way.form == Form::Line && !way.is_underground) {
            let Some(name) = way.name.as_ref().filter(|name| !named.contains(name)) else {
                continue;
            };
            let style = TextStyle {
                colour: if matches!(way.class.as_str(), "river" | "stream") {
                    "#1d63a3"
                } else {
                    "#333333"
                },
                ..TextStyle::regular(2.0)
            };
            let lines = self.frame.lines(&way.geometry);
            let is_placed = lines
                .iter()
                .any(|line| labels.place_along(canvas, line, name, style));
            if is_placed {
                named.insert(name);
            }
        }
    }

    fn label_contours(&self, canvas: &Canvas, labels: &mut Labels) {
        let style = TextStyle::regular(2.0).coloured("#8a5420");
        for contour in self.contours.iter().filter(|contour| contour.is_index) {
            for line in &contour.lines {
                if Euclidean.length(line) > 40.0 {
                    labels.place_along(canvas, line, &contour.height.to_string(), style);
                }
            }
        }
    }
}
