//! What all requests share.

use std::sync::Arc;
use std::time::SystemTime;

use anyhow::Context;
use stopa_domain::{Date, Timestamp};
use stopa_protocol::Demo;
use tokio::sync::{Semaphore, watch};

use crate::channels::{Carriers, web_push};
use crate::config::Config;
use crate::db::{Db, secrets};
use crate::error::Result;
use crate::folder;
use crate::limits::Limits;
use crate::metrics::Metrics;
use crate::services::arrivals::Routes;
use crate::services::audit::Noted;
use crate::services::couriers::Turns;
use crate::services::health::Pulse;
use crate::services::intake::Intake;
use crate::services::packs::Hashes;
use crate::services::places::Places;
use crate::services::plans::Replans;
use crate::services::regions::Regions;
use crate::services::surveys::Surveys;
use crate::services::trails::Trails;
use crate::tls::{self, Identity};

pub type App = Arc<State>;

pub struct State {
    pub db: Db,
    pub regions: Regions,
    /// Opens the first account, for as long as there is none.
    pub setup_secret: String,
    pub demo: Option<Demo>,
    pub config: Config,
    /// None where the server speaks plain HTTP.
    pub identity: Option<Identity>,
    pub hashing: Workers,
    /// For browsers that have logged in before, so that a flood of guesses does not hold them up.
    pub hashing_for_known: Workers,
    /// Signs the cookie of such a browser.
    pub cookie_key: String,
    pub limits: Limits,
    pub metrics: Metrics,
    pub intake: Intake,
    pub audited: Noted,
    pub pulse: Pulse,
    stop: watch::Sender<bool>,
    pub carriers: Carriers,
    pub routes: Routes,
    pub hashes: Hashes,
    pub surveys: Surveys,
    pub trails: Trails,
    pub turns: Turns,
    /// Held for a search's erasure, so that a request and the sweep do not both do the work.
    pub erasing: tokio::sync::Mutex<()>,
    pub places: Places,
    pub replans: Replans,
    /// Its own, and only one, so that no search waits for it.
    pub readiness: Workers,
}

impl State {
    pub async fn open(config: Config, demo: Option<Demo>) -> anyhow::Result<App> {
        folder::create(&config.data)?;
        let db = Db::open(config.database()).await?;
        // In the database, so that all servers have the same, and a backup has them too.
        let mut tx = db.write().await?;
        let vapid_key = secrets::keep(&mut tx, "vapid-key", &web_push::new_key()?).await?;
        let setup_secret = secrets::keep(&mut tx, "setup-secret", &secret()?).await?;
        let cookie_key = secrets::keep(&mut tx, "cookie-key", &secret()?).await?;
        let identity = if config.tls.own_certificate {
            Some(Identity::own(
                &secrets::keep(&mut tx, "own-certificate", &tls::new_certificate(&config)?).await?,
            )?)
        } else {
            Identity::from_files(&config)?
        };
        tx.commit().await?;
        Ok(Arc::new(Self {
            db,
            regions: Regions::new(folder::regions(&config.data)),
            setup_secret,
            demo,
            identity,
            hashing: Workers::new(2),
            hashing_for_known: Workers::new(1),
            cookie_key,
            limits: Limits::new(config.requests_a_second),
            metrics: Metrics::default(),
            intake: Intake::default(),
            audited: Noted::default(),
            pulse: Pulse::default(),
            stop: watch::Sender::new(false),
            carriers: Carriers::new(&config, &vapid_key).context(config.source.clone())?,
            routes: Routes::default(),
            hashes: Hashes::default(),
            surveys: Surveys::default(),
            trails: Trails::default(),
            turns: Turns::default(),
            erasing: Default::default(),
            places: Places::new(&config.data),
            replans: Replans::default(),
            readiness: Workers::new(1),
            config,
        }))
    }

    /// Tells all that runs to finish what it has begun.
    pub fn stop(&self) {
        self.stop.send_replace(true);
    }

    pub fn is_stopping(&self) -> bool {
        *self.stop.borrow()
    }

    pub async fn stopping(&self) {
        self.stop
            .subscribe()
            .wait_for(|&is_stopping| is_stopping)
            .await
            .ok();
    }

    pub fn today(&self) -> Date {
        now().local(&self.config.time_zone.0).date()
    }
}

pub fn now() -> Timestamp {
    SystemTime::now().into()
}

pub fn new_id<Id: From<uuid::Uuid>>() -> Id {
    uuid::Uuid::new_v4().into()
}

pub fn random<const BYTES: usize>() -> anyhow::Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes)
        .map_err(|error| anyhow::anyhow!("the system gave no random numbers: {error}"))?;
    Ok(bytes)
}

pub fn secret() -> anyhow::Result<String> {
    random::<24>().map(hex::encode)
}

/// 80 bits that someone can type on a phone: no capitals, and no letters that look like digits.
pub fn typable_secret() -> anyhow::Result<String> {
    const LETTERS: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
    Ok(random::<16>()?
        .iter()
        .map(|byte| char::from(LETTERS[usize::from(byte % 32)]))
        .collect())
}

/// Runs heavy work on threads of its own, a few jobs at a time, so that it neither holds up other requests nor
/// exhausts the memory.
pub struct Workers(Arc<Semaphore>);

impl Workers {
    pub fn new(count: usize) -> Self {
        Self(Arc::new(Semaphore::new(count)))
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let permit = self.0.clone().acquire_owned().await?;
        // The thread holds the permit, since it runs on when the request is dropped.
        Ok(tokio::task::spawn_blocking(move || (work(), permit).0).await?)
    }
}
