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
/// Anything else is a void that the file did not declare.
const HEIGHTS_ON_EARTH: std::ops::Range<f32> = -500.0..9000.0;

enum Source {
    Loaded(Raster<f32>),
    OnDisk(Box<GeoTiff>),
}

struct Tile {
    grid: Grid,
    projection: Projection,
    source: Source,
}

pub struct Mosaic {
    /// The finest first.
    tiles: Vec<Tile>,
}

pub struct Elevation {
    pub heights: Raster<f32>,
    /// The middles of voids so wide that their filling is a guess.
    pub gaps: Vec<Coord>,
    pub filled_share: f64,
}

impl Tile {
    fn open(path: &Path) -> Result<Vec<Self>, FileError> {
        if [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]
            .iter()
            .any(|magic| head(path).is_ok_and(|h| h.starts_with(*magic)))
        {
            let file = GeoTiff::open(path)?;
            let unnamed = "its coordinate system has no EPSG code; save it in WGS 84 or UTM";
            let projection =
                Projection::new(file.keys.epsg().ok_or(unnamed).in_file(path)?).in_file(path)?;
            return Ok(vec![Self {
                grid: file.grid,
                projection,
                source: Source::OnDisk(Box::new(file)),
            }]);
        }
        let tile = |raster: Raster<f32>| {
            Ok(Self {
                grid: raster.grid,
                projection: Projection::new(WGS_84).in_file(path)?,
                source: Source::Loaded(raster),
            })
        };
        hgt::read(path)?.into_iter().map(tile).collect()
    }

    fn cell_metres(&self) -> f64 {
        self.grid.cell_height
            * if self.projection.is_in_degrees() {
                METRES_PER_DEGREE
            } else {
                1.0
            }
    }

    /// Gives a height to each cell of `target` that has none yet and lies on this tile.
    fn fill(self, target: &mut Raster<f32>, utm: &Projection) -> Result<(), FileError> {
        let to_own = |point: Coord| self.projection.project(utm.unproject(point));
        let Some(needed) = box_after(target.grid.bounds(), to_own) else {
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
            Source::Loaded(raster) => raster.map(plausible),
            Source::OnDisk(mut file) => {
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
                let point = to_own(grid.centre(cell));
                if heights.grid.cell_at(point).is_some() {
                    *height = Some(heights.bicubic(point))
                        .filter(|h| !h.is_nan())
                        .unwrap_or_else(|| heights.bilinear(point));
                }
            });
        Ok(())
    }
}

impl Mosaic {
    pub fn open(paths: &[PathBuf]) -> Result<Self, FileError> {
        let mut tiles = Vec::new();
        for path in paths {
            tiles.extend(Tile::open(path)?);
        }
        tiles.sort_by(|a, b| a.cell_metres().total_cmp(&b.cell_metres()));
        Ok(Self { tiles })
    }

    /// The box around all tiles, in degrees.
    pub fn footprint(&self) -> Option<Rect> {
        let boxes = self
            .tiles
            .iter()
            .filter_map(|tile| box_after(tile.grid.bounds(), |p| tile.projection.unproject(p)));
        boxes
            .flat_map(|area| [area.min(), area.max()])
            .collect::<LineString>()
            .bounding_rect()
    }

    /// None if no tile has a height anywhere in `area`.
    pub fn resample(self, area: Rect, utm: &Projection) -> Result<Option<Elevation>, FileError> {
        let finest = self.tiles.first().map_or(0.0, Tile::cell_metres);
        let cell = [20.0, 10.0]
            .into_iter()
            .find(|cell| finest >= 2.0 * cell)
            .unwrap_or(5.0);
        let mut heights = Raster::filled(Grid::covering(area, cell), f32::NAN);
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
        let gaps = voids::wide(&heights);
        voids::fill(&mut heights);
        Ok(Some(Elevation {
            filled_share: void_count as f64 / heights.values.len() as f64,
            heights,
            gaps,
        }))
    }
}
