//! The storage of readiness: its imported or generated tables, and its runs.

pub mod runs;
pub mod tables;
