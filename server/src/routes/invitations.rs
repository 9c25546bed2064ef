use axum::Json;
use axum::extract::{Path, State};
use axum::http::HeaderMap;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{Invitation, Joining, Session};

use super::access::{Administrator, Commander, public_origin};
use crate::app::App;
use crate::error::Result;
use crate::services::invitations;

/// A link that logs one phone in as this person, within a week. For administrators.
#[utoipa::path(post, path = "/people/{person}/invitation", responses((status = OK, body = Invitation)))]
pub async fn invite(
    _: Administrator,
    State(app): State<App>,
    Path(person): Path<UserId>,
    headers: HeaderMap,
) -> Result<Json<Invitation>> {
    invitations::for_member(&app, &public_origin(&app, &headers), person).await.map(Json)
}

/// The link by which guests join a search. For commanders.
#[utoipa::path(put, path = "/searches/{search}/invitation", responses((status = OK, body = Invitation)))]
pub async fn invite_guests(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    headers: HeaderMap,
) -> Result<Json<Invitation>> {
    invitations::for_guests(&app, &public_origin(&app, &headers), search, false).await.map(Json)
}

/// A new link for guests. The old one stops working, and those who have joined stay. For commanders.
#[utoipa::path(post, path = "/searches/{search}/invitation", responses((status = OK, body = Invitation)))]
pub async fn renew_for_guests(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    headers: HeaderMap,
) -> Result<Json<Invitation>> {
    invitations::for_guests(&app, &public_origin(&app, &headers), search, true).await.map(Json)
}

/// Exchange an invitation's code for a phone's token.
#[utoipa::path(post, path = "/join", security(), responses((status = OK, body = Session)))]
pub async fn join(State(app): State<App>, Json(joining): Json<Joining>) -> Result<Json<Session>> {
    invitations::join(&app, joining).await.map(Json)
}
