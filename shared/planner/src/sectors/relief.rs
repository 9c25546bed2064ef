//! Ridges and gullies that are marked enough to be followed on the ground.

use geo::{Coord, LineString, Vector2DOps};

use crate::drainage::channels;
use crate::raster::{Grid, Raster};

/// The size of the cells in which drainage is traced.
const CELL_M: f64 = 25.0;
/// The least area that a gully must drain.
const MIN_CATCHMENT_HA: f64 = 3.0;
/// The ground this far to either side must be higher than a gully's floor.
const HALF_WIDTH_M: f64 = 100.0;
/// By how much, on average, those two sides must be higher.
const MIN_DEPTH_M: f32 = 4.0;

/// Returns the gullies of the terrain, and then its ridges.
pub fn ridges_and_gullies(elevation: &Raster<f32>) -> Vec<LineString> {
    let grid = Grid::covering(elevation.grid.bounds(), CELL_M);
    let heights = Raster::from_fn(grid, |point| elevation.bilinear(point));
    // A ridge is a gully of the terrain turned upside down.
    let (mut lines, ridges) = rayon::join(
        || gullies(&heights),
        || gullies(&heights.map(|height| -height)),
    );
    lines.extend(ridges);
    lines
}

/// Returns the stretches of drainage channels that lie deep enough between their banks.
fn gullies(heights: &Raster<f32>) -> Vec<LineString> {
    let is_deep = |from: Coord, to: Coord| {
        let side = (to - from).left().try_normalize().unwrap_or_default() * HALF_WIDTH_M;
        let rises =
            [from + side, from - side].map(|bank| heights.bilinear(bank) - heights.bilinear(from));
        rises[0].min(rises[1]) > 0.0 && rises[0] + rises[1] > 2.0 * MIN_DEPTH_M
    };
    let channels = channels(heights, MIN_CATCHMENT_HA);
    let stretches = channels
        .iter()
        .flat_map(|channel| channel.0.chunk_by(|&from, &to| is_deep(from, to)));
    stretches
        .filter(|run| run.len() > 1)
        .map(|run| LineString(run.to_vec()))
        .collect()
}
