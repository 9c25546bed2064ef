//! The table `log`, which holds what has happened in each search.

use stopa_domain::{MessageId, SearchId, Timestamp, UserId};
use stopa_protocol::Happening;

use crate::accounts::db::presence;
use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(Happening);

/// Adds an entry at the end of the search's log. The author's name is copied, so that renaming
/// someone does not change the log.
pub async fn append(
    conn: &mut Conn,
    search: SearchId,
    at: Timestamp,
    by: Option<UserId>,
    what: &Happening,
) -> Result<()> {
    let insert = "INSERT INTO log (search_id, ordinal, made_at, author, body)
        VALUES ($1, (SELECT COALESCE(MAX(ordinal), 0) + 1 FROM log WHERE search_id = $1),
            $2, $3, $4)";
    let author = match by {
        Some(user) => presence::of(conn, user).await?.label(),
        None => String::new(),
    };
    sql!(insert, search, at, author, what)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the entries that may name this sector in their field `sector`, the oldest first.
pub async fn of_sector(conn: &mut Conn, search: SearchId, sector: &str) -> Result<Vec<Happening>> {
    // Wildcards in a name only let more through, and the caller compares the names.
    let select =
        "SELECT body FROM log WHERE search_id = $1 AND body LIKE $2 ESCAPE '!' ORDER BY ordinal";
    let pattern = format!(r#"%"sector":{}%"#, serde_json::Value::from(sector)).replace('!', "!!");
    sql!(select, search, pattern)
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("body"))
        .collect()
}

/// Returns the entries that hold this message's id, the oldest first.
pub async fn of_message(
    conn: &mut Conn,
    search: SearchId,
    id: MessageId,
) -> Result<Vec<Happening>> {
    let select = "SELECT body FROM log WHERE search_id = $1 AND body LIKE $2 ORDER BY ordinal";
    let pattern = format!("%{id}%");
    sql!(select, search, pattern)
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("body"))
        .collect()
}
