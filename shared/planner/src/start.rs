//! Where the walk begins when the last sighting is in a building, a lake or a closed yard.

use std::collections::HashSet;

use geo::{Coord, Vector2DOps};

use crate::origin::Origin;
use crate::raster::{Grid, square_around};

/// A cell leads somewhere if one can get this many metres away from it.
const SOMEWHERE: f64 = 150.0;

/// The cells of a line or an area, if any of them leads somewhere; else the nearest cell that does.
pub fn starts(grid: &Grid, origin: &Origin, is_passable: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut cells = origin.cells(grid);
    let mut enclosed = HashSet::new();
    cells.retain(|&cell| is_passable(cell));
    if cells
        .iter()
        .any(|&cell| leads_somewhere(grid, cell, &is_passable, &mut enclosed))
    {
        cells
    } else {
        Vec::from_iter(nearest_way_out(grid, origin.anchor, is_passable))
    }
}

fn nearest_way_out(
    grid: &Grid,
    sighting: Coord,
    is_passable: impl Fn(usize) -> bool,
) -> Option<usize> {
    let span = grid.bounds().width().max(grid.bounds().height());
    let mut enclosed = HashSet::new();
    let mut radius = grid.cell_width;
    while radius < 4.0 * span {
        let mut cells: Vec<_> = (grid
            .cells_in(square_around(sighting, radius))
            .filter(|&cell| is_passable(cell)))
        .map(|cell| ((grid.centre(cell) - sighting).magnitude(), cell))
        .filter(|&(distance, _)| distance <= radius)
        .collect();
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut cells = cells.into_iter().map(|(_, cell)| cell);
        if let Some(cell) =
            cells.find(|&cell| leads_somewhere(grid, cell, &is_passable, &mut enclosed))
        {
            return Some(cell);
        }
        radius *= 2.0;
    }
    None
}

fn leads_somewhere(
    grid: &Grid,
    start: usize,
    is_passable: impl Fn(usize) -> bool,
    seen: &mut HashSet<usize>,
) -> bool {
    let mut open = if seen.insert(start) {
        vec![start]
    } else {
        Vec::new()
    };
    while let Some(cell) = open.pop() {
        if (grid.centre(cell) - grid.centre(start)).magnitude() >= SOMEWHERE {
            return true;
        }
        open.extend(
            grid.neighbours(cell)
                .filter(|&next| is_passable(next) && seen.insert(next)),
        );
    }
    false
}
