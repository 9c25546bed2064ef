//! All for commanders, but for a push's receipt.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::{Path, Query, State};
use stopa_domain::{Channel, DeliveryId, Metres, PageId, SearchId};
use stopa_protocol::{Arrival, Candidate, Channels, Page, Paging, PagingResult, PushAdvice};

use super::access::Commander;
use crate::app::App;
use crate::error::Result;
use crate::services::paging::{self, Order};
use crate::services::{arrivals, deliveries};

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
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Query(within): Query<Within>,
) -> Result<Json<Vec<Candidate>>> {
    paging::candidates(
        &app,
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
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(paging): Json<Paging>,
) -> Result<Json<PagingResult>> {
    paging::page(&app, caller.account.id, search, paging.recipients)
        .await
        .map(Json)
}

/// Cancel a page, or stand down the team that accepted it.
#[utoipa::path(delete, path = "/searches/{search}/pages/{page}", responses((status = OK, body = Page)))]
pub async fn cancel(
    Commander(caller): Commander,
    State(app): State<App>,
    Path((search, page)): Path<(SearchId, PageId)>,
) -> Result<Json<Page>> {
    paging::cancel(&app, caller.account.id, search, page)
        .await
        .map(Json)
}

/// Tell all who have not answered that there are enough teams.
#[utoipa::path(post, path = "/searches/{search}/thanks", responses((status = OK, body = Vec<Page>)))]
pub async fn thank(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Page>>> {
    paging::thank(&app, caller.account.id, search)
        .await
        .map(Json)
}

/// When the teams that are on their way should reach the meeting point.
#[utoipa::path(get, path = "/searches/{search}/arrivals", responses((status = OK, body = Vec<Arrival>)))]
pub async fn arrivals(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<Json<Vec<Arrival>>> {
    arrivals::of_search(&app, search).await.map(Json)
}

/// The channels that are set up.
#[utoipa::path(get, path = "/channels", responses((status = OK, body = Channels)))]
pub async fn channels(_: Commander, State(app): State<App>) -> Json<Channels> {
    Json(deliveries::channels(&app))
}

/// For each channel that has deliveries due, how many seconds the oldest has waited for its turn. For commanders.
#[utoipa::path(get, path = "/channels/delays", responses((status = OK, body = BTreeMap<Channel, u32>)))]
pub async fn delays(_: Commander, State(app): State<App>) -> Result<Json<BTreeMap<Channel, u32>>> {
    deliveries::oldest_due_s(&app).await.map(Json)
}

/// Say that a push has come, and learn whether it should sound. Its random id is the key.
#[utoipa::path(post, path = "/receipts/{delivery}", security(), responses((status = OK, body = PushAdvice)))]
pub async fn receipt(
    State(app): State<App>,
    Path(delivery): Path<DeliveryId>,
) -> Result<Json<PushAdvice>> {
    deliveries::take_receipt(&app, delivery).await.map(Json)
}
