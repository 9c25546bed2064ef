//! A region: all that planning and the map need for one area, built once so that a search starts at once.
//!
//! `NAME/region.json` names the subfolder that holds the current build. An import fills a new subfolder and then
//! replaces that one file, so readers see the old build or the new one, and never a mix.

mod backdrop;
mod edit;
mod import;
mod network;
mod plan;
mod roads;
mod sector;
mod sector_file;

use std::path::{Path, PathBuf};

use geo::{Contains, Coord, MultiPolygon};
use serde::{Deserialize, Serialize};
use stopa_domain::Position;
use stopa_protocol::RegionInfo;

pub use self::backdrop::{Backdrop, MapFeature};
pub use self::edit::{EditError, Editor};
pub use self::import::{Clip, ImportError, Imported, Sources, import};
pub use self::network::{Direction, Network};
pub use self::plan::{History, PlanError, last_seen};
pub use self::roads::RoadTimes;
use crate::TileSet;
use crate::error::{FileError, InFile};
use crate::projection::Projection;

pub const FORMAT_VERSION: u32 = 1;
const MANIFEST: &str = "region.json";
/// A `GroundClass` code for each 5 m cell.
const GROUND: &str = "ground.tif";
const OUTSIDE: u8 = 255;
const ELEVATION: &str = "elevation.tif";
const FEATURES: &str = "features.bin";
const MUNICIPALITIES: &str = "municipalities.json";
const PLACES: &str = "places.bin";
const ROADS: &str = "roads.bin";
const SECTORS: &str = "sectors.bin";

#[derive(Debug, Serialize, Deserialize)]
struct Manifest {
    format_version: u32,
    build: String,
    /// The UTM zone that all coordinates here are in.
    epsg: u16,
    outline: MultiPolygon,
    elevation_gaps: Vec<Coord>,
    fictional: bool,
    attribution: String,
}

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
    pub fn open(folder: &Path) -> Result<Self, FileError> {
        let path = folder.join(MANIFEST);
        let document: serde_json::Value =
            serde_json::from_slice(&std::fs::read(&path).in_file(&path)?)
                .read_as("a region", &path)?;
        if document["format_version"]
            .as_u64()
            .is_some_and(|version| version > FORMAT_VERSION.into())
        {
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
            utm: Projection::new(manifest.epsg).in_file(&path)?,
            manifest,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn build(&self) -> &str {
        &self.manifest.build
    }

    pub fn utm(&self) -> &Projection {
        &self.utm
    }

    pub fn epsg(&self) -> u16 {
        self.manifest.epsg
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.join(&self.manifest.build).join(name)
    }

    /// The present build's, relative to the region's folder, and last the one that names that build.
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
        let present = |name| {
            self.file(name)
                .metadata()
                .in_file(&self.file(name))
                .map(|_| format!("{}/{name}", self.build()))
        };
        names
            .map(present)
            .chain([Ok(MANIFEST.to_owned())])
            .collect()
    }

    /// Earlier builds, and the remains of interrupted ones. What cannot be removed now goes the next time.
    pub fn remove_other_builds(&self) {
        for old in std::fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
        {
            if old.path().is_dir() && old.file_name() != self.build() {
                std::fs::remove_dir_all(old.path()).ok();
            }
        }
    }

    pub fn tiles(&self, set: TileSet) -> PathBuf {
        self.file(set.file_name())
    }

    pub fn municipalities(&self) -> Result<Vec<stopa_protocol::Municipality>, FileError> {
        let path = self.file(MUNICIPALITIES);
        serde_json::from_slice(&std::fs::read(&path).in_file(&path)?)
            .read_as("a list of municipalities", &path)
    }

    /// The file of its named places and addresses.
    pub fn places(&self) -> PathBuf {
        self.file(PLACES)
    }

    pub fn contains(&self, position: Position) -> bool {
        let point = self.utm.place(position);
        point.x.is_finite() && point.y.is_finite() && self.manifest.outline.contains(&point)
    }

    /// A place well inside.
    pub fn middle(&self) -> Option<Position> {
        self.utm
            .position(geo::InteriorPoint::interior_point(&self.manifest.outline)?.0)
    }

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
        }
    }
}
