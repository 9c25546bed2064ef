//! The costs within one block, by sweeping it from all four sides until nothing changes. A sweep takes a whole row at
//! a time and has no branches, so it compiles to vector instructions.

use super::step_cost;
use crate::raster::{Grid, NEIGHBOURS};

pub const SIDE: usize = 32;
pub const FRAMED: usize = SIDE + 2;

/// A block's cells, inside a frame of its neighbours'.
pub type Square = [[f32; FRAMED]; FRAMED];
/// For each row, what it costs to step into its cells from the three nearest of the row before.
type Steps = [[[f32; SIDE]; 3]; SIDE];

pub struct Block {
    /// Half frictions, which are infinite where impassable, and heights.
    ground: [Square; 2],
    /// Down and up, and then the same with rows and columns swapped.
    steps: [[Steps; 2]; 2],
    /// Of a step along a column, along a row, and diagonally.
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

fn swap(from: &Square, to: &mut Square) {
    for (row, cells) in to.iter_mut().enumerate() {
        cells
            .iter_mut()
            .zip(from)
            .for_each(|(cell, other)| *cell = other[row]);
    }
}

fn work_out(
    [frictions, heights]: &[Square; 2],
    straight: f32,
    diagonal: f32,
    steps: &mut [Steps; 2],
) {
    for (steps, back) in steps.iter_mut().zip([0, 2]) {
        for (row, steps) in steps.iter_mut().enumerate() {
            let to = row + 1;
            let from = row + back;
            for (shift, (steps, length)) in steps
                .iter_mut()
                .zip([diagonal, straight, diagonal])
                .enumerate()
            {
                for (col, step) in steps.iter_mut().enumerate() {
                    let friction = frictions[from][col + shift] + frictions[to][col + 1];
                    *step = step_cost(
                        length,
                        friction,
                        heights[to][col + 1] - heights[from][col + shift],
                    );
                }
            }
        }
    }
}

/// Whether any cost has fallen.
#[inline(always)]
fn relax(from: &[f32; FRAMED], to: &mut [f32; FRAMED], steps: &[[f32; SIDE]; 3]) -> bool {
    // Unlike `f32::min`, this is one instruction.
    let least = |a: f32, b: f32| if a < b { a } else { b };
    let mut changed = 0;
    for col in 0..SIDE {
        let aslant = least(from[col] + steps[0][col], from[col + 2] + steps[2][col]);
        let cost = least(least(aslant, from[col + 1] + steps[1][col]), to[col + 1]);
        changed |= cost.to_bits() ^ to[col + 1].to_bits();
        to[col + 1] = cost;
    }
    changed != 0
}

/// Down and then up. Whether any cost has fallen.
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
    pub fn load(&mut self, grid: &Grid, ground: [Square; 2]) {
        self.lengths = [
            grid.cell_height,
            grid.cell_width,
            grid.cell_width.hypot(grid.cell_height),
        ]
        .map(|own| own as f32);
        ground
            .iter()
            .zip(&mut self.ground)
            .for_each(|(own, swapped)| swap(own, swapped));
        work_out(
            &self.ground,
            self.lengths[1],
            self.lengths[2],
            &mut self.steps[1],
        );
        work_out(
            &ground,
            self.lengths[0],
            self.lengths[2],
            &mut self.steps[0],
        );
        self.ground = ground;
    }

    /// Lowers the costs inside the frame as far as they go.
    pub fn settle(&self, costs: &mut Square) {
        let mut swapped = [[0.0; FRAMED]; FRAMED];
        loop {
            let has_changed = sweep(costs, &self.steps[0]);
            swap(costs, &mut swapped);
            if sweep(&mut swapped, &self.steps[1]) {
                swap(&swapped, costs);
            } else if !has_changed {
                return;
            }
        }
    }

    /// The neighbouring blocks that can now be entered more cheaply, each with the least such cost.
    pub fn offers(&self, costs: &Square) -> impl Iterator<Item = ((isize, isize), f32)> + use<> {
        let [frictions, heights] = &self.ground;
        let mut least = [[f32::INFINITY; 3]; 3];
        let part = |index: usize| index.div_ceil(SIDE);
        let mut offer = |(row, col): (usize, usize), (to_row, to_col): (usize, usize), length| {
            if costs[row][col] < costs[to_row][to_col] {
                let friction = frictions[row][col] + frictions[to_row][to_col];
                let cost = costs[row][col]
                    + step_cost(
                        length,
                        friction,
                        heights[to_row][to_col] - heights[row][col],
                    );
                let known = &mut least[part(to_row)][part(to_col)];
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
        let each = NEIGHBOURS.map(|(east, south)| {
            (
                (east, south),
                least[(south + 1) as usize][(east + 1) as usize],
            )
        });
        each.into_iter().filter(|(_, cost)| cost.is_finite())
    }
}
