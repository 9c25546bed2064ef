//! The SQL of `delivery`.

pub mod jobs;
pub mod push_targets;
