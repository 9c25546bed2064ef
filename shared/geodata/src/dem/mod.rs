//! One elevation raster from any number of tiles, in any mix of formats and coordinate systems.

mod hgt;
mod voids;

use std::path::{Path, PathBuf};

use geo::{BoundingRect, Coord, LineString, Rect};
use rayon::prelude::*;
use stopa_planner::raster::{Grid, Raster, grown};

use crate::error::{FileError, InFile, head};
use crate::geotiff::GeoTiff;
use crate::projection::{Projection, WGS_84, box_after};

const METRES_PER_DEGREE: f64 = 111_000.0;
/// The heights that are believed, in metres. Anything else is a void that the file did not declare.
const HEIGHTS_ON_EARTH: std::ops::Range<f32> = -500.0..9000.0;

/// A tile's heights. A GeoTIFF stays on disk, so that only the part that is needed is read.
enum TileHeights {
    Loaded(Raster<f32>),
    OnDisk(Box<GeoTiff>),
}

/// One tile of an elevation model, in its own coordinate system.
struct DemTile {
    grid: Grid,
    projection: Projection,
    source: TileHeights,
}

/// All tiles of an elevation model.
pub struct Mosaic {
    /// The tiles, from the finest to the coarsest.
    tiles: Vec<DemTile>,
}

/// The heights of a region, with the voids filled.
pub struct Elevation {
    pub heights: Raster<f32>,
    /// The middles of voids so wide that their filling is a guess.
    pub gaps: Vec<Coord>,
    /// The share of the cells that were void, from 0 to 1.
    pub filled_share: f64,
}

impl DemTile {
    /// Opens the tiles in a GeoTIFF, in an `.hgt` file, or in a zip of `.hgt` files.
    fn open(path: &Path) -> Result<Vec<Self>, FileError> {
        let has_magic = |magic: &[u8; 4]| head(path).is_ok_and(|start| start.starts_with(magic));
        let is_tiff = [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]
            .into_iter()
            .any(has_magic);
        if is_tiff {
            let file = GeoTiff::open(path)?;
            let no_code = "its coordinate system has no EPSG code; save it in WGS 84 or UTM";
            let epsg = file.keys.epsg().ok_or(no_code).in_file(path)?;
            let projection = Projection::from_epsg(epsg).in_file(path)?;
            return Ok(vec![Self {
                grid: file.grid,
                projection,
                source: TileHeights::OnDisk(Box::new(file)),
            }]);
        }
        let tile = |raster: Raster<f32>| {
            Ok(Self {
                grid: raster.grid,
                projection: Projection::from_epsg(WGS_84).in_file(path)?,
                source: TileHeights::Loaded(raster),
            })
        };
        hgt::read(path)?.into_iter().map(tile).collect()
    }

    /// Returns about how many metres a cell spans from north to south.
    fn cell_metres(&self) -> f64 {
        if self.projection.is_in_degrees() {
            self.grid.cell_height * METRES_PER_DEGREE
        } else {
            self.grid.cell_height
        }
    }

    /// Gives a height to each cell of `target` that has none yet and lies on this tile.
    fn fill(self, target: &mut Raster<f32>, utm: &Projection) -> Result<(), FileError> {
        let to_tile_system = |point: Coord| self.projection.project(utm.unproject(point));
        let Some(needed) = box_after(target.grid.bounds(), to_tile_system) else {
            return Ok(());
        };
        let plausible = |height: f32| {
            if HEIGHTS_ON_EARTH.contains(&height) {
                height
            } else {
                f32::NAN
            }
        };
        let heights = match self.source {
            TileHeights::Loaded(raster) => raster.map(plausible),
            TileHeights::OnDisk(mut file) => {
                file.read(Some(grown(needed, 3.0 * self.grid.cell_width)), plausible)?
            }
        };
        let grid = target.grid;
        target
            .values
            .par_iter_mut()
            .enumerate()
            .filter(|(_, height)| height.is_nan())
            .for_each(|(cell, height)| {
                let point = to_tile_system(grid.centre(cell));
                if heights.grid.cell_at(point).is_some() {
                    let smooth = heights.bicubic(point);
                    *height = if smooth.is_nan() {
                        heights.bilinear(point)
                    } else {
                        smooth
                    };
                }
            });
        Ok(())
    }
}

impl Mosaic {
    pub fn open(paths: &[PathBuf]) -> Result<Self, FileError> {
        let mut tiles = Vec::new();
        for path in paths {
            tiles.extend(DemTile::open(path)?);
        }
        tiles.sort_by(|a, b| a.cell_metres().total_cmp(&b.cell_metres()));
        Ok(Self { tiles })
    }

    /// Returns the box around all tiles, in degrees.
    pub fn footprint(&self) -> Option<Rect> {
        let boxes = self.tiles.iter().filter_map(|tile| {
            box_after(tile.grid.bounds(), |point| tile.projection.unproject(point))
        });
        boxes
            .flat_map(|area| [area.min(), area.max()])
            .collect::<LineString>()
            .bounding_rect()
    }

    /// Resamples the tiles onto one grid over `area`, which is in `utm`. Returns `None` if no tile
    /// has a height anywhere in it.
    pub fn resample(self, area: Rect, utm: &Projection) -> Result<Option<Elevation>, FileError> {
        let finest_metres = self.tiles.first().map_or(0.0, DemTile::cell_metres);
        let cell_metres = [20.0, 10.0]
            .into_iter()
            .find(|cell_metres| finest_metres >= 2.0 * cell_metres)
            .unwrap_or(5.0);
        let mut heights = Raster::filled(Grid::covering(area, cell_metres), f32::NAN);
        for tile in self.tiles {
            tile.fill(&mut heights, utm)?;
        }
        let void_count = heights
            .values
            .iter()
            .filter(|height| height.is_nan())
            .count();
        if void_count == heights.values.len() {
            return Ok(None);
        }
        let gaps = voids::wide_gaps(&heights);
        voids::fill(&mut heights);
        Ok(Some(Elevation {
            filled_share: void_count as f64 / heights.values.len() as f64,
            heights,
            gaps,
        }))
    }
}
