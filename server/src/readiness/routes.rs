//! All for commanders.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::RunId;
use stopa_domain::readiness::{DataSet, SampleKind};
use stopa_protocol::{DataImport, HeldData, ReadinessQuery, Run};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::readiness::{ReadinessState, data, runs};

/// All routes of this feature.
pub fn all(state: &ReadinessState) -> OpenApiRouter {
    Routes::tagged(
        "readiness",
        "Who can be where in time: tables, placement and simulation.",
    )
    .with(routes!(held))
    .with(routes!(generate))
    .with(routes!(start))
    .with(routes!(run, cancel))
    .with_limit(bodies::UPLOAD, routes!(import, remove))
    .finish(state)
}

/// Which tables there are. Their rows cannot be read back.
#[utoipa::path(get, path = "/readiness/tables", operation_id = "list_readiness_tables", responses((status = OK, body = Vec<HeldData>)))]
pub async fn held(
    _: Commander,
    State(state): State<ReadinessState>,
) -> Result<Json<Vec<HeldData>>> {
    data::held(&state).await.map(Json)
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
    State(state): State<ReadinessState>,
    Path(set): Path<DataSet>,
    file: Bytes,
) -> Result<Json<DataImport>> {
    data::import(&state, set, file.into()).await.map(Json)
}

/// Erase a table.
#[utoipa::path(delete, path = "/readiness/tables/{set}", operation_id = "remove_readiness_table", params(("set" = DataSet, Path)), responses((status = NO_CONTENT)))]
pub async fn remove(
    _: Commander,
    State(state): State<ReadinessState>,
    Path(set): Path<DataSet>,
) -> Result<NoContent> {
    data::remove(&state, set).await.map(|()| NoContent)
}

/// Fill the tables with a generated sample, unless any has been imported.
#[utoipa::path(put, path = "/readiness/samples/{kind}", operation_id = "generate_sample", params(("kind" = SampleKind, Path)), responses((status = NO_CONTENT)))]
pub async fn generate(
    _: Commander,
    State(state): State<ReadinessState>,
    Path(kind): Path<SampleKind>,
) -> Result<NoContent> {
    data::generate(&state, kind).await.map(|()| NoContent)
}

/// Begin to work out an answer, in place of the caller's last.
#[utoipa::path(post, path = "/readiness/runs", operation_id = "start_run", responses((status = OK, body = Run)))]
pub async fn start(
    Commander(caller): Commander,
    State(state): State<ReadinessState>,
    Json(query): Json<ReadinessQuery>,
) -> Result<Json<Run>> {
    runs::start(&state, caller.account.id, query)
        .await
        .map(Json)
}

/// Its progress, and at last its answer.
#[utoipa::path(get, path = "/readiness/runs/{run}", operation_id = "get_run", responses((status = OK, body = Run)))]
pub async fn run(
    Commander(caller): Commander,
    State(state): State<ReadinessState>,
    Path(id): Path<RunId>,
) -> Result<Json<Run>> {
    runs::get(&state, caller.account.id, id).await.map(Json)
}

/// Cancel it.
#[utoipa::path(delete, path = "/readiness/runs/{run}", operation_id = "cancel_run", responses((status = NO_CONTENT)))]
pub async fn cancel(
    Commander(caller): Commander,
    State(state): State<ReadinessState>,
    Path(id): Path<RunId>,
) -> Result<NoContent> {
    runs::cancel(&state, caller.account.id, id)
        .await
        .map(|()| NoContent)
}
