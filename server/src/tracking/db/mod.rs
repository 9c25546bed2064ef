//! The SQL of `tracking`.

pub mod tracks;
pub mod trails;
