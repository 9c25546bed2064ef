use axum::Json;
use axum::body::Bytes;
use axum::extract::State;
use axum::response::NoContent;
use stopa_domain::Tables;
use stopa_protocol::CaseImport;

use crate::accounts::access::{Administrator, Commander};
use crate::base::error::Result;
use crate::planning::{PlanningState, cases, tables};

/// The distances, frictions, speeds and coverage that new searches are planned with. For commanders.
#[utoipa::path(get, path = "/tables", operation_id = "get_tables", responses((status = OK, body = Tables)))]
pub async fn get(_: Commander, State(state): State<PlanningState>) -> Result<Json<Tables>> {
    tables::get(&state).await.map(Json)
}

/// Replace the tables. Open searches keep theirs. For administrators.
#[utoipa::path(put, path = "/tables", operation_id = "set_tables", responses((status = OK, body = Tables)))]
pub async fn set(
    _: Administrator,
    State(state): State<PlanningState>,
    Json(new): Json<Tables>,
) -> Result<Json<Tables>> {
    tables::set(&state, Some(new)).await.map(Json)
}

/// Go back to the method's tables. For administrators.
#[utoipa::path(delete, path = "/tables", operation_id = "reset_tables", responses((status = OK, body = Tables)))]
pub async fn reset(_: Administrator, State(state): State<PlanningState>) -> Result<Json<Tables>> {
    tables::set(&state, None).await.map(Json)
}

/// Take past cases from CSV, in place of those imported before. For administrators.
#[utoipa::path(put, path = "/cases", request_body(content = Vec<u8>, content_type = "application/octet-stream"), responses((status = OK, body = CaseImport)))]
pub async fn import_cases(
    _: Administrator,
    State(state): State<PlanningState>,
    file: Bytes,
) -> Result<Json<CaseImport>> {
    cases::import(&state, file.into()).await.map(Json)
}

/// Forget the imported cases. Those of the unit's own searches stay. For administrators.
#[utoipa::path(delete, path = "/cases", responses((status = NO_CONTENT)))]
pub async fn forget_cases(
    _: Administrator,
    State(state): State<PlanningState>,
) -> Result<NoContent> {
    cases::forget_imported(&state).await.map(|()| NoContent)
}
