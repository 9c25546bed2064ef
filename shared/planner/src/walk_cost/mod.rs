//! The cost of walking from a start to every cell, over eight neighbours.
//!
//! A step of length `d` and rise `h` costs `d * (0.72 + mean friction) + k * h`, which is GRASS r.walk with its
//! defaults. The cost ranks places; it is not a walking time.
//!
//! The grid is worked through in blocks, the cheapest first. A block is worked again whenever a neighbour offers it a
//! cheaper way in, so the costs are exactly those of Dijkstra's algorithm, and ground that is never reached is never
//! looked at.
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

use self::block::{Block, FRAMED, SIDE, Square};
use crate::raster::{Grid, Raster};

const LEVEL: f32 = 0.72;
const UPHILL: f32 = 6.0;
const DOWNHILL: f32 = 1.9998;
/// Below this gradient going down is a hindrance rather than a help.
const STEEP_DESCENT: f32 = -0.2125;
/// The blocks whose steps stay worked out: about the front of a walk of 5 km.
const BLOCKS_KEPT: usize = 512;

fn step_cost(length: f32, friction: f32, rise: f32) -> f32 {
    let descent = if rise < STEEP_DESCENT * length {
        -DOWNHILL
    } else {
        DOWNHILL
    };
    length * (LEVEL + friction) + rise * if rise > 0.0 { UPHILL } else { descent }
}

fn is_passable((friction, height): (f32, f32)) -> bool {
    friction >= 0.0 && friction.is_finite() && height.is_finite()
}

pub struct Surface<Terrain> {
    grid: Grid,
    terrain: Terrain,
}

/// The blocks that have been offered a cheaper way in. A cost's bits sort as the cost does.
struct Waiting {
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    offers: Vec<f32>,
}

impl Waiting {
    fn offer(&mut self, block: usize, cost: f32) {
        if cost < self.offers[block] {
            self.offers[block] = cost;
            self.queue.push(Reverse((cost.to_bits(), block)));
        }
    }

    fn next(&mut self) -> Option<(usize, f32)> {
        let mut all = std::iter::from_fn(|| self.queue.pop());
        let Reverse((_, block)) =
            all.find(|&Reverse((bits, block))| self.offers[block].to_bits() == bits)?;
        Some((
            block,
            std::mem::replace(&mut self.offers[block], f32::INFINITY),
        ))
    }
}

impl<Terrain: Fn(usize) -> (f32, f32)> Surface<Terrain> {
    /// `terrain` gives a cell's friction and height. A negative friction, or NaN in either, is impassable.
    pub fn new(grid: Grid, terrain: Terrain) -> Self {
        Self { grid, terrain }
    }

    pub fn is_passable(&self, cell: usize) -> bool {
        is_passable((self.terrain)(cell))
    }

    /// The cost of each cell. It is infinite where no route leads.
    pub fn costs_from(&self, start: usize) -> Raster<f32> {
        self.costs_until(&[start], |_| false)
    }

