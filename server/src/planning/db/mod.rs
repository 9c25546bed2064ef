//! The SQL of `planning`.

pub mod assignments;
pub mod cases;
pub mod sectors;
pub mod tables;
