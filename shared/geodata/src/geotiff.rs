//! Reads and writes single-band, north-up GeoTIFF.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use geo::Rect;
use stopa_planner::raster::{Grid, Raster};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::encoder::colortype::{ColorType, Gray8, Gray32Float};
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, TiffValue};
use tiff::tags::Tag;

use crate::error::{FileError, InFile, open};

/// The value that is written for a cell with no number.
const NO_DATA: f32 = -9999.0;
/// The most cells that are read at once. More would not fit in memory.
const MAX_CELLS: usize = 1_000_000_000;

// Keys of the GeoKey directory, and then two of their values.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32_767;

/// A file's coordinate system, kept as it was written so that a result can be given the same one.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct GeoKeys {
    directory: Vec<u16>,
    doubles: Vec<f64>,
    text: String,
}

impl GeoKeys {
    /// Returns the keys of a projected coordinate system.
    pub fn projected(epsg: u16) -> Self {
        let keys = [
            [1, 1, 0, 3],
            [MODEL_TYPE, 0, 1, 1],
            [RASTER_TYPE, 0, 1, 1],
            [PROJECTED_SYSTEM, 0, 1, epsg],
        ];
        Self {
            directory: keys.concat(),
            ..Self::default()
        }
    }

    /// Returns the value of a key that is stored in the directory itself.
    fn get(&self, key: u16) -> Option<u16> {
        self.directory
            .chunks_exact(4)
            .skip(1)
            .find(|entry| entry[0] == key && entry[1] == 0)
            .map(|entry| entry[3])
    }

    /// Whether the coordinate system is geographic rather than projected.
    pub fn is_in_degrees(&self) -> bool {
        self.get(MODEL_TYPE) == Some(2)
    }

    /// Returns the coordinate system's EPSG code, if the file gives one.
    pub fn epsg(&self) -> Option<u16> {
        let key = if self.is_in_degrees() {
            GEOGRAPHIC_SYSTEM
        } else {
            PROJECTED_SYSTEM
        };
        self.get(key).filter(|&code| code != USER_DEFINED)
    }
}

/// An open GeoTIFF file, whose cells are read on demand.
pub struct GeoTiff {
    pub grid: Grid,
    pub keys: GeoKeys,
    /// The value that marks a cell with no number in this file.
    no_data: Option<f32>,
    path: PathBuf,
    decoder: Decoder<BufReader<File>>,
}

