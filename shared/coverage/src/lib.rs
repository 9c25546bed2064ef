//! What has been searched, how well, and where to send the next team.
//!
//! It takes values and returns values, and needs no region, so a phone with no signal computes the
//! same as the server. Positions are WGS 84 degrees, and probabilities run from 0 to 1. POD is the
//! probability of detection: the chance that a person who is there would have been found.
//!
//! Where to start:
//!
//! - [`Survey`] turns sectors, zones and [`Track`]s into each sector's POD and missed ground.
//! - [`Evidence`] adds the teams' head counts ([`Crew`]) and debriefs ([`Estimate`]) to that.
//! - [`tasking::suggest`] ranks the sectors for each free team.
//! - [`route_through`] lays lanes across a shape.
//! - [`has_twin`] tells whether a track repeats another.
//! - [`distance_searched`] adds up one team's tracks.

mod crews;
mod distance;
mod effort;
mod estimates;
mod flanks;
mod lanes;
mod patch;
mod plane;
mod priors;
mod rivals;
mod runs;
mod survey;
mod sweeps;
pub mod tasking;
#[cfg(test)]
mod tests;
mod twins;
mod walked;

pub use crews::Crew;
pub use distance::distance_searched;
pub use estimates::Estimate;
pub use lanes::route_through;
pub use survey::{Area, Evidence, Survey};
pub use sweeps::{Method, Segments, Source, Track, searched_parts};
pub use twins::has_twin;
