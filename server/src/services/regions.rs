//! The regions on disk. One that is imported while the server runs is picked up by itself.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use stopa_geodata::region::{self, Catalogue, PlanError};
use stopa_geodata::{TileArchive, TileSet};
use stopa_protocol::{ErrorCode, Plan, PlanInput, RegionInfo};
use tokio::sync::{Mutex, MutexGuard};

use crate::app::Workers;
use crate::error::{Result, not_found, refused};

const RESCAN_AFTER: Duration = Duration::from_secs(2);

pub struct Regions {
    folder: PathBuf,
    scan: Mutex<Scan>,
    planners: Workers,
}

#[derive(Default)]
struct Scan {
    at: Option<Instant>,
    catalogue: Catalogue,
    infos: Arc<Vec<RegionInfo>>,
    archives: HashMap<PathBuf, Arc<TileArchive>>,
}

impl Regions {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, scan: Mutex::default(), planners: Workers::new(2) }
    }

    async fn scanned(&self) -> Result<MutexGuard<'_, Scan>> {
        let mut scan = self.scan.lock().await;
        if scan.at.is_none_or(|at| at.elapsed() > RESCAN_AFTER) {
            let folder = self.folder.clone();
            let catalogue = tokio::task::spawn_blocking(move || Catalogue::open(&folder)).await?;
            if catalogue.unreadable.len() != scan.catalogue.unreadable.len() {
                catalogue.unreadable.iter().for_each(|error| tracing::error!("{error}"));
            }
            if !catalogue.regions.iter().map(|region| region.build()).eq(scan.infos.iter().map(|info| &info.build)) {
                scan.infos = Arc::new(catalogue.regions.iter().map(|region| region.info()).collect());
                scan.archives.clear();
            }
            (scan.at, scan.catalogue) = (Some(Instant::now()), catalogue);
        }
        Ok(scan)
    }

    pub async fn infos(&self) -> Result<Arc<Vec<RegionInfo>>> {
        Ok(self.scanned().await?.infos.clone())
    }

    pub async fn archive(&self, build: &str, set: TileSet) -> Result<Arc<TileArchive>> {
        let mut scan = self.scanned().await?;
        let region = scan.catalogue.regions.iter().find(|region| region.build() == build);
        let path = region.ok_or_else(|| not_found("region"))?.tiles(set);
        if let Some(archive) = scan.archives.get(&path) {
            return Ok(archive.clone());
        }
        let archive = Arc::new(TileArchive::open(&path).await?);
        scan.archives.insert(path, archive.clone());
        Ok(archive)
    }

    pub async fn plan(&self, input: PlanInput) -> Result<Plan> {
        let folder = self.folder.clone();
        self.planners.run(move || region::plan(Catalogue::open(&folder), &input)).await?.map_err(|error| {
            let code = match error {
                PlanError::NoRegions | PlanError::OutsideRegions(..) => ErrorCode::OutsideRegions,
                PlanError::Distance(_) => ErrorCode::NoSuchDistance,
                PlanError::Region(_) => ErrorCode::RegionUnreadable,
            };
            refused(code, error.to_string())
        })
    }
}
