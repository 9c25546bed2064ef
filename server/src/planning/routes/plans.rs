//! The routes by which commanders read a search's plan and make it anew.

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
use crate::searches::teams;

/// Get a search's zones and sectors. For commanders.
#[utoipa::path(get, path = "/searches/{search}/plan", responses((status = OK, body = Plan)))]
pub async fn plan(
    _: Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    let snapshot = PlanSnapshot::of(&state.base.db, search).await?;
    large_json(snapshot.plan).await
}

/// Get the units and hours that a search's sectors still need. For commanders.
#[utoipa::path(get, path = "/searches/{search}/report", responses((status = OK, body = Report)))]
pub async fn report(
    _: Commander,
    State(state): State<PlanningState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Report>> {
    let snapshot = PlanSnapshot::of(&state.base.db, search).await?;
    let teams = teams::at_hand(&mut *state.base.db.read().await?, search).await?;
    Ok(Json(plans::report(
        &snapshot.search,
        &snapshot.plan,
        &teams,
    )))
}

/// Plan a search again from new inputs.
///
/// Sectors that have been worked on stay in the search. For commanders.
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
