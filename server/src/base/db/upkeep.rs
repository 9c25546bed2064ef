//! Looks after SQLite's files, beside the writer: moves the write-ahead log into the database, and gives back what has
//! been erased.
//!
//! Left to itself, SQLite does the first inside some commit. After a long reader that takes seconds, and the commit may
//! be an alarm's.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use sqlx::Executor;
use tokio::sync::Mutex;

use crate::base::db::location::{Location, Use};
use crate::base::db::room::{Reserve, Room};
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result, Writer};

pub const NO_OWN_CHECKPOINTS: &str =
    "PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 16000000";
const LOOK_EVERY: Duration = Duration::from_secs(1);
/// About 4 MB.
const LONG_LOG_PAGES: i64 = 1000;
/// Ordinary readers finish within a few tries. A backup does not, and is not waited for.
const SCRUB_TRIES: usize = 10;
const SCRUB_PAUSE: Duration = Duration::from_millis(100);
/// `PRAGMA auto_vacuum` of a file that can shrink in steps.
const INCREMENTAL: i64 = 2;

pub struct Upkeep {
    location: Location,
    database_bytes: u64,
    reserve: Reserve,
    is_short_of_room: AtomicBool,
    /// The log may hold rows that have been erased.
    needs_scrubbing: AtomicBool,
    connection: Mutex<Option<Conn>>,
}

/// The write-ahead log's length in pages, and how many of them are not in the database yet.
struct LogState {
    pages: i64,
    unmoved: i64,
}

impl Upkeep {
    /// None on PostgreSQL. It comes before the first connection, which a full disk would refuse.
    pub fn prepare(location: &Location) -> Option<Arc<Self>> {
        let Location::Sqlite(file) = location else {
            return None;
        };
        let reserve = Reserve::beside(file);
        Some(Arc::new(Self {
            location: location.clone(),
            database_bytes: file.metadata().map_or(0, |file| file.len()),
            is_short_of_room: (reserve.adjust() == Room::Short).into(),
            reserve,
            // The last server may have been killed before it could.
            needs_scrubbing: true.into(),
            connection: Mutex::default(),
        }))
    }

    /// Rewrites a file that cannot shrink yet. Where there is no room for that, it is left for a later start.
    pub async fn make_shrinkable(&self, conn: &mut Conn) -> Result<()> {
        let mode: i64 = sql!("PRAGMA auto_vacuum")
            .fetch_one(&mut *conn)
            .await?
            .value("auto_vacuum")?;
        let has_room = self
            .reserve
            .free_bytes()
            .is_ok_and(|free| free > 3 * self.database_bytes);
        if mode != INCREMENTAL
            && has_room
            && let Err(error) = conn
                .execute("PRAGMA auto_vacuum = INCREMENTAL; VACUUM")
                .await
        {
            tracing::warn!(cause = %error, "the database could not be rewritten, so erasing will not shrink it yet");
        }
        Ok(())
    }

    pub fn room(&self) -> Room {
        if self.is_short_of_room.load(Relaxed) {
            Room::Short
        } else {
            Room::Enough
        }
    }

    pub async fn keep_going(self: Arc<Self>, writer: Writer) {
        loop {
            tokio::time::sleep(LOOK_EVERY).await;
            self.look_at_room();
            // A write that fails reports the outage.
            if self.needs_scrubbing.load(Relaxed) {
                self.try_scrubbing(&writer).await.ok();
            } else {
                self.keep_log_short(&writer).await.ok();
            }
        }
    }

    fn look_at_room(&self) {
        let is_short = self.reserve.adjust() == Room::Short;
        match (self.is_short_of_room.swap(is_short, Relaxed), is_short) {
            (false, true) => {
                tracing::error!("the disk is full; positions and photos wait on the phones")
            }
            (true, false) => tracing::info!("the disk has room again"),
            _ => {}
        }
    }

    /// Lets the log begin anew once it is long.
    pub async fn keep_log_short(&self, writer: &Writer) -> Result<()> {
        let state = self.checkpoint("PRAGMA wal_checkpoint(PASSIVE)").await?;
        if state.pages >= LONG_LOG_PAGES && state.unmoved == 0 {
            self.finish_checkpoint(writer, "PRAGMA wal_checkpoint(RESTART)")
                .await?;
        }
        Ok(())
    }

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
        self.look_at_room();
        Ok(())
    }

    /// Gives some free pages back to the disk. Whether there were any.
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

    /// Whether the log has been emptied.
    async fn try_scrubbing(&self, writer: &Writer) -> Result<bool> {
        // First, so that an erasure which ends meanwhile is not forgotten.
        self.needs_scrubbing.store(false, Relaxed);
        let emptying = async {
            let is_free = self
                .checkpoint("PRAGMA wal_checkpoint(PASSIVE)")
                .await?
                .unmoved
                == 0;
            Ok(is_free
                && self
                    .finish_checkpoint(writer, "PRAGMA wal_checkpoint(TRUNCATE)")
                    .await?
                    .pages
                    == 0)
        };
        let outcome = emptying.await;
        self.needs_scrubbing
            .fetch_or(!matches!(outcome, Ok(true)), Relaxed);
        outcome
    }

    /// Moves the few pages that have come since a passive checkpoint, with the writer held.
    async fn finish_checkpoint(
        &self,
        writer: &Writer,
        statement: &'static str,
    ) -> Result<LogState> {
        let mut conn = self.connection.lock().await;
        let _turn = writer.ordinary_turn().await?;
        let _writer = writer.connection.acquire().await?;
        self.checkpoint_on(&mut conn, statement).await
    }

    async fn checkpoint(&self, statement: &'static str) -> Result<LogState> {
        self.checkpoint_on(&mut *self.connection.lock().await, statement)
            .await
    }

    async fn checkpoint_on(
        &self,
        kept: &mut Option<Conn>,
        statement: &'static str,
    ) -> Result<LogState> {
        let conn = match kept {
            Some(conn) => conn,
            None => {
                let connecting = self.location.connect(Use::Writing).await;
                let mut conn =
                    connecting.map_err(|error| sqlx::Error::Io(std::io::Error::other(error)))?;
                // For as long as it waits for a reader, it holds the writer up.
                conn.execute("PRAGMA busy_timeout = 20").await?;
                kept.insert(conn)
            }
        };
        let row = sql!(statement).fetch_one(conn).await?;
        let pages: i64 = row.value("log")?;
        // It gives -1 for both if another program is at a checkpoint.
        let unmoved = if pages < 0 {
            i64::MAX
        } else {
            pages - row.value::<i64>("checkpointed")?
        };
        Ok(LogState { pages, unmoved })
    }
}
