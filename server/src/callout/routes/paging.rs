//! The routes by which commanders page handlers, and the one by which a phone confirms a push.

use axum::Json;
use axum::extract::{Path, Query, State};
use stopa_domain::{DeliveryId, Metres, PageId, SearchId};
use stopa_protocol::{Arrival, Candidate, Page, Paging, PagingResult, PushAdvice};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::callout::candidates::Order;
use crate::callout::{CalloutState, arrivals, candidates, paging, receipts};

/// Which candidates are wanted, and in what order.
#[derive(serde::Deserialize, utoipa::IntoParams)]
pub struct CandidateQuery {
    /// The greatest distance from the meeting point, in metres. Without it, everyone is listed.
    radius_m: Option<u32>,
    /// Whether to sort by the straight distance, or by the time of arrival.
    #[serde(default)]
    #[param(inline)]
    order: Order,
    /// Whether to list every member who may be paged, and not only those with a certified area dog.
    #[serde(default)]
    everyone: bool,
}

/// List the handlers who may be paged to a search, the nearest first. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/candidates",
    params(("search" = SearchId, Path), CandidateQuery),
    responses((status = OK, body = Vec<Candidate>)),
)]
pub async fn candidates(
    _: Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
    Query(query): Query<CandidateQuery>,
) -> Result<Json<Vec<Candidate>>> {
    let radius = query.radius_m.map(|metres| Metres(metres.into()));
    candidates::list(&state, search, radius, query.order, query.everyone)
        .await
        .map(Json)
}

/// Page members to a search, for now or for a later hour, or page them again.
///
/// A page for now leaves alone those who are at work or on their way. It sounds for those who have
/// accepted for a later hour, or have gone home after a suspension. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/pages",
    responses((status = OK, body = PagingResult)),
)]
pub async fn page(
    Commander(caller): Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
    Json(paging): Json<Paging>,
) -> Result<Json<PagingResult>> {
    paging::page(&state, caller.account.id, search, paging)
        .await
        .map(Json)
}

/// Cancel a page, or stand down the team that accepted it. For commanders.
///
/// It works until 6 hours after the closing, while teams may be on their way back.
#[utoipa::path(
    delete,
    path = "/searches/{search}/pages/{page}",
    responses((status = OK, body = Page)),
)]
pub async fn cancel(
    Commander(caller): Commander,
    State(state): State<CalloutState>,
    Path((search, page)): Path<(SearchId, PageId)>,
) -> Result<Json<Page>> {
    paging::cancel(&state, caller.account.id, search, page)
        .await
        .map(Json)
}

/// Whose pages are taken back.
#[derive(serde::Deserialize, utoipa::IntoParams)]
pub struct ThanksQuery {
    /// Whether to thank those who are asked for an hour that is still to come, instead of those who
    /// are asked for now.
    #[serde(default)]
    later: bool,
}

/// Tell those who have not answered their page that there are enough teams. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/thanks",
    params(ThanksQuery),
    responses((status = OK, body = Vec<Page>)),
)]
pub async fn thank(
    Commander(caller): Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
    Query(query): Query<ThanksQuery>,
) -> Result<Json<Vec<Page>>> {
    paging::thank(&state, caller.account.id, search, query.later)
        .await
        .map(Json)
}

/// List when the teams that are on their way should reach the meeting point. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/arrivals",
    responses((status = OK, body = Vec<Arrival>)),
)]
pub async fn arrivals(
    _: Commander,
    State(state): State<CalloutState>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Arrival>>> {
    arrivals::of_search(&state, search).await.map(Json)
}

/// Report that a push has reached a phone, and learn whether it should sound.
///
/// It needs no token: the delivery's random id is the key.
#[utoipa::path(
    post,
    path = "/receipts/{delivery}",
    security(),
    responses((status = OK, body = PushAdvice)),
)]
pub async fn receipt(
    State(state): State<CalloutState>,
    Path(delivery): Path<DeliveryId>,
) -> Result<Json<PushAdvice>> {
    receipts::take_receipt(&state, delivery).await.map(Json)
}
