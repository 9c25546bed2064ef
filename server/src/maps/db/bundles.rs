//! The data folder's files in PostgreSQL, in pieces.

use sqlx::Row;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Each bundle's name and version.
pub async fn all(conn: &mut Conn) -> Result<Vec<(String, String)>> {
    let rows = sql!("SELECT * FROM bundles").fetch_all(conn).await?;
    rows.iter()
        .map(|row| Ok((row.value("name")?, row.value("version")?)))
        .collect()
}

/// Drops the pieces of the version before.
pub async fn set_version(conn: &mut Conn, name: &str, version: &str) -> Result<()> {
    let upsert = "INSERT INTO bundles (name, version) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET version = $2";
    sql!(upsert, name, version).execute(&mut *conn).await?;
    sql!("DELETE FROM bundle_pieces WHERE name = $1", name)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn add_piece(
    conn: &mut Conn,
    name: &str,
    ordinal: usize,
    path: &str,
    content: Vec<u8>,
) -> Result<()> {
    sql!(
        "INSERT INTO bundle_pieces (name, ordinal, path, content)
        VALUES ($1, $2, $3, $4)",
        name,
        ordinal,
        path
    )
    .bind(content)
    .execute(conn)
    .await
    .map(drop)
}

/// The path of its file, and its content. None after the last.
pub async fn piece(
    conn: &mut Conn,
    name: &str,
    ordinal: usize,
) -> Result<Option<(String, Vec<u8>)>> {
    let row = sql!(
        "SELECT * FROM bundle_pieces WHERE name = $1 AND ordinal = $2",
        name,
        ordinal
    )
    .fetch_optional(conn)
    .await?;
    row.map(|row| Ok((row.value("path")?, row.try_get("content")?)))
        .transpose()
}
