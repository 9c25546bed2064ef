//! The teams' trails, in pieces, so that a new point redraws only the end of its own trail.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::json;
use stopa_domain::Unit;
use stopa_protocol::{LinePoint, Step, TrailPoint};

use super::overlay::{Overlay, feature, lon_lat, piece};

const STEPS_IN_A_PIECE: usize = 100;

pub fn is_searched(from: &TrailPoint, to: &TrailPoint) -> bool {
    from.searching
        && to.searching
        && from.position.distance_to(to.position) <= Unit::Dog.longest_step()
}

/// A whole trail, as the line that draws it.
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

/// The pieces that were drawn last, by their trail's place in the list and their own in the trail.
#[derive(Default)]
pub struct Trails(HashMap<(usize, usize), Drawn>);

struct Drawn {
    points: Vec<LinePoint>,
    colour: String,
    piece: Rc<str>,
}

fn draw(points: &[LinePoint], colour: &str) -> Drawn {
    let steps: Vec<_> = points.windows(2).collect();
    let runs = steps
        .chunk_by(|a, b| a[1].step == b[1].step)
        .filter(|run| run[0][1].step != Step::Hidden)
        .map(|run| {
            let way = [&run[0][0]]
                .into_iter()
                .chain(run.iter().map(|step| &step[1]));
            let way: Vec<_> = way.map(|point| lon_lat(point.position)).collect();
            feature(
                "LineString",
                way,
                &json!({ "colour": colour, "searched": run[0][1].step == Step::Searched }),
            )
        });
    Drawn {
        points: points.to_vec(),
        colour: colour.into(),
        piece: piece(runs),
    }
}

impl Trails {
    /// Each trail with its colour.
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

    /// Each line with its colour.
    pub fn overlay_of_lines<'a>(
        &mut self,
        lines: impl IntoIterator<Item = (&'a [LinePoint], &'a str)>,
    ) -> Overlay {
        let mut before = std::mem::take(&mut self.0);
        let mut pieces = Vec::new();
        for (line, (points, colour)) in lines.into_iter().enumerate() {
            for first in (0..points.len().saturating_sub(1)).step_by(STEPS_IN_A_PIECE) {
                let part = &points[first..points.len().min(first + STEPS_IN_A_PIECE + 1)];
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
