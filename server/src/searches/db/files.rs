//! The table `files`, which holds the searches' photos and overlays.

use sqlx::Row;
use stopa_domain::{FileId, SearchId};

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// A file as it is served.
pub struct StoredFile {
    pub media_type: String,
    pub content: Vec<u8>,
}

/// Adds a file to a search.
pub async fn insert(conn: &mut Conn, search: SearchId, id: FileId, file: StoredFile) -> Result<()> {
    sql!(
        "INSERT INTO files (id, search_id, media_type, content) VALUES ($1, $2, $3, $4)",
        id,
        search,
        file.media_type
    )
    .bind(file.content)
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the file, or `None` unless it belongs to this search.
pub async fn get(conn: &mut Conn, search: SearchId, id: FileId) -> Result<Option<StoredFile>> {
    let row = sql!(
        "SELECT media_type, content FROM files WHERE id = $1 AND search_id = $2",
        id,
        search
    )
    .fetch_optional(conn)
    .await?;
    row.map(|row| {
        Ok(StoredFile {
            media_type: row.value("media_type")?,
            content: row.try_get("content")?,
        })
    })
    .transpose()
}

/// Deletes the file, if it belongs to this search.
pub async fn delete(conn: &mut Conn, search: SearchId, id: FileId) -> Result<()> {
    sql!(
        "DELETE FROM files WHERE id = $1 AND search_id = $2",
        id,
        search
    )
    .execute(conn)
    .await
    .map(drop)
}
