//! The event log. It keeps only the latest event on each topic, so it is never too old to resume from.

use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_protocol::{Cursor, Event};

use super::values::{Columns, Store, for_all, sql};
use super::{Conn, Result, Tx};
use crate::app::now;
use crate::hub::{Audience, Entry, TEAMMATE_TOPIC};

/// Clients whose cursors name another log get a snapshot.
pub async fn start_log(conn: &mut Conn, is_to_rename: bool) -> Result<()> {
    let upsert = "INSERT INTO event_log VALUES (1, $1, 0) ON CONFLICT (id) DO UPDATE SET name = $1 WHERE $2 = 1";
    sql!(upsert, uuid::Uuid::new_v4().to_string(), is_to_rename).execute(conn).await.map(drop)
}

/// A transaction's events. They are written together at its end.
pub(super) struct Pending {
    end: Cursor,
    by_topic: HashMap<(Audience, String), (i64, String)>,
}

fn cursor(row: &AnyRow) -> Result<Cursor> {
    Ok(Cursor { log: row.value("name")?, seq: row.value("last_seq")? })
}

/// The numbers keep up with the clock, so that a database which has gone back in time, as after a failover, does not
/// put new events behind its clients' cursors.
pub(super) async fn lock_log(conn: &mut Conn) -> Result<Pending> {
    let lock =
        "UPDATE event_log SET last_seq = CASE WHEN last_seq < $1 THEN $1 ELSE last_seq END RETURNING name, last_seq";
    let locked = sql!(lock, now().0.saturating_mul(1000)).fetch_all(conn).await?;
    Ok(Pending { end: cursor(locked.first().ok_or(sqlx::Error::RowNotFound)?)?, by_topic: HashMap::new() })
}

pub async fn end(conn: &mut Conn) -> Result<Cursor> {
    cursor(&sql!("SELECT name, last_seq FROM event_log").fetch_one(conn).await?)
}

/// Where the log will end if `tx` commits now.
pub fn end_of(tx: &Tx) -> Cursor {
    tx.events.end.clone()
}

pub fn append(tx: &mut Tx, audience: Audience, topic: String, event: &Event) {
    tx.events.end.seq += 1;
    tx.events.by_topic.insert((audience, topic), (tx.events.end.seq, event.store()));
}

/// Whether there were any.
pub(super) async fn flush(tx: &mut Tx) -> Result<bool> {
    let mut events: Vec<_> = tx.events.by_topic.drain().collect();
    if events.is_empty() {
        return Ok(false);
    }
    events.sort_unstable_by_key(|&(_, (seq, _))| seq);
    let upsert =
        "INSERT INTO events {} ON CONFLICT (audience, topic) DO UPDATE SET seq = excluded.seq, body = excluded.body";
    for_all!(*tx, upsert, events, |((audience, topic), (seq, body))| [seq, audience, topic, body]);
    sql!("UPDATE event_log SET last_seq = $1", tx.events.end.seq).execute(&mut **tx).await?;
    Ok(true)
}

/// Whole commits, in their order.
pub(super) async fn after(conn: &mut Conn, seq: i64) -> Result<Vec<Entry>> {
    let entry = |row: &AnyRow| {
        let can_wait = row.value::<String>("topic")?.starts_with(TEAMMATE_TOPIC);
        Ok(Entry { seq: row.value("seq")?, audience: row.value("audience")?, json: row.value("body")?, can_wait })
    };
    sql!("SELECT * FROM events WHERE seq > $1 ORDER BY seq", seq).fetch_all(conn).await?.iter().map(entry).collect()
}

/// The events after `after` and up to `end`, with their numbers.
pub async fn between(conn: &mut Conn, audience: Audience, after: i64, end: i64) -> Result<Vec<(i64, Event)>> {
    let query =
        sql!("SELECT seq, body FROM events WHERE audience = $1 AND seq > $2 AND seq <= $3", audience, after, end);
    query.fetch_all(conn).await?.iter().map(|row| Ok((row.value("seq")?, row.value("body")?))).collect()
}

pub async fn forget(tx: &mut Tx, audience: Audience, topic_prefix: &str) -> Result<()> {
    tx.events.by_topic.retain(|(own, topic), _| *own != audience || !topic.starts_with(topic_prefix));
    let pattern = format!("{topic_prefix}%");
    sql!("DELETE FROM events WHERE audience = $1 AND topic LIKE $2", audience, pattern)
        .execute(&mut **tx)
        .await
        .map(drop)
}
