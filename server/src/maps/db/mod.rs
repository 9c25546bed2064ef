//! The SQL of `maps`.

pub mod bundles;
pub mod geopackage;
pub mod objects;
