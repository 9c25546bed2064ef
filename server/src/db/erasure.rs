//! Takes a search out of the database with its guests, and other things whose time is up. Each call does a small part.
//!
//! What can only be found by reading a whole table is looked for beside the writer, and then deleted by its key.

use sqlx::AssertSqlSafe;
use stopa_domain::{MessageId, PageId, SearchId, Timestamp, UserId};

use super::records::Key;
use super::values::{Columns, Store, for_all, sql};
use super::{Conn, Result, Tx};

/// Some of a table's rows, and how many of them one transaction may delete.
struct Rows<'a> {
    table: &'static str,
    /// It may end with an order.
    condition: &'a str,
    at_once: u64,
}

const fn of_search(table: &'static str, at_once: u64) -> Rows<'static> {
    Rows {
        table,
        condition: "search_id = $1",
        at_once,
    }
}

/// All but the pages and the trails, in an order that the foreign keys allow.
const OF_SEARCH: [Rows; 12] = [
    Rows {
        table: "photo_pieces",
        condition: "message_id IN (SELECT id FROM messages WHERE search_id = $1)",
        at_once: 50,
    },
    Rows {
        table: "message_photos",
        condition: "message_id IN (SELECT id FROM messages WHERE search_id = $1)",
        at_once: 4,
    },
    of_search("messages", 200),
    of_search("files", 1),
    of_search("casualties", 200),
    of_search("scenes", 1),
    of_search("log", 500),
    of_search("deliveries", 200),
    of_search("assignments", 200),
    of_search("sector_edits", 10),
    of_search("search_sectors", 100),
    of_search("tracks", 4),
];

const RECORDS_OF_GUEST: Rows = Rows {
    table: "device_records",
    condition: "user_id = $1",
    at_once: 500,
};
const OLD_RECORDS: Rows = Rows {
    table: "device_records",
    condition: "received_at < $1",
    at_once: 500,
};
const OLD_AUDIT: Rows = Rows {
    table: "audit",
    condition: "made_at < $1",
    at_once: 500,
};

const OF_GUEST: [&str; 6] = [
    "UPDATE audit SET name = '', address = '' WHERE user_id = $1",
    "DELETE FROM sessions WHERE user_id = $1",
    "DELETE FROM presence WHERE user_id = $1",
    "DELETE FROM users WHERE id = $1",
    "DELETE FROM events WHERE audience IN ('user:' || $1, 'access:' || $1)",
    "DELETE FROM events WHERE audience = 'commanders' AND topic = 'presence:' || $1",
];

/// Returns how many it has deleted.
async fn delete_some<Value>(tx: &mut Tx, rows: &Rows<'_>, parameter: Value) -> Result<u64>
where
    Value: for<'a> sqlx::Encode<'a, sqlx::Any> + sqlx::Type<sqlx::Any> + Send + 'static,
{
    let Rows {
        table,
        condition,
        at_once,
    } = rows;
    // Neither database has DELETE with a LIMIT, and each has its own name for a row's address.
    let statement = if tx.is_shared {
        format!(
            "DELETE FROM {table} WHERE ctid = ANY (ARRAY(SELECT ctid FROM {table} WHERE {condition} LIMIT {at_once}))"
        )
    } else {
        format!(
            "DELETE FROM {table} WHERE rowid IN (SELECT rowid FROM {table} WHERE {condition} LIMIT {at_once})"
        )
    };
    Ok(sqlx::query(AssertSqlSafe(statement))
        .persistent(false)
        .bind(parameter)
        .execute(&mut **tx)
        .await?
        .rows_affected())
}

/// From now on nothing finds the search, or can add to it.
pub async fn begin(conn: &mut Conn, id: SearchId) -> Result<()> {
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

/// Deletes a part of what belongs to the search, other than its pages and trails. False once there is none left.
///
/// `tables_done` only saves looking again, and may always start from 0.
pub async fn delete_some_content(
    tx: &mut Tx,
    id: SearchId,
    tables_done: &mut usize,
) -> Result<bool> {
    for rows in &OF_SEARCH[*tables_done..] {
        if delete_some(tx, rows, id.store()).await? > 0 {
            return Ok(true);
        }
        *tables_done += 1;
    }
    Ok(false)
}

/// Deletes the search's next trail points, in the order of their arrival, in which they lie side by side in the file.
/// False once there are none left.
///
/// `arrival` starts from 0 and follows the work. Without it, PostgreSQL would pass all the deleted points at each step.
pub async fn delete_some_points(tx: &mut Tx, id: SearchId, arrival: &mut i64) -> Result<bool> {
    let select = "SELECT arrival FROM trail_points WHERE search_id = $1 AND arrival >= $2 ORDER BY arrival LIMIT 1";
    let Some(first) = sql!(select, id, *arrival).fetch_optional(&mut **tx).await? else {
        return Ok(false);
    };
    *arrival = first.value("arrival")?;
    let condition = format!("search_id = $1 AND arrival >= {arrival} ORDER BY arrival");
    delete_some(
        tx,
        &Rows {
            table: "trail_points",
            condition: &condition,
            at_once: 1500,
        },
        id.store(),
    )
    .await?;
    Ok(true)
}

/// A few of the search's pages, each with its recipient.
pub async fn some_pages(
    conn: &mut Conn,
    id: SearchId,
    most: usize,
) -> Result<Vec<(PageId, UserId)>> {
    let rows = sql!(
        "SELECT id, user_id FROM pages WHERE search_id = $1 LIMIT $2",
        id,
        most
    )
    .fetch_all(conn)
    .await?;
    rows.iter()
        .map(|row| Ok((row.value("id")?, row.value("user_id")?)))
        .collect()
}

pub async fn page(conn: &mut Conn, id: PageId) -> Result<()> {
    sql!("DELETE FROM page_changes WHERE page_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM pages WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Whether all of them are gone now.
pub async fn records_of_guest(tx: &mut Tx, id: UserId) -> Result<bool> {
    Ok(delete_some(tx, &RECORDS_OF_GUEST, id.store()).await? < RECORDS_OF_GUEST.at_once)
}

/// Their records and their page must be gone.
pub async fn guest(conn: &mut Conn, id: UserId) -> Result<()> {
    for statement in OF_GUEST {
        sql!(statement, id).execute(&mut *conn).await?;
    }
    Ok(())
}

/// The search's last rows, and with them its chore.
pub async fn finish(conn: &mut Conn, id: SearchId) -> Result<()> {
    sql!("DELETE FROM chores WHERE search_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM plans WHERE search_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM searches WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// A tracker may bear a volunteer's name. Once it is in no search's record, it loses its last position, and if it has
/// been removed, its name.
pub async fn tracker(conn: &mut Conn, id: UserId) -> Result<()> {
    if sql!("SELECT id FROM pages WHERE user_id = $1 LIMIT 1", id)
        .fetch_optional(&mut *conn)
        .await?
        .is_none()
    {
        sql!(
            "UPDATE users SET name = '' WHERE id = $1 AND retired = 1",
            id
        )
        .execute(&mut *conn)
        .await?;
        super::presence::forget_fix(conn, id).await?;
    }
    Ok(())
}

/// The numbers of the events that tell of the search, but for the news of its erasure. It reads the whole log.
pub async fn events_about(conn: &mut Conn, id: SearchId) -> Result<Vec<i64>> {
    let select =
        "SELECT seq FROM events WHERE body LIKE '%' || $1 || '%' AND topic NOT LIKE 'erased:%'";
    sql!(select, id)
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("seq"))
        .collect()
}

pub async fn events(conn: &mut Conn, numbers: &[i64]) -> Result<()> {
    for_all!(
        conn,
        "DELETE FROM events WHERE seq IN ({})",
        numbers,
        |seq| [seq]
    );
    Ok(())
}

/// The rejected records that tell of the search. It reads all that are kept.
pub async fn rejected_records_about(conn: &mut Conn, id: SearchId) -> Result<Vec<Key>> {
    // The first release also kept pieces of photos, which name no search.
    let select =
        "SELECT user_id, device_id, seq FROM device_records WHERE rejected_body IS NOT NULL
                  AND (rejected_body LIKE '%' || $1 || '%' OR rejected_body LIKE '%photo-piece%')";
    let rows = sql!(select, id).fetch_all(conn).await?;
    rows.iter()
        .map(|row| {
            Ok((
                row.value("user_id")?,
                row.value("device_id")?,
                row.value("seq")?,
            ))
        })
        .collect()
}

pub async fn records(conn: &mut Conn, keys: &[Key]) -> Result<()> {
    for (user, device, seq) in keys {
        let delete =
            "DELETE FROM device_records WHERE user_id = $1 AND device_id = $2 AND seq = $3";
        sql!(delete, user, device, seq).execute(&mut *conn).await?;
    }
    Ok(())
}

pub async fn is_erased(conn: &mut Conn, id: SearchId) -> Result<bool> {
    Ok(sql!("SELECT id FROM erased_searches WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .is_some())
}

pub async fn due(conn: &mut Conn, now: Timestamp) -> Result<Vec<SearchId>> {
    let rows = sql!(
        "SELECT id FROM searches WHERE erase_at <= $1 AND is_erasing = 0",
        now
    )
    .fetch_all(conn)
    .await?;
    rows.iter().map(|row| row.value("id")).collect()
}

/// Deletes some notes of records from before `time`. Whether there were any.
pub async fn some_old_records(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    Ok(delete_some(tx, &OLD_RECORDS, time.0).await? > 0)
}

/// Deletes some of the audit trail from before `time`. Whether there was any.
pub async fn some_old_audit(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    Ok(delete_some(tx, &OLD_AUDIT, time.0).await? > 0)
}

pub async fn message(conn: &mut Conn, id: MessageId) -> Result<()> {
    sql!("DELETE FROM photo_pieces WHERE message_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM message_photos WHERE message_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM messages WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}
