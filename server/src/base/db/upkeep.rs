//! Looks after SQLite's files in the background.
//!
//! It runs the checkpoints, which move the write-ahead log into the database, and it gives the
//! space of erased rows back to the disk. Left to itself, SQLite would run a checkpoint inside some
//! commit. After a long reader that takes seconds, and the commit may be an alarm's.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use sqlx::Executor;
use tokio::sync::Mutex;

use crate::base::db::disk_space::{DiskSpace, Reserve};
use crate::base::db::location::{ConnectionMode, Location};
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result, Writer};

/// The statements that keep a connection from running checkpoints by itself.
pub const NO_AUTO_CHECKPOINTS: &str =
    "PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 16000000";
const CHECK_INTERVAL: Duration = Duration::from_secs(1);
/// The length at which the write-ahead log is started anew: about 4 MB.
const LONG_LOG_PAGES: i64 = 1000;
/// How often a scrub tries to empty the log. Ordinary readers finish within a few tries. A backup
/// does not, and is not waited for.
const SCRUB_TRIES: usize = 10;
const SCRUB_PAUSE: Duration = Duration::from_millis(100);
/// The value of `PRAGMA auto_vacuum` for a file that can shrink in steps.
const INCREMENTAL: i64 = 2;

/// The state of the upkeep of one SQLite database.
pub struct Upkeep {
    location: Location,
    /// The size of the database's file when the server started.
    database_bytes: u64,
    reserve: Reserve,
    is_disk_full: AtomicBool,
    /// Whether the log may hold rows that have been erased.
    needs_scrubbing: AtomicBool,
    /// The connection for checkpoints, which is opened at the first one.
    connection: Mutex<Option<Conn>>,
}

/// The write-ahead log's length in pages, and how many of them are not in the database yet.
struct WalState {
    pages: i64,
    unmoved_pages: i64,
}

impl Upkeep {
    /// Sets the upkeep up, or returns `None` for PostgreSQL. Call it before the first connection:
    /// it frees the reserve of a full disk, which would refuse that connection.
    pub fn prepare(location: &Location) -> Option<Arc<Self>> {
        let Location::Sqlite(file) = location else {
            return None;
        };
        let reserve = Reserve::beside(file);
        Some(Arc::new(Self {
            location: location.clone(),
            database_bytes: file.metadata().map_or(0, |file| file.len()),
            is_disk_full: (reserve.adjust() == DiskSpace::Full).into(),
            reserve,
            // The last server may have been killed before it could scrub.
            needs_scrubbing: true.into(),
            connection: Mutex::default(),
        }))
    }

    /// Rewrites a file that cannot shrink yet. Where there is no room for that, it is left for a
    /// later start.
    pub async fn make_shrinkable(&self, conn: &mut Conn) -> Result<()> {
        let mode: i64 = sql!("PRAGMA auto_vacuum")
            .fetch_one(&mut *conn)
            .await?
            .value("auto_vacuum")?;
        let has_space = self
            .reserve
            .free_bytes()
            .is_ok_and(|free| free > 3 * self.database_bytes);
        if mode != INCREMENTAL
            && has_space
            && let Err(error) = conn
                .execute("PRAGMA auto_vacuum = INCREMENTAL; VACUUM")
                .await
        {
            tracing::warn!(
                cause = %error,
                "the database could not be rewritten, so erasing will not shrink it yet"
            );
        }
        Ok(())
    }

    /// Returns the state of the disk at the last check.
    pub fn disk_space(&self) -> DiskSpace {
        if self.is_disk_full.load(Relaxed) {
            DiskSpace::Full
        } else {
            DiskSpace::Enough
        }
    }

    /// Checks the disk and the log at each interval, for ever.
    pub async fn run(self: Arc<Self>, writer: Writer) {
        loop {
            tokio::time::sleep(CHECK_INTERVAL).await;
            self.check_disk_space();
            // A write that fails reports the outage.
            if self.needs_scrubbing.load(Relaxed) {
                self.try_scrubbing(&writer).await.ok();
            } else {
                self.keep_log_short(&writer).await.ok();
            }
        }
    }

    /// Adjusts the reserve, and logs when the disk becomes full or has space again.
    fn check_disk_space(&self) {
        let is_full = self.reserve.adjust() == DiskSpace::Full;
        let was_full = self.is_disk_full.swap(is_full, Relaxed);
        if is_full && !was_full {
            tracing::error!("the disk is full; positions and photos wait on the phones");
        } else if was_full && !is_full {
            tracing::info!("the disk has room again");
        }
    }

