//! Where water would run, found by flooding the terrain from its edge (Barnes, Lehman and Mulla's
//! priority flood).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo::LineString;

use crate::raster::Raster;

/// Returns the lines that drain at least `min_hectares`. Each runs from its source or a confluence
/// down to the next confluence or the edge.
///
/// ```
/// use stopa_planner::drainage::channels;
/// use stopa_planner::raster::{Grid, Raster};
///
/// // Heights in metres of a valley that falls to the south, with its floor at x = 510.
/// let grid = Grid::covering(geo::Rect::new((0.0, 0.0), (1000.0, 2000.0)), 20.0);
/// let valley = Raster::from_fn(grid, |p| ((p.x - 510.0).abs() * 0.3 + p.y * 0.05) as f32);
///
/// let found = channels(&valley, 10.0);
/// assert_eq!(found.len(), 1);
/// assert!(found[0].coords().all(|point| (point.x - 510.0).abs() < 1.0));
/// ```
pub fn channels(elevation: &Raster<f32>, min_hectares: f64) -> Vec<LineString> {
    let grid = elevation.grid;
    let Flow { order, downstream } = flood(elevation);
    let cell_area = grid.cell_width * grid.cell_height;
    let min_cells = (min_hectares * crate::SQUARE_METRES_PER_HECTARE / cell_area) as u32;

    // For each cell: how many cells drain through it, and how many channels flow into it.
    let mut drained = vec![1_u32; grid.cell_count()];
    let mut inflows = vec![0_u8; grid.cell_count()];
    for &cell in order.iter().rev().filter(|&&cell| downstream[cell] != cell) {
        drained[downstream[cell]] += drained[cell];
        inflows[downstream[cell]] += u8::from(drained[cell] >= min_cells);
    }

    let heads =
        (0..grid.cell_count()).filter(|&cell| drained[cell] >= min_cells && inflows[cell] != 1);
    let lines = heads.map(|head| {
        let next = |&cell: &usize| {
            (downstream[cell] != cell && (cell == head || inflows[cell] == 1))
                .then(|| downstream[cell])
        };
        std::iter::successors(Some(head), next)
            .map(|cell| grid.centre(cell))
            .collect::<LineString>()
    });
    lines
        .filter(|line| line.0.len() > 1)
        .map(smoothed)
        .collect()
}

/// Which way water leaves each cell.
struct Flow {
    /// All cells, each after the one that it drains to.
    order: Vec<usize>,
    /// For each cell, the cell that it drains to. An outlet drains to itself.
    downstream: Vec<usize>,
}

/// Floods the terrain inwards from its edge, the lowest cell first. Each cell drains to the one
/// from which it was reached.
fn flood(elevation: &Raster<f32>) -> Flow {
    let grid = elevation.grid;
    let entry = |cell: usize| Reverse(((elevation.values[cell] * 1000.0) as i32, cell));
    let mut downstream = vec![usize::MAX; grid.cell_count()];
    let mut frontier = BinaryHeap::new();
    for cell in (0..grid.cell_count()).filter(|&cell| grid.sides(cell).count() < 4) {
        downstream[cell] = cell;
        frontier.push(entry(cell));
    }

    let mut order = Vec::with_capacity(grid.cell_count());
    while let Some(Reverse((_, cell))) = frontier.pop() {
        order.push(cell);
        for next in grid.neighbours(cell) {
            if downstream[next] == usize::MAX {
                downstream[next] = cell;
                frontier.push(entry(next));
            }
        }
    }
    Flow { order, downstream }
}

/// Takes the grid's steps out of a line, and leaves its ends where they are.
fn smoothed(mut line: LineString) -> LineString {
    for _ in 0..3 {
        let means: Vec<_> = line
            .0
            .windows(3)
            .map(|w| (w[0] + w[1] + w[2]) / 3.0)
            .collect();
        line.0[1..=means.len()].copy_from_slice(&means);
    }
    line
}

#[cfg(test)]
mod tests {
    use geo::Rect;

    use super::*;
    use crate::raster::Grid;

    #[test]
    fn a_valley_has_one_channel_along_its_floor() {
        let grid = Grid::covering(Rect::new((0.0, 0.0), (1000.0, 2000.0)), 20.0);
        let valley = Raster::from_fn(grid, |p| ((p.x - 510.0).abs() * 0.3 + p.y * 0.05) as f32);
        let channels = channels(&valley, 10.0);
        assert_eq!(channels.len(), 1);
        assert!(channels[0].coords().all(|c| (c.x - 510.0).abs() < 1.0));
        assert!(channels[0].0.len() > 50);
    }
}
