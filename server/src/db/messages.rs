use sqlx::Row;
use stopa_domain::{MessageId, SearchId, Timestamp, UserId};
use stopa_protocol::{Message, Thread};

use super::values::{Columns, sql};
use super::{Conn, Result};

pub async fn save(conn: &mut Conn, message: &Message, now: Timestamp) -> Result<()> {
    let (search, person) = match message.to {
        Thread::Search(search) => (Some(search), None),
        Thread::Person(person) => (None, Some(person)),
        Thread::Unit => (None, None),
    };
    let insert =
        "INSERT INTO messages VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (id) DO UPDATE SET body = excluded.body";
    sql!(insert, message.id, search, message.from.id, person, now, message).execute(conn).await.map(drop)
}

pub async fn get(conn: &mut Conn, id: MessageId) -> Result<Option<Message>> {
    sql!("SELECT body FROM messages WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("body"))
        .transpose()
}

pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Message>> {
    let query = sql!("SELECT body FROM messages WHERE search_id = $1 ORDER BY received_at", search);
    query.fetch_all(conn).await?.iter().map(|row| row.value("body")).collect()
}

pub async fn of_author(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Vec<Message>> {
    let query =
        sql!("SELECT body FROM messages WHERE search_id = $1 AND from_id = $2 ORDER BY received_at", search, user);
    query.fetch_all(conn).await?.iter().map(|row| row.value("body")).collect()
}

/// The user's direct messages, and the notices to the unit.
pub async fn of_member(conn: &mut Conn, user: UserId, since: Timestamp) -> Result<Vec<Message>> {
    let select = "SELECT body FROM messages WHERE search_id IS NULL AND received_at > $2 AND (to_id IS NULL OR to_id = $1 OR from_id = $1)
                  ORDER BY received_at";
    sql!(select, user, since).fetch_all(conn).await?.iter().map(|row| row.value("body")).collect()
}

pub async fn add_piece(conn: &mut Conn, message: MessageId, index: usize, data: &str) -> Result<()> {
    sql!("INSERT INTO photo_pieces VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", message, index, data)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn pieces(conn: &mut Conn, message: MessageId) -> Result<Vec<String>> {
    let query = sql!("SELECT data FROM photo_pieces WHERE message_id = $1 ORDER BY ordinal", message);
    query.fetch_all(conn).await?.iter().map(|row| row.value("data")).collect()
}

/// Takes the place of its pieces.
pub async fn set_photo(conn: &mut Conn, message: MessageId, jpeg: Vec<u8>) -> Result<()> {
    sql!("DELETE FROM photo_pieces WHERE message_id = $1", message).execute(&mut *conn).await?;
    sql!("INSERT INTO message_photos VALUES ($1, $2)", message).bind(jpeg).execute(conn).await.map(drop)
}

pub async fn photo(conn: &mut Conn, message: MessageId) -> Result<Option<Vec<u8>>> {
    let row = sql!("SELECT content FROM message_photos WHERE message_id = $1", message).fetch_optional(conn).await?;
    row.map(|row| row.try_get("content")).transpose()
}
