//! Hollows and the bottoms of valleys: the ground that lies lowest against its surroundings.

use crate::raster::Raster;

/// How far the surroundings reach to each side.
const SURROUNDINGS_M: f64 = 300.0;
/// The share of the ground that counts as low.
const LOW_SHARE: f64 = 0.15;
/// In flat country, less than this is noise in the heights.
const MIN_DEPTH_M: f32 = 1.0;

/// Returns whether each cell is low ground. A cell whose height is NaN is not.
pub fn cells(heights: &Raster<f32>) -> Vec<bool> {
    let depths = depths(heights);
    let mut known: Vec<_> = depths
        .iter()
        .copied()
        .filter(|depth| !depth.is_nan())
        .collect();
    if known.is_empty() {
        return vec![false; depths.len()];
    }
    let rank = (known.len() as f64 * LOW_SHARE) as usize;
    let (_, &mut limit, _) = known.select_nth_unstable_by(rank, |a, b| b.total_cmp(a));
    let limit = limit.max(MIN_DEPTH_M);
    depths.into_iter().map(|depth| depth > limit).collect()
}

/// Returns how far each cell lies below the mean height of the square around it.
fn depths(heights: &Raster<f32>) -> Vec<f32> {
    let grid = heights.grid;
    // For each corner between cells, the sum and the count of the heights north-west of it.
    let width = grid.cols + 1;
    let mut table = vec![[0.0_f64; 2]; width * (grid.rows + 1)];
    for (row, values) in heights.values.chunks(grid.cols).enumerate() {
        let mut in_row = [0.0; 2];
        for (col, &height) in values.iter().enumerate() {
            if !height.is_nan() {
                in_row = [in_row[0] + f64::from(height), in_row[1] + 1.0];
            }
            let above = table[row * width + col + 1];
            table[(row + 1) * width + col + 1] = [above[0] + in_row[0], above[1] + in_row[1]];
        }
    }

    let reach = (SURROUNDINGS_M / grid.cell_width).round() as usize;
    // The square stays centred at the grid's edge, or the foot of every slope there would be low.
    let span = |index: usize, count: usize| {
        let reach = reach.min(index).min(count - 1 - index);
        (index - reach, index + reach + 1)
    };
    let depth = |(cell, &height): (usize, &f32)| {
        let (west, east) = span(cell % grid.cols, grid.cols);
        let (north, south) = span(cell / grid.cols, grid.rows);
        let [sum, count] = [0, 1].map(|part| {
            let corner = |row: usize, col: usize| table[row * width + col][part];
            corner(south, east) - corner(south, west) - corner(north, east) + corner(north, west)
        });
        // For the same reason, nothing is known beside unmapped ground.
        let is_whole = count as usize == (east - west) * (south - north);
        if is_whole {
            (sum / count) as f32 - height
        } else {
            f32::NAN
        }
    };
    heights.values.iter().enumerate().map(depth).collect()
}
