//! All for commanders, but for a push's receipt.

use axum::Json;
use axum::extract::{Path, Query, State};
use stopa_domain::{DeliveryId, Metres, PageId, SearchId};
use stopa_protocol::{Arrival, Candidate, Page, Paging, PagingResult, PushAdvice};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::callout::candidates::Order;
use crate::callout::{CalloutState, arrivals, candidates, paging, receipts};

#[derive(serde::Deserialize, utoipa::IntoParams)]
pub struct Within {
    /// Around the meeting point. Without it, everyone is listed.
    radius_m: Option<u32>,
    /// By the straight line, or by the time of arrival.
    #[serde(default)]
    #[param(inline)]
    order: Order,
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
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
    Query(within): Query<Within>,
) -> Result<Json<Vec<Candidate>>> {
    candidates::list(
        &state,
        search,
        within.radius_m.map(|metres| Metres(metres.into())),
        within.order,
    )
    .await
    .map(Json)
}

/// Page handlers, or page them again. Those who have already accepted are left alone.
#[utoipa::path(post, path = "/searches/{search}/pages", responses((status = OK, body = PagingResult)))]
pub async fn page(
    Commander(caller): Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
    Json(paging): Json<Paging>,
) -> Result<Json<PagingResult>> {
    paging::page(&state, caller.account.id, search, paging.recipients)
        .await
        .map(Json)
}

/// Cancel a page, or stand down the team that accepted it.
#[utoipa::path(delete, path = "/searches/{search}/pages/{page}", responses((status = OK, body = Page)))]
pub async fn cancel(
    Commander(caller): Commander,
    State(state): State<CalloutState>,
    Path((search, page)): Path<(SearchId, PageId)>,
) -> Result<Json<Page>> {
    paging::cancel(&state, caller.account.id, search, page)
        .await
        .map(Json)
}

/// Tell all who have not answered that there are enough teams.
#[utoipa::path(post, path = "/searches/{search}/thanks", responses((status = OK, body = Vec<Page>)))]
pub async fn thank(
    Commander(caller): Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Page>>> {
    paging::thank(&state, caller.account.id, search)
        .await
        .map(Json)
}

/// When the teams that are on their way should reach the meeting point.
#[utoipa::path(get, path = "/searches/{search}/arrivals", responses((status = OK, body = Vec<Arrival>)))]
pub async fn arrivals(
    _: Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Arrival>>> {
    arrivals::of_search(&state, search).await.map(Json)
}

/// Say that a push has come, and learn whether it should sound. Its random id is the key.
#[utoipa::path(post, path = "/receipts/{delivery}", security(), responses((status = OK, body = PushAdvice)))]
pub async fn receipt(
    State(state): State<CalloutState>,
    Path(delivery): Path<DeliveryId>,
) -> Result<Json<PushAdvice>> {
    receipts::take_receipt(&state, delivery).await.map(Json)
}
