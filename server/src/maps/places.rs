//! The locator, over all places that the data folder holds and the unit's objects. A file that is
//! imported while the server runs is picked up without a restart.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use stopa_domain::{CodeKind, CodeSystem, PlaceKind, Position};
use stopa_geodata::places::{codes, outlines};
use stopa_geodata::{FileError, places, tile_box};
use stopa_locator::{Gazetteer, Index, Locator};
use stopa_protocol::{
    Description, Object, PLACES_ZOOM, PlaceAnswer, PlaceQuery, PlaceWarning, UNKNOWN_CODE,
};
use tokio::sync::Mutex;
use tokio::task::spawn_blocking;

use crate::base::error::{Result, not_found};
use crate::base::folder;
use crate::maps::{MapsState, objects};

/// The folder of the locator's own files.
pub struct LocatorFolder(PathBuf);

impl LocatorFolder {
    /// Returns the locator's folder within the data folder `data`.
    pub fn of(data: &Path) -> Self {
        Self(data.join(folder::PLACES))
    }

    /// Returns the path of the imported places of one kind.
    pub fn file(&self, kind: PlaceKind) -> PathBuf {
        self.0.join(format!("{kind}.bin"))
    }

    /// Returns the path of the table that converts codes.
    pub fn codes(&self) -> PathBuf {
        self.0.join("codes.txt")
    }

    /// Returns the files that the locator reads: those of this folder that exist, and then the
    /// regions'. The register comes first, since it is preferred to the regions' maps.
    pub fn sources(&self, of_regions: Vec<PathBuf>) -> Vec<PathBuf> {
        let outline_kinds = outlines::KINDS.map(|(kind, _)| kind);
        let kinds = [PlaceKind::Address].into_iter().chain(outline_kinds);
        kinds
            .map(|kind| self.file(kind))
            .filter(|file| file.exists())
            .chain(of_regions)
            .collect()
    }
}

/// A locator that has been read from files, with the errors of those that could not be read.
#[derive(Default)]
pub struct LoadedLocator {
    pub locator: Locator,
    pub unreadable: Arc<Vec<FileError>>,
    /// The locator over the files alone, without the unit's objects.
    imported: Locator,
}

impl LoadedLocator {
    /// Reads and indexes the files on the calling thread. An unreadable one is left out.
    pub fn from_files(files: &[PathBuf]) -> Self {
        let mut imported = Locator::default();
        let mut unreadable = Vec::new();
        for file in files {
            match places::read(file) {
                Ok(sources) => {
                    for source in sources {
                        imported.sources.push(Arc::new(Index::from(source)));
                    }
                }
                Err(error) => unreadable.push(error),
            }
        }
        Self {
            locator: imported.clone(),
            imported,
            unreadable: unreadable.into(),
        }
    }

    /// Returns a locator over the same files, with `objects` in place of any earlier ones.
    pub fn with_objects(&self, objects: &[Object]) -> Self {
        let mut locator = self.imported.clone();
        locator
            .sources
            .push(Arc::new(self.imported.placed(objects).into()));
        Self {
            locator,
            imported: self.imported.clone(),
            unreadable: self.unreadable.clone(),
        }
    }

    /// Answers a query, with a warning if some file could not be read.
    pub fn locate(&self, query: &PlaceQuery) -> PlaceAnswer {
        let mut answer = self.locator.locate(query);
        if !self.unreadable.is_empty() {
            answer.warnings.push(PlaceWarning::SourceUnreadable);
        }
        answer
    }
}

/// The locator that the server keeps in memory between requests.
pub struct LocatorCache {
    store: LocatorFolder,
    cached: Mutex<CachedLocator>,
}

/// A locator, and the versions of what it was built from.
#[derive(Default)]
struct CachedLocator {
    files: Vec<FileVersion>,
    /// The [`objects::version`] of its objects. `None` until they have been added.
    objects_version: Option<String>,
    loaded: Arc<LoadedLocator>,
}

