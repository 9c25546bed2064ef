//! The teams' trails, in pieces, so that a new point redraws only the end of its own trail.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::json;
use stopa_domain::Unit;
use stopa_protocol::TrailPoint;

use super::overlay::{Overlay, feature, lon_lat, piece};

const STEPS_IN_A_PIECE: usize = 100;

pub fn is_searched(from: &TrailPoint, to: &TrailPoint) -> bool {
    from.searching && to.searching && from.position.distance_to(to.position) <= Unit::Dog.longest_step()
}

/// The pieces that were drawn last, by their trail's place in the list and their own in the trail.
#[derive(Default)]
pub struct Trails(HashMap<(usize, usize), Drawn>);

struct Drawn {
    points: Vec<TrailPoint>,
    colour: String,
    piece: Rc<str>,
}

fn draw(points: &[TrailPoint], colour: &str) -> Drawn {
    let steps: Vec<_> = points.windows(2).map(|step| (is_searched(&step[0], &step[1]), step)).collect();
    let runs = steps.chunk_by(|a, b| a.0 == b.0).map(|run| {
        let way = [&run[0].1[0]].into_iter().chain(run.iter().map(|(_, step)| &step[1]));
        let way: Vec<_> = way.map(|point| lon_lat(point.position)).collect();
        feature("LineString", way, &json!({ "colour": colour, "searched": run[0].0 }))
    });
    Drawn { points: points.to_vec(), colour: colour.into(), piece: piece(runs) }
}

impl Trails {
    /// Each trail with its colour.
    pub fn overlay<'a>(&mut self, trails: impl IntoIterator<Item = (&'a [TrailPoint], &'a str)>) -> Overlay {
        let (mut before, mut pieces) = (std::mem::take(&mut self.0), Vec::new());
        for (trail, (points, colour)) in trails.into_iter().enumerate() {
            for first in (0..points.len().saturating_sub(1)).step_by(STEPS_IN_A_PIECE) {
                let own = &points[first..points.len().min(first + STEPS_IN_A_PIECE + 1)];
                let kept = before.remove(&(trail, first)).filter(|kept| kept.points == own && kept.colour == colour);
                let drawn = kept.unwrap_or_else(|| draw(own, colour));
                pieces.push(drawn.piece.clone());
                self.0.insert((trail, first), drawn);
            }
        }
        Overlay { source: "trails", pieces: pieces.into() }
    }
}
