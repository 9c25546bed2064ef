//! The SQL of `reports`.

pub mod geopackage;
pub mod timeline;
