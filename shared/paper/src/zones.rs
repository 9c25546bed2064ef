//! The theme of zones: bands of one colour, the darkest where the person most likely is.

use geo::{Euclidean, Geometry, Length, LineString};

use crate::canvas::{Canvas, Ink, Pen, TextStyle, WHITE};
use crate::frame::Frame;
use crate::labels::Labels;

/// The pen for a zone's edge. Contours are thin, brown and unbroken, so this is none of those.
pub const EDGE: Pen = Pen {
    dashes: &[2.2, 0.7, 0.4, 0.7],
    ..Pen::solid("#8a0a2e", 0.4)
};

/// A zone in metres.
pub struct Zone {
    pub percent: u8,
    pub shape: Geometry,
}

/// Returns the fill of the band that ends at `percent`.
pub fn ink(percent: u8) -> Ink {
    ("#ff5a3c", 0.56 - 0.0052 * f32::from(percent.min(100)))
}

/// Fills the band between each zone and the one before it, so that no two fills overlap.
pub fn fill(canvas: &mut Canvas, frame: &Frame, zones: &[Zone]) {
    let mut inner = Vec::new();
    for zone in zones {
        let rings = frame.lines(&zone.shape);
        canvas.fill(rings.iter().chain(&inner), ink(zone.percent));
        inner = rings;
    }
}

/// Draws the zones' edges.
pub fn draw_edges(canvas: &mut Canvas, frame: &Frame, zones: &[Zone]) {
    for zone in zones {
        let edges = edges(frame, zone);
        // Zones that end at one river would otherwise fill in each other's dashes.
        canvas.stroke(&edges, Pen::solid(WHITE, EDGE.width + 0.2));
        canvas.stroke(&edges, EDGE);
    }
}

/// Writes each zone's percent on its edge, once.
pub fn label(canvas: &Canvas, frame: &Frame, zones: &[Zone], labels: &mut Labels) {
    let style = TextStyle::bold(3.0).coloured(EDGE.ink.0);
    for zone in zones {
        let text = format!("{} %", zone.percent);
        let points = edges(frame, zone).into_iter().flatten();
        labels.place_at_first_free(canvas, points, &text, style);
    }
}

/// Returns a zone's rings on the page, the longest first. It leaves out the small holes that houses
/// and rocks make, whose edges would be blots.
fn edges(frame: &Frame, zone: &Zone) -> Vec<LineString> {
    const MIN_LENGTH_MM: f64 = 25.0;
    let mut rings = frame.lines(&zone.shape);
    rings.sort_by(|a, b| Euclidean.length(b).total_cmp(&Euclidean.length(a)));
    let long = rings.partition_point(|ring| Euclidean.length(ring) >= MIN_LENGTH_MM);
    rings.truncate(long.max(1));
    rings
}
