//! All for commanders.

use axum::Json;
use axum::extract::{Path, Query, State};
use stopa_domain::{Metres, PageId, SearchId};
use stopa_protocol::{Candidate, Page, Paging, PagingResult};

use super::access::Commander;
use crate::app::App;
use crate::error::Result;
use crate::services::paging;

#[derive(serde::Deserialize, utoipa::IntoParams)]
pub struct Within {
    /// Around the meeting point. Without it, everyone is listed.
    radius_m: Option<u32>,
}

/// The handlers who may be paged, the nearest first.
#[utoipa::path(
    get,
    path = "/searches/{search}/candidates",
    params(("search" = SearchId, Path), Within),
    responses((status = OK, body = Vec<Candidate>)),
)]
pub async fn candidates(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Query(within): Query<Within>,
) -> Result<Json<Vec<Candidate>>> {
    paging::candidates(&app, search, within.radius_m.map(|metres| Metres(metres.into()))).await.map(Json)
}

/// Page handlers, or page them again. Those who have already accepted are left alone.
#[utoipa::path(post, path = "/searches/{search}/pages", responses((status = OK, body = PagingResult)))]
pub async fn page(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(paging): Json<Paging>,
) -> Result<Json<PagingResult>> {
    paging::page(&app, search, paging.recipients).await.map(Json)
}

/// Cancel a page, or stand down the team that accepted it.
#[utoipa::path(delete, path = "/searches/{search}/pages/{page}", responses((status = OK, body = Page)))]
pub async fn cancel(
    _: Commander,
    State(app): State<App>,
    Path((search, page)): Path<(SearchId, PageId)>,
) -> Result<Json<Page>> {
    paging::cancel(&app, search, page).await.map(Json)
}
