//! One track's effort, kept part by part, so that a new point costs only the part that it is in.

use std::ops::RangeInclusive;

use stopa_domain::Timestamp;

use crate::effort::{Effort, Piece};
use crate::plane::Plane;
use crate::sweeps::Sweep;

/// The pieces of one segment.
#[derive(Default)]
struct Part {
    pieces: Vec<Piece>,
    /// The times of the earliest piece and of the latest.
    times: Option<(Timestamp, Timestamp)>,
    /// The time up to which the pieces are in the effort. With `None`, none is.
    spread_until: Option<Timestamp>,
}

impl Part {
    /// Adds to the effort the pieces from the index `first` on that belong in it, or with a `sign`
    /// of -1 takes them back.
    fn spread_from(&self, first: usize, effort: &mut Effort, sign: i32) {
        let held = self.pieces[first..]
            .iter()
            .filter(|piece| Some(piece.at) <= self.spread_until);
        for piece in held {
            effort.spread(piece, sign);
        }
    }

    /// Replaces the pieces. Those at the start that are unchanged stay in the effort.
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

    /// Adds or takes back the pieces that lie between the last time sought and `until`.
    fn seek_to(&mut self, until: Timestamp, effort: &mut Effort) {
        let previous = self.spread_until.replace(until);
        let wanted = Some(until);
        let sign = if previous < wanted { 1 } else { -1 };
        let after = previous.min(wanted);
        let up_to = previous.max(wanted);
        let is_affected = self
            .times
            .is_some_and(|(earliest, latest)| after < Some(latest) && Some(earliest) <= up_to);
        if !is_affected {
            return;
        }

        for piece in &self.pieces {
            if after < Some(piece.at) && Some(piece.at) <= up_to {
                effort.spread(piece, sign);
            }
        }
    }
}

/// A track or a line, and what of it the effort holds.
#[derive(Default)]
pub struct Walked {
    /// What the parts were last made from.
    sweep: Option<Sweep>,
    parts: Vec<Part>,
}

impl Walked {
    /// Takes in a new version of the track or line, and redoes the parts from the first that
    /// differs.
    pub fn update(&mut self, sweep: Sweep, plane: &Plane, effort: &mut Effort) {
        let unchanged = self
            .sweep
            .as_ref()
            .map_or(0, |old| sweep.parts_shared_with(old));
        self.truncate(sweep.part_count(), effort);
        self.parts.resize_with(sweep.part_count(), Part::default);
        for (index, part) in self.parts.iter_mut().enumerate().skip(unchanged) {
            part.replace(sweep.pieces(index, plane), effort);
        }
        self.sweep = Some(sweep);
    }

    /// Takes all but the first `count` parts out of the effort.
    pub fn truncate(&mut self, count: usize, effort: &mut Effort) {
        let removed = self.parts.drain(count.min(self.parts.len())..);
        for part in removed {
            part.spread_from(0, effort, -1);
        }
    }

    /// Makes the effort hold just what was walked by `until`.
    pub fn seek_to(&mut self, until: Timestamp, effort: &mut Effort) {
        for part in &mut self.parts {
            part.seek_to(until, effort);
        }
    }

    /// Returns what the parts were last made from.
    pub fn sweep(&self) -> Option<&Sweep> {
        self.sweep.as_ref()
    }

    /// Returns the pieces of a span of time, whether or not they are in the effort now.
    pub fn pieces_during(&self, time: RangeInclusive<Timestamp>) -> impl Iterator<Item = &Piece> {
        let (start, end) = time.into_inner();
        let parts = self.parts.iter().filter(move |part| {
            part.times
                .is_some_and(|(earliest, latest)| earliest <= end && start <= latest)
        });
        parts
            .flat_map(|part| &part.pieces)
            .filter(move |piece| (start..=end).contains(&piece.at))
    }

    /// Returns all pieces, whether or not they are in the effort now.
    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.parts.iter().flat_map(|part| &part.pieces)
    }
}
