//! The planning engine. It takes values and returns values: no files, no clock, and the same answer every time.
//!
//! All coordinates are metres in one UTM zone, x to the east and y to the north.

pub mod drainage;
pub mod following;
pub mod lattice;
pub mod origin;
pub mod raster;
pub mod reshape;
pub mod resources;
pub mod routing;
pub mod sectors;
pub mod segments;
pub mod selection;
mod start;
pub mod walk_cost;
pub mod weighting;
pub mod zones;

const SQUARE_METRES_PER_HECTARE: f64 = 10_000.0;

pub fn hectares(shape: &impl geo::Area<f64>) -> f64 {
    shape.unsigned_area() / SQUARE_METRES_PER_HECTARE
}
