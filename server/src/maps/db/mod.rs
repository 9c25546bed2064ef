//! The SQL for shared files and the unit's objects, and for reading GeoPackage files.

pub mod bundles;
pub mod geopackage;
pub mod objects;
