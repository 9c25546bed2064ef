//! The cost of walking from a start to every cell, over eight neighbours.
//!
//! A step of length `d` and rise `h` costs `d * (0.72 + mean friction) + k * h`, which is GRASS
//! r.walk with its defaults. The cost ranks places; it is not a walking time.
//!
//! The grid is worked through in blocks, the cheapest first. A block is worked again whenever a
//! neighbour offers it a cheaper way in, so the costs are exactly those of Dijkstra's algorithm,
//! and ground that is never reached is never looked at.
//!
//! ```
//! use stopa_planner::{raster::Grid, walk_cost::Surface};
//!
//! let grid = Grid::covering(geo::Rect::new((0.0, 0.0), (15.0, 5.0)), 5.0);
//! let level_grass = Surface::new(grid, |_| (8.0, 300.0));
//! assert!((level_grass.costs_from(0).values[2] - 87.2).abs() < 1e-3);
//! ```

mod block;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use self::block::{Block, FRAMED, SIDE, Square};
use crate::raster::{Grid, Raster};

/// The cost of a metre walked, before friction and slope.
const LEVEL_COST: f32 = 0.72;
/// The cost of a metre climbed.
const UPHILL_COST: f32 = 6.0;
/// What a metre of gentle descent saves, and a metre of steep descent costs.
const DOWNHILL_COST: f32 = 1.9998;
/// The gradient below which going down is a hindrance rather than a help.
const STEEP_DESCENT: f32 = -0.2125;
/// How many blocks keep their step costs in memory: about the front of a walk of 5 km.
const MAX_CACHED_BLOCKS: usize = 512;

/// Returns the cost of one step. `length` and `rise` are in metres.
fn step_cost(length: f32, friction: f32, rise: f32) -> f32 {
    let descent = if rise < STEEP_DESCENT * length {
        -DOWNHILL_COST
    } else {
        DOWNHILL_COST
    };
    let slope_factor = if rise > 0.0 { UPHILL_COST } else { descent };
    length * (LEVEL_COST + friction) + rise * slope_factor
}

fn is_passable((friction, height): (f32, f32)) -> bool {
    friction >= 0.0 && friction.is_finite() && height.is_finite()
}

/// Ground to walk over: a grid, and a function that gives each cell's friction and height.
pub struct Surface<Terrain> {
    grid: Grid,
    terrain: Terrain,
}

/// The blocks that have been offered a cheaper way in, and so have to be worked again.
struct BlockQueue {
    /// Each offer as the bits of its cost, which sort as the cost does, and its block's number.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    /// Each block's cheapest pending offer, or infinity. Other entries in the queue are stale.
    offers: Vec<f32>,
}

impl BlockQueue {
    /// Queues `block`, unless it already has an offer that is as cheap.
    fn offer(&mut self, block: usize, cost: f32) {
        if cost < self.offers[block] {
            self.offers[block] = cost;
            self.queue.push(Reverse((cost.to_bits(), block)));
        }
    }

    /// Removes the block with the cheapest offer, and returns its number and that offer.
    fn pop(&mut self) -> Option<(usize, f32)> {
        while let Some(Reverse((bits, block))) = self.queue.pop() {
            if self.offers[block].to_bits() == bits {
                let cost = std::mem::replace(&mut self.offers[block], f32::INFINITY);
                return Some((block, cost));
            }
        }
        None
    }
}

/// A block with its step costs computed.
struct CachedBlock {
    number: usize,
    block: Box<Block>,
    /// The goal cells that lie in the block, by their numbers in the grid.
    goals: Vec<usize>,
}

/// The most recently loaded blocks. Once it is full, a new block replaces the oldest.
struct BlockCache {
    slots: Vec<CachedBlock>,
    /// For each block of the grid, its index in `slots` if it is loaded.
    slot_of: Vec<Option<usize>>,
    load_count: usize,
}

impl BlockCache {
    fn new(block_count: usize) -> Self {
        Self {
            slots: Vec::new(),
            slot_of: vec![None; block_count],
            load_count: 0,
        }
    }

    /// Returns the block with this number. If it is not cached, `load` first overwrites a slot with
    /// it.
    fn get_or_load(&mut self, number: usize, load: impl FnOnce(&mut CachedBlock)) -> &CachedBlock {
        if let Some(slot) = self.slot_of[number] {
            return &self.slots[slot];
        }

        let slot = self.load_count % MAX_CACHED_BLOCKS;
        self.load_count += 1;
        if slot == self.slots.len() {
            self.slots.push(CachedBlock {
                number,
                block: Box::default(),
                goals: Vec::new(),
            });
        }

        let evicted = std::mem::replace(&mut self.slots[slot].number, number);
        self.slot_of[evicted] = None;
        self.slot_of[number] = Some(slot);
        load(&mut self.slots[slot]);
        &self.slots[slot]
    }
}

