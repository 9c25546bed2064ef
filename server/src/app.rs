//! What all requests share.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::Context;
use stopa_domain::Timestamp;
use stopa_protocol::Demo;
use tokio::sync::Semaphore;

use crate::config::Config;
use crate::db::Db;
use crate::error::Result;
use crate::services::regions::Regions;

pub type App = Arc<State>;

pub struct State {
    pub db: Db,
    pub regions: Regions,
    /// Opens the first account, for as long as there is none.
    pub setup_secret: String,
    pub demo: Option<Demo>,
    pub config: Config,
    pub hashing: Workers,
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
        Ok(Arc::new(Self { db, regions, setup_secret: secret()?, demo, config, hashing: Workers::new(2) }))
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

pub fn secret() -> anyhow::Result<String> {
    let mut bytes = [0; 24];
    getrandom::fill(&mut bytes).map_err(|error| anyhow::anyhow!("the system gave no random numbers: {error}"))?;
    Ok(hex::encode(bytes))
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
