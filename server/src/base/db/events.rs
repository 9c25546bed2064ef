//! The event log. It keeps only the latest event on each topic, so it is never too old to resume
//! from.

use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::SearchId;
use stopa_protocol::{Cursor, Event};

use crate::base::clock::now;
use crate::base::db::values::{Columns, Store, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result, Tx};
use crate::base::events::{Audience, Entry, Topic};

stored_as_json!(Event);

/// Makes the log's row if there is none. With `should_rename`, an existing log gets a new name.
/// Clients whose cursors name an unknown log get a snapshot.
pub async fn start_log(conn: &mut Conn, should_rename: bool) -> Result<()> {
    let upsert = "INSERT INTO event_log (id, name, last_seq) VALUES (1, $1, 0)
                  ON CONFLICT (id) DO UPDATE SET name = $1 WHERE $2 = 1";
    sql!(upsert, uuid::Uuid::new_v4().to_string(), should_rename)
        .execute(conn)
        .await
        .map(drop)
}

/// Readies the log for a server that is starting.
///
/// With `should_rename` it gets a new name, and how far it got under the old one is remembered. If
/// the database was put back from a copy, a client from after the copy then has a name that is
/// unknown, or a number beyond that name's last.
pub async fn open_log(conn: &mut Conn, should_rename: bool) -> Result<()> {
    let mut tx = sqlx::Connection::begin(conn).await?;
    if should_rename {
        sql!("INSERT INTO earlier_logs (name, last_seq) SELECT name, last_seq FROM event_log")
            .execute(&mut *tx)
            .await?;
        let prune = "DELETE FROM earlier_logs WHERE name NOT IN
                     (SELECT name FROM earlier_logs ORDER BY last_seq DESC LIMIT 100)";
        sql!(prune).execute(&mut *tx).await?;
    }
    start_log(&mut tx, should_rename).await?;

    // A backup holds the points' numbers but not the log, and may come from a machine whose clock
    // was ahead.
    let catch_up = "UPDATE event_log SET last_seq = (SELECT MAX(arrival) FROM trail_points)
                    WHERE last_seq < (SELECT MAX(arrival) FROM trail_points)";
    sql!(catch_up).execute(&mut *tx).await?;
    tx.commit().await
}

/// Returns whether a client that has read up to `seq` of the log `name` can go on from there. `end`
/// is the end of the present log.
pub async fn can_resume(conn: &mut Conn, end: &Cursor, name: &str, seq: i64) -> Result<bool> {
    if name == end.log {
        return Ok(seq <= end.seq);
    }
    let earlier = sql!(
        "SELECT name FROM earlier_logs WHERE name = $1 AND last_seq >= $2",
        name,
        seq
    );
    Ok(earlier.fetch_optional(conn).await?.is_some())
}

/// A transaction's events. They are written together at its end.
#[derive(Clone)]
pub struct PendingEvents {
    /// Where the log will end once they are written.
    end: Cursor,
    /// The latest event for each audience and topic.
    by_topic: HashMap<(Audience, String), PendingEvent>,
}

/// An event that has its number, and is not written yet.
#[derive(Clone)]
struct PendingEvent {
    seq: i64,
    json: String,
}

/// Reads the log's end from its row in `event_log`.
fn cursor(row: &AnyRow) -> Result<Cursor> {
    Ok(Cursor {
        log: row.value("name")?,
        seq: row.value("last_seq")?,
    })
}

/// Locks the log for a write transaction, which then has no events yet.
///
/// The log's numbers keep up with the clock, so that a database which has gone back in time, as
/// after a failover, does not put new events behind its clients' cursors.
pub async fn lock_log(conn: &mut Conn) -> Result<PendingEvents> {
    let lock = "UPDATE event_log SET last_seq = CASE WHEN last_seq < $1 THEN $1 ELSE last_seq END
                RETURNING name, last_seq";
    let now_us = now().0.saturating_mul(1000);
    let rows = sql!(lock, now_us).fetch_all(conn).await?;
    let row = rows.first().ok_or(sqlx::Error::RowNotFound)?;
    Ok(PendingEvents {
        end: cursor(row)?,
        by_topic: HashMap::new(),
    })
}

