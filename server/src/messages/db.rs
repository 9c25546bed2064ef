//! The tables of messages, of their photos, and of the pieces of photos that are still coming.

use sqlx::Row;
use sqlx::any::AnyRow;
use stopa_domain::{MessageId, SearchId, Timestamp, UserId};
use stopa_protocol::{Message, Thread};

use crate::base::db::deletion::Rows;
use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};
use crate::messages::placing;

stored_as_json!(Message);

/// The tables that hold a search's rows, in an order that the foreign keys allow.
pub const SEARCH_ROWS: &[Rows] = &[
    PHOTO_PIECES_OF_SEARCH,
    PHOTOS_OF_SEARCH,
    Rows::of_search("messages", 200),
];

/// Reads the message in each row's `body`.
fn bodies(rows: &[AnyRow]) -> Result<Vec<Message>> {
    rows.iter().map(|row| row.value("body")).collect()
}

/// Inserts a message. If it is there already, only its body is replaced, whether it is withheld,
/// and whether it awaits a position.
pub async fn save(
    conn: &mut Conn,
    message: &Message,
    is_withheld: bool,
    now: Timestamp,
) -> Result<()> {
    let (search, person) = match message.to {
        Thread::Search(search) => (Some(search), None),
        Thread::Person(person) => (None, Some(person)),
        Thread::Unit => (None, None),
    };
    let insert = "INSERT INTO messages
        (id, search_id, from_id, to_id, received_at, body, is_withheld, awaits_fix, mark_number)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
        ON CONFLICT (id) DO UPDATE SET body = excluded.body, awaits_fix = excluded.awaits_fix,
            is_withheld = excluded.is_withheld";
    let finding = message.finding.as_ref();
    let mark_number = finding.map(|finding| i64::from(finding.number));
    sql!(
        insert,
        message.id,
        search,
        message.from.id,
        person,
        now,
        message,
        is_withheld,
        placing::awaits_fix(message),
        mark_number
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns whether a stored message is kept from the teams.
pub async fn is_withheld(conn: &mut Conn, id: MessageId) -> Result<bool> {
    sql!("SELECT is_withheld FROM messages WHERE id = $1", id)
        .fetch_one(conn)
        .await?
        .value("is_withheld")
}

/// Returns the message with this id, if there is one.
pub async fn get(conn: &mut Conn, id: MessageId) -> Result<Option<Message>> {
    sql!("SELECT body FROM messages WHERE id = $1", id)
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("body"))
        .transpose()
}

/// Returns all of a search's messages, in the order of their arrival.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Message>> {
    let select = "SELECT body FROM messages WHERE search_id = $1 ORDER BY received_at";
    bodies(&sql!(select, search).fetch_all(conn).await?)
}

/// Returns the number that a search's next mark gets.
pub async fn next_mark_number(conn: &mut Conn, search: SearchId) -> Result<u32> {
    let select = "SELECT COALESCE(MAX(mark_number), 0) + 1 AS number FROM messages
        WHERE search_id = $1 AND mark_number IS NOT NULL";
    sql!(select, search).fetch_one(conn).await?.value("number")
}

/// Returns each SOS that arrived after `since` and has no good position.
pub async fn awaiting_fix(conn: &mut Conn, since: Timestamp) -> Result<Vec<Message>> {
    let select = "SELECT body FROM messages WHERE awaits_fix = 1 AND received_at > $1";
    bodies(&sql!(select, since).fetch_all(conn).await?)
}

// The patterns below cannot match what a user has typed, since JSON escapes the quotation marks in
// a text.

/// Returns what a team sees of a search: all marks, and the latest `max_plain` of the other
/// messages.
pub async fn for_team(
    conn: &mut Conn,
    search: SearchId,
    user: UserId,
    max_plain: usize,
) -> Result<Vec<Message>> {
    let marked = r#"SELECT body FROM messages WHERE search_id = $1
        AND (is_withheld = 0 OR from_id = $2) AND body NOT LIKE '%"mark":null%'"#;
    let plain = r#"SELECT body FROM messages WHERE search_id = $1 AND body LIKE '%"mark":null%'
        AND (from_id = $2 OR (is_withheld = 0 AND body LIKE '%"radio":null%'))
        ORDER BY received_at DESC LIMIT $3"#;
    let mut rows = sql!(marked, search, user).fetch_all(&mut *conn).await?;
    rows.extend(sql!(plain, search, user, max_plain).fetch_all(conn).await?);
    bodies(&rows)
}

