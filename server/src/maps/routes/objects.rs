//! All for commanders.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::{NoContent, Response};
use stopa_domain::ObjectId;
use stopa_protocol::{Object, ObjectImport};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::download;
use crate::maps::{MapsState, objects};

/// The unit's own places.
#[utoipa::path(get, path = "/objects", operation_id = "list_objects", responses((status = OK, body = Vec<Object>)))]
pub async fn list(_: Commander, State(state): State<MapsState>) -> Result<Json<Vec<Object>>> {
    objects::list(&state).await.map(Json)
}

/// Add an object, or change the one with this id.
#[utoipa::path(put, path = "/objects", operation_id = "save_object", responses((status = NO_CONTENT)))]
pub async fn save(
    _: Commander,
    State(state): State<MapsState>,
    Json(object): Json<Object>,
) -> Result<NoContent> {
    objects::save(&state, object).await.map(|()| NoContent)
}

/// Remove an object.
#[utoipa::path(delete, path = "/objects/{object}", operation_id = "remove_object", responses((status = NO_CONTENT)))]
pub async fn remove(
    _: Commander,
    State(state): State<MapsState>,
    Path(object): Path<ObjectId>,
) -> Result<NoContent> {
    objects::remove(&state, object).await.map(|()| NoContent)
}

/// The objects as CSV.
#[utoipa::path(get, path = "/objects.csv", operation_id = "export_objects", responses((status = OK, content(("application/octet-stream")))))]
pub async fn export(_: Commander, State(state): State<MapsState>) -> Result<Response> {
    Ok(download(
        "objects.csv",
        stopa_geodata::places::objects::write(&objects::list(&state).await?)?,
    ))
}

/// Add objects from CSV. A file with any bad row adds none.
#[utoipa::path(
    post,
    path = "/objects.csv",
    operation_id = "import_objects",
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = ObjectImport)),
)]
pub async fn import(
    _: Commander,
    State(state): State<MapsState>,
    file: Bytes,
) -> Result<Json<ObjectImport>> {
    objects::import(&state, file.into()).await.map(Json)
}
