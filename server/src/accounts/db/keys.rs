//! The table `api_keys`.

use stopa_domain::{KeyId, KeyScope};
use stopa_protocol::Key;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Returns all keys without their secrets, the oldest first.
pub async fn all(conn: &mut Conn) -> Result<Vec<Key>> {
    let rows = sql!("SELECT * FROM api_keys ORDER BY made_at")
        .fetch_all(conn)
        .await?;
    rows.iter()
        .map(|row| {
            Ok(Key {
                id: row.value("id")?,
                name: row.value("name")?,
                scope: row.value("scope")?,
                made_at: row.value("made_at")?,
                secret: None,
            })
        })
        .collect()
}

/// Adds a key. Of its secret only the hash is stored.
pub async fn insert(conn: &mut Conn, key: &Key, secret_hash: &str) -> Result<()> {
    sql!(
        "INSERT INTO api_keys (id, name, secret_hash, made_at, scope) VALUES ($1, $2, $3, $4, $5)",
        key.id,
        key.name,
        secret_hash,
        key.made_at,
        key.scope
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Deletes the key, if there is one with this id.
pub async fn delete(conn: &mut Conn, id: KeyId) -> Result<()> {
    sql!("DELETE FROM api_keys WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns the name of the key with this hash, or `None` unless there is one for `scope`.
pub async fn find_name(
    conn: &mut Conn,
    secret_hash: &str,
    scope: KeyScope,
) -> Result<Option<String>> {
    let query = sql!(
        "SELECT name FROM api_keys WHERE secret_hash = $1 AND scope = $2",
        secret_hash,
        scope
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("name"))
        .transpose()
}