/// Returns a search's messages that have a mark, in the order of their arrival.
pub async fn marks(conn: &mut Conn, search: SearchId) -> Result<Vec<Message>> {
    let select = r#"SELECT body FROM messages WHERE search_id = $1 AND body LIKE '%"mark":{%'
        ORDER BY received_at, mark_number"#;
    bodies(&sql!(select, search).fetch_all(conn).await?)
}

/// Returns the marks of a search that no commander has acknowledged.
pub async fn unacknowledged(conn: &mut Conn, search: SearchId) -> Result<Vec<Message>> {
    let select = r#"SELECT body FROM messages WHERE search_id = $1
        AND body LIKE '%"mark":{%"acknowledged":null%'"#;
    bodies(&sql!(select, search).fetch_all(conn).await?)
}

/// Returns up to `limit` of the direct messages and notices that arrived before `time`.
pub async fn outside_searches(
    conn: &mut Conn,
    time: Timestamp,
    limit: usize,
) -> Result<Vec<Message>> {
    let select = "SELECT body FROM messages WHERE search_id IS NULL AND received_at < $1 LIMIT $2";
    bodies(&sql!(select, time, limit).fetch_all(conn).await?)
}

/// Returns what one user has written in a search, in the order of arrival.
pub async fn of_author(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Vec<Message>> {
    let select =
        "SELECT body FROM messages WHERE search_id = $1 AND from_id = $2 ORDER BY received_at";
    bodies(&sql!(select, search, user).fetch_all(conn).await?)
}

/// Returns the user's direct messages and the notices to the unit that arrived after `since`.
pub async fn of_member(conn: &mut Conn, user: UserId, since: Timestamp) -> Result<Vec<Message>> {
    let select = "SELECT body FROM messages WHERE search_id IS NULL AND received_at > $2
        AND (to_id IS NULL OR to_id = $1 OR from_id = $1) ORDER BY received_at";
    bodies(&sql!(select, user, since).fetch_all(conn).await?)
}

/// Stores one piece of a photo, unless it is there already.
pub async fn add_piece(
    conn: &mut Conn,
    message: MessageId,
    index: usize,
    data: &str,
) -> Result<()> {
    sql!(
        "INSERT INTO photo_pieces (message_id, ordinal, data)
        VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
        message,
        index,
        data
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns how many pieces of the message's photo have come.
pub async fn count_pieces(conn: &mut Conn, message: MessageId) -> Result<usize> {
    let query = sql!(
        "SELECT COUNT(*) AS pieces FROM photo_pieces WHERE message_id = $1",
        message
    );
    query.fetch_one(conn).await?.value("pieces")
}

/// Deletes the pieces of the message's photo.
pub async fn delete_pieces(conn: &mut Conn, message: MessageId) -> Result<()> {
    sql!("DELETE FROM photo_pieces WHERE message_id = $1", message)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the pieces of the message's photo, in Base64 and in their order.
pub async fn pieces(conn: &mut Conn, message: MessageId) -> Result<Vec<String>> {
    let query = sql!(
        "SELECT data FROM photo_pieces WHERE message_id = $1 ORDER BY ordinal",
        message
    );
    query
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("data"))
        .collect()
}

/// Stores the message's finished photo.
pub async fn set_photo(conn: &mut Conn, message: MessageId, jpeg: Vec<u8>) -> Result<()> {
    sql!(
        "INSERT INTO message_photos (message_id, content)
        VALUES ($1, $2)",
        message
    )
    .bind(jpeg)
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the message's photo as a JPEG, if it has one.
pub async fn photo(conn: &mut Conn, message: MessageId) -> Result<Option<Vec<u8>>> {
    let row = sql!(
        "SELECT content FROM message_photos WHERE message_id = $1",
        message
    )
    .fetch_optional(conn)
    .await?;
    row.map(|row| row.try_get("content")).transpose()
}

/// Deletes a message, with its photo and any pieces of it.
pub async fn delete(conn: &mut Conn, id: MessageId) -> Result<()> {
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

/// The pieces of photos that a search's messages are still waiting for.
const PHOTO_PIECES_OF_SEARCH: Rows = Rows {
    table: "photo_pieces",
    condition: "message_id IN (SELECT id FROM messages WHERE search_id = $1)",
    batch_size: 50,
};

/// The photos of a search's messages.
const PHOTOS_OF_SEARCH: Rows = Rows {
    table: "message_photos",
    condition: "message_id IN (SELECT id FROM messages WHERE search_id = $1)",
    batch_size: 4,
};
