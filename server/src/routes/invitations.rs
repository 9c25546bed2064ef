use axum::Json;
use axum::extract::{Path, State};
use stopa_domain::{Deed, Matter, SearchId, UserId};
use stopa_protocol::{Invitation, Joining, Session};

use super::access::{Administrator, Commander};
use super::origin::{Address, Origin};
use crate::app::App;
use crate::error::Result;
use crate::limits::Guesser;
use crate::services::{audit, invitations};

/// A link that logs one phone in as this person, within a week. For administrators.
#[utoipa::path(post, path = "/people/{person}/invitation", responses((status = OK, body = Invitation)))]
pub async fn invite(
    _: Administrator,
    State(app): State<App>,
    Path(person): Path<UserId>,
    Origin(origin): Origin,
) -> Result<Json<Invitation>> {
    invitations::for_member(&app, &origin, person)
        .await
        .map(Json)
}

/// The link by which guests join a search. For commanders.
#[utoipa::path(put, path = "/searches/{search}/invitation", responses((status = OK, body = Invitation)))]
pub async fn invite_guests(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Origin(origin): Origin,
) -> Result<Json<Invitation>> {
    invitations::for_guests(&app, &origin, search, false)
        .await
        .map(Json)
}

/// A new link for guests. The old one stops working, and those who have joined stay. For commanders.
#[utoipa::path(post, path = "/searches/{search}/invitation", responses((status = OK, body = Invitation)))]
pub async fn renew_for_guests(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Origin(origin): Origin,
) -> Result<Json<Invitation>> {
    invitations::for_guests(&app, &origin, search, true)
        .await
        .map(Json)
}

/// Exchange an invitation's code for a phone's token.
#[utoipa::path(post, path = "/join", security(), responses((status = OK, body = Session)))]
pub async fn join(
    Address(address): Address,
    State(app): State<App>,
    Json(joining): Json<Joining>,
) -> Result<Json<Session>> {
    let code = joining.code.clone();
    let session = app
        .limits
        .guess(
            Guesser::at(address),
            &code,
            invitations::join(&app, joining),
        )
        .await?;
    audit::note(
        &app,
        &session.account,
        address,
        (Deed::LoggedIn, Matter::Account),
        "POST /join",
    )
    .await;
    Ok(Json(session))
}
