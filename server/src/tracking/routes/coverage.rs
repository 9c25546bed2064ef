//! All for commanders.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::HeaderMap;
use axum::response::Response;
use stopa_domain::{SearchId, Timestamp};
use stopa_protocol::{Coverage, SuccessAt, TeamAdvice};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::conditional::{large_json, unless_known};
use crate::tracking::{TrackingState, coverage, surveys};

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Moment {
    /// Only what was walked by this time counts.
    until: Option<i64>,
}

/// The missed ground, the POD and the probability of each sector. It honours `If-None-Match`.
#[utoipa::path(get, path = "/searches/{search}/coverage", params(("search" = SearchId, Path), Moment), responses((status = OK, body = Coverage)))]
pub async fn coverage(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
    Query(moment): Query<Moment>,
    headers: HeaderMap,
) -> Result<Response> {
    let answer = async {
        let (_, found) = surveys::coverage(&state, search, moment.until.map(Timestamp)).await?;
        large_json(Coverage::clone(&found)).await
    };
    unless_known(&headers, &coverage::stamp(&state, search).await?, answer).await
}

/// The chance that the search would have found the person, over time.
#[utoipa::path(get, path = "/searches/{search}/success", responses((status = OK, body = Vec<SuccessAt>)))]
pub async fn success(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<SuccessAt>>> {
    surveys::curve(&state, search).await.map(Json)
}

/// Each team's work and rest, and the best next sectors for those that are free.
#[utoipa::path(get, path = "/searches/{search}/advice", responses((status = OK, body = Vec<TeamAdvice>)))]
pub async fn advice(
    _: Commander,
    State(state): State<TrackingState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<TeamAdvice>>> {
    coverage::advice(&state, search).await.map(Json)
}
