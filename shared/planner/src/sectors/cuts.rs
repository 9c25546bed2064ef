//! Straight cuts, the last resort for a face that is too large.

use geo::{Coord, Line, LinesIter, Polygon, Vector2DOps, coord};

use super::Landscape;
use super::tally::Tally;
use crate::lattice::Lattice;
use crate::segments::length;

const DIRECTIONS: usize = 12;
const OFFSETS: usize = 32;

/// Cuts `face` in two, again and again, until no piece is too large.
pub fn straight_cuts(face: &Polygon, land: &Landscape) -> Vec<Line> {
    let mut cuts = Vec::new();
    let mut pieces = vec![face.clone()];
    while let Some(piece) = pieces.pop() {
        let tally = Tally::of(&piece, land);
        if !tally.is_too_large() {
            continue;
        }
        let chords = best_cut(&piece, (tally.hectares() / tally.target()).round().max(2.0));
        let margin = |chord: &Line| chord.delta().try_normalize().unwrap_or_default() * 0.3;
        let knives = chords
            .iter()
            .map(|chord| Line::new(chord.start - margin(chord), chord.end + margin(chord)));
        let parts = Lattice::DECIMETRES.slice(&[piece], knives);
        if parts.len() > 1 {
            cuts.extend(chords);
            pieces.extend(parts);
        }
    }
    cuts
}

/// The shortest cut that leaves a whole number of sectors, of the face's `count`, on each side.
fn best_cut(face: &Polygon, count: f64) -> Vec<Line> {
    let origin = face.exterior().0.first().copied().unwrap_or_default();
    let edges: Vec<_> = face
        .lines_iter()
        .map(|edge| Line::new(edge.start - origin, edge.end - origin))
        .collect();
    let mut best = (f64::INFINITY, Vec::new());
    for turn in 0..DIRECTIONS {
        let (sin, cos) = (turn as f64 * std::f64::consts::PI / DIRECTIONS as f64).sin_cos();
        let across = coord! { x: cos, y: sin };
        let along = coord! { x: -sin, y: cos };
        let turned =
            |point: Coord| coord! { x: point.dot_product(across), y: point.dot_product(along) };
        let edges: Vec<_> = edges
            .iter()
            .map(|edge| Line::new(turned(edge.start), turned(edge.end)))
            .collect();
        let (low, high) = edges.iter().fold((f64::MAX, f64::MIN), |(a, b), e| {
            (a.min(e.start.x), b.max(e.start.x))
        });
        let whole = area_before(&edges, high);
        for step in 1..OFFSETS {
            let x = low + (high - low) * step as f64 / OFFSETS as f64;
            let share = area_before(&edges, x) / whole;
            let sectors = (share * count).round().clamp(1.0, count - 1.0);
            let misfit = (share * count / sectors)
                .ln()
                .abs()
                .max(((1.0 - share) * count / (count - sectors)).ln().abs());
            let place = |y: f64| origin + across * x + along * y;
            let chords: Vec<_> = crossings(&edges, x)
                .chunks_exact(2)
                .map(|y| Line::new(place(y[0]), place(y[1])))
                .collect();
            let cut: f64 = chords.iter().map(|&chord| length(chord)).sum();
            // Measured against the smaller side, or clipping a corner would always win.
            let score = cut / share.min(1.0 - share).sqrt() * (1.0 + 4.0 * misfit * misfit);
            if score < best.0 && !chords.is_empty() {
                best = (score, chords);
            }
        }
    }
    best.1
}

fn y_at(edge: &Line, x: f64) -> f64 {
    edge.start.y + edge.slope() * (x - edge.start.x)
}

fn crossings(edges: &[Line], x: f64) -> Vec<f64> {
    let mut ys: Vec<_> = edges
        .iter()
        .filter(|e| (e.start.x < x) != (e.end.x < x))
        .map(|e| y_at(e, x))
        .collect();
    ys.sort_by(f64::total_cmp);
    ys
}

/// The signed area to the left of `x`, by the trapezoid rule.
fn area_before(edges: &[Line], x: f64) -> f64 {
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
