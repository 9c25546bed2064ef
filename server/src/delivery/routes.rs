//! The routes that show commanders how the channels stand.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::State;
use stopa_domain::Channel;
use stopa_protocol::Channels;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::routes::Routes;
use crate::delivery::{DeliveriesState, status};

/// All routes of this feature.
pub fn all(state: &DeliveriesState) -> OpenApiRouter {
    Routes::tagged(
        "delivery",
        "The state of the push, SMS and e-mail channels.",
    )
    .with(routes!(channels))
    .with(routes!(delays))
    .finish(state)
}

/// List the channels over which this server can page.
///
/// The answer also says after how many seconds a commander should phone a handler. For commanders.
#[utoipa::path(get, path = "/channels", responses((status = OK, body = Channels)))]
pub async fn channels(_: Commander, State(state): State<DeliveriesState>) -> Json<Channels> {
    Json(status::channels(&state))
}

/// Get the delay of each channel that has deliveries due.
///
/// It is how many seconds the oldest has waited for its turn. For commanders.
#[utoipa::path(
    get,
    path = "/channels/delays",
    responses((status = OK, body = BTreeMap<Channel, u32>)),
)]
pub async fn delays(
    _: Commander,
    State(state): State<DeliveriesState>,
) -> Result<Json<BTreeMap<Channel, u32>>> {
    status::oldest_due_s(&state).await.map(Json)
}
