//! How easy each cell is to walk to, compared with other ground that is as far away.
//!
//! Unlike for the zones, nothing is impassable here: people do cross rivers and climb walls.

use stopa_domain::GroundClass;

use super::Land;
use crate::origin::Origin;
use crate::raster::{Grid, Raster};
use crate::walk_cost::Surface;

/// The friction of a cell with water, a cliff or a wall. It is assumed, as are the figures below.
const BARRIER_FRICTION: f32 = 100.0;
/// The friction of a building, which one walks around.
const BUILDING_FRICTION: f32 = 20.0;
/// The most that easy ground gains, and that hard ground loses.
const MAX_FACTOR: f32 = 3.0;
/// Within about this distance of the sighting, the way there says little.
const NEAR_M: f32 = 50.0;

/// What the fine cells within one cell of the map add up to.
#[derive(Clone, Copy, Default)]
struct Mixture {
    sum: f32,
    count: u16,
    /// The lowest friction of a way in it.
    way: Option<f32>,
    has_barrier: bool,
}

/// Returns the friction of each cell of `grid`. A way or a barrier counts for its whole cell, or
/// it would be averaged away.
pub fn frictions(grid: Grid, land: &Land) -> Vec<f32> {
    use GroundClass::*;
    let by_class: Vec<_> = GroundClass::ALL
        .iter()
        .map(|class| land.tables.friction.get(class).map(|&value| value as f32))
        .collect();
    let fine = land.ground;
    let mut mixtures = vec![Mixture::default(); grid.cell_count()];
    for (index, class) in fine.values.iter().enumerate() {
        let Some((class, cell)) = class.zip(grid.cell_at(fine.grid.centre(index))) else {
            continue;
        };
        let mixture = &mut mixtures[cell];
        match (class, by_class[class as usize]) {
            (Road | Track | Footpath | Bridge | Ford, Some(friction)) => {
                mixture.way = Some(mixture.way.map_or(friction, |way| way.min(friction)));
            }
            (Building, friction) | (_, friction @ Some(_)) => {
                mixture.sum += friction.unwrap_or(BUILDING_FRICTION);
                mixture.count += 1;
            }
            (_, None) => mixture.has_barrier = true,
        }
    }
    let friction = |mixture: Mixture| match mixture.way {
        Some(friction) => friction,
        None if mixture.has_barrier || mixture.count == 0 => BARRIER_FRICTION,
        None => mixture.sum / f32::from(mixture.count),
    };
    mixtures.into_iter().map(friction).collect()
}

/// Returns each cell's factor: the usual cost of a metre of distance, divided by the cell's.
pub fn from(
    origin: &Origin,
    distances: &Raster<f32>,
    frictions: &[f32],
    heights: &Raster<f32>,
) -> Vec<f32> {
    let grid = distances.grid;
    let mut starts = origin.cells(&grid);
    starts.extend(grid.cell_at(origin.anchor));
    let surface = Surface::new(grid, |cell| (frictions[cell], heights.values[cell]));
    let costs = surface.costs_until(&starts, |_| false).values;

    let mut total_cost = 0.0;
    let mut total_distance = 0.0;
    for (&cost, &distance) in costs.iter().zip(&distances.values) {
        if cost.is_finite() {
            total_cost += f64::from(cost);
            total_distance += f64::from(distance);
        }
    }
    if total_cost <= 0.0 || total_distance <= 0.0 {
        return vec![1.0; costs.len()];
    }
    let usual = (total_cost / total_distance) as f32;
    let factor = |(cost, distance): (&f32, &f32)| {
        let ratio = usual * (distance + NEAR_M) / (cost + usual * NEAR_M);
        ratio.clamp(1.0 / MAX_FACTOR, MAX_FACTOR)
    };
    costs.iter().zip(&distances.values).map(factor).collect()
}
