//! The table `settings`: named texts, such as secrets, that the server makes for itself.

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Returns the text that is stored under `name`, after storing `candidate` if there was none.
pub async fn get_or_insert(conn: &mut Conn, name: &str, candidate: &str) -> Result<String> {
    sql!(
        "INSERT INTO settings (name, body) VALUES ($1, $2) ON CONFLICT DO NOTHING",
        name,
        candidate
    )
    .execute(&mut *conn)
    .await?;
    sql!("SELECT body FROM settings WHERE name = $1", name)
        .fetch_one(conn)
        .await?
        .value("body")
}

/// Returns the text that is stored under `name`, if any.
pub async fn get(conn: &mut Conn, name: &str) -> Result<Option<String>> {
    sql!("SELECT body FROM settings WHERE name = $1", name)
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("body"))
        .transpose()
}

/// Deletes the text that is stored under `name`, if any.
pub async fn delete(conn: &mut Conn, name: &str) -> Result<()> {
    sql!("DELETE FROM settings WHERE name = $1", name)
        .execute(conn)
        .await
        .map(drop)
}
