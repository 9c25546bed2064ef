//! The hiking map under the search.

use geo::{LineString, MultiLineString};
use krilla::image::Image;
use stopa_geodata::Form;
use stopa_geodata::region::{Backdrop, MapFeature};
use stopa_planner::raster::{Grid, Raster};

use crate::canvas::{BLACK, Canvas, Pen, WHITE, xy};
use crate::frame::Frame;
use crate::trails;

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
/// head torch and to spare ink. Where it `is_muted`, the land is grey, and so cannot change the
/// colours of a theme's fill.
pub fn cover_colour(class: &str, is_muted: bool) -> &'static str {
    match class {
        "water" => "#b3daf5",
        // Any darker, and a forest would pass for the next zone in.
        "forest" if is_muted => "#f6f6f6",
        _ if is_muted => WHITE,
        "forest" => "#cbe6b4",
        "scrub" => "#dfeec4",
        "grass" => "#f5f8dc",
        "field" => "#fffbe8",
        "orchard" | "park" => "#e4f3cc",
        "wetland" => "#d7ede5",
        "rock" => "#e8e6e3",
        "settlement" | "works" => "#ede5de",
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
/// Returns the metres of height between two contour lines at the frame's scale.
pub fn contour_interval(frame: &Frame) -> i32 {
    match frame.scale {
        ..=15_000.0 => 10,
        ..=60_000.0 => 20,
        _ => 100,
    }
}

/// The contour lines of one height, on the page.
pub struct Contour {
    pub height: i32,
    /// Whether these are index contours: every fifth, drawn thicker and labelled.
    pub is_index: bool,
    pub lines: Vec<LineString>,
}

/// The base map of one frame.
pub struct Topography<'a> {
    pub frame: &'a Frame,
    backdrop: &'a Backdrop,
    pub contours: Vec<Contour>,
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

    /// Returns the features of one form, in the order of drawing.
    pub fn features(&self, form: Form) -> impl Iterator<Item = &'a MapFeature> + use<'a> {
        let features = self.backdrop.features.iter();
        features.filter(move |feature| feature.form == form)
    }

    /// Draws the ground's cover, which a theme's fill goes over.
    pub fn draw_cover(&self, canvas: &mut Canvas, is_muted: bool) {
        for area in self.features(Form::Cover) {
            let rings = self.frame.lines(&area.geometry);
            canvas.fill(&rings, (cover_colour(&area.class, is_muted), 1.0));
        }
        self.draw_shade(canvas, if is_muted { 0.4 } else { 1.0 });
    }

    /// Draws the contours, the shores and the forests' edges. They go over a theme's fill and the
    /// sectors' borders.
    pub fn draw_relief(&self, canvas: &mut Canvas) {
        for contour in &self.contours {
            let width = if contour.is_index { 0.2 } else { CONTOUR.width };
            canvas.stroke(&contour.lines, Pen { width, ..CONTOUR });
        }
        for area in self.features(Form::Cover) {
            let pen = match area.class.as_str() {
                "water" => Pen::solid(WATER, 0.15),
                "forest" | "scrub" if self.frame.scale <= 30_000.0 => Pen::solid("#7fb366", 0.1),
                _ => continue,
            };
            canvas.stroke(&self.frame.lines(&area.geometry), pen);
        }
    }

    /// Draws the hills' shade, lit from the north-west, at a share of its full `strength`.
    fn draw_shade(&self, canvas: &mut Canvas, strength: f64) {
        let grid = Grid::covering(self.frame.ground(), 0.5 * self.frame.metres_per_mm());
        let heights = &self.backdrop.elevation;
        let towards_light = xy(-1.0, 1.0) * grid.cell_width.max(heights.grid.cell_width);
        let shade = Raster::from_fn(grid, |point| {
            let lit_side = heights.bilinear(point + towards_light);
            let far_side = heights.bilinear(point - towards_light);
            let rise = f64::from(lit_side - far_side) / (2.8 * towards_light.y);
            let opacity = (rise * 70.0).clamp(0.0, 48.0) * strength;
            [50, 60, 75, opacity as u8]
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
        if scale <= 60_000.0 {
            for building in self.features(Form::Building) {
                canvas.fill(&self.frame.lines(&building.geometry), ("#7d746c", 1.0));
            }
            trails::draw(canvas, self.frame, self.backdrop);
        }

        for style in LINE_STYLES.iter().filter(|style| scale <= style.max_scale) {
            let has_style = |line: &&MapFeature| {
                !line.is_underground && style.classes.split(' ').any(|class| class == line.class)
            };
            let lines: Vec<_> = self
                .features(Form::Line)
                .filter(has_style)
                .flat_map(|line| self.frame.lines(&line.geometry))
                .collect();
            canvas.stroke(&lines, style.pen.scaled(self.frame.line_factor()));
        }
    }
}
