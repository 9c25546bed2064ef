use axum::Json;
use axum::body::Bytes;
use axum::extract::State;
use axum::response::NoContent;
use stopa_domain::Tables;
use stopa_protocol::CaseImport;

use super::access::{Administrator, Commander};
use crate::app::App;
use crate::error::Result;
use crate::services::{cases, tables};

/// The distances, frictions, speeds and coverage that new searches are planned with. For commanders.
#[utoipa::path(get, path = "/tables", operation_id = "get_tables", responses((status = OK, body = Tables)))]
pub async fn get(_: Commander, State(app): State<App>) -> Result<Json<Tables>> {
    tables::get(&app).await.map(Json)
}

/// Replace the tables. Open searches keep theirs. For administrators.
#[utoipa::path(put, path = "/tables", operation_id = "set_tables", responses((status = OK, body = Tables)))]
pub async fn set(
    _: Administrator,
    State(app): State<App>,
    Json(new): Json<Tables>,
) -> Result<Json<Tables>> {
    tables::set(&app, Some(new)).await.map(Json)
}

/// Go back to the method's tables. For administrators.
#[utoipa::path(delete, path = "/tables", operation_id = "reset_tables", responses((status = OK, body = Tables)))]
pub async fn reset(_: Administrator, State(app): State<App>) -> Result<Json<Tables>> {
    tables::set(&app, None).await.map(Json)
}

/// Take past cases from CSV, in place of those imported before. For administrators.
#[utoipa::path(put, path = "/cases", request_body(content = Vec<u8>, content_type = "application/octet-stream"), responses((status = OK, body = CaseImport)))]
pub async fn import_cases(
    _: Administrator,
    State(app): State<App>,
    file: Bytes,
) -> Result<Json<CaseImport>> {
    cases::import(&app, file.into()).await.map(Json)
}

/// Forget the imported cases. Those of the unit's own searches stay. For administrators.
#[utoipa::path(delete, path = "/cases", responses((status = NO_CONTENT)))]
pub async fn forget_cases(_: Administrator, State(app): State<App>) -> Result<NoContent> {
    cases::forget_imported(&app).await.map(|()| NoContent)
}
