//! Keys with which other dispatch systems call the API.

use stopa_domain::{KeyId, KeyScope};
use stopa_protocol::{ErrorCode, Key, NewKey};

use super::accounts::digest;
use super::{LONGEST_LINE, tidy};
use crate::app::{App, new_id, now, secret};
use crate::db::keys;
use crate::error::{Result, refused};

pub async fn list(app: &App) -> Result<Vec<Key>> {
    Ok(keys::all(&mut *app.db.read().await?).await?)
}

pub async fn make(app: &App, NewKey { mut name, scope }: NewKey) -> Result<Key> {
    tidy(&mut name, "name", LONGEST_LINE)?;
    if name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a key needs a name"));
    }
    let secret = secret()?;
    let mut tx = app.db.write().await?;
    let key = Key {
        id: new_id(),
        name,
        scope,
        made_at: now(),
        secret: Some(secret.clone()),
    };
    keys::insert(&mut tx, &key, &digest(&secret)).await?;
    tx.commit().await?;
    Ok(key)
}

pub async fn revoke(app: &App, id: KeyId) -> Result<()> {
    let mut tx = app.db.write().await?;
    keys::delete(&mut tx, id).await?;
    Ok(tx.commit().await?)
}

/// None unless there is such a key for `scope`.
pub async fn name(app: &App, secret: &str, scope: KeyScope) -> Result<Option<String>> {
    Ok(keys::name(&mut *app.db.read_urgent().await?, &digest(secret), scope).await?)
}