impl GeoTiff {
    /// Opens a file and reads where it lies.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let mut limits = Limits::default();
        limits.decoding_buffer_size = 1 << 31;
        limits.intermediate_buffer_size = 1 << 31;
        let mut decoder = Decoder::new(BufReader::new(open(path)?))
            .read_as("a GeoTIFF", path)?
            .with_limits(limits);
        let color_type = decoder.colortype().read_as("a GeoTIFF", path)?;
        if !matches!(color_type, tiff::ColorType::Gray(8..)) {
            return Err(FileError::new(
                path,
                "this is a picture or has several bands; one band of numbers is needed",
            ));
        }
        let (grid, keys) = georeference(&mut decoder)
            .ok_or("this TIFF does not say where it lies, or it is not north-up")
            .in_file(path)?;
        let no_data = decoder
            .get_tag_ascii_string(Tag::GdalNodata)
            .ok()
            .and_then(|text| text.trim().parse::<f64>().ok());
        Ok(Self {
            grid,
            keys,
            no_data: no_data.map(|value| value as f32),
            path: path.to_owned(),
            decoder,
        })
    }

    /// Reads the cells that touch `area`, or all cells, and passes each through `convert`. No-data
    /// arrives as NaN.
    pub fn read<T: Copy>(
        &mut self,
        area: Option<Rect>,
        convert: impl Fn(f32) -> T,
    ) -> Result<Raster<T>, FileError> {
        let (cols, rows) = match area {
            Some(area) => self.grid.ranges(area),
            None => (0..self.grid.cols, 0..self.grid.rows),
        };
        let grid = self.grid.part(&cols, &rows);
        if grid.cell_count() > MAX_CELLS {
            return Err(FileError::new(
                &self.path,
                format!("{} cells are too many; use coarser ones", grid.cell_count()),
            ));
        }
        let mut raster = Raster::filled(grid, convert(f32::NAN));
        if raster.values.is_empty() {
            return Ok(raster);
        }

        let (width, height) = self.decoder.chunk_dimensions();
        let chunk_width = (width as usize).max(1);
        let chunk_height = (height as usize).max(1);
        let chunks_per_row = self.grid.cols.div_ceil(chunk_width);
        for chunk_row in rows.start / chunk_height..rows.end.div_ceil(chunk_height) {
            for chunk_col in cols.start / chunk_width..cols.end.div_ceil(chunk_width) {
                let index = (chunk_row * chunks_per_row + chunk_col) as u32;
                let chunk = self
                    .decoder
                    .read_chunk(index)
                    .read_as("a GeoTIFF", &self.path)?;
                let values = to_floats(chunk);
                let stride = (self.decoder.chunk_data_dimensions(index).0 as usize).max(1);
                let left = chunk_col * chunk_width;
                let top = chunk_row * chunk_height;
                let wanted = cols.start.max(left)..cols.end.min(left + stride);

                for (row, line) in (top..).zip(values.chunks_exact(stride)) {
                    if !rows.contains(&row) {
                        continue;
                    }
                    let first_cell = (row - rows.start) * grid.cols + wanted.start - cols.start;
                    let target = &mut raster.values[first_cell..];
                    let source = &line[wanted.start - left..wanted.end - left];
                    for (cell, &value) in target.iter_mut().zip(source) {
                        let is_void = Some(value) == self.no_data;
                        *cell = convert(if is_void { f32::NAN } else { value });
                    }
                }
            }
        }
        Ok(raster)
    }
}

/// Returns the grid and the coordinate system of a TIFF of any kind, a colour picture too.
pub(crate) fn placement_of(bytes: &[u8]) -> Option<(Grid, GeoKeys)> {
    georeference(&mut Decoder::new(std::io::Cursor::new(bytes)).ok()?)
}

/// Reads a TIFF's grid and coordinate system. A grid that is given by the middles of its cells is
/// moved to their corners.
fn georeference(decoder: &mut Decoder<impl Read + Seek>) -> Option<(Grid, GeoKeys)> {
    let mut keys = GeoKeys {
        directory: decoder
            .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
            .unwrap_or_default(),
        doubles: decoder
            .get_tag_f64_vec(Tag::GeoDoubleParamsTag)
            .unwrap_or_default(),
        text: decoder
            .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
            .unwrap_or_default(),
    };
    let mut grid = placement(decoder)?;
    if let Some(entry) = keys
        .directory
        .chunks_exact_mut(4)
        .find(|entry| entry[0] == RASTER_TYPE && entry[3] == PIXEL_IS_POINT)
    {
        (grid.west, grid.north) = grid.point(-0.5, -0.5).x_y();
        entry[3] = 1;
    }
    Some((grid, keys))
}

/// Reads a TIFF's grid from its scale and tie point, or from its matrix. Returns `None` unless it
/// is north-up.
fn placement(decoder: &mut Decoder<impl Read + Seek>) -> Option<Grid> {
    let (cols, rows) = decoder.dimensions().ok()?;
    let mut tag = |tag| decoder.get_tag_f64_vec(tag).unwrap_or_default();
    let scale = tag(Tag::ModelPixelScaleTag);
    let tie = tag(Tag::ModelTiepointTag);
    let matrix = tag(Tag::ModelTransformationTag);
    let (west, north, cell_width, cell_height) = match (&scale[..], &tie[..], &matrix[..]) {
        (&[width, height, ..], &[col, row, _, x, y, ..], _) => {
            (x - col * width, y + row * height, width, height)
        }
        (_, _, &[width, 0.0, _, x, 0.0, height, _, y, ..]) => (x, y, width, -height),
        _ => return None,
    };
    let is_valid = (west + north + cell_width + cell_height).is_finite()
        && cell_width > 0.0
        && cell_height > 0.0;
    is_valid.then_some(Grid {
        west,
        north,
        cell_width,
        cell_height,
        cols: cols as usize,
        rows: rows as usize,
    })
}

