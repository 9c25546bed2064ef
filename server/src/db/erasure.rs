//! Takes a search out of the database, with its guests.

use stopa_domain::{SearchId, Timestamp, UserId};

use super::values::{Columns, sql};
use super::{Conn, Result};

/// In an order that the foreign keys allow.
const OF_SEARCH: [&str; 19] = [
    "INSERT INTO erased_searches VALUES ($1)",
    "DELETE FROM log WHERE search_id = $1",
    "DELETE FROM casualties WHERE search_id = $1",
    "DELETE FROM scenes WHERE search_id = $1",
    "DELETE FROM tracks WHERE search_id = $1",
    "DELETE FROM trail_points WHERE search_id = $1",
    "DELETE FROM photo_pieces WHERE message_id IN (SELECT id FROM messages WHERE search_id = $1)",
    "DELETE FROM message_photos WHERE message_id IN (SELECT id FROM messages WHERE search_id = $1)",
    "DELETE FROM messages WHERE search_id = $1",
    "DELETE FROM assignments WHERE search_id = $1",
    "DELETE FROM deliveries WHERE search_id = $1",
    "DELETE FROM page_changes WHERE page_id IN (SELECT id FROM pages WHERE search_id = $1)",
    "DELETE FROM pages WHERE search_id = $1",
    "DELETE FROM files WHERE search_id = $1",
    "DELETE FROM sector_edits WHERE search_id = $1",
    "DELETE FROM search_sectors WHERE search_id = $1",
    "DELETE FROM plans WHERE search_id = $1",
    "DELETE FROM searches WHERE id = $1",
    "DELETE FROM events WHERE body LIKE '%' || $1 || '%'",
];

const OF_GUEST: [&str; 6] = [
    "UPDATE audit SET name = '', address = '' WHERE user_id = $1",
    "DELETE FROM sessions WHERE user_id = $1",
    "DELETE FROM presence WHERE user_id = $1",
    "DELETE FROM device_records WHERE user_id = $1",
    "DELETE FROM users WHERE id = $1",
    "DELETE FROM events WHERE audience || topic LIKE '%' || $1 || '%'",
];

pub async fn search(conn: &mut Conn, id: SearchId, guests: &[UserId]) -> Result<()> {
    for statement in OF_SEARCH {
        sql!(statement, id).execute(&mut *conn).await?;
    }
    for guest in guests {
        for statement in OF_GUEST {
            sql!(statement, guest).execute(&mut *conn).await?;
        }
    }
    rejected_records(conn).await
}

/// A tracker may bear a volunteer's name. Once it is in no search's record, it loses its last position, and if it has
/// been removed, its name.
pub async fn tracker(conn: &mut Conn, id: UserId) -> Result<()> {
    if sql!("SELECT id FROM pages WHERE user_id = $1 LIMIT 1", id).fetch_optional(&mut *conn).await?.is_none() {
        sql!("UPDATE users SET name = '' WHERE id = $1 AND retired = 1", id).execute(&mut *conn).await?;
        super::presence::forget_fix(conn, id).await?;
    }
    Ok(())
}

/// A phone that was off may send its records after their search is gone. A piece of a photo names no search.
pub async fn rejected_records(conn: &mut Conn) -> Result<()> {
    let update = "UPDATE device_records SET rejected_body = NULL WHERE rejected_body IS NOT NULL AND (rejected_body LIKE '%photo-piece%'
                  OR EXISTS (SELECT 1 FROM erased_searches e WHERE rejected_body LIKE '%' || e.id || '%'))";
    sql!(update).execute(conn).await.map(drop)
}

pub async fn due(conn: &mut Conn, now: Timestamp) -> Result<Vec<SearchId>> {
    sql!("SELECT id FROM searches WHERE erase_at <= $1", now)
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("id"))
        .collect()
}
