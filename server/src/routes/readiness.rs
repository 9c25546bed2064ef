//! All for commanders.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::RunId;
use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_protocol::{DataImport, HeldData, ReadinessQuery, Run};

use super::access::Commander;
use crate::app::App;
use crate::error::Result;
use crate::services::readiness::{data, runs};

/// Which tables there are. Their rows cannot be read back.
#[utoipa::path(get, path = "/readiness/tables", operation_id = "list_readiness_tables", responses((status = OK, body = Vec<HeldData>)))]
pub async fn held(_: Commander, State(app): State<App>) -> Result<Json<Vec<HeldData>>> {
    data::held(&app).await.map(Json)
}

/// Replace a table from CSV.
#[utoipa::path(
    put,
    path = "/readiness/tables/{set}",
    operation_id = "import_readiness_table",
    params(("set" = DataSet, Path)),
    request_body(content = Vec<u8>, content_type = "application/octet-stream"),
    responses((status = OK, body = DataImport)),
)]
pub async fn import(
    _: Commander,
    State(app): State<App>,
    Path(set): Path<DataSet>,
    file: Bytes,
) -> Result<Json<DataImport>> {
    data::import(&app, set, file.into()).await.map(Json)
}

/// Erase a table.
#[utoipa::path(delete, path = "/readiness/tables/{set}", operation_id = "remove_readiness_table", params(("set" = DataSet, Path)), responses((status = NO_CONTENT)))]
pub async fn remove(
    _: Commander,
    State(app): State<App>,
    Path(set): Path<DataSet>,
) -> Result<NoContent> {
    data::remove(&app, set).await.map(|()| NoContent)
}

/// Fill the tables with a generated sample, unless any has been imported.
#[utoipa::path(put, path = "/readiness/samples/{kind}", operation_id = "generate_sample", params(("kind" = SampleKind, Path)), responses((status = NO_CONTENT)))]
pub async fn generate(
    _: Commander,
    State(app): State<App>,
    Path(kind): Path<SampleKind>,
) -> Result<NoContent> {
    data::generate(&app, kind).await.map(|()| NoContent)
}

/// Begin to work out an answer, in place of the caller's last.
#[utoipa::path(post, path = "/readiness/runs", operation_id = "start_run", responses((status = OK, body = Run)))]
pub async fn start(
    Commander(caller): Commander,
    State(app): State<App>,
    Json(query): Json<ReadinessQuery>,
) -> Result<Json<Run>> {
    runs::start(&app, caller.account.id, query).await.map(Json)
}

/// Its progress, and at last its answer.
#[utoipa::path(get, path = "/readiness/runs/{run}", operation_id = "get_run", responses((status = OK, body = Run)))]
pub async fn run(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(id): Path<RunId>,
) -> Result<Json<Run>> {
    runs::get(&app, caller.account.id, id).await.map(Json)
}

/// Cancel it.
#[utoipa::path(delete, path = "/readiness/runs/{run}", operation_id = "cancel_run", responses((status = NO_CONTENT)))]
pub async fn cancel(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(id): Path<RunId>,
) -> Result<NoContent> {
    runs::cancel(&app, caller.account.id, id)
        .await
        .map(|()| NoContent)
}