    /// Runs a checkpoint, and lets the log begin anew if it is long.
    pub async fn keep_log_short(&self, writer: &Writer) -> Result<()> {
        let state = self.checkpoint("PRAGMA wal_checkpoint(PASSIVE)").await?;
        if state.pages >= LONG_LOG_PAGES && state.unmoved_pages == 0 {
            self.finish_checkpoint(writer, "PRAGMA wal_checkpoint(RESTART)")
                .await?;
        }
        Ok(())
    }

    /// Takes erased rows out of both files: it shrinks the database and empties the log. If a
    /// reader prevents the latter, [`Self::run`] tries again later.
    pub async fn scrub(&self, writer: &Writer) -> Result<()> {
        while self.shrink(writer).await? {
            self.keep_log_short(writer).await?;
        }

        self.needs_scrubbing.store(true, Relaxed);
        for _ in 0..SCRUB_TRIES {
            if self.try_scrubbing(writer).await? {
                break;
            }
            tokio::time::sleep(SCRUB_PAUSE).await;
        }
        self.check_disk_space();
        Ok(())
    }

    /// Gives some free pages back to the disk, and returns whether there were any.
    async fn shrink(&self, writer: &Writer) -> Result<bool> {
        let free_pages = async |conn: &mut Conn| -> Result<i64> {
            sql!("PRAGMA freelist_count")
                .fetch_one(conn)
                .await?
                .value("freelist_count")
        };
        let _turn = writer.ordinary_turn().await?;
        let mut conn = writer.connection.acquire().await?;
        let before = free_pages(&mut conn).await?;
        conn.execute("PRAGMA incremental_vacuum(250)").await?;
        Ok(free_pages(&mut conn).await? < before)
    }

    /// Tries to empty the log, and returns whether it could. If not, scrubbing is still needed.
    async fn try_scrubbing(&self, writer: &Writer) -> Result<bool> {
        // The flag is cleared first, so that an erasure which ends meanwhile is not forgotten.
        self.needs_scrubbing.store(false, Relaxed);
        let outcome = self.empty_log(writer).await;
        if !matches!(outcome, Ok(true)) {
            self.needs_scrubbing.store(true, Relaxed);
        }
        outcome
    }

    /// Moves the whole log into the database and truncates it. Returns whether it is now empty.
    async fn empty_log(&self, writer: &Writer) -> Result<bool> {
        let state = self.checkpoint("PRAGMA wal_checkpoint(PASSIVE)").await?;
        if state.unmoved_pages != 0 {
            return Ok(false);
        }
        let state = self
            .finish_checkpoint(writer, "PRAGMA wal_checkpoint(TRUNCATE)")
            .await?;
        Ok(state.pages == 0)
    }

    /// Moves the few pages that have come since a passive checkpoint, with the writer held.
    async fn finish_checkpoint(
        &self,
        writer: &Writer,
        statement: &'static str,
    ) -> Result<WalState> {
        let mut conn = self.connection.lock().await;
        let _turn = writer.ordinary_turn().await?;
        let _writer = writer.connection.acquire().await?;
        self.checkpoint_on(&mut conn, statement).await
    }

    /// Runs a checkpoint while writes go on.
    async fn checkpoint(&self, statement: &'static str) -> Result<WalState> {
        self.checkpoint_on(&mut *self.connection.lock().await, statement)
            .await
    }

    /// Runs a checkpoint's `statement` on `connection`, which it opens if need be.
    async fn checkpoint_on(
        &self,
        connection: &mut Option<Conn>,
        statement: &'static str,
    ) -> Result<WalState> {
        let conn = match connection {
            Some(conn) => conn,
            None => {
                let connecting = self.location.connect(ConnectionMode::Writing).await;
                let mut conn =
                    connecting.map_err(|error| sqlx::Error::Io(std::io::Error::other(error)))?;
                // For as long as it waits for a reader, it holds the writer up.
                conn.execute("PRAGMA busy_timeout = 20").await?;
                connection.insert(conn)
            }
        };

        let row = sql!(statement).fetch_one(conn).await?;
        let pages: i64 = row.value("log")?;
        // SQLite gives -1 for both counts if another program is at a checkpoint.
        let unmoved_pages = if pages < 0 {
            i64::MAX
        } else {
            pages - row.value::<i64>("checkpointed")?
        };
        Ok(WalState {
            pages,
            unmoved_pages,
        })
    }
}
