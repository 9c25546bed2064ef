//! The teams' trails, in pieces, so that a new point redraws only the end of its own trail.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::json;
use stopa_domain::Unit;
use stopa_protocol::{LinePoint, Step, TrailPoint};

use super::overlay::{Overlay, feature, lon_lat, piece};

const STEPS_PER_PIECE: usize = 100;

/// Whether the step between two points counts as searched: both were taken while searching, and
/// they are not too far apart.
pub fn is_searched(from: &TrailPoint, to: &TrailPoint) -> bool {
    from.searching
        && to.searching
        && from.position.distance_to(to.position) <= Unit::Dog.longest_step()
}

/// Converts a whole trail to the line that draws it.
pub fn line_of(trail: &[TrailPoint]) -> Vec<LinePoint> {
    let point = |(index, point): (usize, &TrailPoint)| {
        let step = match trail[..index].last() {
            Some(before) if is_searched(before, point) => Step::Searched,
            Some(_) => Step::Guessed,
            None => Step::Hidden,
        };
        LinePoint {
            index,
            position: point.position,
            at: point.at,
            step,
        }
    };
    trail.iter().enumerate().map(point).collect()
}

/// A cache of the pieces that were drawn last. Its key is a line's index in the list, and the index
/// of the piece's first point.
#[derive(Default)]
pub struct Trails(HashMap<(usize, usize), DrawnPiece>);

struct DrawnPiece {
    points: Vec<LinePoint>,
    colour: String,
    piece: Rc<str>,
}

/// Makes a piece with one feature for each run of steps of the same kind.
fn draw(points: &[LinePoint], colour: &str) -> DrawnPiece {
    let pairs: Vec<_> = points.windows(2).collect();
    let mut features = Vec::new();
    for run in pairs.chunk_by(|a, b| a[1].step == b[1].step) {
        let step = run[0][1].step;
        if step == Step::Hidden {
            continue;
        }
        let mut coordinates = vec![lon_lat(run[0][0].position)];
        coordinates.extend(run.iter().map(|pair| lon_lat(pair[1].position)));
        let properties = json!({ "colour": colour, "searched": step == Step::Searched });
        features.push(feature("LineString", coordinates, &properties));
    }
    DrawnPiece {
        points: points.to_vec(),
        colour: colour.into(),
        piece: piece(features),
    }
}

impl Trails {
    /// Returns the overlay of `trails`, each of which comes with its colour.
    pub fn overlay<'a>(
        &mut self,
        trails: impl IntoIterator<Item = (&'a [TrailPoint], &'a str)>,
    ) -> Overlay {
        let lines: Vec<_> = trails
            .into_iter()
            .map(|(points, colour)| (line_of(points), colour))
            .collect();
        self.overlay_of_lines(lines.iter().map(|(points, colour)| (&points[..], *colour)))
    }

    /// Returns the overlay of `lines`, each of which comes with its colour. Unchanged pieces are
    /// reused.
    pub fn overlay_of_lines<'a>(
        &mut self,
        lines: impl IntoIterator<Item = (&'a [LinePoint], &'a str)>,
    ) -> Overlay {
        let mut before = std::mem::take(&mut self.0);
        let mut pieces = Vec::new();
        for (line, (points, colour)) in lines.into_iter().enumerate() {
            for first in (0..points.len().saturating_sub(1)).step_by(STEPS_PER_PIECE) {
                let part = &points[first..points.len().min(first + STEPS_PER_PIECE + 1)];
                let kept = before
                    .remove(&(line, first))
                    .filter(|kept| kept.points == part && kept.colour == colour);
                let drawn = kept.unwrap_or_else(|| draw(part, colour));
                pieces.push(drawn.piece.clone());
                self.0.insert((line, first), drawn);
            }
        }
        Overlay {
            source: "trails",
            pieces: pieces.into(),
        }
    }
}
