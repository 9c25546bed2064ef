//! The routes by which commanders list searches, change their details and write in their logs.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::NoContent;
use stopa_domain::SearchId;
use stopa_protocol::requests::DetailsEdit;
use stopa_protocol::{Note, Search, SearchDetails, SearchList};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::searches;
use crate::searches::{SearchesState, details, log};

/// List the open searches and the latest closed ones. For commanders.
#[utoipa::path(
    get,
    path = "/searches",
    operation_id = "list_searches",
    responses((status = OK, body = Vec<Search>)),
)]
pub async fn list(_: Commander, State(state): State<SearchesState>) -> Result<Json<Vec<Search>>> {
    searches::list(&state).await.map(Json)
}

/// The kept searches that are wanted.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct KeptQuery {
    /// Words that must all be in the title, the place, the description or a missing person's name.
    /// Case and accents are ignored.
    q: Option<String>,
    /// The page of 25 searches to return. The first is 0.
    page: Option<usize>,
}

/// Look through all kept searches, a page at a time. For commanders.
#[utoipa::path(
    get,
    path = "/searches/kept",
    operation_id = "list_kept_searches",
    params(KeptQuery),
    responses((status = OK, body = SearchList)),
)]
pub async fn list_kept(
    _: Commander,
    State(state): State<SearchesState>,
    Query(query): Query<KeptQuery>,
) -> Result<Json<SearchList>> {
    let words = query.q.unwrap_or_default();
    let page = query.page.unwrap_or(0);
    searches::list_kept(&state, &words, page).await.map(Json)
}

/// Get one search, open or closed. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}",
    operation_id = "get_search",
    responses((status = OK, body = Search)),
)]
pub async fn get(
    _: Commander,
    State(state): State<SearchesState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Search>> {
    searches::get(&state, search).await.map(Json)
}

/// Change a search's details by a JSON merge patch (RFC 7396).
///
/// Those who have been called get the change. For commanders.
#[utoipa::path(
    patch,
    path = "/searches/{search}",
    request_body = SearchDetails,
    responses((status = OK, body = Search)),
)]
pub async fn change_details(
    Commander(caller): Commander,
    State(state): State<SearchesState>,
    Path(search): Path<SearchId>,
    Json(change): Json<serde_json::Value>,
) -> Result<Json<Search>> {
    details::change_details(&state, caller.account.id, search, change)
        .await
        .map(Json)
}

/// Change a search's details, unless someone else has changed the same fields.
///
/// If they have, the answer is `conflict` and nothing is changed. For commanders.
#[utoipa::path(
    patch,
    path = "/searches/{search}/details",
    responses((status = OK, body = Search)),
)]
pub async fn edit_details(
    Commander(caller): Commander,
    State(state): State<SearchesState>,
    Path(search): Path<SearchId>,
    Json(edit): Json<DetailsEdit>,
) -> Result<Json<Search>> {
    details::edit_details(&state, caller.account.id, search, edit)
        .await
        .map(Json)
}

/// Add a note to a search's log. The teams do not see it. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/log",
    operation_id = "write_log",
    responses((status = NO_CONTENT)),
)]
pub async fn add_note(
    Commander(caller): Commander,
    State(state): State<SearchesState>,
    Path(search): Path<SearchId>,
    Json(note): Json<Note>,
) -> Result<NoContent> {
    log::add_commanders_note(&state, caller.account.id, search, note)
        .await
        .map(|()| NoContent)
}
