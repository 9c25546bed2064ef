//! SRTM `.hgt`: a square of big-endian heights, one degree wide, placed by the file's name.

use std::io::Read;
use std::path::Path;

use stopa_planner::raster::{Grid, Raster};

use crate::error::{FileError, InFile, head, open};
use crate::text::unpacked;

/// The value of a cell with no height.
const VOID: i16 = i16::MIN;
/// The heights along a tile's side, for cells of three arc seconds and of one.
const SIDES: [usize; 2] = [1201, 3601];
const MAX_TILE_BYTES: u64 = 3601 * 3601 * 2;

/// Why a file is not a usable `.hgt` tile.
#[derive(Debug, thiserror::Error)]
enum HgtError {
    #[error("it is damaged ({0})")]
    Damaged(std::io::Error),
    #[error(
        "this is neither a GeoTIFF nor a whole SRTM .hgt tile of 1201 x 1201 or 3601 x 3601 heights"
    )]
    WrongSize,
    #[error("an .hgt file must keep a name such as N50E015.hgt, which says where it lies")]
    NoCornerInName,
}

/// Reads the tile in a plain or gzipped file, or all tiles in a zip.
pub fn read(path: &Path) -> Result<Vec<Raster<f32>>, FileError> {
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    if !head(path)?.starts_with(b"PK") {
        let tile = read_tile(&file_name, unpacked(path)?).in_file(path)?;
        return Ok(vec![tile]);
    }
    let mut archive = zip::ZipArchive::new(open(path)?).read_as("a zip file", path)?;
    let mut tiles = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index).read_as("a zip file", path)?;
        let name = entry.mangled_name().read_as("a zip file", path)?;
        let name = name.file_name().unwrap_or_default().to_string_lossy();
        // macOS adds a hidden companion to each file.
        if name.to_lowercase().ends_with(".hgt") && !name.starts_with('.') {
            let tile = read_tile(&name, entry)
                .map_err(|cause| FileError::new(path, format!("{name}: {cause}")))?;
            tiles.push(tile);
        }
    }
    if tiles.is_empty() {
        Err(FileError::new(path, "this zip holds no .hgt file"))
    } else {
        Ok(tiles)
    }
}

/// Reads one tile's heights, with NaN for its voids. `name` says where it lies.
fn read_tile(name: &str, content: impl Read) -> Result<Raster<f32>, HgtError> {
    let mut bytes = Vec::new();
    content
        .take(MAX_TILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(HgtError::Damaged)?;
    let side = SIDES
        .into_iter()
        .find(|side| side * side * 2 == bytes.len())
        .ok_or(HgtError::WrongSize)?;
    let (south, west) = corner(name).ok_or(HgtError::NoCornerInName)?;
    let cell_degrees = 1.0 / (side - 1) as f64;
    let west = west - cell_degrees / 2.0;
    let north = south + 1.0 + cell_degrees / 2.0;
    let heights = bytes
        .chunks_exact(2)
        .map(|pair| i16::from_be_bytes([pair[0], pair[1]]));
    Ok(Raster {
        grid: Grid {
            west,
            north,
            cell_width: cell_degrees,
            cell_height: cell_degrees,
            cols: side,
            rows: side,
        },
        values: heights
            .map(|height| {
                if height == VOID {
                    f32::NAN
                } else {
                    height.into()
                }
            })
            .collect(),
    })
}

/// Finds the latitude and longitude of the south-west corner in a file's name.
fn corner(name: &str) -> Option<(f64, f64)> {
    let name = name.to_ascii_uppercase();
    let signed = |text: &str, plus: char, minus: char| {
        let degrees = f64::from(text.strip_prefix([plus, minus])?.parse::<u8>().ok()?);
        Some(if text.starts_with(minus) {
            -degrees
        } else {
            degrees
        })
    };
    (0..name.len()).find_map(|at| {
        let lat = signed(name.get(at..at + 3)?, 'N', 'S')?;
        let lon = signed(name.get(at + 3..at + 7)?, 'E', 'W')?;
        Some((lat, lon))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_corner_comes_from_the_name() {
        assert_eq!(corner("n47e009 (1).hgt"), Some((47.0, 9.0)));
        assert_eq!(corner("kopie-Č-S03W071.SRTMGL1.hgt"), Some((-3.0, -71.0)));
        assert_eq!(corner("heights.hgt"), None);
    }
}
