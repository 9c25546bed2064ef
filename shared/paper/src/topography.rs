//! The hiking map under the search.

use geo::{Euclidean, Geometry, Length, LineString, MultiLineString};
use krilla::image::Image;
use stopa_geodata::Form;
use stopa_geodata::region::Backdrop;
use stopa_planner::raster::{Grid, Raster};

use crate::canvas::{BLACK, Canvas, Pen, Type, WHITE, at};
use crate::frame::{Frame, Labels};

pub const WATER: &str = "#2f86cf";
pub const TRACK: Pen = Pen::solid("#3d2f20", 0.3);
pub const PATH: Pen = Pen {
    dashes: &[1.1, 0.6],
    ..Pen::solid("#2a2119", 0.24)
};
pub const CONTOUR: Pen = Pen {
    ink: ("#a8692c", 0.75),
    width: 0.08,
    dashes: &[],
};

/// Paler than on a screen, to be read under a head torch and to spare ink.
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

/// In the order of drawing: the classes, the smallest scale that shows them, and the pen.
const LINES: [(&str, f64, Pen); 20] = [
    ("ditch", 20_000.0, Pen::solid(WATER, 0.14)),
    ("stream", 60_000.0, Pen::solid(WATER, 0.26)),
    ("river", f64::MAX, Pen::solid(WATER, 0.6)),
    ("wall fence", 15_000.0, Pen::solid("#666666", 0.12)),
    (
        "hedge ride",
        15_000.0,
        Pen {
            dashes: &[0.5, 0.4],
            ..Pen::solid("#4d8a3a", 0.25)
        },
    ),
    ("cliff", 60_000.0, Pen::solid("#4a4038", 0.2)),
    (
        "cliff",
        30_000.0,
        Pen {
            dashes: &[0.18, 0.55],
            ..Pen::solid("#4a4038", 0.9)
        },
    ),
    ("path", 60_000.0, PATH),
    ("track", 60_000.0, TRACK),
    ("service", 30_000.0, Pen::solid("#555555", 0.45)),
    ("street", 100_000.0, Pen::solid("#333333", 0.75)),
    ("road highway", f64::MAX, Pen::solid("#333333", 1.1)),
    ("service", 30_000.0, Pen::solid(WHITE, 0.25)),
    ("street", 100_000.0, Pen::solid(WHITE, 0.48)),
    ("road", f64::MAX, Pen::solid("#fff08a", 0.8)),
    ("highway", f64::MAX, Pen::solid("#f9b552", 0.8)),
    ("railway", f64::MAX, Pen::solid(BLACK, 0.6)),
    (
        "railway",
        f64::MAX,
        Pen {
            dashes: &[2.0, 2.0],
            ..Pen::solid(WHITE, 0.35)
        },
    ),
    ("power lift", 60_000.0, Pen::solid("#333333", 0.1)),
    (
        "power lift",
        60_000.0,
        Pen {
            dashes: &[0.5, 7.0],
            ..Pen::solid("#333333", 0.5)
        },
    ),
];
const TRAILS: [(&str, &str); 4] = [
    ("red", "#e0301e"),
    ("blue", "#1f5fd6"),
    ("green", "#14963c"),
    ("yellow", "#e5b800"),
];

pub fn contour_interval(frame: &Frame) -> i32 {
    match frame.scale {
        ..=15_000.0 => 10,
        ..=60_000.0 => 20,
        _ => 100,
    }
}

pub struct Topography<'a> {
    frame: &'a Frame,
    backdrop: &'a Backdrop,
    /// Each height, whether it is an index contour, and its lines on the page.
    contours: Vec<(i32, bool, Vec<LineString>)>,
}

impl<'a> Topography<'a> {
    pub fn new(frame: &'a Frame, backdrop: &'a Backdrop) -> Self {
        let interval = contour_interval(frame);
        let traced = backdrop
            .contours(frame.ground(), 0.9 * frame.metres_per_mm(), interval)
            .into_iter();
        let contours = traced.map(|(height, lines)| {
            (
                height,
                height % (5 * interval) == 0,
                frame.lines(&MultiLineString(lines).into()),
            )
        });
        Self {
            frame,
            backdrop,
            contours: contours.collect(),
        }
    }

    fn lines(&self, form: Form, is_meant: impl Fn(&str, Option<&str>) -> bool) -> Vec<LineString> {
        let own = self.backdrop.features.iter().filter(|f| {
            f.form == form && !f.is_underground && is_meant(&f.class, f.detail.as_deref())
        });
        own.flat_map(|feature| self.frame.lines(&feature.geometry))
            .collect()
    }

