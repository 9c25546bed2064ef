//! The routes by which commanders manage the unit's own places.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::{NoContent, Response};
use stopa_domain::ObjectId;
use stopa_protocol::{Object, ObjectChange, ObjectImport};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::download;
use crate::maps::{MapsState, objects};

/// List the unit's objects: its own places, which the locator finds too. For commanders.
#[utoipa::path(
    get,
    path = "/objects",
    operation_id = "list_objects",
    responses((status = OK, body = Vec<Object>)),
)]
pub async fn list(_: Commander, State(state): State<MapsState>) -> Result<Json<Vec<Object>>> {
    objects::list(&state).await.map(Json)
}

/// Add one of the unit's own places, or change the one with this id. For commanders.
#[utoipa::path(
    put,
    path = "/objects",
    operation_id = "save_object",
    responses((status = NO_CONTENT)),
)]
pub async fn save(
    _: Commander,
    State(state): State<MapsState>,
    Json(object): Json<Object>,
) -> Result<NoContent> {
    objects::save(&state, object).await.map(|()| NoContent)
}

/// Rename or move one of the unit's own places. For commanders.
#[utoipa::path(
    patch,
    path = "/objects/{object}",
    operation_id = "change_object",
    responses((status = NO_CONTENT)),
)]
pub async fn change(
    _: Commander,
    State(state): State<MapsState>,
    Path(object): Path<ObjectId>,
    Json(change): Json<ObjectChange>,
) -> Result<NoContent> {
    objects::change(&state, object, change).await?;
    Ok(NoContent)
}

/// Remove one of the unit's own places. For commanders.
#[utoipa::path(
    delete,
    path = "/objects/{object}",
    operation_id = "remove_object",
    responses((status = NO_CONTENT)),
)]
pub async fn remove(
    _: Commander,
    State(state): State<MapsState>,
    Path(object): Path<ObjectId>,
) -> Result<NoContent> {
    objects::remove(&state, object).await.map(|()| NoContent)
}

/// Download the unit's own places as CSV. For commanders.
#[utoipa::path(
    get,
    path = "/objects.csv",
    operation_id = "export_objects",
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn export(_: Commander, State(state): State<MapsState>) -> Result<Response> {
    let objects = objects::list(&state).await?;
    let csv = stopa_geodata::places::objects::write(&objects)?;
    Ok(download("objects.csv", csv))
}

/// Add the unit's own places from CSV. A file with any bad row adds none. For commanders.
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
