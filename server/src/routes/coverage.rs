//! All for commanders.

use axum::Json;
use axum::extract::{Path, Query, State};
use stopa_domain::{SearchId, Timestamp};
use stopa_protocol::{Coverage, SuccessAt, TeamAdvice};

use super::access::Commander;
use crate::app::App;
use crate::error::Result;
use crate::services::coverage;

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Moment {
    /// Only what was walked by this time counts.
    until: Option<i64>,
}

/// The missed ground, the POD and the probability of each sector.
#[utoipa::path(get, path = "/searches/{search}/coverage", params(("search" = SearchId, Path), Moment), responses((status = OK, body = Coverage)))]
pub async fn coverage(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Query(moment): Query<Moment>,
) -> Result<Json<Coverage>> {
    coverage::at(&app, search, moment.until.map(Timestamp)).await.map(Json)
}

/// The chance that the search would have found the person, over time.
#[utoipa::path(get, path = "/searches/{search}/success", responses((status = OK, body = Vec<SuccessAt>)))]
pub async fn success(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<SuccessAt>>> {
    coverage::curve(&app, search).await.map(Json)
}

/// Each team's work and rest, and the best next sectors for those that are free.
#[utoipa::path(get, path = "/searches/{search}/advice", responses((status = OK, body = Vec<TeamAdvice>)))]
pub async fn advice(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<TeamAdvice>>> {
    coverage::advice(&app, search).await.map(Json)
}