fn to_floats(chunk: DecodingResult) -> Vec<f32> {
    macro_rules! cast {
        ($($variant:ident),+) => {
            match chunk {
                DecodingResult::F32(values) => values,
                DecodingResult::F16(values) => values.into_iter().map(f32::from).collect(),
                $(DecodingResult::$variant(values) => values.into_iter().map(|value| value as f32).collect(),)+
            }
        };
    }
    cast!(U8, U16, U32, U64, I8, I16, I32, I64, F64)
}

/// Writes Float32, with no-data for all that is not finite.
pub fn write_floats(path: &Path, mut raster: Raster<f32>, keys: &GeoKeys) -> Result<(), FileError> {
    for value in &mut raster.values {
        if !value.is_finite() {
            *value = NO_DATA;
        }
    }
    // Measured values hardly shrink, so packing them would only cost time.
    write::<Gray32Float>(path, &raster, keys, NO_DATA, Compression::Uncompressed).in_file(path)
}

/// Writes a compressed file with one byte for each cell.
pub fn write_bytes(
    path: &Path,
    raster: &Raster<u8>,
    keys: &GeoKeys,
    no_data: u8,
) -> Result<(), FileError> {
    let compression = Compression::Deflate(DeflateLevel::Fast);
    write::<Gray8>(path, raster, keys, no_data.into(), compression).in_file(path)
}

fn write<C: ColorType>(
    path: &Path,
    raster: &Raster<C::Inner>,
    keys: &GeoKeys,
    no_data: f32,
    compression: Compression,
) -> tiff::TiffResult<()>
where
    [C::Inner]: TiffValue,
{
    let grid = raster.grid;
    let mut file = BufWriter::new(File::create(path)?);
    let mut encoder = TiffEncoder::new(&mut file)?.with_compression(compression);
    let mut image = encoder.new_image::<C>(grid.cols as u32, grid.rows as u32)?;
    image.rows_per_strip(32)?;
    let tags = image.encoder();
    tags.write_tag(
        Tag::ModelPixelScaleTag,
        &[grid.cell_width, grid.cell_height, 0.0][..],
    )?;
    tags.write_tag(
        Tag::ModelTiepointTag,
        &[0.0, 0.0, 0.0, grid.west, grid.north, 0.0][..],
    )?;
    tags.write_tag(Tag::GdalNodata, no_data.to_string().as_str())?;
    if !keys.directory.is_empty() {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &keys.directory[..])?;
    }
    if !keys.doubles.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &keys.doubles[..])?;
    }
    if !keys.text.is_empty() {
        // Each byte becomes one character, since the directory points into this text.
        let ascii: String = keys
            .text
            .bytes()
            .map(|byte| {
                if byte.is_ascii() {
                    char::from(byte)
                } else {
                    '?'
                }
            })
            .collect();
        tags.write_tag(Tag::GeoAsciiParamsTag, ascii.as_str())?;
    }
    image.write_data(&raster.values)?;
    Ok(file.flush()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_reads_back_with_its_place_and_its_voids() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.tif");
        let grid = Grid::covering(Rect::new((0.0, 0.0), (500.0, 500.0)), 5.0);
        let value = |point: geo::Coord| {
            if point.x == 102.5 {
                f32::NAN
            } else {
                (point.x + 1000.0 * point.y) as f32
            }
        };
        write_floats(
            &path,
            Raster::from_fn(grid, value),
            &GeoKeys::projected(32_633),
        )
        .unwrap();

        let mut file = GeoTiff::open(&path).unwrap();
        assert_eq!((file.grid, file.keys.epsg()), (grid, Some(32_633)));
        let window = file
            .read(Some(Rect::new((100.0, 50.0), (900.0, 400.0))), f32::to_bits)
            .unwrap();
        assert_eq!((window.grid.cols, window.grid.rows), (80, 70));
        assert_eq!(
            window,
            Raster::from_fn(window.grid, |point| value(point).to_bits())
        );
    }
}
