//! A region: all that planning and the map need for one area, built once so that a search starts at
//! once.
//!
//! `NAME/region.json` names the subfolder that holds the current build. An import fills a new
//! subfolder and then replaces that one file, so readers see the old build or the new one, and
//! never a mix.

mod backdrop;
mod edit;
mod first_hour;
mod import;
mod network;
mod plan;
mod roads;
mod sector;
mod sector_file;
mod ways;

use std::path::{Path, PathBuf};

use geo::{Contains, Coord, MultiPolygon};
use serde::{Deserialize, Serialize};
use stopa_domain::Position;
use stopa_protocol::RegionInfo;

pub use self::backdrop::{Backdrop, MapFeature};
pub use self::edit::{EditError, Editor};
pub use self::first_hour::{FirstRoutes, Hints, Route, RouteNotice, RouteRequest};
pub use self::import::{Clip, ImportError, Imported, Sources, import};
pub use self::network::{Direction, Network};
pub use self::plan::{History, PlanError, last_seen};
pub use self::roads::RoadTimes;
use crate::TileSet;
use crate::error::{FileError, InFile};
use crate::projection::Projection;

/// The version of the files that an import writes. A region with a higher one is refused.
pub const FORMAT_VERSION: u32 = 2;
/// The first version with hiking symbols, house numbers and all colours of a shared trail.
const FIRST_VERSION_WITH_SYMBOLS: u32 = 2;
const MANIFEST: &str = "region.json";
/// The file with a `GroundClass` code for each 5 m cell.
const GROUND: &str = "ground.tif";
/// The code in that file of a cell outside the region.
const OUTSIDE: u8 = 255;
const ELEVATION: &str = "elevation.tif";
const FEATURES: &str = "features.bin";
const MUNICIPALITIES: &str = "municipalities.json";
const PLACES: &str = "places.bin";
const ROADS: &str = "roads.bin";
const SECTORS: &str = "sectors.bin";

/// The content of `region.json`.
#[derive(Debug, Serialize, Deserialize)]
struct Manifest {
    format_version: u32,
    /// The name of the subfolder with the current build.
    build: String,
    /// The EPSG code of the UTM zone that all coordinates here are in.
    epsg: u16,
    outline: MultiPolygon,
    /// The middles of the wide voids in the elevation model.
    elevation_gaps: Vec<Coord>,
    /// Whether the region is made up for practice.
    fictional: bool,
    attribution: String,
}

/// One built region. Only its manifest is held; its other files are read on demand.
pub struct Region {
    name: String,
    folder: PathBuf,
    manifest: Manifest,
    utm: Projection,
}

/// The regions in one folder, and what is wrong with those that could not be opened.
#[derive(Default)]
pub struct Catalogue {
    pub regions: Vec<Region>,
    pub unreadable: Vec<FileError>,
}

impl Catalogue {
    /// Opens every region in `folder`, in the order of their names.
    pub fn open(folder: &Path) -> Self {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut folders: Vec<_> = entries
            .map(|entry| entry.path())
            .filter(|path| path.join(MANIFEST).exists())
            .collect();
        folders.sort();
        let mut catalogue = Self::default();
        for folder in folders {
            match Region::open(&folder) {
                Ok(region) => catalogue.regions.push(region),
                Err(error) => catalogue.unreadable.push(error),
            }
        }
        catalogue
    }
}

