//! A region's map as PMTiles: vector tiles, and height tiles that the map shades.

mod clip;
mod contours;
mod heights;
mod vector;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::Path;

use geo::{Coord, Rect, coord};
use pmtiles::{
    AsyncPmTilesReader, Compression, MmapBackend, PmTilesWriter, TileCoord, TileId, TileType,
};
use serde::Deserialize;

pub use self::clip::clip;
pub(crate) use self::contours::levels;
pub(crate) use self::heights::{Heights, write as write_terrain};
pub(crate) use self::vector::write as write_map;
use crate::error::{FileError, InFile};

/// One of a region's two archives of tiles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TileSet {
    /// Gzipped Mapbox vector tiles.
    Map,
    /// PNG in the Terrarium encoding.
    Terrain,
}

impl TileSet {
    /// Returns the zooms that the archive has tiles for.
    pub fn zooms(self) -> RangeInclusive<u8> {
        match self {
            Self::Map => 6..=14,
            Self::Terrain => 6..=12,
        }
    }

    pub(crate) fn file_name(self) -> &'static str {
        match self {
            Self::Map => "map.pmtiles",
            Self::Terrain => "terrain.pmtiles",
        }
    }
}

/// An open PMTiles file.
pub struct TileArchive(AsyncPmTilesReader<MmapBackend>);

impl TileArchive {
    pub async fn open(path: &Path) -> Result<Self, FileError> {
        AsyncPmTilesReader::new_with_path(path)
            .await
            .map(Self)
            .read_as("a PMTiles file", path)
    }

    /// Returns a tile as it is stored, or `None` where there is none.
    pub async fn tile(&self, z: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>, pmtiles::PmtError> {
        let Ok(tile) = TileCoord::new(z, x, y) else {
            return Ok(None);
        };
        Ok(self.0.get_tile(tile).await?.map(Vec::from))
    }
}

/// A tile's zoom, column and row.
#[derive(Debug, Clone, Copy)]
struct Tile {
    z: u8,
    x: u32,
    y: u32,
}

impl Tile {
    const WORLD: Self = Self { z: 0, x: 0, y: 0 };

    /// Returns the tile's width in world coordinates.
    fn side(self) -> f64 {
        0.5_f64.powi(self.z.into())
    }

    /// Returns the tile's box in world coordinates.
    fn bounds(self) -> Rect {
        let corner = coord! { x: f64::from(self.x), y: f64::from(self.y) };
        Rect::new(
            corner * self.side(),
            (corner + coord! { x: 1.0, y: 1.0 }) * self.side(),
        )
    }

    /// Returns the quarters of this tile that touch `area`, which is in world coordinates.
    fn children_in(self, area: Rect) -> Vec<Self> {
        let child = |(x, y)| Self {
            z: self.z + 1,
            x: 2 * self.x + x,
            y: 2 * self.y + y,
        };
        let children = [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().map(child);
        children
            .filter(|child| geo::Intersects::intersects(&child.bounds(), &area))
            .collect()
    }
}

/// Converts degrees to world coordinates: Web Mercator, with the world as a unit square and y to
/// the south.
fn to_world(degrees: Coord) -> Coord {
    let north = degrees.y.clamp(-85.0, 85.0).to_radians().tan().asinh();
    coord! { x: degrees.x / 360.0 + 0.5, y: 0.5 - north / std::f64::consts::TAU }
}

/// Converts world coordinates to degrees.
fn to_degrees(world: Coord) -> Coord {
    let north = (0.5 - world.y) * std::f64::consts::TAU;
    coord! { x: (world.x - 0.5) * 360.0, y: north.sinh().atan().to_degrees() }
}

/// Converts a box in degrees to world coordinates.
fn world_box(degrees: Rect) -> Rect {
    Rect::new(to_world(degrees.min()), to_world(degrees.max()))
}

/// Returns the zoom, column and row of each tile that touches a box in degrees.
pub fn tiles_over(
    [west, south, east, north]: [f64; 4],
    z: u8,
) -> impl Iterator<Item = (u8, u32, u32)> {
    let area = world_box(Rect::new((west, south), (east, north)));
    let index = move |world: f64| ((world * 2_f64.powi(z.into())) as u32).min((1 << z) - 1);
    (index(area.min().x)..=index(area.max().x))
        .flat_map(move |x| (index(area.min().y)..=index(area.max().y)).map(move |y| (z, x, y)))
}

/// Returns the box of a tile, in degrees.
pub fn tile_box(z: u8, x: u32, y: u32) -> Rect {
    let corner = |offset: f64| {
        to_degrees(
            coord! { x: f64::from(x) + offset, y: f64::from(y) + offset } / 2_f64.powi(z.into()),
        )
    };
    Rect::new(corner(0.0), corner(1.0))
}

/// An error of any of the libraries that encode and write tiles.
type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// Writes encoded tiles as a PMTiles file. `area` is in degrees.
fn write_archive(
    path: &Path,
    set: TileSet,
    area: Rect,
    tiles: Vec<(Tile, Vec<u8>)>,
) -> Result<(), BoxError> {
    let writer = match set {
        TileSet::Map => PmTilesWriter::new(TileType::Mvt).precompressed(Compression::Gzip),
        TileSet::Terrain => PmTilesWriter::new(TileType::Png),
    };
    let mut file = BufWriter::new(File::create(path)?);
    let mut writer = writer
        .min_zoom(*set.zooms().start())
        .max_zoom(*set.zooms().end())
        .bounds(area.min().x, area.min().y, area.max().x, area.max().y)
        .center(area.center().x, area.center().y)
        .create(&mut file)?;
    let placed = tiles
        .into_iter()
        .map(|(tile, bytes)| Ok((TileCoord::new(tile.z, tile.x, tile.y)?, bytes)));
    let mut placed = placed.collect::<Result<Vec<_>, BoxError>>()?;
    placed.sort_by_cached_key(|(tile, _)| TileId::from(*tile).value());
    for (tile, bytes) in placed {
        writer.add_tile(tile, &bytes)?;
    }
    writer.finalize()?;
    Ok(file.flush()?)
}
