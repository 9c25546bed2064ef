//! Where the database is, and how connecting and migrating differ between SQLite and PostgreSQL.

use std::path::PathBuf;
use std::sync::Once;

use anyhow::{Context, bail};
use sqlx::any::AnyConnectOptions;
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Executor};
use url::Url;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{CONNECTION_TIMEOUT, Conn, Result};

static SQLITE_MIGRATIONS: Migrator = sqlx::migrate!("../migrations/sqlite");

pub static POSTGRES_MIGRATIONS: Migrator = sqlx::migrate!("../migrations/postgres");

/// The message for a database whose format is newer than this binary knows.
pub const NEWER_FORMAT: &str = "a newer Stopa has used this database; update this one";

/// The database to use.
#[derive(Clone)]
pub enum Location {
    /// A SQLite file, for one server.
    Sqlite(PathBuf),
    /// A PostgreSQL database, which several servers may share.
    Postgres(Url),
}

/// What a connection is for, which decides how its transactions are isolated.
#[derive(Clone, Copy)]
pub enum ConnectionMode {
    /// A transaction sees one moment.
    Reading,
    /// A transaction sees all that has been committed before each statement.
    Writing,
}

impl std::fmt::Display for Location {
    /// Names the database, with no user or password.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sqlite(file) => file.display().fmt(f),
            Self::Postgres(url) => {
                let address = &url[url::Position::BeforeHost..url::Position::AfterPath];
                write!(f, "PostgreSQL at {address}")
            }
        }
    }
}

impl Location {
    /// Returns whether this is PostgreSQL, which other servers may use too.
    pub fn is_shared(&self) -> bool {
        matches!(self, Self::Postgres(_))
    }

    /// Returns the options to connect with. Connecting makes a SQLite file that is missing.
    pub fn options(&self) -> Result<AnyConnectOptions> {
        sqlx::any::install_default_drivers();
        let url = match self {
            Self::Sqlite(file) => SqliteConnectOptions::new()
                .filename(std::path::absolute(file)?)
                .create_if_missing(true)
                .to_url_lossy(),
            Self::Postgres(url) => url.clone(),
        };
        Ok(AnyConnectOptions::from_url(&url)?.disable_statement_logging())
    }

    /// Returns the statements that set a new connection up.
    ///
    /// A commit is on disk when it returns, because a phone forgets a record once it is
    /// acknowledged. `secure_delete` takes a position that has been replaced out of the file. The
    /// timeout frees the log's lock from a server that has frozen.
    pub fn settings(&self, purpose: ConnectionMode) -> &'static str {
        match (self, purpose) {
            (Self::Sqlite(_), _) => {
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON"
            }
            (Self::Postgres(_), ConnectionMode::Reading) => {
                "SET default_transaction_isolation = 'repeatable read'"
            }
            (Self::Postgres(_), ConnectionMode::Writing) => {
                "SET default_transaction_isolation = 'read committed';
                 SET idle_in_transaction_session_timeout = '15s';
                 SELECT set_config('synchronous_commit', 'on', false)
                 WHERE current_setting('synchronous_commit') = 'off'"
            }
        }
    }

    /// Opens one connection, outside any pool. An error names the database.
    pub async fn connect(&self, purpose: ConnectionMode) -> anyhow::Result<Conn> {
        let connecting = async {
            let mut conn = tokio::time::timeout(CONNECTION_TIMEOUT, self.options()?.connect())
                .await
                .context("it does not answer")??;
            conn.execute(self.settings(purpose)).await?;
            anyhow::Ok(conn)
        };
        connecting
            .await
            .map_err(|error| anyhow::anyhow!("{self}: {error}"))
    }

    /// Opens a connection for reading beside a running server, or returns `None` if no server has
    /// made its tables yet.
    pub async fn connect_if_used(&self) -> anyhow::Result<Option<Conn>> {
        if matches!(self, Self::Sqlite(file) if !file.exists()) {
            return Ok(None);
        }
        let mut conn = self.connect(ConnectionMode::Reading).await?;
        let format = self.format(&mut conn).await?;
        Ok((format > 0).then_some(conn))
    }

    /// Returns the migrations for this kind of database.
    pub fn migrator(&self) -> &'static Migrator {
        if self.is_shared() {
            &POSTGRES_MIGRATIONS
        } else {
            &SQLITE_MIGRATIONS
        }
    }

    /// Returns the number of the last migration that this binary has.
    pub fn newest_format(&self) -> i64 {
        self.migrator()
            .iter()
            .map(|migration| migration.version)
            .max()
            .unwrap_or(0)
    }

    /// Brings the database up to `format`. A new one must be in UTF-8; one with data in it opens,
    /// with a warning.
    pub async fn migrate(&self, conn: &mut Conn, format: i64) -> anyhow::Result<()> {
        static WARNING: Once = Once::new();

        self.check_table_names(conn).await?;
        if let Err(error) = self.check_encoding(conn).await {
            if self.format(conn).await? == 0 {
                return Err(error);
            }
            WARNING
                .call_once(|| tracing::warn!(cause = %error, "the database may refuse some texts"));
        }

        match self.migrator().run_direct(Some(format), conn, false).await {
            Ok(()) => Ok(()),
            Err(MigrateError::VersionMissing(_)) => bail!("{self}: {NEWER_FORMAT}"),
            Err(error) => bail!("{self}: {error}"),
        }
    }

    /// Returns what SQLite finds wrong with its own file, if anything. PostgreSQL has tools of its
    /// own for that.
    pub async fn find_damage(&self, conn: &mut Conn) -> Result<Option<String>> {
        if self.is_shared() {
            return Ok(None);
        }
        let verdict: String = sql!("PRAGMA quick_check(1)")
            .fetch_one(conn)
            .await?
            .value("quick_check")?;
        Ok((verdict != "ok").then_some(verdict))
    }
}

/// SQLite's result codes for busy, read-only, an I/O error, and full.
const SQLITE_OUTAGE_CODES: [u32; 4] = [5, 8, 10, 13];
/// The beginnings of PostgreSQL's error codes for the connection, resources, a shutdown, the
/// system, and a standby.
const POSTGRES_OUTAGE_CODES: [&str; 5] = ["08", "53", "57", "58", "25006"];

/// Returns whether an error means that the database is down or cannot write, and not that Stopa has
/// a fault.
pub fn is_outage(error: &sqlx::Error) -> bool {
    match error {
        sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut | sqlx::Error::PoolClosed => true,
        sqlx::Error::Database(error) => {
            let code = error.code().unwrap_or_default();
            let is_sqlite = error
                .try_downcast_ref::<sqlx::sqlite::SqliteError>()
                .is_some();
            if is_sqlite {
                // The low byte of an extended result code is the primary code.
                code.parse::<u32>()
                    .is_ok_and(|code| SQLITE_OUTAGE_CODES.contains(&(code & 0xff)))
            } else {
                POSTGRES_OUTAGE_CODES
                    .iter()
                    .any(|prefix| code.starts_with(prefix))
            }
        }
        _ => false,
    }
}
