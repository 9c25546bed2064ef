//! The cost of walking from a start to every cell, over eight neighbours.
//!
//! A step of length `d` and rise `h` costs `d * (0.72 + mean friction) + k * h`, which is GRASS r.walk with its
//! defaults. The cost ranks places; it is not a walking time.
//!
//! ```
//! use stopa_planner::{raster::Grid, walk_cost::Surface};
//!
//! let grid = Grid::covering(geo::Rect::new((0.0, 0.0), (15.0, 5.0)), 5.0);
//! let level_grass = Surface::new(grid, |_| (8.0, 300.0));
//! assert!((level_grass.costs_from(0).values[2] - 87.2).abs() < 1e-3);
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::raster::{Grid, NEIGHBOURS, Raster};

const LEVEL: f32 = 0.72;
const UPHILL: f32 = 6.0;
const DOWNHILL: f32 = 1.9998;
/// Below this gradient going down is a hindrance rather than a help.
const STEEP_DESCENT: f32 = -0.2125;

#[derive(Clone, Copy)]
struct Cell {
    /// NaN where impassable: no cost compares as lower, so the inner loop needs no test of its own.
    cost: f32,
    half_friction: f32,
    height: f32,
}

/// Friction and height side by side in memory, inside a frame of impassable cells.
pub struct Surface {
    grid: Grid,
    cells: Vec<Cell>,
    least_friction: f32,
}

impl Surface {
    /// `terrain` gives a cell's friction and height. A negative friction, or NaN in either, is impassable.
    pub fn new(grid: Grid, terrain: impl Fn(usize) -> (f32, f32)) -> Self {
        let wall = Cell { cost: f32::NAN, half_friction: 0.0, height: 0.0 };
        let mut cells = Vec::with_capacity((grid.cols + 2) * (grid.rows + 2));
        let mut least_friction = f32::MAX;
        cells.resize(grid.cols + 3, wall);
        for row in 0..grid.rows {
            cells.extend((row * grid.cols..(row + 1) * grid.cols).map(&terrain).map(|(friction, height)| {
                if !(friction >= 0.0 && friction.is_finite() && height.is_finite()) {
                    return wall;
                }
                least_friction = least_friction.min(friction);
                Cell { cost: f32::INFINITY, half_friction: friction / 2.0, height }
            }));
            cells.extend([wall; 2]);
        }
        cells.resize((grid.cols + 2) * (grid.rows + 2), wall);
        Self { grid, cells, least_friction }
    }

    fn framed(&self, cell: usize) -> usize {
        (cell / self.grid.cols + 1) * (self.grid.cols + 2) + cell % self.grid.cols + 1
    }

    pub fn is_passable(&self, cell: usize) -> bool {
        !self.cells[self.framed(cell)].cost.is_nan()
    }

    /// The cost of each cell: NaN where impassable, and infinite where no route leads.
    pub fn costs_from(self, start: usize) -> Raster<f32> {
        self.costs_until(&[start], |_, _| false)
    }

    /// Stops once a cell is reached whose column and row satisfy `is_goal`. Costs up to that cell's are exact;
    /// the rest are merely higher than it.
    pub fn costs_until(mut self, starts: &[usize], is_goal: impl Fn(usize, usize) -> bool) -> Raster<f32> {
        let (grid, stride) = (self.grid, self.grid.cols + 2);
        let offsets = NEIGHBOURS.map(|(east, south)| south * stride as isize + east);
        let lengths = NEIGHBOURS
            .map(|(east, south)| (east as f64 * grid.cell_width).hypot(south as f64 * grid.cell_height) as f32);
        let shortest = grid.cell_width.min(grid.cell_height) as f32;
        let mut queue = Buckets::new(shortest * (LEVEL + self.least_friction + DOWNHILL * STEEP_DESCENT));
        for &start in starts {
            let start = self.framed(start);
            if self.cells[start].cost > 0.0 {
                self.cells[start].cost = 0.0;
                queue.push(start, 0.0);
            }
        }

        let (mut bucket, mut arrived) = (Vec::new(), false);
        while !arrived && queue.pop_into(&mut bucket) {
            // A pass of its own, so that the processor fetches all of these cells from memory at once.
            let mut kept = 0;
            for place in 0..bucket.len() {
                let (index, cost) = bucket[place];
                bucket[kept] = (index, cost);
                let [above, own, below] =
                    [index as usize - stride, index as usize, index as usize + stride].map(|i| self.cells[i].cost);
                std::hint::black_box(above + below);
                kept += usize::from(own == cost);
            }
            for &(index, _) in &bucket[..kept] {
                let index = index as usize;
                arrived |= is_goal(index % stride - 1, index / stride - 1);
                let (totals, mut improved) = self.steps_from(index, stride, &lengths);
                while improved != 0 {
                    let direction = improved.trailing_zeros() as usize;
                    improved &= improved - 1;
                    let next = index.wrapping_add_signed(offsets[direction]);
                    self.cells[next].cost = totals[direction];
                    queue.push(next, totals[direction]);
                }
            }
        }

        let mut values = Vec::with_capacity(grid.cell_count());
        for row in self.cells.chunks_exact(stride).skip(1).take(grid.rows) {
            values.extend(row[1..=grid.cols].iter().map(|cell| cell.cost));
        }
        Raster { grid, values }
    }

