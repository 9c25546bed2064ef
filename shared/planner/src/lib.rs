//! The planning engine: probability zones, sectors, resource estimates and driving times.
//!
//! It takes values and returns values. It uses no files and no clock, and gives the same answer
//! every time. Unless an item says otherwise, coordinates are metres in one UTM zone, x to the east
//! and y to the north.
//!
//! Where to start:
//!
//! - [`sectors::divide`] divides a region into sectors, and [`reshape`] edits them by hand.
//! - [`zones::zones`] computes the zones around a sighting, from the costs of [`walk_cost`].
//! - [`selection::percents`] picks the sectors that those zones touch.
//! - [`probability::ProbabilityMap`] says where within them the person is likely to be.
//! - [`routes::propose`] finds the walks that pass the most of that probability.
//! - [`resources::report`] estimates how long the search of those sectors takes.
//! - [`routing::Graph`] gives the driving times to a meeting point.

pub mod drainage;
pub mod following;
pub mod lattice;
pub mod origin;
mod parking;
pub mod probability;
pub mod raster;
pub mod reshape;
pub mod resources;
pub mod routes;
pub mod routing;
pub mod sectors;
pub mod segments;
pub mod selection;
mod start;
pub mod walk_cost;
pub mod weighting;
pub mod zones;

const SQUARE_METRES_PER_HECTARE: f64 = 10_000.0;

/// Returns the area in hectares of a shape whose coordinates are metres.
pub fn hectares(shape: &impl geo::Area<f64>) -> f64 {
    shape.unsigned_area() / SQUARE_METRES_PER_HECTARE
}
