//! The costs within one block, by sweeping it from all four sides until nothing changes. A sweep
//! takes a whole row at a time and has no branches, so it compiles to vector instructions.

use super::step_cost;
use crate::raster::{Grid, NEIGHBOURS};

/// The number of cells along a block's side.
pub const SIDE: usize = 32;
/// The number of cells along a block's side, with a frame of one cell at each end.
pub const FRAMED: usize = SIDE + 2;

/// A value for each of a block's cells, inside a frame of its neighbours' cells.
pub type Square = [[f32; FRAMED]; FRAMED];
/// For each row, what it costs to step into its cells from the three nearest of the row before.
type Steps = [[[f32; SIDE]; 3]; SIDE];

/// A square of cells, with the cost of every step into them computed in advance.
pub struct Block {
    /// The half frictions, which are infinite where impassable, and the heights.
    ground: [Square; 2],
    /// The step costs for sweeping down and up, and then the same for the transposed block.
    steps: [[Steps; 2]; 2],
    /// The metres of a step along a column, along a row, and diagonally.
    lengths: [f32; 3],
}

impl Default for Block {
    fn default() -> Self {
        Self {
            ground: [[[0.0; FRAMED]; FRAMED]; 2],
            steps: [[[[[0.0; SIDE]; 3]; SIDE]; 2]; 2],
            lengths: [0.0; 3],
        }
    }
}

/// Copies `from` into `to` with rows and columns swapped.
fn transpose(from: &Square, to: &mut Square) {
    for (row, cells) in to.iter_mut().enumerate() {
        for (cell, from_row) in cells.iter_mut().zip(from) {
            *cell = from_row[row];
        }
    }
}

/// Fills `steps` with the costs of stepping down and up, straight and diagonally.
fn compute_steps(
    [frictions, heights]: &[Square; 2],
    straight_m: f32,
    diagonal_m: f32,
    steps: &mut [Steps; 2],
) {
    // In the frame, row `row` of the block is `row + 1`. So the one above is 0 on, and the one
    // below 2.
    for (direction_steps, from_offset) in steps.iter_mut().zip([0, 2]) {
        for (row, row_steps) in direction_steps.iter_mut().enumerate() {
            let to = row + 1;
            let from = row + from_offset;
            let shifts = row_steps
                .iter_mut()
                .zip([diagonal_m, straight_m, diagonal_m]);
            for (shift, (shift_steps, length)) in shifts.enumerate() {
                for (col, step) in shift_steps.iter_mut().enumerate() {
                    let friction = frictions[from][col + shift] + frictions[to][col + 1];
                    let rise = heights[to][col + 1] - heights[from][col + shift];
                    *step = step_cost(length, friction, rise);
                }
            }
        }
    }
}

/// Lowers the costs of the row `to` by stepping in from the row `from`. Returns whether any cost
/// has fallen.
#[inline(always)]
fn relax(from: &[f32; FRAMED], to: &mut [f32; FRAMED], steps: &[[f32; SIDE]; 3]) -> bool {
    // Unlike `f32::min`, this is one instruction.
    let min = |a: f32, b: f32| if a < b { a } else { b };
    let mut changed_bits = 0;
    for col in 0..SIDE {
        let diagonal = min(from[col] + steps[0][col], from[col + 2] + steps[2][col]);
        let cost = min(min(diagonal, from[col + 1] + steps[1][col]), to[col + 1]);
        changed_bits |= cost.to_bits() ^ to[col + 1].to_bits();
        to[col + 1] = cost;
    }
    changed_bits != 0
}

/// Relaxes every row, going down and then up. Returns whether any cost has fallen.
fn sweep(costs: &mut Square, [down, up]: &[Steps; 2]) -> bool {
    let mut has_changed = false;
    for (row, steps) in down.iter().enumerate() {
        let (above, rest) = costs.split_at_mut(row + 1);
        has_changed |= relax(&above[row], &mut rest[0], steps);
    }
    for (row, steps) in up.iter().enumerate().rev() {
        let (rest, below) = costs.split_at_mut(row + 2);
        has_changed |= relax(&below[0], &mut rest[row + 1], steps);
    }
    has_changed
}

impl Block {
    /// Replaces the block's half frictions and heights, and computes its step costs from them.
    pub fn load(&mut self, grid: &Grid, ground: [Square; 2]) {
        let vertical = grid.cell_height as f32;
        let horizontal = grid.cell_width as f32;
        let diagonal = grid.cell_width.hypot(grid.cell_height) as f32;
        self.lengths = [vertical, horizontal, diagonal];

        // `self.ground` serves as scratch space for the transposed ground, until the last line.
        for (square, transposed) in ground.iter().zip(&mut self.ground) {
            transpose(square, transposed);
        }
        compute_steps(&self.ground, horizontal, diagonal, &mut self.steps[1]);
        compute_steps(&ground, vertical, diagonal, &mut self.steps[0]);
        self.ground = ground;
    }

    /// Lowers the costs inside the frame as far as they go.
    pub fn settle(&self, costs: &mut Square) {
        let mut transposed = [[0.0; FRAMED]; FRAMED];
        loop {
            let has_changed = sweep(costs, &self.steps[0]);
            transpose(costs, &mut transposed);
            if sweep(&mut transposed, &self.steps[1]) {
                transpose(&transposed, costs);
            } else if !has_changed {
                return;
            }
        }
    }

    /// Returns the neighbouring blocks that can now be entered more cheaply. Each comes as its step
    /// to the east and south, with the lowest such cost.
    pub fn offers(&self, costs: &Square) -> impl Iterator<Item = ((isize, isize), f32)> + use<> {
        let [frictions, heights] = &self.ground;
        let mut cheapest = [[f32::INFINITY; 3]; 3];
        // Maps a row or column to 0 in the frame's first edge, 1 inside, and 2 in its last edge.
        let band = |index: usize| index.div_ceil(SIDE);
        let mut offer = |(row, col): (usize, usize), (to_row, to_col): (usize, usize), length| {
            if costs[row][col] < costs[to_row][to_col] {
                let friction = frictions[row][col] + frictions[to_row][to_col];
                let rise = heights[to_row][to_col] - heights[row][col];
                let cost = costs[row][col] + step_cost(length, friction, rise);
                let known = &mut cheapest[band(to_row)][band(to_col)];
                if cost < costs[to_row][to_col] && cost < *known {
                    *known = cost;
                }
            }
        };

        for (inner, outer) in [(1, 0), (SIDE, SIDE + 1)] {
            for along in 1..=SIDE {
                for to in along - 1..=along + 1 {
                    let length = |straight| self.lengths[if to == along { straight } else { 2 }];
                    offer((inner, along), (outer, to), length(0));
                    offer((along, inner), (to, outer), length(1));
                }
            }
        }

        let offers = NEIGHBOURS.map(|(east, south)| {
            let cost = cheapest[(south + 1) as usize][(east + 1) as usize];
            ((east, south), cost)
        });
        offers.into_iter().filter(|(_, cost)| cost.is_finite())
    }
}