impl Region {
    /// Opens the region in `folder` by reading its manifest.
    pub fn open(folder: &Path) -> Result<Self, FileError> {
        let path = folder.join(MANIFEST);
        let bytes = std::fs::read(&path).in_file(&path)?;
        let document: serde_json::Value =
            serde_json::from_slice(&bytes).read_as("a region", &path)?;
        let version = document["format_version"].as_u64();
        if version.is_some_and(|version| version > u64::from(FORMAT_VERSION)) {
            return Err(FileError::new(
                &path,
                "this region was built by a newer Stopa; update, or import it again",
            ));
        }
        let manifest: Manifest = serde_json::from_value(document).read_as("a region", &path)?;
        let name = folder
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok(Self {
            name,
            folder: folder.to_owned(),
            utm: Projection::from_epsg(manifest.epsg).in_file(&path)?,
            manifest,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the name of the current build, which changes with each import.
    pub fn build(&self) -> &str {
        &self.manifest.build
    }

    /// Returns the projection to the region's UTM zone.
    pub fn utm(&self) -> &Projection {
        &self.utm
    }

    /// Returns the EPSG code of the region's UTM zone.
    pub fn epsg(&self) -> u16 {
        self.manifest.epsg
    }

    /// Returns the path of a file of the current build.
    fn file(&self, name: &str) -> PathBuf {
        self.folder.join(&self.manifest.build).join(name)
    }

    /// Lists the current build's files, relative to the region's folder, and last the manifest that
    /// names that build. Fails if one is missing.
    pub fn files(&self) -> Result<Vec<String>, FileError> {
        let sets = [TileSet::Map, TileSet::Terrain].map(TileSet::file_name);
        let names = [
            GROUND,
            ELEVATION,
            FEATURES,
            MUNICIPALITIES,
            PLACES,
            ROADS,
            SECTORS,
        ]
        .into_iter()
        .chain(sets);
        let mut files = Vec::new();
        for name in names {
            let path = self.file(name);
            path.metadata().in_file(&path)?;
            files.push(format!("{}/{name}", self.build()));
        }
        files.push(MANIFEST.to_owned());
        Ok(files)
    }

    /// Removes earlier builds, and the remains of interrupted ones. What cannot be removed now goes
    /// the next time.
    pub fn remove_other_builds(&self) {
        let entries = std::fs::read_dir(&self.folder).into_iter().flatten();
        for old in entries.flatten() {
            if old.path().is_dir() && old.file_name() != self.build() {
                std::fs::remove_dir_all(old.path()).ok();
            }
        }
    }

    /// Returns the path of an archive of tiles.
    pub fn tiles(&self, set: TileSet) -> PathBuf {
        self.file(set.file_name())
    }

    /// Reads the region's cities, towns and villages.
    pub fn municipalities(&self) -> Result<Vec<stopa_protocol::Municipality>, FileError> {
        let path = self.file(MUNICIPALITIES);
        serde_json::from_slice(&std::fs::read(&path).in_file(&path)?)
            .read_as("a list of municipalities", &path)
    }

    /// Returns the path of the file of named places and addresses.
    pub fn places(&self) -> PathBuf {
        self.file(PLACES)
    }

    /// Whether a position lies within the region's outline.
    pub fn contains(&self, position: Position) -> bool {
        let point = self.utm.place(position);
        point.x.is_finite() && point.y.is_finite() && self.manifest.outline.contains(&point)
    }

    /// Returns a place well inside the region.
    pub fn middle(&self) -> Option<Position> {
        self.utm
            .position(geo::InteriorPoint::interior_point(&self.manifest.outline)?.0)
    }

    /// Whether the map has the hiking symbols, which a region from an earlier release lacks.
    pub fn has_symbols(&self) -> bool {
        self.manifest.format_version >= FIRST_VERSION_WITH_SYMBOLS
    }

    /// Returns what a client needs to show the region.
    pub fn info(&self) -> RegionInfo {
        let zooms = |set: TileSet| [*set.zooms().start(), *set.zooms().end()];
        RegionInfo {
            name: self.name.clone(),
            build: self.manifest.build.clone(),
            outline: self.utm.shape(&self.manifest.outline),
            fictional: self.manifest.fictional,
            attribution: self.manifest.attribution.clone(),
            map_zooms: zooms(TileSet::Map),
            terrain_zooms: zooms(TileSet::Terrain),
            has_symbols: self.has_symbols(),
        }
    }
}
