//! Keys with which other dispatch systems call the API.

use stopa_domain::{KeyId, KeyScope};
use stopa_protocol::{ErrorCode, Key, NewKey};

use crate::accounts::{AccountsState, db};
use crate::base::clock::now;
use crate::base::error::{Result, refused};
use crate::base::random::{digest, new_id, secret};
use crate::base::text::{MAX_LINE_CHARS, sanitize};

/// Returns all keys, without their secrets.
pub async fn list(state: &AccountsState) -> Result<Vec<Key>> {
    Ok(db::keys::all(&mut *state.base.db.read().await?).await?)
}

/// Makes a key. Only this result holds its secret, since the database gets the hash.
pub async fn create(state: &AccountsState, NewKey { mut name, scope }: NewKey) -> Result<Key> {
    sanitize(&mut name, "name", MAX_LINE_CHARS)?;
    if name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a key needs a name"));
    }

    let secret = secret()?;
    let mut tx = state.base.db.write().await?;
    let key = Key {
        id: new_id(),
        name,
        scope,
        made_at: now(),
        secret: Some(secret.clone()),
    };
    db::keys::insert(&mut tx, &key, &digest(&secret)).await?;
    tx.commit().await?;
    Ok(key)
}

/// Deletes a key, and returns its name. An unknown id is no error.
pub async fn revoke(state: &AccountsState, id: KeyId) -> Result<Option<String>> {
    let mut tx = state.base.db.write().await?;
    let keys = db::keys::all(&mut tx).await?;
    db::keys::delete(&mut tx, id).await?;
    tx.commit().await?;
    Ok(keys
        .into_iter()
        .find(|key| key.id == id)
        .map(|key| key.name))
}

/// Returns the name of the key with this secret, or `None` unless there is one for `scope`.
pub async fn find_name(
    state: &AccountsState,
    secret: &str,
    scope: KeyScope,
) -> Result<Option<String>> {
    let mut conn = state.base.db.read_urgent().await?;
    Ok(db::keys::find_name(&mut conn, &digest(secret), scope).await?)
}
