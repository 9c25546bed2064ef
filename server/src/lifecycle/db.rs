//! The SQL that follows the sun, that finds the searches to erase, and that begins and ends an
//! erasure. Each feature deletes its own rows in between.

use stopa_domain::{Position, SearchId, Timestamp};

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Marks a search as being erased, and drops its chores. From then on nothing finds the search, or
/// can add to it.
pub async fn begin_erasure(conn: &mut Conn, id: SearchId) -> Result<()> {
    sql!("INSERT INTO erased_searches (id) VALUES ($1)", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM chores WHERE search_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("UPDATE searches SET is_erasing = 1 WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Deletes the search's own row, and its chore of erasing.
pub async fn finish_erasure(conn: &mut Conn, id: SearchId) -> Result<()> {
    sql!("DELETE FROM chores WHERE search_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM searches WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the searches whose time to be erased has come, and whose erasure has not begun.
pub async fn due_for_erasure(conn: &mut Conn, now: Timestamp) -> Result<Vec<SearchId>> {
    let rows = sql!(
        "SELECT id FROM searches WHERE erase_at <= $1 AND is_erasing = 0",
        now
    )
    .fetch_all(conn)
    .await?;
    rows.iter().map(|row| row.value("id")).collect()
}

/// Where an open search is, and whether the sun was down there when it was last followed.
pub struct Darkness {
    pub search: SearchId,
    pub position: Position,
    /// `None` if the sun has not been followed for this search yet.
    pub was_dark: Option<bool>,
}

/// Returns what is known of the sun for each open search, the newest first.
pub async fn darkness_of_open_searches(conn: &mut Conn) -> Result<Vec<Darkness>> {
    let select = "SELECT id, lat, lon, was_dark FROM searches WHERE closed_at IS NULL
        ORDER BY opened_at DESC";
    let mut all = Vec::new();
    for row in sql!(select).fetch_all(conn).await? {
        all.push(Darkness {
            search: row.value("id")?,
            position: row.position()?,
            was_dark: row.optional("was_dark")?,
        });
    }
    Ok(all)
}

/// Returns one search's [`Darkness::was_dark`].
pub async fn was_dark(conn: &mut Conn, id: SearchId) -> Result<Option<bool>> {
    sql!("SELECT was_dark FROM searches WHERE id = $1", id)
        .fetch_one(conn)
        .await?
        .optional("was_dark")
}

/// Notes whether the sun is down at the search's place.
pub async fn set_was_dark(conn: &mut Conn, id: SearchId, is_dark: bool) -> Result<()> {
    sql!(
        "UPDATE searches SET was_dark = $2 WHERE id = $1",
        id,
        is_dark
    )
    .execute(conn)
    .await
    .map(drop)
}
