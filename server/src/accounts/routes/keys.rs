//! The routes by which administrators manage other systems' keys.

use axum::extract::{Path, State};
use axum::response::NoContent;
use axum::{Extension, Json};
use stopa_domain::KeyId;
use stopa_protocol::{AuditAct, Key, NewKey};

use crate::accounts::access::Administrator;
use crate::accounts::audit::Audited;
use crate::accounts::{AccountsState, keys};
use crate::base::error::Result;

/// List other systems' keys, without their secrets. For administrators.
#[utoipa::path(
    get,
    path = "/keys",
    operation_id = "list_keys",
    responses((status = OK, body = Vec<Key>)),
)]
pub async fn list(_: Administrator, State(state): State<AccountsState>) -> Result<Json<Vec<Key>>> {
    keys::list(&state).await.map(Json)
}

/// Make a key for another system. Only this answer shows its secret. For administrators.
#[utoipa::path(
    post,
    path = "/keys",
    operation_id = "make_key",
    responses((status = OK, body = Key)),
)]
pub async fn create(
    _: Administrator,
    State(state): State<AccountsState>,
    Json(new): Json<NewKey>,
) -> Result<(Extension<Audited>, Json<Key>)> {
    let key = keys::create(&state, new).await?;
    let audited = Audited::new(AuditAct::MadeKey, [key.name.clone()]);
    Ok((Extension(audited), Json(key)))
}

/// Revoke another system's key. For administrators.
#[utoipa::path(
    delete,
    path = "/keys/{key}",
    operation_id = "revoke_key",
    responses((status = NO_CONTENT)),
)]
pub async fn revoke(
    _: Administrator,
    State(state): State<AccountsState>,
    Path(key): Path<KeyId>,
) -> Result<(Extension<Audited>, NoContent)> {
    let name = keys::revoke(&state, key).await?;
    let audited = Audited::new(AuditAct::RevokedKey, name);
    Ok((Extension(audited), NoContent))
}
