//! Takes a search out of the database with its guests, and other things whose time is up. Each call does a small part.
//!
//! What can only be found by reading a whole table is looked for beside the writer, and then deleted by its key.

use stopa_domain::{SearchId, Timestamp};

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// From now on nothing finds the search, or can add to it.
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

/// The search's last rows, and with them its chore.
pub async fn finish_erasure(conn: &mut Conn, id: SearchId) -> Result<()> {
    sql!("DELETE FROM chores WHERE search_id = $1", id)
        .execute(&mut *conn)
        .await?;

    sql!("DELETE FROM searches WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn due_for_erasure(conn: &mut Conn, now: Timestamp) -> Result<Vec<SearchId>> {
    let rows = sql!(
        "SELECT id FROM searches WHERE erase_at <= $1 AND is_erasing = 0",
        now
    )
    .fetch_all(conn)
    .await?;
    rows.iter().map(|row| row.value("id")).collect()
}
