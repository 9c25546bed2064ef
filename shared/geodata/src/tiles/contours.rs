//! Contour lines, traced tile by tile.

use contour::ContourBuilder;
use geo::{LineString, Rect};
use stopa_planner::raster::grown;

use super::{Failure, Heights, Tile};

const SAMPLES: usize = 112;

pub struct Contour {
    pub height: i32,
    /// Every fifth: drawn heavier, and labelled.
    pub is_index: bool,
    pub lines: Vec<LineString>,
}

pub fn trace(tile: Tile, heights: &Heights) -> Result<Vec<Contour>, Failure> {
    let interval = match tile.z {
        ..11 => return Ok(Vec::new()),
        11 => 100,
        12 | 13 => 20,
        14.. => 10,
    };
    // The tracer closes each line along the rim of its grid, so the rim lies beyond what is kept.
    let area: Rect = grown(tile.bounds(), tile.side() / 16.0);
    let samples: Vec<f64> = heights
        .sample(area, SAMPLES)
        .into_iter()
        .map(f64::from)
        .collect();
    let levels = levels(&samples, interval);

    let cell = area.width() / SAMPLES as f64;
    let builder = ContourBuilder::new(SAMPLES, SAMPLES, true)
        .x_origin(area.min().x)
        .y_origin(area.min().y);
    let traced = builder
        .x_step(cell)
        .y_step(cell)
        .lines(&samples, &levels)
        .map_err(|error| error.to_string())?;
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

/// The multiples of `interval` that lie among `heights`.
pub fn levels(heights: &[f64], interval: i32) -> Vec<f64> {
    let (low, high) = heights
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), &h| {
            (low.min(h), high.max(h))
        });
    let steps =
        (low / f64::from(interval)).ceil() as i32..=(high / f64::from(interval)).floor() as i32;
    steps.map(|step| f64::from(step * interval)).collect()
}
