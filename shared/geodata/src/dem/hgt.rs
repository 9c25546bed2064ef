//! SRTM `.hgt`: a square of big-endian heights, one degree wide, placed by the file's name.

use std::io::Read;
use std::path::Path;

use stopa_planner::raster::{Grid, Raster};

use crate::error::{FileError, InFile, head, open};
use crate::text::unpacked;

const VOID: i16 = i16::MIN;
/// Three arc seconds, and one.
const SIDES: [usize; 2] = [1201, 3601];
const LARGEST_BYTES: u64 = 3601 * 3601 * 2;

/// The tile in a plain or gzipped file, or all tiles in a zip.
pub fn read(path: &Path) -> Result<Vec<Raster<f32>>, FileError> {
    let own_name = path.file_name().unwrap_or_default().to_string_lossy();
    if !head(path)?.starts_with(b"PK") {
        return Ok(vec![tile(&own_name, unpacked(path)?).in_file(path)?]);
    }
    let mut archive = zip::ZipArchive::new(open(path)?).read_as("a zip file", path)?;
    let mut tiles = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index).read_as("a zip file", path)?;
        let name = entry.mangled_name().read_as("a zip file", path)?;
        let name = name.file_name().unwrap_or_default().to_string_lossy();
        // A Mac adds a hidden twin of each file.
        if name.to_lowercase().ends_with(".hgt") && !name.starts_with('.') {
            tiles.push(
                tile(&name, entry)
                    .map_err(|cause| FileError::new(path, format!("{name}: {cause}")))?,
            );
        }
    }
    if tiles.is_empty() {
        Err(FileError::new(path, "this zip holds no .hgt file"))
    } else {
        Ok(tiles)
    }
}

fn tile(name: &str, content: impl Read) -> Result<Raster<f32>, String> {
    let mut bytes = Vec::new();
    content
        .take(LARGEST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("it is damaged ({error})"))?;
    let side = SIDES
        .into_iter()
        .find(|side| side * side * 2 == bytes.len())
        .ok_or("this is neither a GeoTIFF nor a whole SRTM .hgt tile of 1201 x 1201 or 3601 x 3601 heights")?;
    let (south, west) = corner(name)
        .ok_or("an .hgt file must keep a name such as N50E015.hgt, which says where it lies")?;
    let cell = 1.0 / (side - 1) as f64;
    let west = west - cell / 2.0;
    let north = south + 1.0 + cell / 2.0;
    let heights = bytes
        .chunks_exact(2)
        .map(|pair| i16::from_be_bytes([pair[0], pair[1]]));
    Ok(Raster {
        grid: Grid {
            west,
            north,
            cell_width: cell,
            cell_height: cell,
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

/// The latitude and longitude of the south-west corner.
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
        signed(name.get(at..at + 3)?, 'N', 'S').zip(signed(name.get(at + 3..at + 7)?, 'E', 'W'))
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
