//! The event log. It keeps only the latest event on each topic, so it is never too old to resume from.

use stopa_protocol::{Cursor, Event};

use super::values::{Columns, sql};
use super::{Conn, Result, Tx};
use crate::hub::Audience;

/// The log is named anew at each start. After a restore from a backup, a cursor from before would otherwise point
/// past new events; this way it only costs each client a snapshot.
pub(super) async fn start_log(conn: &mut Conn) -> Result<()> {
    let name = uuid::Uuid::new_v4().to_string();
    sql!("INSERT INTO event_log VALUES (1, $1, 0) ON CONFLICT (id) DO UPDATE SET name = $1", name)
        .execute(conn)
        .await?;
    Ok(())
}

pub(super) async fn lock_log(conn: &mut Conn) -> Result<()> {
    sql!("UPDATE event_log SET last_seq = last_seq").execute(conn).await.map(drop)
}

pub async fn end(conn: &mut Conn) -> Result<Cursor> {
    let row = sql!("SELECT name, last_seq FROM event_log").fetch_one(conn).await?;
    Ok(Cursor { log: row.value("name")?, seq: row.value("last_seq")? })
}

pub async fn append(tx: &mut Tx, audience: Audience, topic: &str, event: &Event) -> Result<()> {
    let taken = sql!("UPDATE event_log SET last_seq = last_seq + 1 RETURNING last_seq").fetch_all(&mut **tx).await?;
    let seq: i64 = taken.first().ok_or(sqlx::Error::RowNotFound)?.value("last_seq")?;
    let upsert =
        "INSERT INTO events VALUES ($1, $2, $3, $4) ON CONFLICT (audience, topic) DO UPDATE SET seq = $1, body = $4";
    sql!(upsert, seq, audience, topic, event).execute(&mut **tx).await?;
    tx.wake(audience);
    Ok(())
}

/// The events after `after` and up to `end`, with their numbers.
pub async fn between(conn: &mut Conn, audience: Audience, after: i64, end: i64) -> Result<Vec<(i64, Event)>> {
    let query =
        sql!("SELECT seq, body FROM events WHERE audience = $1 AND seq > $2 AND seq <= $3", audience, after, end);
    query.fetch_all(conn).await?.iter().map(|row| Ok((row.value("seq")?, row.value("body")?))).collect()
}

pub async fn forget(conn: &mut Conn, audience: Audience, topic_prefix: &str) -> Result<()> {
    let pattern = format!("{topic_prefix}%");
    sql!("DELETE FROM events WHERE audience = $1 AND topic LIKE $2", audience, pattern).execute(conn).await.map(drop)
}
