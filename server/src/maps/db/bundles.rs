//! The tables `bundles` and `bundle_pieces`, which hold the data folder's files in PostgreSQL.

use sqlx::Row;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// A part of one of a bundle's files.
pub struct Piece {
    /// The file's path within the data folder.
    pub path: String,
    pub content: Vec<u8>,
}

/// Returns each bundle's name and version.
pub async fn all(conn: &mut Conn) -> Result<Vec<(String, String)>> {
    let rows = sql!("SELECT * FROM bundles").fetch_all(conn).await?;
    rows.iter()
        .map(|row| Ok((row.value("name")?, row.value("version")?)))
        .collect()
}

/// Sets a bundle's version, and deletes the pieces of the version before.
pub async fn set_version(conn: &mut Conn, name: &str, version: &str) -> Result<()> {
    let upsert = "INSERT INTO bundles (name, version) VALUES ($1, $2)
        ON CONFLICT (name) DO UPDATE SET version = $2";
    sql!(upsert, name, version).execute(&mut *conn).await?;
    sql!("DELETE FROM bundle_pieces WHERE name = $1", name)
        .execute(conn)
        .await
        .map(drop)
}

/// Adds a piece of the file `path`. The ordinals run from 0 through all of a bundle's files.
pub async fn add_piece(
    conn: &mut Conn,
    name: &str,
    ordinal: usize,
    path: &str,
    content: Vec<u8>,
) -> Result<()> {
    sql!(
        "INSERT INTO bundle_pieces (name, ordinal, path, content) VALUES ($1, $2, $3, $4)",
        name,
        ordinal,
        path
    )
    .bind(content)
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the bundle's piece with this ordinal, or `None` after the last.
pub async fn piece(conn: &mut Conn, name: &str, ordinal: usize) -> Result<Option<Piece>> {
    let select = "SELECT * FROM bundle_pieces WHERE name = $1 AND ordinal = $2";
    let Some(row) = sql!(select, name, ordinal).fetch_optional(conn).await? else {
        return Ok(None);
    };
    Ok(Some(Piece {
        path: row.value("path")?,
        content: row.try_get("content")?,
    }))
}
