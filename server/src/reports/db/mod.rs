//! The SQL that reads a search's whole log, and that which writes a GeoPackage.

pub mod geopackage;
pub mod timeline;
