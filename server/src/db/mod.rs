//! All of the server's SQL. But for `geopackage`, it keeps to what SQLite and PostgreSQL have in common.

pub mod assignments;
pub mod events;
pub mod files;
pub mod geopackage;
pub mod pages;
pub mod presence;
pub mod records;
pub mod searches;
pub mod sectors;
pub mod sessions;
pub mod tables;
pub mod trails;
pub mod users;
mod values;

use std::collections::HashSet;
use std::ops::{Deref, DerefMut};
use std::path::Path;

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::pool::PoolConnection;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Any, AnyPool, ConnectOptions, Executor, Transaction};

use crate::hub::{Audience, Hub};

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
}

/// A transaction, and the audiences to wake when it has committed.
pub struct Tx {
    inner: Transaction<'static, Any>,
    hub: Hub,
    concerned: HashSet<Audience>,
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
        Ok(Self { readers: pool(4).connect_with(options).await?, writer, hub: Hub::default() })
    }

    pub async fn read(&self) -> Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// Writes run one after another, so what a transaction has read stays true until it commits.
    pub async fn write(&self) -> Result<Tx> {
        let mut inner = self.writer.begin().await?;
        events::lock_log(&mut inner).await?;
        Ok(Tx { inner, hub: self.hub.clone(), concerned: HashSet::new() })
    }
}

impl Tx {
    pub fn wake(&mut self, audience: Audience) {
        self.concerned.insert(audience);
    }

    pub async fn commit(self) -> anyhow::Result<()> {
        // In a task of its own: a client that hangs up between the commit and the wake must not delay an alarm.
        let task = tokio::spawn(async move {
            self.inner.commit().await.inspect(|()| self.concerned.iter().for_each(|&audience| self.hub.wake(audience)))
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
