//! The regions on disk. One that is imported while the server runs is picked up by itself.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use stopa_domain::{Position, Tables, Travel};
use stopa_geodata::region::{Catalogue, History, PlanError, Region, RoadTimes};
use stopa_geodata::{FileError, TileArchive, TileSet, region};
use stopa_protocol::{ErrorCode, Plan, PlanInput, RegionInfo};
use tokio::sync::{Mutex, MutexGuard};

use crate::base::error::{Error, Result, not_found, refused};
use crate::base::workers::Workers;

const RESCAN_AFTER: Duration = Duration::from_secs(2);

pub struct Regions {
    folder: PathBuf,
    scan: Mutex<Scan>,
    workers: Workers,
}

#[derive(Default)]
struct Scan {
    at: Option<Instant>,
    catalogue: Catalogue,
    infos: Arc<Vec<RegionInfo>>,
    archives: HashMap<PathBuf, Arc<TileArchive>>,
}

impl Regions {
    pub fn new(folder: PathBuf, workers: Workers) -> Self {
        Self {
            folder,
            scan: Mutex::default(),
            workers,
        }
    }

    async fn scanned(&self) -> Result<MutexGuard<'_, Scan>> {
        let mut scan = self.scan.lock().await;
        if scan.at.is_none_or(|at| at.elapsed() > RESCAN_AFTER) {
            let folder = self.folder.clone();
            let catalogue = tokio::task::spawn_blocking(move || Catalogue::open(&folder)).await?;
            if catalogue.unreadable.len() != scan.catalogue.unreadable.len() {
                catalogue
                    .unreadable
                    .iter()
                    .for_each(|error| tracing::error!("{error}"));
            }
            if !catalogue
                .regions
                .iter()
                .map(|region| region.build())
                .eq(scan.infos.iter().map(|info| &info.build))
            {
                scan.infos = Arc::new(
                    catalogue
                        .regions
                        .iter()
                        .map(|region| region.info())
                        .collect(),
                );
                scan.archives.clear();
            }
            scan.at = Some(Instant::now());
            scan.catalogue = catalogue;
        }
        Ok(scan)
    }

    pub async fn infos(&self) -> Result<Arc<Vec<RegionInfo>>> {
        Ok(self.scanned().await?.infos.clone())
    }

    pub fn folder(&self) -> PathBuf {
        self.folder.clone()
    }

    pub async fn place_files(&self) -> Result<Vec<PathBuf>> {
        Ok(self
            .scanned()
            .await?
            .catalogue
            .regions
            .iter()
            .map(Region::places)
            .collect())
    }

    pub async fn archive(&self, build: &str, set: TileSet) -> Result<Arc<TileArchive>> {
        let mut scan = self.scanned().await?;
        let region = scan
            .catalogue
            .regions
            .iter()
            .find(|region| region.build() == build);
        let path = region.ok_or_else(|| not_found("region"))?.tiles(set);
        if let Some(archive) = scan.archives.get(&path) {
            return Ok(archive.clone());
        }
        let archive = Arc::new(TileArchive::open(&path).await?);
        scan.archives.insert(path, archive.clone());
        Ok(archive)
    }

    /// The last sighting, and the plan around it. A search stays in its `own` region for as long as that holds the
    /// sighting, since its sectors' names belong to it.
    pub async fn plan(
        &self,
        own: Option<String>,
        input: PlanInput,
        tables: Tables,
        history: History,
        is_cancelled: Arc<AtomicBool>,
    ) -> Result<(Position, Plan)> {
        let folder = self.folder.clone();
        let planning = self.workers.run(move || {
            let last_seen = region::last_seen(&input)?;
            let own = own
                .and_then(|name| Region::open(&folder.join(name)).ok())
                .filter(|region| region.contains(last_seen));
            Ok((
                last_seen,
                own.map_or_else(|| Catalogue::open(&folder).around(last_seen), Ok)?
                    .plan_unless(&is_cancelled, &input, tables, history)?,
            ))
        });
        planning.await?.map_err(|error| {
            let code = match error {
                PlanError::NoRegions
                | PlanError::OutsideRegions(..)
                | PlanError::OutsideRegion(..) => ErrorCode::OutsideRegions,
                PlanError::Sightings(_) => ErrorCode::BadSightings,
                PlanError::Distance(_) => ErrorCode::NoSuchDistance,
                PlanError::Cancelled => ErrorCode::PlanChanged,
                PlanError::Table(_) => ErrorCode::BadTable,
                PlanError::Region(_) => ErrorCode::RegionUnreadable,
            };
            refused(code, error.to_string())
        })
    }

    /// None outside every region. Not on the workers, where a call-out would wait for someone's printing.
    pub async fn road_times(&self, goal: Position, travel: Travel) -> Result<Option<RoadTimes>> {
        let folder = self.folder.clone();
        let routing = move || {
            Catalogue::open(&folder)
                .around(goal)
                .ok()
                .map(|region| region.road_times(goal, &travel, travel.call_out))
        };
        Ok(tokio::task::spawn_blocking(routing).await?.transpose()?)
    }

    /// Does slow work on the region of that name.
    pub async fn with<T: Send + 'static>(
        &self,
        name: &str,
        work: impl FnOnce(&Region) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let folder = self.folder.join(name);
        self.workers
            .run(move || work(&Region::open(&folder).map_err(unreadable)?))
            .await?
    }
}

pub fn unreadable(error: FileError) -> Error {
    refused(ErrorCode::RegionUnreadable, error.to_string())
}
