//! The small pictures of a hiking map: guideposts, rescue points, springs and the like.

use geo::{Coord, LineString, Rect};
use stopa_planner::raster::square_around;
use stopa_texts::{Language, text};

use crate::canvas::{Canvas, Pen, WHITE, xy};

/// Half the side of the square that a picture fills.
const HALF_SIDE_MM: f64 = 1.3;
const DARK: &str = "#1c1c1c";

/// The corners of a line or a ring, in millimetres from a picture's middle.
type Corners = &'static [(f64, f64)];

/// One kind of sign.
pub struct Sign {
    /// The class of the features that have it.
    class: &'static str,
    /// Gives its name in the legend.
    pub name: fn(Language) -> String,
    pub colour: &'static str,
    /// The denominator of the smallest scale that still shows it.
    pub max_scale: f64,
    /// The rings that are filled. One inside another is white.
    rings: &'static [Corners],
    lines: &'static [Corners],
}

/// The class of a place whose code a caller can read out to the emergency services.
pub const RESCUE_POINT: &str = "rescue-point";

#[rustfmt::skip]
pub const SIGNS: &[Sign] = &[
    Sign {
        class: RESCUE_POINT,
        name: |language| text!(language, "paper-rescue-point"),
        colour: "#00662b",
        max_scale: 60_000.0,
        rings: &[
            &[(-1.3, -1.3), (1.3, -1.3), (1.3, 1.3), (-1.3, 1.3)],
            &[
                (-0.3, -0.95), (0.3, -0.95), (0.3, -0.3), (0.95, -0.3), (0.95, 0.3), (0.3, 0.3),
                (0.3, 0.95), (-0.3, 0.95), (-0.3, 0.3), (-0.95, 0.3), (-0.95, -0.3), (-0.3, -0.3),
            ],
        ],
        lines: &[],
    },
    Sign {
        class: "guidepost",
        name: |language| text!(language, "paper-guidepost"),
        colour: DARK,
        max_scale: 30_000.0,
        rings: &[&[(-0.8, -1.0), (0.7, -1.0), (1.2, -0.6), (0.7, -0.2), (-0.8, -0.2)]],
        lines: &[&[(0.0, -1.25), (0.0, 1.2)]],
    },
    Sign {
        class: "spring",
        name: |language| text!(language, "paper-spring"),
        colour: "#1565b8",
        max_scale: 30_000.0,
        rings: &[&[
            (0.0, -1.3), (0.7, -0.05), (0.8, 0.4), (0.68, 0.8), (0.4, 1.1), (0.0, 1.2),
            (-0.4, 1.1), (-0.68, 0.8), (-0.8, 0.4), (-0.7, -0.05),
        ]],
        lines: &[],
    },
    Sign {
        class: "cave",
        name: |language| text!(language, "paper-cave"),
        colour: DARK,
        max_scale: 30_000.0,
        rings: &[&[
            (-1.2, 0.9), (-1.15, 0.0), (-0.85, -0.6), (-0.35, -0.95), (0.35, -0.95), (0.85, -0.6),
            (1.15, 0.0), (1.2, 0.9), (0.55, 0.9), (0.5, 0.2), (0.25, -0.2), (-0.25, -0.2),
            (-0.5, 0.2), (-0.55, 0.9),
        ]],
        lines: &[],
    },
    Sign {
        class: "shelter",
        name: |language| text!(language, "paper-shelter"),
        colour: DARK,
        max_scale: 30_000.0,
        rings: &[&[(-1.3, -0.1), (0.0, -1.1), (1.3, -0.1)]],
        lines: &[&[(-0.75, -0.1), (-0.75, 1.0)], &[(0.75, -0.1), (0.75, 1.0)]],
    },
    Sign {
        class: "hunting-stand",
        name: |language| text!(language, "paper-hunting-stand"),
        colour: "#4d2f10",
        max_scale: 30_000.0,
        rings: &[&[(-0.6, -1.25), (0.6, -1.25), (0.6, -0.3), (-0.6, -0.3)]],
        lines: &[
            &[(-0.35, -0.3), (-0.8, 1.2)],
            &[(0.35, -0.3), (0.8, 1.2)],
            &[(-0.55, 0.5), (0.55, 0.5)],
        ],
    },
    Sign {
        class: "tower",
        name: |language| text!(language, "paper-tower"),
        colour: DARK,
        max_scale: 60_000.0,
        rings: &[&[
            (0.0, -1.3), (0.65, -0.6), (0.3, -0.6), (0.65, 1.3), (-0.65, 1.3), (-0.3, -0.6),
            (-0.65, -0.6),
        ]],
        lines: &[],
    },
    Sign {
        class: "chapel",
        name: |language| text!(language, "paper-chapel"),
        colour: DARK,
        max_scale: 30_000.0,
        rings: &[&[(0.0, -0.1), (0.65, 0.45), (0.65, 1.3), (-0.65, 1.3), (-0.65, 0.45)]],
        lines: &[&[(0.0, -1.25), (0.0, 0.0)], &[(-0.45, -0.75), (0.45, -0.75)]],
    },
];

/// Returns the square that a picture at `centre` fills.
pub fn area(centre: Coord) -> Rect {
    square_around(centre, HALF_SIDE_MM)
}

impl Sign {
    /// Returns the sign of a class of features.
    pub fn of(class: &str) -> Option<&'static Self> {
        SIGNS.iter().find(|sign| sign.class == class)
    }

    /// Draws the picture, with a white halo that keeps it readable on the map.
    pub fn draw(&self, canvas: &mut Canvas, centre: Coord) {
        let placed = |corners: &Corners| -> LineString {
            corners.iter().map(|&(x, y)| centre + xy(x, y)).collect()
        };
        let lines: Vec<_> = self.lines.iter().map(placed).collect();
        let mut rings: Vec<_> = self.rings.iter().map(placed).collect();
        for ring in &mut rings {
            ring.close();
        }
        canvas.fill(rings.first(), (WHITE, 1.0));
        canvas.stroke(&rings, Pen::solid(WHITE, 0.55));
        canvas.stroke(&lines, Pen::solid(WHITE, 0.8));
        canvas.fill(&rings, (self.colour, 1.0));
        canvas.stroke(&lines, Pen::solid(self.colour, 0.26));
    }
}
