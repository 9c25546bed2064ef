//! Map, terrain and table formats, one to a file, and the region that is built from them.

pub mod cases;
mod dem;
pub mod drawing;
mod error;
pub mod export;
pub mod geojson;
pub mod geopackage;
pub mod geotiff;
pub mod gpx;
mod ground;
pub mod kml;
mod legend;
pub mod marks;
#[cfg(test)]
mod mutations;
mod osm;
pub mod picture;
pub mod places;
pub mod practice;
mod projection;
pub mod readiness;
pub mod region;
pub mod spreadsheet;
mod text;
mod tiles;
pub mod tracks;
pub mod unpack;
pub mod zabaged;

pub use error::{FileError, FileFault, InFile, head};
pub use legend::Form;
pub use projection::{Projection, ProjectionError};
pub use text::{XmlError, decode};
pub use tiles::{TileArchive, TileSet, clip, tile_box, tiles_over};
