//! The database's connections and transactions.
//!
//! A feature's SQL is in its own `db` module, and keeps to what SQLite and PostgreSQL have in common.
//! What differs is here: in `location`, `schema`, `relay`, `statistics`, `upkeep` and `deletion`.

pub mod counters;
pub mod deletion;
pub mod events;
pub mod location;
pub mod relay;
pub mod room;
pub mod schema;
pub mod settings;
pub mod statistics;
pub mod trail_events;
pub mod upkeep;
pub mod values;

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use sqlx::any::AnyPoolOptions;
use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyPool, Executor, Transaction};
use tokio::sync::{Mutex, Notify, OwnedMutexGuard, watch};
use tokio::task::JoinSet;

pub use self::location::{Location, Use, is_outage};
pub use self::room::Room;
use crate::base::db::upkeep::Upkeep;
use crate::base::db::values::sql;
use crate::base::events::Hub;

pub type Conn = sqlx::AnyConnection;

pub type Result<T, E = sqlx::Error> = std::result::Result<T, E>;

/// For a connection. Longer than PostgreSQL lets a frozen server keep the log's lock.
pub const CONNECTION_TIMEOUT: Duration = Duration::from_secs(25);

/// The server's connections. Alarms, ordinary requests and bulk work each have their own way in.
pub struct Db {
    pub location: Location,
    urgent_readers: AnyPool,
    readers: AnyPool,
    bulk_readers: AnyPool,
    writer: Writer,
    writes: AtomicUsize,
    may_have_grown: Arc<Notify>,
    /// None on PostgreSQL, which looks after its own files.
    upkeep: Option<Arc<Upkeep>>,
    pub hub: Hub,
    bells: CommitSignals,
    _tasks: JoinSet<()>,
}

/// The one connection that writes. Waiting for it is fair; waiting for SQLite's lock is not.
#[derive(Clone)]
pub struct Writer {
    connection: AnyPool,
    /// Ordinary writes queue here, so that an urgent one finds at most one of them ahead.
    ordinary_queue: Arc<Mutex<()>>,
}

/// Rung after a commit that has added events, deliveries or chores.
#[derive(Clone, Default)]
pub struct CommitSignals {
    events: watch::Sender<()>,
    deliveries: watch::Sender<()>,
    chores: Arc<Notify>,
    is_out_of_reach: Arc<AtomicBool>,
}

impl CommitSignals {
    fn ring(&self, has_deliveries: bool) {
        self.events.send_replace(());
        self.deliveries.send_if_modified(|()| has_deliveries);
    }
}

/// A transaction, and the events that commit with it. It must be short whatever the size of a search, since an alarm
/// may be waiting behind it.
pub struct Tx {
    inner: Transaction<'static, Any>,
    bells: CommitSignals,
    is_shared: bool,
    events: events::Pending,
    has_deliveries: bool,
    has_chores: bool,
    /// None for an urgent write.
    ordinary_turn: Option<OwnedMutexGuard<()>>,
}

/// A place in a transaction to which it can go back.
pub struct Savepoint(events::Pending);

impl Writer {
    async fn ordinary_turn(&self) -> Result<OwnedMutexGuard<()>> {
        let waiting = self.ordinary_queue.clone().lock_owned();
        tokio::time::timeout(CONNECTION_TIMEOUT, waiting)
            .await
            .map_err(|_| sqlx::Error::PoolTimedOut)
    }
}

impl Db {
    pub async fn open(location: Location) -> anyhow::Result<Self> {
        let upkeep = Upkeep::prepare(&location);
        let mut conn = location.connect(Use::Writing).await?;
        if let Some(upkeep) = &upkeep {
            upkeep.make_shrinkable(&mut conn).await?;
        }
        location
            .migrate(&mut conn, location.newest_format())
            .await?;
        // A file may have been put back from a copy. A shared database has other servers' clients, and keeps its name.
        events::open_log(&mut conn, !location.is_shared()).await?;
        let end = events::end(&mut conn).await?;
        let options = location.options()?;
        let pool = |size, purpose| {
            let settings = location.settings(purpose);
            let checkpoints = if upkeep.is_some() {
                upkeep::NO_OWN_CHECKPOINTS
            } else {
                "SELECT 1"
            };
            AnyPoolOptions::new()
                .max_connections(size)
                .acquire_timeout(CONNECTION_TIMEOUT)
                .test_before_acquire(false)
                // One that has rested may have been ended by a restart of the database.
                .before_acquire(|conn, about| {
                    Box::pin(async move {
                        Ok(about.idle_for.as_millis() < 500
                            || sqlx::Connection::ping(conn).await.is_ok())
                    })
                })
                .after_connect(move |conn, _| {
                    Box::pin(async move {
                        conn.execute(settings).await?;
                        conn.execute(checkpoints).await.map(drop)
                    })
                })
                .connect_lazy_with(options.clone())
        };
        let mut db = Self {
            location: location.clone(),
            urgent_readers: pool(2, Use::Reading),
            readers: pool(3, Use::Reading),
            bulk_readers: pool(2, Use::Reading),
            writer: Writer {
                connection: pool(1, Use::Writing),
                ordinary_queue: Arc::default(),
            },
            writes: 0.into(),
            may_have_grown: Arc::default(),
            upkeep: upkeep.clone(),
            hub: Hub::default(),
            bells: CommitSignals::default(),
            _tasks: JoinSet::new(),
        };
        db._tasks.spawn(relay::pass_on(
            location.clone(),
            end.seq,
            db.bells.clone(),
            db.hub.clone(),
        ));
        if let Location::Postgres(url) = &location {
            db._tasks
                .spawn(relay::listen(url.clone(), db.bells.clone()));
            db._tasks.spawn(statistics::keep_fresh(
                db.bulk_readers.clone(),
                db.may_have_grown.clone(),
            ));
        }
        if let Some(upkeep) = &upkeep {
            db._tasks
                .spawn(upkeep.clone().keep_going(db.writer.clone()));
        }
        Ok(db)
    }

