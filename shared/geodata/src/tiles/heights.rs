//! Heights for tiles, and the height tiles themselves.

use std::path::Path;

use geo::{Coord, Rect, coord};
use rayon::prelude::*;
use stopa_planner::raster::Raster;

use super::{BoxError, Tile, TileSet, to_degrees, world_box, write_archive};
use crate::error::{FileError, InFile};
use crate::projection::Projection;

const TILE_SIDE_PIXELS: usize = 256;

/// A region's elevation, with the projection that it is in.
pub struct Heights<'a> {
    pub elevation: &'a Raster<f32>,
    pub utm: &'a Projection,
}

impl Heights<'_> {
    /// Returns the heights at the centres of `count` by `count` cells over `area`, which is in
    /// world coordinates.
    pub(super) fn sample(&self, area: Rect, count: usize) -> Vec<f32> {
        // Projecting every sample would take most of the time, and over a few cells a straight line
        // is as good.
        const STRIDE: usize = 16;
        let exact = |col: usize, row: usize| -> Coord {
            let offset =
                coord! { x: col as f64 + 0.5, y: row as f64 + 0.5 } * (area.width() / count as f64);
            self.utm.project(to_degrees(area.min() + offset))
        };
        let mut heights = Vec::with_capacity(count * count);
        for row in 0..count {
            for col in (0..count).step_by(STRIDE) {
                let from = exact(col, row);
                let to = exact(col + STRIDE, row);
                for step in 0..STRIDE.min(count - col) {
                    let point = from + (to - from) * (step as f64 / STRIDE as f64);
                    heights.push(self.elevation.bilinear(point));
                }
            }
        }
        heights
    }
}

/// Writes the archive of height tiles over `area`, which is in degrees.
pub fn write(path: &Path, area: Rect, heights: &Heights) -> Result<(), FileError> {
    let mut level = vec![Tile::WORLD];
    let mut tiles: Vec<Tile> = Vec::new();
    for zoom in 1..=*TileSet::Terrain.zooms().end() {
        level = level
            .iter()
            .flat_map(|tile| tile.children_in(world_box(area)))
            .collect();
        if TileSet::Terrain.zooms().contains(&zoom) {
            tiles.extend_from_slice(&level);
        }
    }
    let tiles: Result<_, _> = tiles
        .into_par_iter()
        .map(|tile: Tile| Ok((tile, terrarium(tile, heights)?)))
        .collect();
    tiles
        .and_then(|tiles| write_archive(path, TileSet::Terrain, area, tiles))
        .in_file(path)
}

/// Encodes a tile's heights as a Terrarium PNG, whose red, green and blue hold 256ths of a metre
/// above -32,768 m. Quarters are enough, and pack far better.
fn terrarium(tile: Tile, heights: &Heights) -> Result<Vec<u8>, BoxError> {
    let colour = |height: f32| {
        let quarters = ((height + 32_768.0) * 4.0).round() as u32;
        let [_, red, green, blue] = (quarters << 6).to_be_bytes();
        [red, green, blue]
    };
    let pixels: Vec<u8> = heights
        .sample(tile.bounds(), TILE_SIDE_PIXELS)
        .into_iter()
        .flat_map(colour)
        .collect();
    let mut bytes = Vec::new();
    let mut encoder =
        png::Encoder::new(&mut bytes, TILE_SIDE_PIXELS as u32, TILE_SIDE_PIXELS as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(bytes)
}
