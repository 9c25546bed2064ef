//! Fills the holes of an elevation model with the smoothest surface that meets their rims.

use geo::Coord;
use stopa_planner::raster::{Grid, Raster, square_around};

/// The side of the squares in which wide voids are looked for.
const GAP_SIDE_METRES: f64 = 400.0;

/// Returns the middles of the squares that are mostly void.
pub fn wide_gaps(heights: &Raster<f32>) -> Vec<Coord> {
    let squares = Grid::covering(heights.grid.bounds(), GAP_SIDE_METRES);
    let is_mostly_void = |&middle: &Coord| {
        let cells = heights
            .grid
            .cells_in(square_around(middle, GAP_SIDE_METRES / 2.0));
        let votes = cells.map(|cell| if heights.values[cell].is_nan() { 1 } else { -1 });
        votes.sum::<i32>() > 0
    };
    (0..squares.cell_count())
        .map(|square| squares.centre(square))
        .filter(is_mostly_void)
        .collect()
}

/// Gives each void a height. A copy at half the resolution is filled first and gives the start
/// values, so wide voids take few sweeps.
pub fn fill(heights: &mut Raster<f32>) {
    let grid = heights.grid;
    let voids: Vec<_> = (0..grid.cell_count())
        .filter(|&cell| heights.values[cell].is_nan())
        .collect();
    if voids.is_empty() || voids.len() == grid.cell_count() {
        return;
    }
    let cell_width = 2.0 * grid.cell_width;
    let cell_height = 2.0 * grid.cell_height;
    let halved = Grid {
        cell_width,
        cell_height,
        cols: grid.cols.div_ceil(2),
        rows: grid.rows.div_ceil(2),
        ..grid
    };
    let mut coarse = Raster::from_fn(halved, |point| {
        let square = square_around(point, grid.cell_width / 2.0);
        mean(heights, grid.cells_in(square))
    });
    fill(&mut coarse);
    for &cell in &voids {
        heights.values[cell] = coarse.bilinear(grid.centre(cell));
    }
    for &cell in std::iter::repeat_n(&voids, 20).flatten() {
        heights.values[cell] = mean(heights, grid.sides(cell));
    }
}

/// Returns the mean of those `cells` that have a height, or NaN if none has.
fn mean(heights: &Raster<f32>, cells: impl Iterator<Item = usize>) -> f32 {
    let known = cells
        .map(|cell| heights.values[cell])
        .filter(|height| !height.is_nan());
    let (sum, count) = known.fold((0.0, 0.0), |(sum, count), height| {
        (sum + height, count + 1.0)
    });
    sum / count
}

#[cfg(test)]
mod tests {
    use geo::{Rect, Vector2DOps};

    use super::*;

    #[test]
    fn a_hole_in_a_slope_is_filled_with_the_slope() {
        let grid = Grid::covering(Rect::new((-1500.0, -1500.0), (1500.0, 1500.0)), 20.0);
        let slope = |point: Coord| (800.0 + point.x * 0.2) as f32;
        let mut heights = Raster::from_fn(grid, |point| {
            if point.magnitude() < 500.0 {
                f32::NAN
            } else {
                slope(point)
            }
        });
        assert_eq!(wide_gaps(&heights).len(), 4);
        fill(&mut heights);
        assert!(
            (0..grid.cell_count())
                .all(|cell| (heights.values[cell] - slope(grid.centre(cell))).abs() < 3.0)
        );
    }
}
