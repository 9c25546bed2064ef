//! Lines to walk where the map has no ways.

use geo::{Coord, Line, coord};

use super::{Way, WayKind};

/// Returns a net of straight lines `spacing_m` apart, which reaches `radius_m` from `start`. It has
/// diagonals too, and only the pieces that `is_passable` accepts.
pub fn ways_across(
    start: Coord,
    radius_m: f64,
    spacing_m: f64,
    is_passable: impl Fn(Line) -> bool,
) -> Vec<Way> {
    let count = (radius_m / spacing_m) as i32;
    let knot =
        |col: i32, row: i32| start + coord! { x: f64::from(col), y: f64::from(row) } * spacing_m;
    let mut ways = Vec::new();
    for row in -count..=count {
        for col in -count..=count {
            for (east, north) in [(1, 0), (1, 1), (0, 1), (-1, 1)] {
                let piece = Line::new(knot(col, row), knot(col + east, row + north));
                if is_passable(piece) {
                    ways.push(Way {
                        line: piece.into(),
                        kind: WayKind::OpenGround,
                    });
                }
            }
        }
    }
    ways
}