/// Returns the cursor at the end of the log.
pub async fn end(conn: &mut Conn) -> Result<Cursor> {
    let row = sql!("SELECT name, last_seq FROM event_log")
        .fetch_one(conn)
        .await?;
    cursor(&row)
}

/// Returns where the log will end if `tx` commits now.
pub fn end_of(tx: &Tx) -> Cursor {
    tx.events.end.clone()
}

/// Takes the next number of the log. It counts as used only if an event follows in the same
/// transaction.
pub fn take_number(tx: &mut Tx) -> i64 {
    tx.events.end.seq += 1;
    tx.events.end.seq
}

/// Adds an event to the transaction, in place of any earlier one for the same audience and topic.
pub fn append(tx: &mut Tx, audience: Audience, topic: Topic, event: &Event) {
    let key = (audience, topic.to_string());
    let pending = PendingEvent {
        seq: take_number(tx),
        json: event.store(),
    };
    tx.events.by_topic.insert(key, pending);
}

/// Writes the transaction's events to the log, and returns whether there were any.
pub async fn flush(tx: &mut Tx) -> Result<bool> {
    let mut events: Vec<_> = tx.events.by_topic.drain().collect();
    if events.is_empty() {
        return Ok(false);
    }
    events.sort_unstable_by_key(|(_, event)| event.seq);

    let upsert = "INSERT INTO events (seq, audience, topic, body) {}
                  ON CONFLICT (audience, topic)
                  DO UPDATE SET seq = excluded.seq, body = excluded.body";
    for_all!(*tx, upsert, events, |((audience, topic), event)| [
        event.seq, audience, topic, event.json
    ]);
    sql!("UPDATE event_log SET last_seq = $1", tx.events.end.seq)
        .execute(&mut **tx)
        .await?;
    Ok(true)
}

/// Reads an entry from its row in `events`.
fn entry(row: &AnyRow) -> Result<Entry> {
    Ok(Entry::new(
        row.value("seq")?,
        row.value("audience")?,
        row.value("topic")?,
        row.value("body")?,
    ))
}

/// Returns all audiences' events after `seq`: whole commits, in their order.
pub async fn after(conn: &mut Conn, seq: i64) -> Result<Vec<Entry>> {
    sql!("SELECT * FROM events WHERE seq > $1 ORDER BY seq", seq)
        .fetch_all(conn)
        .await?
        .iter()
        .map(entry)
        .collect()
}

/// Returns one audience's events after `after` and up to `end`, in no particular order.
pub async fn between(
    conn: &mut Conn,
    audience: Audience,
    after: i64,
    end: i64,
) -> Result<Vec<Entry>> {
    let query = sql!(
        "SELECT * FROM events WHERE audience = $1 AND seq > $2 AND seq <= $3",
        audience,
        after,
        end
    );
    query.fetch_all(conn).await?.iter().map(entry).collect()
}

/// Drops an audience's event on a topic, from the log and from the transaction's pending events.
pub async fn forget(tx: &mut Tx, audience: Audience, topic: Topic) -> Result<()> {
    let topic = topic.to_string();
    sql!(
        "DELETE FROM events WHERE audience = $1 AND topic = $2",
        audience,
        topic
    )
    .execute(&mut **tx)
    .await?;
    tx.events.by_topic.remove(&(audience, topic));
    Ok(())
}

/// Returns the numbers of the events that mention a search, but for the news of its erasure. It
/// reads the whole log.
pub async fn about_search(conn: &mut Conn, id: SearchId) -> Result<Vec<i64>> {
    let select =
        "SELECT seq FROM events WHERE body LIKE '%' || $1 || '%' AND topic NOT LIKE 'erased:%'";
    sql!(select, id)
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("seq"))
        .collect()
}

/// Deletes the events that have these numbers.
pub async fn delete(conn: &mut Conn, numbers: &[i64]) -> Result<()> {
    let delete = "DELETE FROM events WHERE seq IN ({})";
    for_all!(conn, delete, numbers, |seq| [seq]);
    Ok(())
}
