//! A region's features in metres, for paper and for following ways. On disk they are in postcard, each behind its
//! box, so that only those in view are decoded.

use std::path::Path;

use contour::ContourBuilder;
use geo::{BoundingRect, Geometry, Intersects, LineString, Rect};
use serde::{Deserialize, Serialize};
use stopa_planner::raster::{Grid, Raster, grown};

use super::{ELEVATION, FEATURES, Region};
use crate::error::{FileError, InFile};
use crate::geotiff::GeoTiff;
use crate::legend::{Feature, Form};

/// The order of its fields is part of the region's format.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct MapFeature {
    pub form: Form,
    /// Such as `forest` or `track`.
    pub class: String,
    pub geometry: Geometry,
    pub name: Option<String>,
    /// A peak's height, or a trail's colour.
    pub detail: Option<String>,
    pub is_underground: bool,
}

pub struct Backdrop {
    /// In the order of drawing.
    pub features: Vec<MapFeature>,
    pub elevation: Raster<f32>,
}

pub(super) fn write(path: &Path, features: Vec<Feature>) -> Result<(), FileError> {
    let rows = features.into_iter().map(
        |Feature {
             symbol,
             geometry,
             name,
             detail,
             is_underground,
             ..
         }| {
            let bounds = geometry.bounding_rect();
            let feature = MapFeature {
                form: symbol.form,
                class: symbol.class.into(),
                geometry,
                name,
                detail,
                is_underground,
            };
            Ok((bounds, postcard::to_stdvec(&feature)?))
        },
    );
    let bytes = rows
        .collect::<postcard::Result<Vec<_>>>()
        .and_then(|rows| postcard::to_stdvec(&rows));
    std::fs::write(path, bytes.in_file(path)?).in_file(path)
}

impl Region {
    pub(super) fn features(&self, area: Rect) -> Result<Vec<MapFeature>, FileError> {
        let path = self.file(FEATURES);
        let bytes = std::fs::read(&path).in_file(&path)?;
        let in_view = |rows: Vec<(Option<Rect>, &[u8])>| {
            let rows = rows
                .into_iter()
                .filter(|(bounds, _)| bounds.is_some_and(|own| own.intersects(&area)));
            rows.map(|(_, feature)| postcard::from_bytes(feature))
                .collect()
        };
        postcard::from_bytes(&bytes)
            .and_then(in_view)
            .read_as("a file of features", &path)
    }

    pub(super) fn elevation(&self, area: Rect) -> Result<Raster<f32>, FileError> {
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

    pub fn backdrop(&self, area: Rect) -> Result<Backdrop, FileError> {
        Ok(Backdrop {
            features: self.features(area)?,
            elevation: self.elevation(area)?,
        })
    }
}

impl Backdrop {
    /// Each height with its lines, traced on cells of `cell` metres. They close outside `area`.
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
