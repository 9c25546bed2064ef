//! Where units should be based, and how a placement would fare. It is handed travel times, and knows no roads.

pub mod placement;
pub mod records;
pub mod simulation;
mod watch;

pub use watch::Watch;

/// The time of a trip between each of a few places and each of many, by the index of the first and then of the second.
pub type Times = Vec<Vec<f32>>;
