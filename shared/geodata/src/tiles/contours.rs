//! Contour lines, traced tile by tile.

use contour::ContourBuilder;
use geo::{LineString, Rect};
use stopa_planner::raster::grown;

use super::{BoxError, Heights, Tile};

const SAMPLES_PER_SIDE: usize = 112;

/// The lines of one height, in world coordinates.
pub struct Contour {
    pub height: i32,
    /// Whether it is one of every fifth, which are drawn heavier and labelled.
    pub is_index: bool,
    pub lines: Vec<LineString>,
}

/// Traces the contours in and around a tile. There are none below zoom 11.
pub fn trace(tile: Tile, heights: &Heights) -> Result<Vec<Contour>, BoxError> {
    let interval = match tile.z {
        ..11 => return Ok(Vec::new()),
        11 => 100,
        12 | 13 => 20,
        14.. => 10,
    };
    // The tracer closes each line along the rim of its grid, so the rim lies beyond what is kept.
    let area: Rect = grown(tile.bounds(), tile.side() / 16.0);
    let samples: Vec<f64> = heights
        .sample(area, SAMPLES_PER_SIDE)
        .into_iter()
        .map(f64::from)
        .collect();
    let levels = levels(&samples, interval);

    let cell = area.width() / SAMPLES_PER_SIDE as f64;
    let builder = ContourBuilder::new(SAMPLES_PER_SIDE, SAMPLES_PER_SIDE, true)
        .x_origin(area.min().x)
        .y_origin(area.min().y);
    let traced = builder.x_step(cell).y_step(cell).lines(&samples, &levels)?;
    let contours = traced
        .into_iter()
        .map(contour::Line::into_inner)
        .map(|(lines, height)| {
            let height = height as i32;
            Contour {
                height,
                is_index: height % (5 * interval) == 0,
                lines: lines.0,
            }
        });
    Ok(contours.collect())
}

/// Returns the multiples of `interval` between the lowest and the highest of `heights`.
pub fn levels(heights: &[f64], interval: i32) -> Vec<f64> {
    let low = heights.iter().copied().fold(f64::MAX, f64::min);
    let high = heights.iter().copied().fold(f64::MIN, f64::max);
    let first_step = (low / f64::from(interval)).ceil() as i32;
    let last_step = (high / f64::from(interval)).floor() as i32;
    (first_step..=last_step)
        .map(|step| f64::from(step * interval))
        .collect()
}
