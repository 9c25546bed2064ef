//! The regions on disk. One that is imported while the server runs is picked up without a restart.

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

use crate::base::causes::Cause;
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::workers::Workers;

const RESCAN_AFTER: Duration = Duration::from_secs(2);

/// The folder of regions, and the way to work on them without blocking other requests.
pub struct Regions {
    folder: PathBuf,
    scan: Mutex<Scan>,
    workers: Workers,
}

/// What the folder held when it was last read.
#[derive(Default)]
struct Scan {
    /// When the folder was read. `None` before the first time.
    at: Option<Instant>,
    catalogue: Catalogue,
    infos: Arc<Vec<RegionInfo>>,
    /// The tile archives that have been opened, by their path.
    archives: HashMap<PathBuf, Arc<TileArchive>>,
}

impl Scan {
    /// Takes a new reading of the folder. The open archives are kept unless a build has changed.
    fn update(&mut self, catalogue: Catalogue) {
        // The same errors would otherwise be logged at every scan.
        if catalogue.unreadable.len() != self.catalogue.unreadable.len() {
            for error in &catalogue.unreadable {
                tracing::error!("{error}");
            }
        }

        let builds = catalogue.regions.iter().map(|region| region.build());
        let known_builds = self.infos.iter().map(|info| &info.build);
        if !builds.eq(known_builds) {
            let infos = catalogue.regions.iter().map(|region| region.info());
            self.infos = Arc::new(infos.collect());
            self.archives.clear();
        }
        self.at = Some(Instant::now());
        self.catalogue = catalogue;
    }
}

impl Regions {
    /// Takes the folder of regions, and the threads on which to plan and do other slow work.
    pub fn new(folder: PathBuf, workers: Workers) -> Self {
        Self {
            folder,
            scan: Mutex::default(),
            workers,
        }
    }

    /// Locks the scan, and reads the folder again if it is older than [`RESCAN_AFTER`].
    async fn fresh_scan(&self) -> Result<MutexGuard<'_, Scan>> {
        let mut scan = self.scan.lock().await;
        if scan.at.is_none_or(|at| at.elapsed() > RESCAN_AFTER) {
            let folder = self.folder.clone();
            let catalogue = tokio::task::spawn_blocking(move || Catalogue::open(&folder)).await?;
            scan.update(catalogue);
        }
        Ok(scan)
    }

    /// Returns what clients are told of each region.
    pub async fn infos(&self) -> Result<Arc<Vec<RegionInfo>>> {
        Ok(self.fresh_scan().await?.infos.clone())
    }

    /// Returns the folder that holds a subfolder for each region.
    pub fn folder(&self) -> PathBuf {
        self.folder.clone()
    }

    /// Returns the path of each region's file for the locator.
    pub async fn place_files(&self) -> Result<Vec<PathBuf>> {
        let scan = self.fresh_scan().await?;
        Ok(scan.catalogue.regions.iter().map(Region::places).collect())
    }

    /// Returns one set of tiles of the region with this build, and keeps it open.
    pub async fn archive(&self, build: &str, set: TileSet) -> Result<Arc<TileArchive>> {
        let mut scan = self.fresh_scan().await?;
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

    /// Plans a search, and returns the last sighting with the plan around it.
    ///
    /// A search stays in its `current_region` for as long as that holds the sighting, since its
    /// sectors' names belong to it.
    pub async fn plan(
        &self,
        current_region: Option<String>,
        input: PlanInput,
        tables: Tables,
        history: History,
        is_cancelled: Arc<AtomicBool>,
    ) -> Result<(Position, Plan)> {
        let folder = self.folder.clone();
        let planning = self.workers.run(move || -> Result<_, PlanError> {
            let last_seen = region::last_seen(&input)?;
            let current = current_region.and_then(|name| Region::open(&folder.join(name)).ok());
            let region = match current {
                Some(region) if region.contains(last_seen) => region,
                _ => Catalogue::open(&folder).around(last_seen)?,
            };
            let plan = region.plan_unless(&is_cancelled, &input, tables, history)?;
            Ok((last_seen, plan))
        });
        planning.await?.map_err(plan_refusal)
    }

    /// Returns the driving times to `goal`, or `None` outside every region. It does not run on the
    /// workers, where a call-out would wait for someone's printing.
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

    /// Returns where to meet in the region of that name, for a search that starts from `sighting`.
    /// A search does not need the answer, so roads that cannot be read are logged and give `None`.
    pub async fn propose_meeting_point(&self, name: &str, sighting: Position) -> Option<Position> {
        let finding = self.with(name, move |region| Ok(region.parking_near(sighting)?));
        finding.await.map_err(Error::into_problem).ok().flatten()
    }

    /// Opens the region of that name, and runs slow `work` with it on the workers.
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

/// Returns the refusal for a region whose files cannot be read.
pub fn unreadable(error: FileError) -> Error {
    refused(ErrorCode::RegionUnreadable, error.explain())
}

/// Returns the refusal that tells a client why no plan could be made.
fn plan_refusal(error: PlanError) -> Error {
    let code = match error {
        PlanError::NoRegions | PlanError::OutsideRegions(..) | PlanError::OutsideRegion(..) => {
            ErrorCode::OutsideRegions
        }
        PlanError::Sightings(_) => ErrorCode::BadSightings,
        PlanError::Distance(_) => ErrorCode::NoSuchDistance,
        PlanError::Cancelled => ErrorCode::PlanChanged,
        PlanError::Table(_) => ErrorCode::BadTable,
        PlanError::Region(_) => ErrorCode::RegionUnreadable,
    };
    refused(code, error.explain())
}
