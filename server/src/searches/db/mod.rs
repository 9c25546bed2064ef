//! The SQL of `searches`.

pub mod chores;
pub mod files;
pub mod log;
pub mod pages;
pub mod rows;
