//! Ridges and gullies that are marked enough to be followed on the ground.

use geo::{Coord, LineString, Vector2DOps};

use crate::drainage::channels;
use crate::raster::{Grid, Raster};

const CELL: f64 = 25.0;
const LEAST_CATCHMENT_HA: f64 = 3.0;
/// The ground this far to either side must be higher than a gully's floor, on average by `DEPTH`.
const HALF_WIDTH: f64 = 100.0;
const DEPTH: f32 = 4.0;

pub fn ridges_and_gullies(elevation: &Raster<f32>) -> Vec<LineString> {
    let heights = Raster::from_fn(Grid::covering(elevation.grid.bounds(), CELL), |point| {
        elevation.bilinear(point)
    });
    // A ridge is a gully of the terrain turned upside down.
    let (mut lines, ridges) = rayon::join(
        || gullies(&heights),
        || gullies(&heights.map(|height| -height)),
    );
    lines.extend(ridges);
    lines
}

fn gullies(heights: &Raster<f32>) -> Vec<LineString> {
    let is_marked = |from: Coord, to: Coord| {
        let side = (to - from).left().try_normalize().unwrap_or_default() * HALF_WIDTH;
        let rises =
            [from + side, from - side].map(|bank| heights.bilinear(bank) - heights.bilinear(from));
        rises[0].min(rises[1]) > 0.0 && rises[0] + rises[1] > 2.0 * DEPTH
    };
    let channels = channels(heights, LEAST_CATCHMENT_HA);
    let stretches = channels
        .iter()
        .flat_map(|channel| channel.0.chunk_by(|&from, &to| is_marked(from, to)));
    stretches
        .filter(|run| run.len() > 1)
        .map(|run| LineString(run.to_vec()))
        .collect()
}
