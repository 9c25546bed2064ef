//! Where the walk begins when the last sighting is in a building, a lake or a closed yard.

use std::collections::HashSet;

use geo::{Coord, Vector2DOps};

use crate::origin::Origin;
use crate::raster::{Grid, square_around};

/// A cell is not enclosed if a walker can get this far away from it.
const ESCAPE_DISTANCE_M: f64 = 150.0;

/// Returns the cells from which the walk starts: the passable cells of a line or an area, if any of
/// them leads out, and otherwise the nearest cell that does.
pub fn start_cells(
    grid: &Grid,
    origin: &Origin,
    is_passable: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut cells = origin.cells(grid);
    cells.retain(|&cell| is_passable(cell));

    let mut enclosed = HashSet::new();
    let has_way_out = cells
        .iter()
        .any(|&cell| leads_out(grid, cell, &is_passable, &mut enclosed));
    if has_way_out {
        cells
    } else {
        Vec::from_iter(nearest_way_out(grid, origin.anchor, is_passable))
    }
}

/// Returns the passable cell nearest to `sighting` that is not enclosed. It looks within a radius
/// that keeps doubling.
fn nearest_way_out(
    grid: &Grid,
    sighting: Coord,
    is_passable: impl Fn(usize) -> bool,
) -> Option<usize> {
    let span = grid.bounds().width().max(grid.bounds().height());
    let mut enclosed = HashSet::new();
    let mut radius = grid.cell_width;
    while radius < 4.0 * span {
        let mut candidates: Vec<_> = grid
            .cells_in(square_around(sighting, radius))
            .filter(|&cell| is_passable(cell))
            .map(|cell| ((grid.centre(cell) - sighting).magnitude(), cell))
            .filter(|&(distance, _)| distance <= radius)
            .collect();
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, cell) in candidates {
            if leads_out(grid, cell, &is_passable, &mut enclosed) {
                return Some(cell);
            }
        }
        radius *= 2.0;
    }
    None
}

/// Returns whether a walker can get [`ESCAPE_DISTANCE_M`] away from `start`. `seen` collects the
/// cells visited, so that an enclosure is explored only once.
fn leads_out(
    grid: &Grid,
    start: usize,
    is_passable: impl Fn(usize) -> bool,
    seen: &mut HashSet<usize>,
) -> bool {
    if !seen.insert(start) {
        return false;
    }

    let mut open = vec![start];
    while let Some(cell) = open.pop() {
        if (grid.centre(cell) - grid.centre(start)).magnitude() >= ESCAPE_DISTANCE_M {
            return true;
        }
        open.extend(
            grid.neighbours(cell)
                .filter(|&next| is_passable(next) && seen.insert(next)),
        );
    }
    false
}
