//! The database's connections and transactions.
//!
//! A feature's SQL is in its own `db` module, and keeps to what SQLite and PostgreSQL have in
//! common. What differs is here: in `location`, `schema`, `relay`, `statistics`, `upkeep` and
//! `deletion`.

pub mod actions;
pub mod counters;
pub mod deletion;
pub mod disk_space;
pub mod events;
pub mod location;
pub mod relay;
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

pub use self::disk_space::DiskSpace;
pub use self::location::{ConnectionMode, Location, is_outage};
use crate::base::db::upkeep::Upkeep;
use crate::base::db::values::sql;
use crate::base::events::Hub;

/// A connection to either kind of database.
pub type Conn = sqlx::AnyConnection;

/// The result of a query.
pub type Result<T, E = sqlx::Error> = std::result::Result<T, E>;

/// The longest wait for a connection. It is longer than PostgreSQL lets a frozen server keep the
/// log's lock.
pub const CONNECTION_TIMEOUT: Duration = Duration::from_secs(25);

/// The server's connections to the database. Alarms, ordinary requests and bulk work each have
/// their own, so that none waits behind another.
pub struct Db {
    pub location: Location,
    urgent_readers: AnyPool,
    readers: AnyPool,
    bulk_readers: AnyPool,
    writer: Writer,
    /// How many write transactions this server has begun.
    write_count: AtomicUsize,
    /// Wakes the task that keeps PostgreSQL's statistics fresh.
    may_have_grown: Arc<Notify>,
    /// The upkeep of SQLite's files. PostgreSQL looks after its own.
    upkeep: Option<Arc<Upkeep>>,
    /// The hub to which each commit's events are relayed.
    pub hub: Hub,
    signals: CommitSignals,
    /// The background tasks, which end when this is dropped.
    _tasks: JoinSet<()>,
}

/// The one connection that writes. Waiting for it is fair; waiting for SQLite's lock is not.
#[derive(Clone)]
pub struct Writer {
    connection: AnyPool,
    /// The queue of ordinary writes. Since they wait here, an urgent one finds at most one of them
    /// ahead.
    ordinary_queue: Arc<Mutex<()>>,
}

/// The signals that wake tasks after a commit that has added events, deliveries or chores.
#[derive(Clone, Default)]
pub struct CommitSignals {
    events: watch::Sender<()>,
    deliveries: watch::Sender<()>,
    chores: Arc<Notify>,
    /// Whether the relay's last read of the log failed.
    is_unreachable: Arc<AtomicBool>,
}

impl CommitSignals {
    /// Wakes the relay, and the delivery workers too if `has_deliveries`.
    fn notify(&self, has_deliveries: bool) {
        self.events.send_replace(());
        self.deliveries.send_if_modified(|()| has_deliveries);
    }
}

/// A transaction, and the events that commit with it. It must be short whatever the size of a
/// search, since an alarm may be waiting behind it.
pub struct Tx {
    inner: Transaction<'static, Any>,
    signals: CommitSignals,
    /// Whether the database is PostgreSQL, which other servers may use too.
    is_shared: bool,
    /// The events that will be written at the commit.
    events: events::PendingEvents,
    has_deliveries: bool,
    has_chores: bool,
    /// The write's place at the head of the ordinary queue. An urgent write has none.
    ordinary_turn: Option<OwnedMutexGuard<()>>,
}

/// A place in a transaction to which it can go back.
pub struct Savepoint(events::PendingEvents);

impl Writer {
    /// Waits until the ordinary writes that came earlier have ended.
    async fn ordinary_turn(&self) -> Result<OwnedMutexGuard<()>> {
        let waiting = self.ordinary_queue.clone().lock_owned();
        tokio::time::timeout(CONNECTION_TIMEOUT, waiting)
            .await
            .map_err(|_| sqlx::Error::PoolTimedOut)
    }
}

