//! All for commanders.

use axum::Json;
use axum::extract::{Path, State};
use stopa_domain::SearchId;
use stopa_protocol::{DetailsChange, NewSearch, Plan, PlanInput, Search, Trail};

use super::access::Commander;
use crate::app::App;
use crate::error::Result;
use crate::services::searches;

/// The open searches and the latest closed ones.
#[utoipa::path(get, path = "/searches", operation_id = "list_searches", responses((status = OK, body = Vec<Search>)))]
pub async fn list(_: Commander, State(app): State<App>) -> Result<Json<Vec<Search>>> {
    searches::list(&app).await.map(Json)
}

/// Open a search and plan it.
#[utoipa::path(post, path = "/searches", responses((status = OK, body = Search)))]
pub async fn open(
    Commander(caller): Commander,
    State(app): State<App>,
    Json(new): Json<NewSearch>,
) -> Result<Json<Search>> {
    searches::open(&app, caller.account.id, new).await.map(Json)
}

/// Change what the page says. Those already called get the change.
#[utoipa::path(patch, path = "/searches/{search}", responses((status = OK, body = Search)))]
pub async fn change_details(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(change): Json<DetailsChange>,
) -> Result<Json<Search>> {
    searches::change_details(&app, search, change).await.map(Json)
}

/// The zones and sectors.
#[utoipa::path(get, path = "/searches/{search}/plan", responses((status = OK, body = Plan)))]
pub async fn plan(_: Commander, State(app): State<App>, Path(search): Path<SearchId>) -> Result<Json<Plan>> {
    searches::plan(&app, search).await.map(Json)
}

/// Plan again. Sectors that were ever assigned stay in the search.
#[utoipa::path(put, path = "/searches/{search}/plan", responses((status = OK, body = Search)))]
pub async fn replan(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(input): Json<PlanInput>,
) -> Result<Json<Search>> {
    searches::replan(&app, search, input).await.map(Json)
}

/// Where each team has been.
#[utoipa::path(get, path = "/searches/{search}/trails", responses((status = OK, body = Vec<Trail>)))]
pub async fn trails(_: Commander, State(app): State<App>, Path(search): Path<SearchId>) -> Result<Json<Vec<Trail>>> {
    searches::trails(&app, search).await.map(Json)
}

/// Close the search. Its pages stop sounding, and its teams return to their earlier status.
#[utoipa::path(post, path = "/searches/{search}/close", responses((status = OK, body = Search)))]
pub async fn close(_: Commander, State(app): State<App>, Path(search): Path<SearchId>) -> Result<Json<Search>> {
    searches::close(&app, search).await.map(Json)
}