    /// The secret that is stored under `name`, which is `candidate` if there was none. Secrets are in the
    /// database so that all servers have the same, and a backup has them too.
    pub async fn shared_secret(&self, name: &str, candidate: &str) -> anyhow::Result<String> {
        let mut tx = self.write().await?;
        let secret = settings::get_or_insert(&mut tx, name, candidate).await?;
        tx.commit().await?;
        Ok(secret)
    }

    /// Whether this server is hearing of new events.
    pub fn is_reachable(&self) -> bool {
        !self.bells.is_out_of_reach.load(Relaxed)
    }

    /// How the disk under a SQLite database stands.
    pub fn room(&self) -> Room {
        self.upkeep
            .as_ref()
            .map_or(Room::Enough, |upkeep| upkeep.room())
    }

    /// Changes whenever a delivery may have become due sooner.
    pub fn new_deliveries(&self) -> watch::Receiver<()> {
        self.bells.deliveries.subscribe()
    }

    /// Returns once this server has committed a chore.
    pub async fn new_chore(&self) {
        self.bells.chores.notified().await;
    }

    /// Takes what has been deleted out of SQLite's files. If a reader such as a backup still sees it, that is done as
    /// soon as the reader has finished. PostgreSQL vacuums by itself.
    pub async fn scrub(&self) -> Result<()> {
        match &self.upkeep {
            Some(upkeep) => upkeep.scrub(&self.writer).await,
            None => Ok(()),
        }
    }

    /// Call it between two steps of bulk work.
    pub async fn rest(&self) -> Result<()> {
        // Other servers and commands queue for the database's own lock, and need a gap.
        tokio::time::sleep(Duration::from_millis(2)).await;
        match &self.upkeep {
            Some(upkeep) => upkeep.keep_log_short(&self.writer).await,
            None => Ok(()),
        }
    }

    /// Only for the few rows that a login, a token or an alarm needs.
    pub async fn read_urgent(&self) -> Result<PoolConnection<Any>> {
        self.urgent_readers.acquire().await
    }

    pub async fn read(&self) -> Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// For reading that grows with a search.
    pub async fn read_bulk(&self) -> Result<PoolConnection<Any>> {
        self.bulk_readers.acquire().await
    }

    /// Writes run one after another, on all servers, so what a transaction has read stays true until it commits.
    pub async fn write(&self) -> Result<Tx> {
        let turn = self.writer.ordinary_turn().await?;
        Ok(Tx {
            ordinary_turn: Some(turn),
            ..self.write_urgent().await?
        })
    }

    /// For pages, SOS and logins. It goes ahead of all ordinary writes that are waiting.
    pub async fn write_urgent(&self) -> Result<Tx> {
        if self
            .writes
            .fetch_add(1, Relaxed)
            .is_multiple_of(statistics::WRITES_PER_LOOK)
        {
            self.may_have_grown.notify_one();
        }
        let mut inner = self.writer.connection.begin().await?;
        let events = events::lock_log(&mut inner).await?;
        Ok(Tx {
            inner,
            bells: self.bells.clone(),
            is_shared: self.location.is_shared(),
            events,
            has_deliveries: false,
            has_chores: false,
            ordinary_turn: None,
        })
    }
}

impl Tx {
    /// Has the commit wake the delivery workers.
    pub fn wake_delivery_workers(&mut self) {
        self.has_deliveries = true;
    }

    /// Has the commit wake the task that carries out chores.
    pub fn wake_chore_worker(&mut self) {
        self.has_chores = true;
    }

    pub async fn commit(mut self) -> anyhow::Result<()> {
        let has_news = events::flush(&mut self).await? || self.has_deliveries;
        if has_news && self.is_shared {
            let notice = if self.has_deliveries {
                relay::DELIVERIES
            } else {
                ""
            };
            sql!(
                "SELECT COUNT(*) FROM pg_notify($1, $2)",
                relay::CHANNEL,
                notice
            )
            .execute(&mut *self)
            .await?;
        }
        // In a task of its own: a client that hangs up between the commit and the bell must not delay an alarm.
        let task = tokio::spawn(async move {
            self.inner.commit().await?;
            drop(self.ordinary_turn);
            if has_news {
                self.bells.ring(self.has_deliveries);
            }
            if self.has_chores {
                self.bells.chores.notify_one();
            }
            anyhow::Ok(())
        });
        task.await?
    }

    /// Begins a part of the transaction that may fail alone. End it with [`Self::keep`] or [`Self::undo`].
    pub async fn savepoint(&mut self) -> Result<Savepoint> {
        self.inner.execute("SAVEPOINT part").await?;
        Ok(Savepoint(self.events.clone()))
    }

    pub async fn keep(&mut self, _: Savepoint) -> Result<()> {
        self.inner.execute("RELEASE SAVEPOINT part").await.map(drop)
    }

    pub async fn undo(&mut self, Savepoint(events): Savepoint) -> Result<()> {
        self.events = events;
        self.inner
            .execute("ROLLBACK TO SAVEPOINT part; RELEASE SAVEPOINT part")
            .await
            .map(drop)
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
