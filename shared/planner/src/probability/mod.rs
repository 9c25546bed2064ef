//! The probability map: the chance that the person is in each cell.
//!
//! The study decides how much lies at each distance. At one distance, that share moves towards
//! ground that is easy to reach, and towards the features where people tend to be found. No mapped
//! cell is left with nothing.

mod bands;
mod direction;
mod ease;
mod factors;
mod features;
mod low_ground;
#[cfg(test)]
mod tests;

use geo::{Coord, MultiPolygon, Rect};
use stopa_domain::{GroundClass, Metres, PERCENTS, Ring, Tables};

pub use self::factors::Factors;
use crate::origin::Origin;
use crate::raster::{Grid, Raster};

/// The sizes that a cell may have. The smallest is taken with which the map stays quick.
const CELL_SIZES_M: [f64; 4] = [10.0, 15.0, 20.0, 25.0];
const QUICK_CELL_COUNT: usize = 400_000;

/// The ground that a map is made for.
pub struct Land<'a> {
    /// Each cell's class of ground, or `None` outside the region, on a finer grid than the map's.
    pub ground: &'a Raster<Option<GroundClass>>,
    /// The heights in metres, on any grid.
    pub elevation: &'a Raster<f32>,
    /// The method's tables, which give each class of ground its friction.
    pub tables: &'a Tables,
}

/// A sighting that the map spreads out from.
pub struct Lead {
    pub origin: Origin,
    /// How far it is trusted. Only the ratios between the leads matter.
    pub weight: f64,
    /// A vector in the direction that the person took, if that is known.
    pub heading: Option<Coord>,
}

/// The chance that the person is in each cell of an area.
///
/// ```
/// use geo::{Point, coord};
/// use stopa_domain::{GroundClass, Metres, Ring, Tables};
/// use stopa_planner::origin::Origin;
/// use stopa_planner::probability::{Factors, Land, Lead, ProbabilityMap};
/// use stopa_planner::raster::{Grid, Raster, square_around};
///
/// // A level forest, with one path from west to east through the sighting.
/// let here = coord! { x: 0.0, y: 0.0 };
/// let area = square_around(here, 600.0);
/// let grid = Grid::covering(area, 5.0);
/// let class = |y: f64| if y == 2.5 { GroundClass::Footpath } else { GroundClass::Forest };
/// let land = Land {
///     ground: &Raster::from_fn(grid, |point| Some(class(point.y))),
///     elevation: &Raster::filled(grid, 400.0),
///     tables: &Tables::default(),
/// };
/// let lead = Lead { origin: Origin::point(here), weight: 1.0, heading: None };
/// let rings = [Ring { percent: 50, radius: Metres(500.0) }];
///
/// let map = ProbabilityMap::new(area, &land, &[lead], &rings, &Factors::UNHURT);
/// let chance = |x, y| map.chances().at(coord! { x: x, y: y }).unwrap();
/// assert!(chance(300.0, 5.0) > 8.0 * chance(5.0, 300.0));
/// ```
pub struct ProbabilityMap {
    chances: Raster<f32>,
}

impl ProbabilityMap {
    /// Makes the map of `area`. `rings` are the study's whole row, from the smallest up. Several
    /// `leads` each get their share by weight.
    pub fn new(area: Rect, land: &Land, leads: &[Lead], rings: &[Ring], factors: &Factors) -> Self {
        let grid = grid_over(area);
        let heights = Raster::from_fn(grid, |point| match land.ground.at(point).flatten() {
            Some(_) => land.elevation.bilinear(point),
            None => f32::NAN,
        });
        let (appeal, frictions) = rayon::join(
            || features::appeal(&heights, land.ground, factors),
            || ease::frictions(grid, land),
        );

        let total_weight: f64 = leads.iter().map(|lead| lead.weight).sum();
        let mut chances = heights.map(|height| if height.is_nan() { f32::NAN } else { 0.0 });
        for lead in leads {
            let distances = Raster::from_fn(grid, |point| lead.origin.distance(point) as f32);
            let mut weights = ease::from(&lead.origin, &distances, &frictions, &heights);
            for (weight, appeal) in weights.iter_mut().zip(&appeal) {
                *weight *= appeal;
            }
            let share = (lead.weight / total_weight) as f32;
            let spread = bands::spread(lead, rings, &distances, &weights);
            for (chance, part) in chances.values.iter_mut().zip(spread) {
                *chance += share * part;
            }
        }
        Self { chances }
    }

    /// Returns each cell's chance, from 0 to 1. It is NaN off the mapped ground.
    pub fn chances(&self) -> &Raster<f32> {
        &self.chances
    }

    /// Returns the chance that the person is within `shape`.
    pub fn within(&self, shape: &MultiPolygon) -> f64 {
        let runs = shape
            .iter()
            .flat_map(|part| self.chances.grid.runs_inside(part));
        runs.fold(0.0, |total, run| total + sum(&self.chances.values[run]))
    }

    /// Returns the chance that the person is beyond the map's area, or off the mapped ground.
    pub fn outside(&self) -> f64 {
        (1.0 - sum(&self.chances.values)).max(0.0)
    }
}

/// Returns the rings of all of a study's distances, also those beyond the plan's percent.
pub fn whole_row(distances: &[u32]) -> Vec<Ring> {
    let ring = |(&percent, &metres): (&u8, &u32)| Ring {
        percent,
        radius: Metres(metres.into()),
    };
    PERCENTS.iter().zip(distances).map(ring).collect()
}

fn grid_over(area: Rect) -> Grid {
    let [finer @ .., coarsest] = CELL_SIZES_M.map(|size| Grid::covering(area, size));
    let mut finer = finer.into_iter();
    finer
        .find(|grid| grid.cell_count() <= QUICK_CELL_COUNT)
        .unwrap_or(coarsest)
}

/// Adds up the chances of the mapped cells among `chances`.
fn sum(chances: &[f32]) -> f64 {
    let mapped = chances.iter().filter(|chance| !chance.is_nan());
    mapped.map(|&chance| f64::from(chance)).sum()
}
