//! The SQL that finds the searches to erase, and that begins and ends an erasure. Each feature
//! deletes its own rows in between.

use stopa_domain::{SearchId, Timestamp};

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
