//! All of the server's SQL. But for `geopackage`, it keeps to what SQLite and PostgreSQL have in common.

pub mod assignments;
pub mod cases;
pub mod casualties;
pub mod deliveries;
pub mod erasure;
pub mod events;
pub mod files;
pub mod geopackage;
pub mod invitations;
pub mod keys;
pub mod log;
pub mod messages;
pub mod objects;
pub mod pages;
pub mod presence;
pub mod push_targets;
pub mod radio;
pub mod readiness;
pub mod records;
pub mod searches;
pub mod secrets;
pub mod sectors;
pub mod sessions;
pub mod tables;
pub mod trackers;
pub mod tracks;
pub mod trails;
pub mod users;
mod values;

use std::ops::{Deref, DerefMut};
use std::path::Path;

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::pool::PoolConnection;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Any, AnyPool, ConnectOptions, Executor, Transaction};
use tokio::sync::watch;

use crate::hub::Hub;

pub type Conn = sqlx::AnyConnection;
type Result<T> = sqlx::Result<T>;

/// `FULL`, because a phone forgets a record once it is acknowledged. `secure_delete`, so that a position that has
/// been replaced is gone from the file.
const PRAGMAS: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON";

pub struct Db {
    readers: AnyPool,
    /// SQLite has one writer at a time. Waiting for a connection is fair; waiting for its lock is not.
    writer: AnyPool,
    pub hub: Hub,
    bells: Bells,
}

/// Rung after a commit that has added events, or deliveries.
#[derive(Clone, Default)]
struct Bells {
    events: watch::Sender<()>,
    deliveries: watch::Sender<()>,
}

/// A transaction, and the events that commit with it.
pub struct Tx {
    inner: Transaction<'static, Any>,
    bells: Bells,
    events: events::Pending,
    has_deliveries: bool,
}

fn connect_options(file: &Path) -> Result<AnyConnectOptions> {
    sqlx::any::install_default_drivers();
    AnyConnectOptions::from_url(
        &SqliteConnectOptions::new().filename(std::path::absolute(file)?).create_if_missing(true).to_url_lossy(),
    )
}

impl Db {
    pub async fn open(file: &Path) -> Result<Self> {
        let options = connect_options(file)?;
        let pool = |size| {
            let pool = AnyPoolOptions::new().max_connections(size).test_before_acquire(false);
            pool.after_connect(|conn, _| Box::pin(async { conn.execute(PRAGMAS).await.map(drop) }))
        };
        let writer = pool(1).connect_with(options.clone()).await?;
        sqlx::migrate!("../migrations/sqlite").run(&writer).await?;
        events::start_log(&mut *writer.acquire().await?).await?;
        let (hub, bells) = (Hub::default(), Bells::default());
        // With a connection of its own, so that an alarm never queues behind other readers.
        let (relay, end) =
            (pool(1).connect_with(options.clone()).await?, events::end(&mut *writer.acquire().await?).await?);
        tokio::spawn(events::relay(relay, end.seq, bells.events.subscribe(), hub.clone()));
        Ok(Self { readers: pool(4).connect_with(options).await?, writer, hub, bells })
    }

    /// Changes whenever a delivery may have become due sooner.
    pub fn new_deliveries(&self) -> watch::Receiver<()> {
        self.bells.deliveries.subscribe()
    }

    /// Old versions of pages linger in SQLite's write-ahead log until it is emptied.
    pub async fn scrub(&self) -> Result<()> {
        self.writer.execute("PRAGMA wal_checkpoint(TRUNCATE)").await.map(drop)
    }

    pub async fn read(&self) -> Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// Writes run one after another, so what a transaction has read stays true until it commits.
    pub async fn write(&self) -> Result<Tx> {
        let mut inner = self.writer.begin().await?;
        let events = events::lock_log(&mut inner).await?;
        Ok(Tx { inner, bells: self.bells.clone(), events, has_deliveries: false })
    }
}

impl Tx {
    pub async fn commit(mut self) -> anyhow::Result<()> {
        let has_events = events::flush(&mut self).await?;
        // In a task of its own: a client that hangs up between the commit and the bell must not delay an alarm.
        let task = tokio::spawn(async move {
            self.inner.commit().await.inspect(|()| {
                self.bells.events.send_if_modified(|()| has_events);
                self.bells.deliveries.send_if_modified(|()| self.has_deliveries);
            })
        });
        Ok(task.await??)
    }
}

impl Deref for Tx {
    type Target = Conn;

    fn deref(&self) -> &Conn {
        &self.inner
    }
}

impl DerefMut for Tx {
    fn deref_mut(&mut self) -> &mut Conn {
        &mut self.inner
    }
}
