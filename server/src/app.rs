//! What all requests share.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::Context;
use stopa_domain::{Date, Timestamp};
use stopa_protocol::Demo;
use tokio::sync::Semaphore;

use crate::channels::{Carriers, web_push};
use crate::config::{self, Config};
use crate::db::{Db, secrets};
use crate::error::Result;
use crate::services::arrivals::Routes;
use crate::services::packs::Hashes;
use crate::services::places::Places;
use crate::services::readiness::runs::Runs;
use crate::services::regions::Regions;
use crate::services::surveys::Surveys;

pub type App = Arc<State>;

pub struct State {
    pub db: Db,
    pub regions: Regions,
    /// Opens the first account, for as long as there is none.
    pub setup_secret: String,
    pub demo: Option<Demo>,
    pub config: Config,
    pub hashing: Workers,
    pub carriers: Carriers,
    pub routes: Routes,
    pub hashes: Hashes,
    pub surveys: Surveys,
    pub places: Places,
    pub runs: Runs,
}

impl State {
    pub async fn open(data: &Path, demo: Option<Demo>) -> anyhow::Result<App> {
        let mut folder = std::fs::DirBuilder::new();
        // It holds home positions and password hashes.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder.recursive(true).create(data).with_context(|| data.display().to_string())?;
        let (file, config) = (database_file(data), Config::read(data)?);
        let db = Db::open(&file).await.map_err(|error| anyhow::anyhow!("{}: {error}", file.display()))?;
        let regions = Regions::new(regions_folder(data));
        let mut tx = db.write().await?;
        let vapid_key = secrets::keep(&mut tx, "vapid-key", &web_push::new_key()?).await?;
        tx.commit().await?;
        let carriers =
            Carriers::new(&config, data, &vapid_key).with_context(|| data.join(config::FILE).display().to_string())?;
        let (hashing, routes) = (Workers::new(2), Routes::default());
        Ok(Arc::new(Self {
            db,
            regions,
            setup_secret: secret()?,
            demo,
            config,
            hashing,
            carriers,
            routes,
            hashes: Hashes::default(),
            surveys: Surveys::default(),
            places: Places::new(data),
            runs: Runs::default(),
        }))
    }

    pub fn today(&self) -> Date {
        now().local(&self.config.time_zone.0).date()
    }
}

pub fn database_file(data: &Path) -> PathBuf {
    data.join("stopa.sqlite")
}

pub fn regions_folder(data: &Path) -> PathBuf {
    data.join("regions")
}

pub fn now() -> Timestamp {
    SystemTime::now().into()
}

pub fn new_id<Id: From<uuid::Uuid>>() -> Id {
    uuid::Uuid::new_v4().into()
}

pub fn random<const BYTES: usize>() -> anyhow::Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes).map_err(|error| anyhow::anyhow!("the system gave no random numbers: {error}"))?;
    Ok(bytes)
}

pub fn secret() -> anyhow::Result<String> {
    random::<24>().map(hex::encode)
}

/// 80 bits that someone can type on a phone: no capitals, and no letters that look like digits.
pub fn typable_secret() -> anyhow::Result<String> {
    const LETTERS: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
    Ok(random::<16>()?.iter().map(|byte| char::from(LETTERS[usize::from(byte % 32)])).collect())
}

/// Runs heavy work on threads of its own, a few jobs at a time, so that it neither holds up other requests nor
/// exhausts the memory.
pub struct Workers(Arc<Semaphore>);

impl Workers {
    pub fn new(count: usize) -> Self {
        Self(Arc::new(Semaphore::new(count)))
    }

    pub async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let permit = self.0.clone().acquire_owned().await?;
        // The thread holds the permit, since it runs on when the request is dropped.
        Ok(tokio::task::spawn_blocking(move || (work(), permit).0).await?)
    }
}
