//! All for administrators.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::KeyId;
use stopa_protocol::{Key, NewKey};

use super::access::Administrator;
use crate::app::App;
use crate::error::Result;
use crate::services::keys;

/// Other systems' keys, without their secrets.
#[utoipa::path(get, path = "/keys", operation_id = "list_keys", responses((status = OK, body = Vec<Key>)))]
pub async fn list(_: Administrator, State(app): State<App>) -> Result<Json<Vec<Key>>> {
    keys::list(&app).await.map(Json)
}

/// Make a key.
#[utoipa::path(post, path = "/keys", operation_id = "make_key", responses((status = OK, body = Key)))]
pub async fn make(
    _: Administrator,
    State(app): State<App>,
    Json(new): Json<NewKey>,
) -> Result<Json<Key>> {
    keys::make(&app, new).await.map(Json)
}

/// End a key.
#[utoipa::path(delete, path = "/keys/{key}", operation_id = "revoke_key", responses((status = NO_CONTENT)))]
pub async fn revoke(
    _: Administrator,
    State(app): State<App>,
    Path(key): Path<KeyId>,
) -> Result<NoContent> {
    keys::revoke(&app, key).await.map(|()| NoContent)
}
