use stopa_domain::KeyId;
use stopa_protocol::Key;

use super::values::{Columns, sql};
use super::{Conn, Result};

pub async fn all(conn: &mut Conn) -> Result<Vec<Key>> {
    let rows = sql!("SELECT * FROM api_keys ORDER BY made_at").fetch_all(conn).await?;
    rows.iter()
        .map(|row| {
            Ok(Key { id: row.value("id")?, name: row.value("name")?, made_at: row.value("made_at")?, secret: None })
        })
        .collect()
}

pub async fn insert(conn: &mut Conn, key: &Key, secret_hash: &str) -> Result<()> {
    sql!("INSERT INTO api_keys VALUES ($1, $2, $3, $4)", key.id, key.name, secret_hash, key.made_at)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn delete(conn: &mut Conn, id: KeyId) -> Result<()> {
    sql!("DELETE FROM api_keys WHERE id = $1", id).execute(conn).await.map(drop)
}

pub async fn exists(conn: &mut Conn, secret_hash: &str) -> Result<bool> {
    Ok(sql!("SELECT id FROM api_keys WHERE secret_hash = $1", secret_hash).fetch_optional(conn).await?.is_some())
}
