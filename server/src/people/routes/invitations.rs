//! The routes that make invitations, and the one by which a phone uses one.

use axum::Json;
use axum::extract::{Path, State};
use stopa_domain::{Deed, Matter, SearchId, UserId};
use stopa_protocol::{Invitation, Joining, Session};

use crate::accounts::access::{Administrator, Commander};
use crate::accounts::audit;
use crate::base::error::Result;
use crate::base::http::origin::{ClientAddress, Origin};
use crate::base::limits::Guesser;
use crate::people::{PeopleState, invitations};

/// Make a link that logs one phone in as this person, within a week. For administrators.
#[utoipa::path(
    post,
    path = "/people/{person}/invitation",
    responses((status = OK, body = Invitation)),
)]
pub async fn invite(
    _: Administrator,
    State(state): State<PeopleState>,
    Path(person): Path<UserId>,
    Origin(origin): Origin,
) -> Result<Json<Invitation>> {
    invitations::for_member(&state, &origin, person)
        .await
        .map(Json)
}

/// Get the link by which guests join a search. For commanders.
#[utoipa::path(
    put,
    path = "/searches/{search}/invitation",
    responses((status = OK, body = Invitation)),
)]
pub async fn invite_guests(
    _: Commander,
    State(state): State<PeopleState>,
    Path(search): Path<SearchId>,
    Origin(origin): Origin,
) -> Result<Json<Invitation>> {
    invitations::for_guests(&state, &origin, search, false)
        .await
        .map(Json)
}

/// Make a new link for a search's guests.
///
/// The old one stops working, and those who have joined stay. For commanders.
#[utoipa::path(
    post,
    path = "/searches/{search}/invitation",
    responses((status = OK, body = Invitation)),
)]
pub async fn renew_for_guests(
    _: Commander,
    State(state): State<PeopleState>,
    Path(search): Path<SearchId>,
    Origin(origin): Origin,
) -> Result<Json<Invitation>> {
    invitations::for_guests(&state, &origin, search, true)
        .await
        .map(Json)
}

/// Exchange an invitation's code for a phone's token. Anyone may call it.
#[utoipa::path(post, path = "/join", security(), responses((status = OK, body = Session)))]
pub async fn join(
    ClientAddress(address): ClientAddress,
    State(state): State<PeopleState>,
    Json(joining): Json<Joining>,
) -> Result<Json<Session>> {
    let code = joining.code.clone();
    let attempt = invitations::join(&state, joining);
    let guesser = Guesser::at(address);
    let session = state.base.limits.guess(guesser, &code, attempt).await?;
    audit::note(
        &state.accounts,
        &session.account,
        address,
        (Deed::LoggedIn, Matter::Account),
        "POST /join",
    )
    .await;
    Ok(Json(session))
}
