//! What all features use: the database, the event log, errors, configuration and HTTP.

pub mod causes;
pub mod clock;
pub mod config;
pub mod db;
pub mod error;
pub mod events;
pub mod feature;
pub mod folder;
pub mod http;
pub mod language;
pub mod limits;
pub mod merge_patch;
pub mod metrics;
pub mod random;
pub mod records;
pub mod text;
pub mod workers;

use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use self::config::Config;
use self::db::Db;
use self::http::tls::{self, Identity};
use self::limits::Limits;
use self::metrics::Metrics;
use self::workers::Workers;

/// The part of the server's state that all features share.
pub struct Base {
    pub config: Config,
    pub db: Db,
    /// The server's certificate, or `None` if the server speaks plain HTTP.
    pub identity: Option<Identity>,
    pub limits: Limits,
    pub metrics: Metrics,
    /// The threads for slow work on maps and files.
    pub workers: Workers,
    /// The token that is cancelled when the server is told to stop. Whatever runs then finishes
    /// what it has begun.
    pub shutdown: CancellationToken,
}

impl Base {
    /// Opens the data folder and the database, and makes them if they are not there.
    pub async fn open(config: Config) -> anyhow::Result<Arc<Self>> {
        folder::create(&config.data)?;
        let db = Db::open(config.database()).await?;
        let identity = if config.tls.own_certificate {
            let candidate = tls::new_certificate(&config)?;
            let certificate = db.shared_secret("own-certificate", &candidate).await?;
            Some(Identity::self_signed(&certificate)?)
        } else {
            Identity::from_files(&config)?
        };
        Ok(Arc::new(Self {
            db,
            identity,
            limits: Limits::new(config.requests_a_second),
            metrics: Metrics::default(),
            workers: Workers::new(2),
            shutdown: CancellationToken::new(),
            config,
        }))
    }
}
