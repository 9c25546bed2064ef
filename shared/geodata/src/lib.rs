//! Map and terrain formats, one to a file, and the region that is built from them.

mod dem;
mod error;
pub mod geojson;
pub mod geotiff;
pub mod gpx;
mod ground;
mod legend;
mod osm;
pub mod practice;
mod projection;
pub mod region;
mod text;
mod tiles;

pub use error::{FileError, InFile};
pub use tiles::{TileArchive, TileSet};