/// Returns a pool of up to `size` connections, which are opened when they are needed.
fn pool(location: &Location, size: u32, purpose: ConnectionMode) -> Result<AnyPool> {
    let settings = location.settings(purpose);
    let checkpoints = match location {
        Location::Sqlite(_) => upkeep::NO_AUTO_CHECKPOINTS,
        Location::Postgres(_) => "SELECT 1",
    };
    let options = AnyPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(CONNECTION_TIMEOUT)
        .test_before_acquire(false)
        // A connection that has been idle may have been ended by a restart of the database.
        .before_acquire(|conn, metadata| {
            Box::pin(async move {
                let is_fresh = metadata.idle_for.as_millis() < 500;
                Ok(is_fresh || sqlx::Connection::ping(conn).await.is_ok())
            })
        })
        .after_connect(move |conn, _| {
            Box::pin(async move {
                conn.execute(settings).await?;
                conn.execute(checkpoints).await.map(drop)
            })
        });
    Ok(options.connect_lazy_with(location.options()?))
}

impl Db {
    /// Opens the database, migrates it to the newest format, and starts its background tasks.
    pub async fn open(location: Location) -> anyhow::Result<Self> {
        let upkeep = Upkeep::prepare(&location);
        let mut conn = location.connect(ConnectionMode::Writing).await?;
        if let Some(upkeep) = &upkeep {
            upkeep.make_shrinkable(&mut conn).await?;
        }
        location
            .migrate(&mut conn, location.newest_format())
            .await?;

        // A file may have been put back from a copy, so its log gets a new name. A shared database
        // has other servers' clients, so its log keeps the name.
        events::open_log(&mut conn, !location.is_shared()).await?;
        let end = events::end(&mut conn).await?;

        let mut db = Self {
            urgent_readers: pool(&location, 2, ConnectionMode::Reading)?,
            readers: pool(&location, 3, ConnectionMode::Reading)?,
            bulk_readers: pool(&location, 2, ConnectionMode::Reading)?,
            writer: Writer {
                connection: pool(&location, 1, ConnectionMode::Writing)?,
                ordinary_queue: Arc::default(),
            },
            location,
            write_count: AtomicUsize::new(0),
            may_have_grown: Arc::default(),
            upkeep,
            hub: Hub::default(),
            signals: CommitSignals::default(),
            _tasks: JoinSet::new(),
        };
        db._tasks = db.start_tasks(end.seq);
        Ok(db)
    }

    /// Starts the relay of the events after `last_seq`, and the tasks that look after the database.
    fn start_tasks(&self, last_seq: i64) -> JoinSet<()> {
        let mut tasks = JoinSet::new();
        tasks.spawn(relay::run(
            self.location.clone(),
            last_seq,
            self.signals.clone(),
            self.hub.clone(),
        ));
        if let Location::Postgres(url) = &self.location {
            tasks.spawn(relay::listen(url.clone(), self.signals.clone()));
            tasks.spawn(statistics::keep_fresh(
                self.bulk_readers.clone(),
                self.may_have_grown.clone(),
            ));
        }
        if let Some(upkeep) = &self.upkeep {
            tasks.spawn(upkeep.clone().run(self.writer.clone()));
        }
        tasks
    }

    /// Returns the secret that is stored under `name`, after storing `candidate` if there was none.
    /// Secrets are in the database so that all servers have the same, and a backup has them too.
    pub async fn shared_secret(&self, name: &str, candidate: &str) -> anyhow::Result<String> {
        let mut tx = self.write().await?;
        let secret = settings::get_or_insert(&mut tx, name, candidate).await?;
        tx.commit().await?;
        Ok(secret)
    }

    /// Returns whether this server's last read of new events succeeded.
    pub fn is_reachable(&self) -> bool {
        !self.signals.is_unreachable.load(Relaxed)
    }

    /// Returns whether the disk under a SQLite database has enough space. For PostgreSQL it always
    /// has.
    pub fn disk_space(&self) -> DiskSpace {
        self.upkeep
            .as_ref()
            .map_or(DiskSpace::Enough, |upkeep| upkeep.disk_space())
    }

    /// Returns a channel that changes whenever a delivery may have become due sooner.
    pub fn new_deliveries(&self) -> watch::Receiver<()> {
        self.signals.deliveries.subscribe()
    }

    /// Waits until this server has committed a chore.
    pub async fn new_chore(&self) {
        self.signals.chores.notified().await;
    }