impl<Terrain: Fn(usize) -> (f32, f32)> Surface<Terrain> {
    /// Creates a surface. `terrain` gives a cell's friction, and its height in metres. A negative
    /// friction, or NaN in either, makes the cell impassable.
    pub fn new(grid: Grid, terrain: Terrain) -> Self {
        Self { grid, terrain }
    }

    /// Returns whether a walker can enter `cell`.
    pub fn is_passable(&self, cell: usize) -> bool {
        is_passable((self.terrain)(cell))
    }

    /// Returns the cost of walking from the cell `start` to each cell. It is infinite where no
    /// route leads.
    ///
    /// ```
    /// use stopa_planner::{raster::Grid, walk_cost::Surface};
    ///
    /// // A row of three 5 m cells: grass, grass that is 1 m higher, and a wall.
    /// let grid = Grid::covering(geo::Rect::new((0.0, 0.0), (15.0, 5.0)), 5.0);
    /// let terrain: [(f32, f32); 3] = [(8.0, 300.0), (8.0, 301.0), (-1.0, 301.0)];
    /// let costs = Surface::new(grid, |cell| terrain[cell]).costs_from(0).values;
    /// // 5 m * (0.72 + 8) for the distance, and 6 for the metre climbed.
    /// assert!((costs[1] - 49.6).abs() < 1e-3);
    /// assert_eq!(costs[2], f32::INFINITY);
    /// ```
    pub fn costs_from(&self, start: usize) -> Raster<f32> {
        self.costs_until(&[start], |_| false)
    }

    /// Returns the costs from the cheapest of `starts`, and stops once the cheapest cell that
    /// `is_goal` accepts is known. Costs up to that cell's are exact; the rest are merely higher
    /// than it.
    pub fn costs_until(&self, starts: &[usize], is_goal: impl Fn(usize) -> bool) -> Raster<f32> {
        let grid = self.grid;
        let block_cols = grid.cols.div_ceil(SIDE);
        let block_count = block_cols * grid.rows.div_ceil(SIDE);
        let mut costs = Raster::filled(grid, f32::INFINITY);
        let mut pending = BlockQueue {
            queue: BinaryHeap::new(),
            offers: vec![f32::INFINITY; block_count],
        };
        for &start in starts.iter().filter(|&&start| self.is_passable(start)) {
            let block_row = start / grid.cols / SIDE;
            let block_col = start % grid.cols / SIDE;
            costs.values[start] = 0.0;
            pending.offer(block_row * block_cols + block_col, 0.0);
        }

        let mut cache = BlockCache::new(block_count);
        let mut goal_cost = f32::INFINITY;
        while let Some((number, offered_cost)) = pending.pop()
            && offered_cost <= goal_cost
        {
            let left = number % block_cols * SIDE;
            let top = number / block_cols * SIDE;
            let CachedBlock { block, goals, .. } = cache.get_or_load(number, |cached| {
                cached.block.load(&grid, self.framed_terrain(left, top));
                let cells = block_rows(&grid, left, top, 0).flat_map(|row| row.cells);
                cached.goals.clear();
                cached.goals.extend(cells.filter(|&cell| is_goal(cell)));
            });

            // Copy the block's costs out with their frame, lower them, and copy them back without
            // it.
            let mut block_costs = [[f32::INFINITY; FRAMED]; FRAMED];
            for BlockRow { row, col, cells } in block_rows(&grid, left, top, 1) {
                block_costs[row][col..][..cells.len()].copy_from_slice(&costs.values[cells]);
            }
            block.settle(&mut block_costs);
            for BlockRow { row, col, cells } in block_rows(&grid, left, top, 0) {
                let settled = &block_costs[row][col..][..cells.len()];
                costs.values[cells].copy_from_slice(settled);
            }

            goal_cost = goals
                .iter()
                .map(|&cell| costs.values[cell])
                .fold(goal_cost, f32::min);
            for ((east, south), cost) in block.offers(&block_costs) {
                let neighbour = number.wrapping_add_signed(south * block_cols as isize + east);
                pending.offer(neighbour, cost);
            }
        }
        costs
    }