    /// Cover and relief, which the search's fills go over.
    pub fn draw_ground(&self, canvas: &mut Canvas) {
        for area in self
            .backdrop
            .features
            .iter()
            .filter(|feature| feature.form == Form::Cover)
        {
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
        for (_, is_index, lines) in &self.contours {
            canvas.stroke(
                lines,
                Pen {
                    width: if *is_index { 0.2 } else { CONTOUR.width },
                    ..CONTOUR
                },
            );
        }
    }

    /// Lit from the north-west.
    fn draw_shade(&self, canvas: &mut Canvas) {
        let grid = Grid::covering(self.frame.ground(), 0.5 * self.frame.metres_per_mm());
        let heights = &self.backdrop.elevation;
        let towards_light = at(-1.0, 1.0) * grid.cell_width.max(heights.grid.cell_width);
        let shade = Raster::from_fn(grid, |point| {
            let rise = f64::from(
                heights.bilinear(point + towards_light) - heights.bilinear(point - towards_light),
            ) / (2.8 * towards_light.y);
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

    /// Buildings and lines, which go over the sectors' borders so that one sees what a border follows.
    pub fn draw_details(&self, canvas: &mut Canvas) {
        for building in self
            .backdrop
            .features
            .iter()
            .filter(|feature| feature.form == Form::Building && self.frame.scale <= 60_000.0)
        {
            canvas.fill(&self.frame.lines(&building.geometry), ("#5e5650", 1.0));
        }
        let thinning = if self.frame.scale > 15_000.0 {
            0.72
        } else {
            1.0
        };
        for (name, colour) in TRAILS.into_iter().filter(|_| self.frame.scale <= 60_000.0) {
            let beside: Vec<_> = self
                .lines(Form::Trail, |_, own| own == Some(name))
                .iter()
                .map(|line| geo::Translate::translate(line, 0.45, 0.45))
                .collect();
            canvas.stroke(&beside, Pen::solid(colour, 0.3 * thinning));
        }
        for (classes, _, pen) in LINES
            .into_iter()
            .filter(|&(_, smallest, _)| self.frame.scale <= smallest)
        {
            canvas.stroke(
                &self.lines(Form::Line, |class, _| {
                    classes.split(' ').any(|own| own == class)
                }),
                Pen {
                    width: pen.width * thinning,
                    ..pen
                },
            );
        }
    }

    pub fn add_labels(&self, canvas: &Canvas, labels: &mut Labels) {
        let is_detailed = self.frame.scale <= 30_000.0;
        for feature in self
            .backdrop
            .features
            .iter()
            .filter(|feature| feature.form == Form::Label)
        {
            let (Geometry::Point(point), Some(name)) = (&feature.geometry, &feature.name) else {
                continue;
            };
            let height = feature
                .detail
                .as_ref()
                .map(|height| format!(" {height}"))
                .unwrap_or_default();
            let (sign, text, style) = match feature.class.as_str() {
                "town" => ("", name.clone(), Type::bold(4.0)),
                "village" => ("", name.clone(), Type::bold(3.4)),
                "peak" => ("▲", format!("{name}{height}"), Type::regular(2.6)),
                _ if !is_detailed => continue,
                "hut" => ("⌂", name.clone(), Type::regular(2.4)),
                "landmark" => ("•", name.clone(), Type::regular(2.2)),
                "lake" => (
                    "",
                    name.clone(),
                    Type {
                        colour: "#1d63a3",
                        ..Type::regular(2.4)
                    },
                ),
                _ => (
                    "",
                    name.clone(),
                    Type {
                        colour: "#333333",
                        ..Type::regular(2.4)
                    },
                ),
            };
            let place = self.frame.place(point.0);
            if sign.is_empty() || labels.place(canvas, place, 0.0, sign, style) {
                labels.place_near(canvas, place, &text, style);
            }
        }
        let mut named = std::collections::HashSet::new();
        for way in self.backdrop.features.iter().filter(|way| {
            way.form == Form::Line && !way.is_underground && self.frame.scale <= 15_000.0
        }) {
            let Some(name) = way.name.as_ref().filter(|name| !named.contains(name)) else {
                continue;
            };
            let style = Type {
                colour: if matches!(way.class.as_str(), "river" | "stream") {
                    "#1d63a3"
                } else {
                    "#333333"
                },
                ..Type::regular(2.0)
            };
            if self
                .frame
                .lines(&way.geometry)
                .iter()
                .any(|line| labels.place_along(canvas, line, name, style))
            {
                named.insert(name);
            }
        }
        for (height, _, lines) in self.contours.iter().filter(|(_, is_index, _)| *is_index) {
            for line in lines.iter().filter(|line| Euclidean.length(*line) > 40.0) {
                labels.place_along(
                    canvas,
                    line,
                    &height.to_string(),
                    Type {
                        colour: "#8a5420",
                        ..Type::regular(2.0)
                    },
                );
            }
        }
    }
}
