//! The routes of readiness tables and runs.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path, Query, State};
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

/// The region that a request is for.
#[derive(serde::Deserialize, utoipa::IntoParams)]
pub struct RegionQuery {
    /// The region's name. By default a run is for the region with the most of today's units, and a
    /// sample for the one with the most inhabitants.
    region: Option<String>,
}

/// Returns the routes that have the tag `readiness`.
pub fn all(state: &ReadinessState) -> OpenApiRouter {
    Routes::tagged(
        "readiness",
        "Who can be where in time: tables, placement and simulation.",
    )
    .with(routes!(held))
    .with(routes!(generate))
    .with(routes!(start))
    .with(routes!(run, cancel))
    .with_limit(bodies::MAX_UPLOAD_BYTES, routes!(import, remove))
    .finish(state)
}

/// List the readiness tables. Their rows cannot be read back. For commanders.
#[utoipa::path(
    get,
    path = "/readiness/tables",
    operation_id = "list_readiness_tables",
    responses((status = OK, body = Vec<HeldData>)),
)]
pub async fn held(
    _: Commander,
    State(state): State<ReadinessState>,
) -> Result<Json<Vec<HeldData>>> {
    data::held(&state).await.map(Json)
}

/// Replace a readiness table from a CSV file. For commanders.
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

/// Erase a readiness table. For commanders.
#[utoipa::path(
    delete,
    path = "/readiness/tables/{set}",
    operation_id = "remove_readiness_table",
    params(("set" = DataSet, Path)),
    responses((status = NO_CONTENT)),
)]
pub async fn remove(
    _: Commander,
    State(state): State<ReadinessState>,
    Path(set): Path<DataSet>,
) -> Result<NoContent> {
    data::remove(&state, set).await.map(|()| NoContent)
}

/// Fill the readiness tables with a generated sample, unless any is imported. For commanders.
#[utoipa::path(
    put,
    path = "/readiness/samples/{kind}",
    operation_id = "generate_sample",
    params(("kind" = SampleKind, Path), RegionQuery),
    responses((status = NO_CONTENT)),
)]
pub async fn generate(
    _: Commander,
    State(state): State<ReadinessState>,
    Path(kind): Path<SampleKind>,
    Query(RegionQuery { region }): Query<RegionQuery>,
) -> Result<NoContent> {
    data::generate_in(&state, kind, region)
        .await
        .map(|()| NoContent)
}

/// Start a run that answers a question on the readiness of one region. For commanders.
///
/// It replaces the caller's last run.
#[utoipa::path(
    post,
    path = "/readiness/runs",
    operation_id = "start_run",
    params(RegionQuery),
    responses((status = OK, body = Run)),
)]
pub async fn start(
    Commander(caller): Commander,
    State(state): State<ReadinessState>,
    Query(RegionQuery { region }): Query<RegionQuery>,
    Json(query): Json<ReadinessQuery>,
) -> Result<Json<Run>> {
    runs::start(&state, caller.account.id, region, query)
        .await
        .map(Json)
}

/// Get a run's progress, and at last its answer. For the commander who started it.
#[utoipa::path(
    get,
    path = "/readiness/runs/{run}",
    operation_id = "get_run",
    responses((status = OK, body = Run)),
)]
pub async fn run(
    Commander(caller): Commander,
    State(state): State<ReadinessState>,
    Path(id): Path<RunId>,
) -> Result<Json<Run>> {
    runs::get(&state, caller.account.id, id).await.map(Json)
}

/// Cancel a run. For the commander who started it.
#[utoipa::path(
    delete,
    path = "/readiness/runs/{run}",
    operation_id = "cancel_run",
    responses((status = NO_CONTENT)),
)]
pub async fn cancel(
    Commander(caller): Commander,
    State(state): State<ReadinessState>,
    Path(id): Path<RunId>,
) -> Result<NoContent> {
    runs::cancel(&state, caller.account.id, id)
        .await
        .map(|()| NoContent)
}
