//! Waymarked trails, with the colours of a shared way side by side.

use geo::{Coord, LineString, Simplify, Vector2DOps};
use stopa_geodata::Form;
use stopa_geodata::region::Backdrop;

use crate::canvas::{Canvas, Pen, WHITE};
use crate::frame::Frame;

/// The width of one colour's line.
const WIDTH_MM: f32 = 0.38;
/// The distance between the middles of two colours' lines.
pub const PITCH_MM: f64 = 0.5;
/// The distance from the middle of a way to that of its first colour, which clears a road.
const FIRST_OFFSET_MM: f64 = 0.85;
/// How many times its offset a line may stand off a sharp bend.
const MAX_MITRE: f64 = 2.0;

/// Returns the pen for a waymark's colour.
pub fn pen(colour: &str) -> Pen {
    let ink = match colour {
        "red" => "#e0301e",
        "blue" => "#1546c8",
        "green" => "#0c8f35",
        "yellow" => "#e8bd00",
        "orange" => "#f57f00",
        "purple" => "#6b3fa0",
        "brown" => "#7b4a1e",
        "black" => "#222222",
        _ => "#858585",
    };
    Pen::solid(ink, WIDTH_MM)
}

/// Draws each stretch's colours beside its way.
pub fn draw(canvas: &mut Canvas, frame: &Frame, backdrop: &Backdrop) {
    let factor = frame.line_factor();
    let mut strokes = Vec::new();
    let features = backdrop.features.iter();
    for trail in features.filter(|feature| feature.form == Form::Trail) {
        let colours = trail.detail.as_deref().unwrap_or_default();
        for line in frame.lines(&trail.geometry) {
            // Bends that are smaller than the offset would turn into loops.
            let line = line.simplify(0.15);
            for (slot, colour) in colours.split(' ').enumerate() {
                let distance = (FIRST_OFFSET_MM + slot as f64 * PITCH_MM) * f64::from(factor);
                strokes.push((offset(&line, distance), pen(colour).scaled(factor)));
            }
        }
    }
    let backing = Pen::solid(WHITE, WIDTH_MM + 0.2).scaled(factor);
    canvas.stroke(strokes.iter().map(|(line, _)| line), backing);
    for (line, pen) in &strokes {
        canvas.stroke([line], *pen);
    }
}

/// Returns the line that runs `distance` beside `line`, always on the same side of it.
fn offset(line: &LineString, distance: f64) -> LineString {
    let mut points = line.0.clone();
    points.dedup();
    let normal = |pair: &[Coord]| {
        (pair[1] - pair[0])
            .left()
            .try_normalize()
            .unwrap_or_default()
    };
    let normals: Vec<_> = points.windows(2).map(normal).collect();
    let shifted = |(index, &point): (usize, &Coord)| {
        let before = *normals.get(index.saturating_sub(1))?;
        let after = normals.get(index).copied().unwrap_or(before);
        let outwards = (before + after).try_normalize()?;
        let mitre = (1.0 / outwards.dot_product(after)).min(MAX_MITRE);
        Some(point + outwards * distance * mitre)
    };
    points.iter().enumerate().filter_map(shifted).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_line_keeps_its_side_and_its_distance_round_a_bend() {
        let bend = LineString::from(vec![(0.0, 0.0), (5.0, 0.0), (5.0, 0.0), (5.0, 5.0)]);
        let expected = LineString::from(vec![(0.0, 1.0), (4.0, 1.0), (4.0, 5.0)]);
        let found = offset(&bend, 1.0);
        assert_eq!(found.0.len(), 3);
        for (&point, &wanted) in found.coords().zip(expected.coords()) {
            assert!((point - wanted).magnitude() < 1e-9, "{found:?}");
        }
    }
}
