use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use stopa_domain::{Report, SearchId};
use stopa_protocol::{Plan, Replan, Search};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::conditional::large_json;
use crate::planning::plans::PlanSnapshot;
use crate::planning::{PlanningState, plans};

/// The zones and sectors.
#[utoipa::path(get, path = "/searches/{search}/plan", responses((status = OK, body = Plan)))]
pub async fn plan(
    _: Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    large_json(PlanSnapshot::of(&state.base.db, search).await?.plan).await
}

/// The units and hours that the sectors still need.
#[utoipa::path(get, path = "/searches/{search}/report", responses((status = OK, body = Report)))]
pub async fn report(
    _: Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Report>> {
    PlanSnapshot::of(&state.base.db, search)
        .await
        .map(|now| Json(plans::report(&now.search, &now.plan)))
}

/// Plan again. Sectors that have been worked on stay in the search.
#[utoipa::path(put, path = "/searches/{search}/plan", responses((status = OK, body = Search)))]
pub async fn replan(
    Commander(caller): Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
    Json(input): Json<Replan>,
) -> Result<Json<Search>> {
    plans::replan(&state, caller.account.id, search, input)
        .await
        .map(Json)
}
