//! The routes of radio terminals and statuses.
//!
//! A phone sends its own statuses as records, and a search's radio plan is part of its details.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{EnteredStatus, GatewayStatus, HeldTerminal, RadioEdit, RadioSettings};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::{Administrator, Commander, Gateway};
use crate::base::error::Result;
use crate::base::http::routes::Routes;
use crate::radio::{RadioState, relay, settings, terminals};

/// Returns the routes that have the tag `radio`.
pub fn all(state: &RadioState) -> OpenApiRouter {
    Routes::tagged("radio", "Radio terminals and their statuses.")
        .with(routes!(get_settings, set_settings, edit_settings))
        .with(routes!(hand_out))
        .with(routes!(enter))
        .with(routes!(gateway))
        .finish(state)
}

/// Get the register of terminals, and the radio plan that new searches start with. For commanders.
#[utoipa::path(
    get,
    path = "/radio",
    operation_id = "get_radio",
    responses((status = OK, body = RadioSettings)),
)]
pub async fn get_settings(
    _: Commander,
    State(state): State<RadioState>,
) -> Result<Json<RadioSettings>> {
    settings::get(&state).await.map(Json)
}

/// Replace the register of terminals and the radio plan for new searches. For administrators.
#[utoipa::path(
    put,
    path = "/radio",
    operation_id = "set_radio",
    responses((status = OK, body = RadioSettings)),
)]
pub async fn set_settings(
    _: Administrator,
    State(state): State<RadioState>,
    Json(new): Json<RadioSettings>,
) -> Result<Json<RadioSettings>> {
    settings::set(&state, new).await.map(Json)
}

/// Change some of the radio settings. For administrators.
///
/// It is refused with `conflict` if someone else has changed one of the same.
#[utoipa::path(
    patch,
    path = "/radio",
    operation_id = "edit_radio",
    responses((status = OK, body = RadioSettings)),
)]
pub async fn edit_settings(
    _: Administrator,
    State(state): State<RadioState>,
    Json(edit): Json<RadioEdit>,
) -> Result<Json<RadioSettings>> {
    settings::edit(&state, edit).await.map(Json)
}

/// Give a team a radio terminal, or take it back. For commanders.
#[utoipa::path(
    put,
    path = "/searches/{search}/terminals/{team}",
    operation_id = "hand_out_terminal",
    responses((status = NO_CONTENT)),
)]
pub async fn hand_out(
    _: Commander,
    State(state): State<RadioState>,
    Path((search, team)): Path<(SearchId, UserId)>,
    Json(held): Json<HeldTerminal>,
) -> Result<NoContent> {
    terminals::hand_out(&state, search, team, held.address)
        .await
        .map(|()| NoContent)
}

/// Enter a status that was heard on the radio, or the caller's own. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/statuses",
    operation_id = "enter_status",
    responses((status = NO_CONTENT)),
)]
pub async fn enter(
    Commander(caller): Commander,
    State(state): State<RadioState>,
    Path(search): Path<SearchId>,
    Json(status): Json<EnteredStatus>,
) -> Result<NoContent> {
    relay::enter(&state, &caller, search, status)
        .await
        .map(|()| NoContent)
}

/// Pass on a status that a terminal has sent. For a radio gateway, with its key.
#[utoipa::path(
    post,
    path = "/gateway/statuses",
    operation_id = "pass_on_status",
    responses((status = NO_CONTENT)),
)]
pub async fn gateway(
    Gateway(name): Gateway,
    State(state): State<RadioState>,
    Json(status): Json<GatewayStatus>,
) -> Result<NoContent> {
    relay::take_from_gateway(&state, &name, status)
        .await
        .map(|()| NoContent)
}
