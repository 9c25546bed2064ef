//! The routes for the tables and the past cases that new searches are planned with.

use axum::Json;
use axum::body::Bytes;
use axum::extract::State;
use axum::response::NoContent;
use stopa_domain::Tables;
use stopa_protocol::{CaseImport, TablesEdit};

use crate::accounts::access::{Administrator, Commander};
use crate::base::error::Result;
use crate::planning::{PlanningState, cases, tables};

/// Get the tables that new searches are planned with.
///
/// They hold distances, frictions, speeds and coverage. For commanders.
#[utoipa::path(
    get,
    path = "/tables",
    operation_id = "get_tables",
    responses((status = OK, body = Tables)),
)]
pub async fn get(_: Commander, State(state): State<PlanningState>) -> Result<Json<Tables>> {
    tables::get(&state).await.map(Json)
}

/// Replace the planning tables. Open searches keep theirs. For administrators.
#[utoipa::path(
    put,
    path = "/tables",
    operation_id = "set_tables",
    responses((status = OK, body = Tables)),
)]
pub async fn set(
    _: Administrator,
    State(state): State<PlanningState>,
    Json(new): Json<Tables>,
) -> Result<Json<Tables>> {
    tables::set(&state, Some(new)).await.map(Json)
}

/// Change some rows and figures of the planning tables. For administrators.
///
/// It is refused with `conflict` if someone else has changed one of the same.
#[utoipa::path(
    patch,
    path = "/tables",
    operation_id = "edit_tables",
    responses((status = OK, body = Tables)),
)]
pub async fn edit(
    _: Administrator,
    State(state): State<PlanningState>,
    Json(edit): Json<TablesEdit>,
) -> Result<Json<Tables>> {
    tables::edit(&state, edit).await.map(Json)
}

/// Put the method's planning tables back in place of the unit's. For administrators.
#[utoipa::path(
    delete,
    path = "/tables",
    operation_id = "reset_tables",
    responses((status = OK, body = Tables)),
)]
pub async fn reset(_: Administrator, State(state): State<PlanningState>) -> Result<Json<Tables>> {
    tables::set(&state, None).await.map(Json)
}

/// Import past cases from CSV, in place of those imported before. For administrators.
#[utoipa::path(
    put,
    path = "/cases",
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = CaseImport)),
)]
pub async fn import_cases(
    _: Administrator,
    State(state): State<PlanningState>,
    file: Bytes,
) -> Result<Json<CaseImport>> {
    cases::import(&state, file.into()).await.map(Json)
}

/// Delete the imported past cases. Those of the unit's own searches stay. For administrators.
#[utoipa::path(delete, path = "/cases", responses((status = NO_CONTENT)))]
pub async fn forget_cases(
    _: Administrator,
    State(state): State<PlanningState>,
) -> Result<NoContent> {
    cases::forget_imported(&state).await.map(|()| NoContent)
}