    /// Returns the half frictions and the heights of a block and its frame. The block's first cell
    /// is in column `left` and row `top` of the grid.
    fn framed_terrain(&self, left: usize, top: usize) -> [Square; 2] {
        let mut frictions = [[f32::INFINITY; FRAMED]; FRAMED];
        let mut heights = [[0.0; FRAMED]; FRAMED];
        for BlockRow { row, col, cells } in block_rows(&self.grid, left, top, 1) {
            let targets = frictions[row][col..]
                .iter_mut()
                .zip(&mut heights[row][col..]);
            for ((half_friction, height), terrain) in targets.zip(cells.map(&self.terrain)) {
                (*half_friction, *height) = if is_passable(terrain) {
                    (terrain.0 / 2.0, terrain.1)
                } else {
                    (f32::INFINITY, 0.0)
                };
            }
        }
        [frictions, heights]
    }
}

/// One row of a block's cells, located both in the framed block and in the grid.
struct BlockRow {
    /// The row in the framed block.
    row: usize,
    /// The column of the first cell in the framed block.
    col: usize,
    /// The cells' numbers in the grid.
    cells: Range<usize>,
}

/// Returns the rows of a block and of `margin` cells around it, as far as the grid has them.
fn block_rows(
    grid: &Grid,
    left: usize,
    top: usize,
    margin: usize,
) -> impl Iterator<Item = BlockRow> + use<> {
    let first_col = left.saturating_sub(margin);
    let end_col = (left + SIDE + margin).min(grid.cols);
    let first_row = top.saturating_sub(margin);
    let end_row = (top + SIDE + margin).min(grid.rows);
    let cols = grid.cols;
    (first_row..end_row).map(move |row| BlockRow {
        row: row + 1 - top,
        col: first_col + 1 - left,
        cells: row * cols + first_col..row * cols + end_col,
    })
}

#[cfg(test)]
mod tests {
    use geo::Rect;

    use super::*;

    #[test]
    fn slopes_cost_what_the_method_says() {
        assert!((step_cost(5.0, 10.0, 1.0) - (53.6 + 6.0)).abs() < 1e-4);
        assert!((step_cost(5.0, 10.0, -1.0) - (53.6 - 1.9998)).abs() < 1e-4);
        assert!((step_cost(5.0, 10.0, -2.0) - (53.6 + 3.9996)).abs() < 1e-4);
    }

    /// Relaxes every step until nothing changes: slow, and plainly right.
    fn by_relaxation(grid: Grid, terrain: &[(f32, f32)]) -> Vec<f32> {
        let mut costs = vec![f32::INFINITY; terrain.len()];
        costs[0] = 0.0;
        let mut before = Vec::new();
        while before != costs {
            before.clone_from(&costs);
            for (from, &(f0, h0)) in terrain.iter().enumerate() {
                for to in grid.neighbours(from) {
                    let (f1, h1) = terrain[to];
                    let step = grid.centre(to) - grid.centre(from);
                    let cost = step_cost(step.x.hypot(step.y) as f32, (f0 + f1) / 2.0, h1 - h0);
                    costs[to] = costs[to].min(costs[from] + cost);
                }
            }
        }
        costs
    }

    #[test]
    fn costs_equal_plain_relaxation_on_rough_ground_with_walls_and_cliffs() {
        for seed in 0..6 {
            let mut random = fastrand::Rng::with_seed(seed);
            let grid = Grid {
                cell_height: 7.0,
                ..Grid::covering(Rect::new((0.0, 0.0), (350.0, 330.0)), 5.0)
            };
            let mut terrain = vec![(0.0, 0.0)];
            terrain.resize_with(grid.cell_count(), || {
                let friction = if random.u8(..5) == 0 {
                    f32::NAN
                } else {
                    random.f32() * 20.0
                };
                let height = random.f32() * if random.u8(..4) == 0 { 3000.0 } else { 3.0 };
                (friction, height)
            });
            let surface = Surface::new(grid, |cell| terrain[cell]);
            let costs = surface.costs_from(0);
            let is_goal = |cell| cell % grid.cols > 40;
            let limit = (0..terrain.len())
                .filter(|&cell| is_goal(cell))
                .map(|cell| costs.values[cell])
                .fold(f32::MAX, f32::min);
            let early_costs = surface.costs_until(&[0], is_goal);
            for (early, &exact) in early_costs.values.into_iter().zip(&costs.values) {
                if exact <= limit {
                    assert_eq!(early, exact, "{seed}");
                } else {
                    assert!(early > limit, "{seed}");
                }
            }

            for (got, want) in costs.values.into_iter().zip(by_relaxation(grid, &terrain)) {
                if want.is_finite() {
                    assert!((got - want).abs() <= want * 1e-5, "{seed}");
                } else {
                    assert_eq!(got, want, "{seed}");
                }
            }
        }
    }
}
