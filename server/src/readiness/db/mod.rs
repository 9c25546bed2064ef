//! The SQL of `readiness`.

pub mod runs;
pub mod tables;