    /// The cost of each neighbour by way of this cell, and a bit for each that is cheaper so. It has no branches,
    /// since which steps win is as good as random.
    #[inline]
    fn steps_from(&self, index: usize, stride: usize, lengths: &[f32; 8]) -> ([f32; 8], u8) {
        let [above, row, below] =
            [index - stride, index, index + stride].map(|middle| &self.cells[middle - 1..middle + 2]);
        let (from, to) = (row[1], [above[0], above[1], above[2], row[0], row[2], below[0], below[1], below[2]]);
        let (frictions, heights) = (to.map(|cell| cell.half_friction), to.map(|cell| cell.height));
        let total =
            |i: usize| from.cost + step_cost(lengths[i], from.half_friction + frictions[i], heights[i] - from.height);
        let totals: [f32; 8] = std::array::from_fn(total);
        (totals, (0..8).fold(0, |bits, i| bits | u8::from(totals[i] < to[i].cost) << i))
    }
}

fn step_cost(length: f32, friction: f32, rise: f32) -> f32 {
    let descent = if rise < STEEP_DESCENT * length { -DOWNHILL } else { DOWNHILL };
    length * (LEVEL + friction) + rise * if rise > 0.0 { UPHILL } else { descent }
}

/// A queue whose buckets are narrower than the cheapest step, so the cells of one bucket need no sorting.
struct Buckets {
    per_cost: f32,
    /// The bucket that is handed out next.
    next: u64,
    ring: Vec<Vec<(u32, f32)>>,
    in_ring: usize,
    /// Steps too dear for the ring, as up a cliff. A cost's bits sort as the cost does.
    far: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Buckets {
    const RING: u64 = 1024;

    fn new(cheapest_step: f32) -> Self {
        let ring = vec![Vec::new(); Self::RING as usize];
        Self { per_cost: 1.01 / cheapest_step, next: 0, ring, in_ring: 0, far: BinaryHeap::new() }
    }

    fn bucket_of(&self, cost: f32) -> u64 {
        // The limit leaves room to count on from an absurd cost.
        ((cost * self.per_cost) as u64).min(u64::MAX / 2).max(self.next)
    }

    fn push(&mut self, cell: usize, cost: f32) {
        let bucket = self.bucket_of(cost);
        if bucket < self.next + Self::RING {
            self.ring[(bucket % Self::RING) as usize].push((cell as u32, cost));
            self.in_ring += 1;
        } else {
            self.far.push(Reverse((cost.to_bits(), cell as u32)));
        }
    }

    fn pop_into(&mut self, bucket: &mut Vec<(u32, f32)>) -> bool {
        while let Some(&Reverse((bits, cell))) = self.far.peek() {
            let due = self.bucket_of(f32::from_bits(bits));
            if self.in_ring == 0 {
                self.next = due;
            } else if due >= self.next + Self::RING {
                break;
            }
            self.far.pop();
            self.push(cell as usize, f32::from_bits(bits));
        }
        let any_left = self.in_ring > 0;
        bucket.clear();
        std::mem::swap(bucket, &mut self.ring[(self.next % Self::RING) as usize]);
        self.in_ring -= bucket.len();
        self.next += 1;
        any_left
    }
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
        for _ in 0..terrain.len() {
            for (from, to) in (0..terrain.len()).flat_map(|from| grid.neighbours(from).map(move |to| (from, to))) {
                let ((f0, h0), (f1, h1), step) = (terrain[from], terrain[to], grid.centre(to) - grid.centre(from));
                costs[to] =
                    costs[to].min(costs[from] + step_cost(step.x.hypot(step.y) as f32, (f0 + f1) / 2.0, h1 - h0));
            }
        }
        costs
    }

    #[test]
    fn costs_equal_plain_relaxation_on_rough_ground_with_walls_and_cliffs() {
        for seed in 0..20 {
            let mut random = fastrand::Rng::with_seed(seed);
            let grid = Grid { cell_height: 7.0, ..Grid::covering(Rect::new((0.0, 0.0), (70.0, 55.0)), 5.0) };
            let mut terrain = vec![(0.0, 0.0)];
            terrain.resize_with(grid.cell_count(), || {
                let friction = if random.u8(..5) == 0 { f32::NAN } else { random.f32() * 20.0 };
                (friction, random.f32() * if random.u8(..4) == 0 { 3000.0 } else { 3.0 })
            });
            let costs = Surface::new(grid, |cell| terrain[cell]).costs_from(0);
            for (got, want) in costs.values.into_iter().zip(by_relaxation(grid, &terrain)) {
                assert!(if want.is_finite() { (got - want).abs() <= want * 1e-5 } else { !got.is_finite() }, "{seed}");
            }
        }
    }
}