    /// Stops once the cheapest cell that `is_goal` is known. Costs up to that cell's are exact; the rest are merely
    /// higher than it.
    pub fn costs_until(&self, starts: &[usize], is_goal: impl Fn(usize) -> bool) -> Raster<f32> {
        let grid = self.grid;
        let across = self.grid.cols.div_ceil(SIDE);
        let mut costs = Raster::filled(grid, f32::INFINITY);
        let count = across * grid.rows.div_ceil(SIDE);
        let mut waiting = Waiting {
            queue: BinaryHeap::new(),
            offers: vec![f32::INFINITY; count],
        };
        for &start in starts.iter().filter(|&&start| self.is_passable(start)) {
            costs.values[start] = 0.0;
            waiting.offer(
                start / grid.cols / SIDE * across + start % grid.cols / SIDE,
                0.0,
            );
        }
        // Each with its number, and its goals.
        let mut kept = Vec::<(usize, Box<Block>, Vec<usize>)>::new();
        let mut places = vec![None; count];
        let mut loaded = 0;
        let mut nearest_goal = f32::INFINITY;
        while let Some((number, _)) = waiting.next().filter(|&(_, cost)| cost <= nearest_goal) {
            let left = number % across * SIDE;
            let top = number / across * SIDE;
            let place = places[number].unwrap_or_else(|| {
                let place = loaded % BLOCKS_KEPT;
                if place == kept.len() {
                    kept.push((number, Box::default(), Vec::new()));
                }
                let (owner, block, goals) = &mut kept[place];
                places[std::mem::replace(owner, number)] = None;
                places[number] = Some(place);
                loaded = loaded + 1;
                block.load(&grid, self.framed(left, top));
                goals.clear();
                goals.extend(
                    rows(&grid, left, top, 0)
                        .flat_map(|(_, _, cells)| cells)
                        .filter(|&cell| is_goal(cell)),
                );
                place
            });
            let (_, block, goals) = &kept[place];
            let mut own = [[f32::INFINITY; FRAMED]; FRAMED];
            for (row, col, cells) in rows(&grid, left, top, 1) {
                own[row][col..][..cells.len()].copy_from_slice(&costs.values[cells]);
            }
            block.settle(&mut own);
            for (row, col, cells) in rows(&grid, left, top, 0) {
                costs.values[cells.clone()].copy_from_slice(&own[row][col..][..cells.len()]);
            }
            nearest_goal = goals
                .iter()
                .map(|&cell| costs.values[cell])
                .fold(nearest_goal, f32::min);
            for ((east, south), cost) in block.offers(&own) {
                waiting.offer(
                    number.wrapping_add_signed(south * across as isize + east),
                    cost,
                );
            }
        }
        costs
    }

    /// The half frictions and the heights of a block and its frame.
    fn framed(&self, left: usize, top: usize) -> [Square; 2] {
        let mut frictions = [[f32::INFINITY; FRAMED]; FRAMED];
        let mut heights = [[0.0; FRAMED]; FRAMED];
        for (row, first, cells) in rows(&self.grid, left, top, 1) {
            for ((friction, height), own) in frictions[row][first..]
                .iter_mut()
                .zip(&mut heights[row][first..])
                .zip(cells.map(&self.terrain))
            {
                (*friction, *height) = if is_passable(own) {
                    (own.0 / 2.0, own.1)
                } else {
                    (f32::INFINITY, 0.0)
                };
            }
        }
        [frictions, heights]
    }
}

/// The rows of a block and of `margin` cells around it, as far as the grid has them: each with its row and first
/// column in the frame.
fn rows(
    grid: &Grid,
    left: usize,
    top: usize,
    margin: usize,
) -> impl Iterator<Item = (usize, usize, std::ops::Range<usize>)> + use<> {
    let first = left.saturating_sub(margin);
    let end = (left + SIDE + margin).min(grid.cols);
    let cols = grid.cols;
    (top.saturating_sub(margin)..(top + SIDE + margin).min(grid.rows)).map(move |row| {
        (
            row + 1 - top,
            first + 1 - left,
            row * cols + first..row * cols + end,
        )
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
            for (from, to) in
                (0..terrain.len()).flat_map(|from| grid.neighbours(from).map(move |to| (from, to)))
            {
                let (f0, h0) = terrain[from];
                let (f1, h1) = terrain[to];
                let step = grid.centre(to) - grid.centre(from);
                costs[to] = costs[to].min(
                    costs[from] + step_cost(step.x.hypot(step.y) as f32, (f0 + f1) / 2.0, h1 - h0),
                );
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
                (
                    friction,
                    random.f32() * if random.u8(..4) == 0 { 3000.0 } else { 3.0 },
                )
            });
            let surface = Surface::new(grid, |cell| terrain[cell]);
            let costs = surface.costs_from(0);
            let is_goal = |cell| cell % grid.cols > 40;
            let limit = (0..terrain.len())
                .filter(|&cell| is_goal(cell))
                .map(|cell| costs.values[cell])
                .fold(f32::MAX, f32::min);
            for (early, &exact) in surface
                .costs_until(&[0], is_goal)
                .values
                .into_iter()
                .zip(&costs.values)
            {
                assert!(
                    if exact <= limit {
                        early == exact
                    } else {
                        early > limit
                    },
                    "{seed}"
                );
            }
            for (got, want) in costs.values.into_iter().zip(by_relaxation(grid, &terrain)) {
                assert!(
                    if want.is_finite() {
                        (got - want).abs() <= want * 1e-5
                    } else {
                        got == want
                    },
                    "{seed}"
                );
            }
        }
    }
}
