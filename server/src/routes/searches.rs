//! All for commanders.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use stopa_domain::{Report, SearchId};
use stopa_protocol::{Closing, Event, NewSearch, Plan, Replan, Search, SearchDetails};

use super::access::Commander;
use super::conditional::large_json;
use crate::app::App;
use crate::db::chores::ChoreKind;
use crate::error::{Error, Result};
use crate::services::feed::snapshot;
use crate::services::plans::{self, Snapshot};
use crate::services::{chores, closing, searches};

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

/// Change the details by a JSON merge patch (RFC 7396). Those already called get the change.
#[utoipa::path(patch, path = "/searches/{search}", request_body = SearchDetails, responses((status = OK, body = Search)))]
pub async fn change_details(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(change): Json<serde_json::Value>,
) -> Result<Json<Search>> {
    searches::change_details(&app, caller.account.id, search, change)
        .await
        .map(Json)
}

/// The zones and sectors.
#[utoipa::path(get, path = "/searches/{search}/plan", responses((status = OK, body = Plan)))]
pub async fn plan(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    large_json(Snapshot::of(&app, search).await?.plan).await
}

/// The units and hours that the sectors still need.
#[utoipa::path(get, path = "/searches/{search}/report", responses((status = OK, body = Report)))]
pub async fn report(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<Report>> {
    Snapshot::of(&app, search)
        .await
        .map(|now| Json(plans::report(&now.search, &now.plan)))
}

/// Plan again. Sectors that have been worked on stay in the search.
#[utoipa::path(put, path = "/searches/{search}/plan", responses((status = OK, body = Search)))]
pub async fn replan(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(input): Json<Replan>,
) -> Result<Json<Search>> {
    plans::replan(&app, caller.account.id, search, input)
        .await
        .map(Json)
}

/// The search's recipients, pages, tasks and messages. From protocol 2, a closed search's are not in a snapshot.
#[utoipa::path(get, path = "/searches/{search}/contents", responses((status = OK, body = Vec<Event>)))]
pub async fn contents(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Response> {
    large_json(snapshot::contents(&app, search).await?).await
}

/// Close the search, with a find or without. Its pages stop sounding, and its teams return to their earlier status.
#[utoipa::path(post, path = "/searches/{search}/close", request_body = Option<Closing>, responses((status = OK, body = Search)))]
pub async fn close(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    closing: Option<Json<Option<Closing>>>,
) -> Result<Json<Search>> {
    let outcome = closing
        .and_then(|Json(outcome)| outcome)
        .unwrap_or_default();
    let closed = closing::close(&app, caller.account.id, search, outcome).await?;
    // It is closed whatever happens now, and a chore that fails is taken up again.
    chores::finish(&app, search, ChoreKind::Close)
        .await
        .map_err(Error::into_problem)
        .ok();
    Ok(Json(closed))
}
