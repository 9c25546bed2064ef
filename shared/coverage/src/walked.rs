//! One track's effort, kept part by part, so that a new point costs only the part that it is in.

use stopa_domain::Timestamp;

use crate::effort::{Effort, Piece};
use crate::plane::Plane;
use crate::sweeps::Sweep;

/// The pieces of one segment.
#[derive(Default)]
struct Part {
    pieces: Vec<Piece>,
    /// Of the earliest and the latest.
    times: Option<(Timestamp, Timestamp)>,
    /// The effort holds those up to this time.
    spread_until: Option<Timestamp>,
}

impl Part {
    fn spread_from(&self, first: usize, effort: &mut Effort, sign: i32) {
        let held = self.pieces[first..]
            .iter()
            .filter(|piece| Some(piece.at) <= self.spread_until);
        held.for_each(|piece| effort.spread(piece, sign));
    }

    fn replace(&mut self, mut pieces: Vec<Piece>, effort: &mut Effort) {
        let shared = self
            .pieces
            .iter()
            .zip(&pieces)
            .take_while(|(old, new)| old == new)
            .count();
        self.spread_from(shared, effort, -1);
        pieces.shrink_to_fit();
        let times = || pieces.iter().map(|piece| piece.at);
        self.times = times().min().zip(times().max());
        self.pieces = pieces;
        self.spread_from(shared, effort, 1);
    }

    fn wind_to(&mut self, until: Timestamp, effort: &mut Effort) {
        let was = self.spread_until.replace(until);
        let wanted = Some(until);
        let (after, up_to, sign) = if was < wanted {
            (was, wanted, 1)
        } else {
            (wanted, was, -1)
        };
        if self
            .times
            .is_some_and(|(earliest, latest)| after < Some(latest) && Some(earliest) <= up_to)
        {
            let between = self
                .pieces
                .iter()
                .filter(|piece| after < Some(piece.at) && Some(piece.at) <= up_to);
            between.for_each(|piece| effort.spread(piece, sign));
        }
    }
}

/// A track or a line, and what of it the effort holds.
#[derive(Default)]
pub struct Walked {
    sweep: Option<Sweep>,
    parts: Vec<Part>,
}

impl Walked {
    pub fn update(&mut self, sweep: Sweep, plane: &Plane, effort: &mut Effort) {
        let unchanged = self
            .sweep
            .as_ref()
            .map_or(0, |old| sweep.parts_shared_with(old));
        self.cut_to(sweep.part_count(), effort);
        self.parts.resize_with(sweep.part_count(), Part::default);
        for (index, part) in self.parts.iter_mut().enumerate().skip(unchanged) {
            part.replace(sweep.pieces(index, plane), effort);
        }
        self.sweep = Some(sweep);
    }

    /// Takes all but the first `count` parts out of the effort.
    pub fn cut_to(&mut self, count: usize, effort: &mut Effort) {
        let gone = self.parts.drain(count.min(self.parts.len())..);
        gone.for_each(|part| part.spread_from(0, effort, -1));
    }

    /// Has the effort hold just what was walked by `until`.
    pub fn wind_to(&mut self, until: Timestamp, effort: &mut Effort) {
        self.parts
            .iter_mut()
            .for_each(|part| part.wind_to(until, effort));
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.parts.iter().flat_map(|part| &part.pieces)
    }
}