    /// Takes what has been deleted out of SQLite's files. If a reader such as a backup still sees
    /// it, that is done as soon as the reader has finished. PostgreSQL vacuums by itself.
    pub async fn scrub(&self) -> Result<()> {
        match &self.upkeep {
            Some(upkeep) => upkeep.scrub(&self.writer).await,
            None => Ok(()),
        }
    }

    /// Pauses between two steps of bulk work, and keeps SQLite's write-ahead log short.
    pub async fn pause_between_steps(&self) -> Result<()> {
        // Other servers and commands queue for the database's own lock, and need a gap.
        tokio::time::sleep(Duration::from_millis(2)).await;
        match &self.upkeep {
            Some(upkeep) => upkeep.keep_log_short(&self.writer).await,
            None => Ok(()),
        }
    }

    /// Returns a connection that is only for the few rows that a login, a token or an alarm needs.
    pub async fn read_urgent(&self) -> Result<PoolConnection<Any>> {
        self.urgent_readers.acquire().await
    }

    /// Returns a connection for an ordinary request's reading.
    pub async fn read(&self) -> Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// Returns a connection for reading that grows with a search.
    pub async fn read_bulk(&self) -> Result<PoolConnection<Any>> {
        self.bulk_readers.acquire().await
    }

    /// Begins a write transaction. Writes run one after another, on all servers, so what a
    /// transaction has read stays true until it commits.
    pub async fn write(&self) -> Result<Tx> {
        let turn = self.writer.ordinary_turn().await?;
        Ok(Tx {
            ordinary_turn: Some(turn),
            ..self.write_urgent().await?
        })
    }

    /// Begins a write transaction for a page, an SOS or a login. It goes ahead of all ordinary
    /// writes that are waiting.
    pub async fn write_urgent(&self) -> Result<Tx> {
        let earlier_writes = self.write_count.fetch_add(1, Relaxed);
        if earlier_writes.is_multiple_of(statistics::WRITES_PER_CHECK) {
            self.may_have_grown.notify_one();
        }

        let mut inner = self.writer.connection.begin().await?;
        let events = events::lock_log(&mut inner).await?;
        Ok(Tx {
            inner,
            signals: self.signals.clone(),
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

    /// Writes the pending events and the id of the request's action, commits, and wakes the tasks
    /// that the changes concern.
    pub async fn commit(mut self) -> anyhow::Result<()> {
        let action = actions::store_current(&mut self).await?;
        let has_news = events::flush(&mut self).await? || self.has_deliveries;
        if has_news && self.is_shared {
            self.notify_other_servers().await?;
        }

        // This runs in a task of its own: a client that hangs up between the commit and the signal
        // must not delay an alarm.
        let task = tokio::spawn(async move {
            self.inner.commit().await?;
            drop(self.ordinary_turn);
            if let Some(action) = action {
                action.mark_committed();
            }
            if has_news {
                self.signals.notify(self.has_deliveries);
            }
            if self.has_chores {
                self.signals.chores.notify_one();
            }
            anyhow::Ok(())
        });
        task.await?
    }

    /// Has PostgreSQL tell the other servers of this transaction when it commits.
    async fn notify_other_servers(&mut self) -> Result<()> {
        let payload = if self.has_deliveries {
            relay::DELIVERIES
        } else {
            ""
        };
        let notify = "SELECT COUNT(*) FROM pg_notify($1, $2)";
        sql!(notify, relay::CHANNEL, payload)
            .execute(&mut **self)
            .await?;
        Ok(())
    }

    /// Begins a part of the transaction that may fail alone. The part must then be kept or undone.
    pub async fn savepoint(&mut self) -> Result<Savepoint> {
        self.inner.execute("SAVEPOINT part").await?;
        Ok(Savepoint(self.events.clone()))
    }

    /// Keeps what has been done since the savepoint.
    pub async fn keep(&mut self, _: Savepoint) -> Result<()> {
        self.inner.execute("RELEASE SAVEPOINT part").await.map(drop)
    }

    /// Undoes what has been done since the savepoint, and drops its events.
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
