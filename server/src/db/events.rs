//! The event log. It keeps only the latest event on each topic, so it is never too old to resume from.

use std::collections::HashMap;
use std::time::Duration;

use sqlx::AnyPool;
use sqlx::any::AnyRow;
use stopa_protocol::{Cursor, Event};
use tokio::sync::watch;

use super::values::{Columns, Store, insert_all, sql};
use super::{Conn, Result, Tx};
use crate::hub::{Audience, Entry, Hub};

/// The log is named anew at each start. After a restore from a backup, a cursor from before would otherwise point
/// past new events; this way it only costs each client a snapshot.
pub(super) async fn start_log(conn: &mut Conn) -> Result<()> {
    let name = uuid::Uuid::new_v4().to_string();
    sql!("INSERT INTO event_log VALUES (1, $1, 0) ON CONFLICT (id) DO UPDATE SET name = $1", name)
        .execute(conn)
        .await?;
    Ok(())
}

/// A transaction's events. They are written together at its end.
pub(super) struct Pending {
    end: Cursor,
    by_topic: HashMap<(Audience, String), (i64, String)>,
}

fn cursor(row: &AnyRow) -> Result<Cursor> {
    Ok(Cursor { log: row.value("name")?, seq: row.value("last_seq")? })
}

pub(super) async fn lock_log(conn: &mut Conn) -> Result<Pending> {
    let locked = sql!("UPDATE event_log SET last_seq = last_seq RETURNING name, last_seq").fetch_all(conn).await?;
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
    let conflict = "ON CONFLICT (audience, topic) DO UPDATE SET seq = excluded.seq, body = excluded.body";
    insert_all!(tx, "events", conflict, events, |((audience, topic), (seq, body))| [seq, audience, topic, body]);
    sql!("UPDATE event_log SET last_seq = $1", tx.events.end.seq).execute(&mut **tx).await?;
    Ok(true)
}

/// Passes each commit's events on to the hub, for as long as the database is open.
pub(super) async fn relay(pool: AnyPool, mut after: i64, mut commits: watch::Receiver<()>, hub: Hub) {
    let entry =
        |row: &AnyRow| Ok(Entry { seq: row.value("seq")?, audience: row.value("audience")?, json: row.value("body")? });
    while commits.changed().await.is_ok() {
        let rows =
            sql!("SELECT seq, audience, body FROM events WHERE seq > $1 ORDER BY seq", after).fetch_all(&pool).await;
        match rows.and_then(|rows| rows.iter().map(entry).collect::<Result<Vec<_>>>()) {
            Ok(entries) => {
                after = entries.last().map_or(after, |last| last.seq);
                hub.deliver(entries);
            }
            Err(error) => {
                tracing::error!("the event log cannot be read: {error}");
                tokio::time::sleep(Duration::from_secs(1)).await;
                commits.mark_changed();
            }
        }
    }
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
