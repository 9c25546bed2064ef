//! A region's features in metres, for paper and for following ways. On disk they are in postcard,
//! each behind its box, so that only those in view are decoded.

use std::path::Path;

use contour::ContourBuilder;
use geo::{BoundingRect, Geometry, Intersects, LineString, Rect};
use serde::{Deserialize, Serialize};
use stopa_planner::raster::{Grid, Raster, grown};

use super::{ELEVATION, FEATURES, Region};
use crate::error::{FileError, InFile};
use crate::geotiff::GeoTiff;
use crate::legend::{Feature, Form};

/// Something on the map, in metres. The order of its fields is part of the region's format.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct MapFeature {
    pub form: Form,
    /// The name that the map's style knows it by, such as `forest` or `track`.
    pub class: String,
    pub geometry: Geometry,
    pub name: Option<String>,
    /// A peak's height, a rescue point's code, a house's number, or a trail's colours with spaces
    /// between them.
    pub detail: Option<String>,
    pub is_underground: bool,
}

/// The features and heights of one area, from which a paper map is drawn.
pub struct Backdrop {
    /// The features, in the order of drawing.
    pub features: Vec<MapFeature>,
    pub elevation: Raster<f32>,
}

/// Writes each feature as its box and its own bytes.
pub(super) fn write(path: &Path, features: Vec<Feature>) -> Result<(), FileError> {
    let mut rows = Vec::new();
    for feature in features {
        let bounds = feature.geometry.bounding_rect();
        let stored = MapFeature {
            form: feature.symbol.form,
            class: feature.symbol.class.into(),
            geometry: feature.geometry,
            name: feature.name,
            detail: feature.detail,
            is_underground: feature.is_underground,
        };
        rows.push((bounds, postcard::to_stdvec(&stored).in_file(path)?));
    }
    let bytes = postcard::to_stdvec(&rows).in_file(path)?;
    std::fs::write(path, bytes).in_file(path)
}

impl Region {
    /// Reads the features whose boxes touch `area`.
    pub(super) fn features(&self, area: Rect) -> Result<Vec<MapFeature>, FileError> {
        let path = self.file(FEATURES);
        let bytes = std::fs::read(&path).in_file(&path)?;
        let in_view = |rows: Vec<(Option<Rect>, &[u8])>| {
            let rows = rows
                .into_iter()
                .filter(|(bounds, _)| bounds.is_some_and(|bounds| bounds.intersects(&area)));
            rows.map(|(_, feature)| postcard::from_bytes(feature))
                .collect()
        };
        postcard::from_bytes(&bytes)
            .and_then(in_view)
            .read_as("a file of features", &path)
    }

    /// Reads the heights in and a little around `area`.
    pub fn elevation(&self, area: Rect) -> Result<Raster<f32>, FileError> {
        let heights =
            GeoTiff::open(&self.file(ELEVATION))?.read(Some(grown(area, 50.0)), |height| height)?;
        // Beyond the region the ground is taken as level.
        Ok(if heights.values.is_empty() {
            Raster::filled(
                Grid::covering(area, area.width().max(area.height()) + 1.0),
                0.0,
            )
        } else {
            heights
        })
    }

    /// Reads the features and heights of `area`, which is in the region's metres.
    pub fn backdrop(&self, area: Rect) -> Result<Backdrop, FileError> {
        Ok(Backdrop {
            features: self.features(area)?,
            elevation: self.elevation(area)?,
        })
    }
}

impl Backdrop {
    /// Returns each multiple of `interval` with its contour lines, traced on cells of `cell`
    /// metres. They close outside `area`.
    pub fn contours(&self, area: Rect, cell: f64, interval: i32) -> Vec<(i32, Vec<LineString>)> {
        let grid = Grid::covering(grown(area, 3.0 * cell), cell);
        let heights =
            Raster::from_fn(grid, |point| f64::from(self.elevation.bicubic(point))).values;
        let builder = ContourBuilder::new(grid.cols, grid.rows, true)
            .x_origin(grid.west)
            .y_origin(grid.north)
            .x_step(cell)
            .y_step(-cell);
        let traced = builder
            .lines(&heights, &crate::tiles::levels(&heights, interval))
            .unwrap_or_default();
        traced
            .into_iter()
            .map(contour::Line::into_inner)
            .map(|(lines, height)| (height as i32, lines.0))
            .collect()
    }
}
