//! The locator over all that the data folder holds. A file that is imported while the server runs is picked up by
//! itself.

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
pub struct Store(PathBuf);

impl Store {
    pub fn of(data: &Path) -> Self {
        Self(data.join(folder::PLACES))
    }

    pub fn file(&self, kind: PlaceKind) -> PathBuf {
        self.0.join(format!("{kind}.bin"))
    }

    pub fn codes(&self) -> PathBuf {
        self.0.join("codes.txt")
    }

    /// The register comes first, since it is preferred to the regions' maps.
    pub fn sources(&self, of_regions: Vec<PathBuf>) -> Vec<PathBuf> {
        let own = [PlaceKind::Address]
            .into_iter()
            .chain(outlines::KINDS.map(|(kind, _)| kind))
            .map(|kind| self.file(kind));
        own.filter(|file| file.exists()).chain(of_regions).collect()
    }
}

/// Each file, and when it was written.
type Versions = Vec<(PathBuf, Option<SystemTime>)>;

#[derive(Default)]
pub struct Loaded {
    pub locator: Locator,
    pub unreadable: Arc<Vec<FileError>>,
    /// Those of the files, without the unit's objects.
    imported: Locator,
}

impl Loaded {
    pub fn from_files(files: &[PathBuf]) -> Self {
        let mut imported = Locator::default();
        let mut unreadable = Vec::new();
        for file in files {
            match places::read(file) {
                Ok(sources) => imported.sources.extend(
                    sources
                        .into_iter()
                        .map(|source| Arc::new(Index::from(source))),
                ),
                Err(error) => unreadable.push(error),
            }
        }
        Self {
            locator: imported.clone(),
            imported,
            unreadable: unreadable.into(),
        }
    }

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

    pub fn locate(&self, query: &PlaceQuery) -> PlaceAnswer {
        let mut answer = self.locator.locate(query);
        answer
            .warnings
            .extend((!self.unreadable.is_empty()).then_some(PlaceWarning::SourceUnreadable));
        answer
    }
}

pub struct Places {
    store: Store,
    kept: Mutex<(Versions, Option<String>, Arc<Loaded>)>,
}

impl Places {
    pub fn new(data: &Path) -> Self {
        Self {
            store: Store::of(data),
            kept: Mutex::default(),
        }
    }
}

async fn current(state: &MapsState) -> Result<Arc<Loaded>> {
    let state = state.clone();
    // In a task of its own: a typist's next key must not cancel the loading that the last one began.
    let task = tokio::spawn(async move {
        let files = state
            .places
            .store
            .sources(state.regions.place_files().await?);
        let versions: Versions = files
            .iter()
            .map(|file| {
                (
                    file.clone(),
                    file.metadata().and_then(|own| own.modified()).ok(),
                )
            })
            .collect();
        let (kept_files, kept_objects, loaded) = &mut *state.places.kept.lock().await;
        if *kept_files != versions {
            *loaded = spawn_blocking(move || Loaded::from_files(&files))
                .await?
                .into();
            loaded
                .unreadable
                .iter()
                .for_each(|error| tracing::error!("{error}"));
            *kept_files = versions;
            *kept_objects = None;
        }
        let version = Some(objects::version(&mut *state.base.db.read().await?).await?);
        if *kept_objects != version {
            let objects = objects::list(&state).await?;
            let old = loaded.clone();
            *loaded = spawn_blocking(move || old.with_objects(&objects))
                .await?
                .into();
            *kept_objects = version;
        }
        Ok(loaded.clone())
    });
    task.await?
}

async fn with<T: Send + 'static>(
    state: &MapsState,
    work: impl FnOnce(&Loaded) -> T + Send + 'static,
) -> Result<T> {
    let loaded = current(state).await?;
    Ok(spawn_blocking(move || work(&loaded)).await?)
}

pub async fn locate(state: &MapsState, query: PlaceQuery) -> Result<PlaceAnswer> {
    with(state, move |loaded| loaded.locate(&query)).await
}

pub async fn describe(state: &MapsState, position: Position) -> Result<Option<Description>> {
    with(state, move |loaded| loaded.locator.describe(position)).await
}

/// One tile's places, for an offline map.
pub async fn block(state: &MapsState, x: u32, y: u32) -> Result<Vec<u8>> {
    let area = tile_box(PLACES_ZOOM, x, y);
    let [low, high] = [area.min(), area.max()]
        .map(|corner| Position::new(corner.y, corner.x).map_err(|_| not_found("block")));
    let corners = [low?, high?];
    with(state, move |loaded| {
        Gazetteer::write(
            &loaded
                .locator
                .sources
                .iter()
                .map(|source| source.cut(corners))
                .collect::<Vec<_>>(),
        )
    })
    .await
}

pub async fn convert(
    state: &MapsState,
    kind: CodeKind,
    code: String,
    to: CodeSystem,
) -> Result<String> {
    let file = state.places.store.codes();
    Ok(
        spawn_blocking(move || codes::convert(&file, kind, &code, to))
            .await??
            .unwrap_or_else(|| UNKNOWN_CODE.into()),
    )
}