/// A file, and when it was written.
#[derive(PartialEq)]
struct FileVersion {
    path: PathBuf,
    modified: Option<SystemTime>,
}

impl FileVersion {
    fn of(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            modified: path
                .metadata()
                .and_then(|metadata| metadata.modified())
                .ok(),
        }
    }
}

impl LocatorCache {
    /// Makes an empty cache for the data folder `data`.
    pub fn new(data: &Path) -> Self {
        Self {
            store: LocatorFolder::of(data),
            cached: Mutex::default(),
        }
    }
}

/// Returns the locator, after loading again whatever has changed since the last call.
async fn refresh(state: MapsState) -> Result<Arc<LoadedLocator>> {
    let region_files = state.regions.place_files().await?;
    let files = state.places.store.sources(region_files);
    let file_versions: Vec<_> = files.iter().map(|file| FileVersion::of(file)).collect();

    let mut cached = state.places.cached.lock().await;
    if cached.files != file_versions {
        let loaded = spawn_blocking(move || LoadedLocator::from_files(&files)).await?;
        for error in loaded.unreadable.iter() {
            tracing::error!("{error}");
        }
        *cached = CachedLocator {
            files: file_versions,
            objects_version: None,
            loaded: Arc::new(loaded),
        };
    }

    let objects_version = objects::version(&mut *state.base.db.read().await?).await?;
    if cached.objects_version.as_ref() != Some(&objects_version) {
        let objects = objects::list(&state).await?;
        let old = cached.loaded.clone();
        let loaded = spawn_blocking(move || old.with_objects(&objects)).await?;
        cached.loaded = Arc::new(loaded);
        cached.objects_version = Some(objects_version);
    }
    Ok(cached.loaded.clone())
}

/// Runs `work` with the up-to-date locator, on a thread that may block.
async fn with_locator<T: Send + 'static>(
    state: &MapsState,
    work: impl FnOnce(&LoadedLocator) -> T + Send + 'static,
) -> Result<T> {
    // In a task of its own: a typist's next key must not cancel the loading that the last one
    // began.
    let loaded = tokio::spawn(refresh(state.clone())).await??;
    Ok(spawn_blocking(move || work(&loaded)).await?)
}

/// Finds the places and addresses that match a query.
pub async fn locate(state: &MapsState, query: PlaceQuery) -> Result<PlaceAnswer> {
    with_locator(state, move |loaded| loaded.locate(&query)).await
}

/// Describes a position by a place near it, if there is one.
pub async fn describe(state: &MapsState, position: Position) -> Result<Option<Description>> {
    with_locator(state, move |loaded| loaded.locator.describe(position)).await
}

/// Returns the up-to-date locator, for a caller that describes many positions on its own thread.
pub async fn locator(state: &MapsState) -> Result<Locator> {
    with_locator(state, |loaded| loaded.locator.clone()).await
}

/// Returns the places within one tile at [`PLACES_ZOOM`], as a block of an offline map.
pub async fn block(state: &MapsState, x: u32, y: u32) -> Result<Vec<u8>> {
    let area = tile_box(PLACES_ZOOM, x, y);
    let [low, high] = [area.min(), area.max()]
        .map(|corner| Position::new(corner.y, corner.x).map_err(|_| not_found("block")));
    let corners = [low?, high?];
    with_locator(state, move |loaded| {
        let sources = loaded.locator.sources.iter();
        let within_tile: Vec<_> = sources.map(|source| source.cut(corners)).collect();
        Gazetteer::write(&within_tile)
    })
    .await
}

/// Converts a code to the system `to`. One that the table lacks gives [`UNKNOWN_CODE`].
pub async fn convert(
    state: &MapsState,
    kind: CodeKind,
    code: String,
    to: CodeSystem,
) -> Result<String> {
    let file = state.places.store.codes();
    let converted = spawn_blocking(move || codes::convert(&file, kind, &code, to)).await??;
    Ok(converted.unwrap_or_else(|| UNKNOWN_CODE.into()))
}
