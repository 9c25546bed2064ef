//! Straight cuts, the last resort for a face that is too large.

use geo::{Coord, Line, LinesIter, Polygon, Vector2DOps, coord};

use super::Landscape;
use super::tally::Tally;
use crate::lattice::Lattice;
use crate::segments::length;

/// How many directions of cut are tried, spread over half a turn.
const DIRECTIONS: usize = 12;
/// The number of equal strips that a face's width is divided into. A cut is tried between each two.
const OFFSETS: usize = 32;

/// Returns the cuts that result from cutting `face` in two, again and again, until no piece is too
/// large.
pub fn straight_cuts(face: &Polygon, land: &Landscape) -> Vec<Line> {
    let mut cuts = Vec::new();
    let mut pieces = vec![face.clone()];
    while let Some(piece) = pieces.pop() {
        let tally = Tally::of(&piece, land);
        if !tally.is_too_large() {
            continue;
        }

        let sector_count = (tally.hectares() / tally.target_ha()).round().max(2.0);
        let chords = best_cut(&piece, sector_count);
        let margin = |chord: &Line| chord.delta().try_normalize().unwrap_or_default() * 0.3;
        let extended_chords = chords
            .iter()
            .map(|chord| Line::new(chord.start - margin(chord), chord.end + margin(chord)));
        let parts = Lattice::DECIMETRES.slice(&[piece], extended_chords);
        if parts.len() > 1 {
            cuts.extend(chords);
            pieces.extend(parts);
        }
    }
    cuts
}

/// Returns the chords of the best straight cut through a face that should make `count` sectors. The
/// best is short, and leaves close to a whole number of sectors on each side.
fn best_cut(face: &Polygon, count: f64) -> Vec<Line> {
    let origin = face.exterior().0.first().copied().unwrap_or_default();
    let edges: Vec<_> = face
        .lines_iter()
        .map(|edge| Line::new(edge.start - origin, edge.end - origin))
        .collect();

    let mut best_score = f64::INFINITY;
    let mut best_chords = Vec::new();
    for turn in 0..DIRECTIONS {
        // Rotate the face so that the cuts of this direction are lines of constant x.
        let (sin, cos) = (turn as f64 * std::f64::consts::PI / DIRECTIONS as f64).sin_cos();
        let across = coord! { x: cos, y: sin };
        let along = coord! { x: -sin, y: cos };
        let rotated =
            |point: Coord| coord! { x: point.dot_product(across), y: point.dot_product(along) };
        let edges: Vec<_> = edges
            .iter()
            .map(|edge| Line::new(rotated(edge.start), rotated(edge.end)))
            .collect();
        let xs = || edges.iter().map(|edge| edge.start.x);
        let low = xs().fold(f64::MAX, f64::min);
        let high = xs().fold(f64::MIN, f64::max);
        let whole_area = area_left_of(&edges, high);

        for step in 1..OFFSETS {
            let x = low + (high - low) * step as f64 / OFFSETS as f64;
            let share = area_left_of(&edges, x) / whole_area;
            let left_sectors = (share * count).round().clamp(1.0, count - 1.0);
            let left_misfit = (share * count / left_sectors).ln().abs();
            let right_misfit = ((1.0 - share) * count / (count - left_sectors)).ln().abs();
            let misfit = left_misfit.max(right_misfit);

            let place = |y: f64| origin + across * x + along * y;
            let chords: Vec<_> = crossings(&edges, x)
                .chunks_exact(2)
                .map(|y| Line::new(place(y[0]), place(y[1])))
                .collect();
            let cut_metres: f64 = chords.iter().map(|&chord| length(chord)).sum();
            // Measured against the smaller side, or clipping a corner would always win.
            let score = cut_metres / share.min(1.0 - share).sqrt() * (1.0 + 4.0 * misfit * misfit);
            if score < best_score && !chords.is_empty() {
                best_score = score;
                best_chords = chords;
            }
        }
    }
    best_chords
}

/// Returns the y at which the line through `edge` passes `x`.
fn y_at(edge: &Line, x: f64) -> f64 {
    edge.start.y + edge.slope() * (x - edge.start.x)
}

/// Returns the y of each point where an edge crosses `x`, from the lowest up.
fn crossings(edges: &[Line], x: f64) -> Vec<f64> {
    let mut ys: Vec<_> = edges
        .iter()
        .filter(|edge| (edge.start.x < x) != (edge.end.x < x))
        .map(|edge| y_at(edge, x))
        .collect();
    ys.sort_by(f64::total_cmp);
    ys
}

/// Returns the signed area to the left of `x`, by the trapezoid rule.
fn area_left_of(edges: &[Line], x: f64) -> f64 {
    let trapezoid = |edge: &Line| {
        let from = edge.start.x.min(x);
        let to = edge.end.x.min(x);
        if from == to {
            0.0
        } else {
            (to - from) * (y_at(edge, from) + y_at(edge, to)) / 2.0
        }
    };
    edges.iter().map(trapezoid).sum()
}
