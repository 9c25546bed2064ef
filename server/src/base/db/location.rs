//! Where the database is, and all that differs between SQLite and PostgreSQL.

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

static SQLITE: Migrator = sqlx::migrate!("../migrations/sqlite");

pub static POSTGRES: Migrator = sqlx::migrate!("../migrations/postgres");

#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(Url),
}

#[derive(Clone, Copy)]
pub enum Use {
    /// A transaction sees one moment.
    Reading,
    /// A transaction sees all that has been committed before each statement.
    Writing,
}

impl std::fmt::Display for Location {
    /// With no password.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sqlite(file) => file.display().fmt(f),
            Self::Postgres(url) => {
                write!(
                    f,
                    "PostgreSQL at {}",
                    &url[url::Position::BeforeHost..url::Position::AfterPath]
                )
            }
        }
    }
}

impl Location {
    pub fn is_shared(&self) -> bool {
        matches!(self, Self::Postgres(_))
    }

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

    /// A commit is on disk when it returns, because a phone forgets a record once it is acknowledged. `secure_delete`
    /// takes a position that has been replaced out of the file. The time-out frees the log's lock from a server that
    /// has frozen.
    pub fn settings(&self, purpose: Use) -> &'static str {
        match (self, purpose) {
            (Self::Sqlite(_), _) => "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON",
            (Self::Postgres(_), Use::Reading) => "SET default_transaction_isolation = 'repeatable read'",
            (Self::Postgres(_), Use::Writing) => {
                "SET default_transaction_isolation = 'read committed'; SET idle_in_transaction_session_timeout = '15s';
                 SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"
            }
        }
    }

    pub async fn connect(&self, purpose: Use) -> anyhow::Result<Conn> {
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

    /// For reading beside a running server. None if no server has made its tables yet.
    pub async fn existing(&self) -> anyhow::Result<Option<Conn>> {
        if matches!(self, Self::Sqlite(file) if !file.exists()) {
            return Ok(None);
        }
        let mut conn = self.connect(Use::Reading).await?;
        let format = self.format(&mut conn).await?;
        Ok((format > 0).then_some(conn))
    }

    pub fn migrator(&self) -> &'static Migrator {
        if self.is_shared() { &POSTGRES } else { &SQLITE }
    }

    pub fn newest_format(&self) -> i64 {
        self.migrator()
            .iter()
            .map(|migration| migration.version)
            .max()
            .unwrap_or(0)
    }

    /// Brings the database up to `format`. A new one must be in UTF-8; one with data in it opens, with a warning.
    pub async fn migrate(&self, conn: &mut Conn, format: i64) -> anyhow::Result<()> {
        static WARNING: Once = Once::new();
        self.check_room(conn).await?;
        if let Err(error) = self.check_encoding(conn).await {
            if self.format(conn).await? == 0 {
                return Err(error);
            }
            WARNING
                .call_once(|| tracing::warn!(cause = %error, "the database may refuse some texts"));
        }
        match self.migrator().run_direct(Some(format), conn, false).await {
            Ok(()) => Ok(()),
            Err(MigrateError::VersionMissing(_)) => bail!("{self}: {NEWER}"),
            Err(error) => bail!("{self}: {error}"),
        }
    }

    /// What SQLite finds wrong with its own file. PostgreSQL has tools of its own for that.
    pub async fn damage(&self, conn: &mut Conn) -> Result<Option<String>> {
        if self.is_shared() {
            return Ok(None);
        }
        let verdict: String = sql!("PRAGMA quick_check(1)")
            .fetch_one(conn)
            .await?
            .value("quick_check")?;
        Ok(Some(verdict).filter(|verdict| verdict != "ok"))
    }
}

pub const NEWER: &str = "a newer Stopa has used this database; update this one";

/// Whether the database is down, or cannot write, as opposed to a fault of ours.
pub fn is_outage(error: &sqlx::Error) -> bool {
    match error {
        sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut | sqlx::Error::PoolClosed => true,
        sqlx::Error::Database(error) => {
            let code = error.code().unwrap_or_default();
            if error
                .try_downcast_ref::<sqlx::sqlite::SqliteError>()
                .is_some()
            {
                // Busy, read-only, an I/O error, or full.
                code.parse::<u32>()
                    .is_ok_and(|code| [5, 8, 10, 13].contains(&(code & 0xff)))
            } else {
                // The connection, resources, a shutdown, the system, or a standby.
                ["08", "53", "57", "58", "25006"]
                    .iter()
                    .any(|class| code.starts_with(class))
            }
        }
        _ => false,
    }
}
