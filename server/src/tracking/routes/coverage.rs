//! The routes of coverage, of the chance of success, of advice, and of the teams' efforts.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::HeaderMap;
use axum::response::Response;
use stopa_domain::{SearchId, Timestamp};
use stopa_protocol::{Coverage, SuccessAt, TeamAdvice, TeamEffort};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::conditional::{large_json, with_etag};
use crate::tracking::{TrackingState, coverage, efforts, surveys};

/// The moment for which the coverage is wanted.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct CoverageQuery {
    /// A time in milliseconds since 1970. Only what was walked by then counts.
    until: Option<i64>,
}

/// Get each sector's missed ground, POD and probability. For commanders.
///
/// It honours `If-None-Match`.
#[utoipa::path(
    get,
    path = "/searches/{search}/coverage",
    params(("search" = SearchId, Path), CoverageQuery),
    responses((status = OK, body = Coverage)),
)]
pub async fn coverage(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
    Query(query): Query<CoverageQuery>,
    headers: HeaderMap,
) -> Result<Response> {
    let answer = async {
        let (_, current) = surveys::coverage(&state, search, query.until.map(Timestamp)).await?;
        large_json(Coverage::clone(&current)).await
    };
    let stamp = coverage::stamp(&state, search).await?;
    with_etag(&headers, &stamp, answer).await
}

/// Get the chance, over time, that the search would have found the person. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/success",
    responses((status = OK, body = Vec<SuccessAt>)),
)]
pub async fn success(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<SuccessAt>>> {
    surveys::curve(&state, search).await.map(Json)
}

/// Get each team's work and rest, and the best next sectors for free teams. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/advice",
    responses((status = OK, body = Vec<TeamAdvice>)),
)]
pub async fn advice(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<TeamAdvice>>> {
    coverage::advice(&state, search).await.map(Json)
}

/// Get each team's sectors, and the distance that it has searched. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/efforts",
    responses((status = OK, body = Vec<TeamEffort>)),
)]
pub async fn team_efforts(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<TeamEffort>>> {
    efforts::of_search(&state, search).await.map(Json)
}
