//! The phone's SQLite database: its state, outbox and trail, and a cache of map tiles.

use std::path::Path;

use sqlx::sqlite::{
    SqliteConnectOptions, SqliteJournalMode, SqlitePool, SqlitePoolOptions, SqliteSynchronous,
};
use sqlx::{query, query_scalar};
use stopa_sync::{Change, Stored};

/// The most tiles in the cache, which is then about 100 MB.
const MAX_CACHED_TILES: i64 = 2000;

/// A handle to the database. Its clones share one connection.
#[derive(Clone)]
pub struct Db(SqlitePool);

impl Db {
    /// Opens or creates the database in `file`, and migrates it.
    pub async fn open(file: &Path) -> sqlx::Result<Self> {
        let options = SqliteConnectOptions::new()
            .filename(file)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // A battery can die at any moment.
            .synchronous(SqliteSynchronous::Full)
            .pragma("secure_delete", "on");
        let pool = SqlitePoolOptions::new()
            .max_connections(1)
            .connect_with(options)
            .await?;
        sqlx::migrate!("../../migrations/device").run(&pool).await?;
        Ok(Self(pool))
    }

    pub async fn close(&self) {
        self.0.close().await;
    }

    /// Returns what is stored, and how many rows of the outbox cannot be read.
    pub async fn load(&self) -> sqlx::Result<(Stored, usize)> {
        let state = query_scalar("SELECT body FROM state")
            .fetch_optional(&self.0)
            .await?;
        let outbox = self
            .fetch_texts("SELECT CAST(body AS BLOB) FROM outbox ORDER BY seq")
            .await?;
        let trail = self
            .fetch_texts("SELECT CAST(body AS BLOB) FROM trail ORDER BY seq")
            .await?;
        Ok(Stored::read(state, &outbox, &trail))
    }

    /// Runs a query for one column of text. It is read as bytes first, since a damaged row need not
    /// even be UTF-8.
    async fn fetch_texts(&self, sql: &'static str) -> sqlx::Result<Vec<String>> {
        let bodies: Vec<Vec<u8>> = query_scalar(sql).fetch_all(&self.0).await?;
        Ok(bodies
            .into_iter()
            .map(|body| String::from_utf8(body).unwrap_or_default())
            .collect())
    }

    /// Writes `change` in one transaction.
    pub async fn save(&self, change: &Change) -> sqlx::Result<()> {
        let mut tx = self.0.begin().await?;
        query("REPLACE INTO state (id, body) VALUES (1, $1)")
            .bind(&change.state)
            .execute(&mut *tx)
            .await?;
        for row in &change.added {
            query("REPLACE INTO outbox (seq, body) VALUES ($1, $2)")
                .bind(row.seq)
                .bind(to_json(row)?)
                .execute(&mut *tx)
                .await?;
        }
        for seq in &change.removed {
            query("DELETE FROM outbox WHERE seq = $1")
                .bind(seq)
                .execute(&mut *tx)
                .await?;
        }
        if change.forget_trail {
            query("DELETE FROM trail").execute(&mut *tx).await?;
        }
        for point in &change.trail {
            query("REPLACE INTO trail (seq, body) VALUES ($1, $2)")
                .bind(point.seq)
                .bind(to_json(point)?)
                .execute(&mut *tx)
                .await?;
        }
        tx.commit().await
    }

    /// Returns the cached tile for `route`.
    pub async fn tile(&self, route: &str) -> sqlx::Result<Option<Vec<u8>>> {
        query_scalar("SELECT body FROM tiles WHERE route = $1")
            .bind(route)
            .fetch_optional(&self.0)
            .await
    }

    /// Caches a tile, and makes room by dropping the tiles that were fetched longest ago.
    pub async fn cache_tile(&self, route: &str, tile: &[u8]) -> sqlx::Result<()> {
        let added = query("REPLACE INTO tiles (route, body) VALUES ($1, $2)")
            .bind(route)
            .bind(tile)
            .execute(&self.0)
            .await?;
        query("DELETE FROM tiles WHERE rowid <= $1")
            .bind(added.last_insert_rowid() - MAX_CACHED_TILES)
            .execute(&self.0)
            .await?;
        Ok(())
    }
}

fn to_json(value: &impl serde::Serialize) -> sqlx::Result<String> {
    serde_json::to_string(value).map_err(|error| sqlx::Error::Encode(error.into()))
}
