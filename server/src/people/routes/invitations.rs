//! The routes that make invitations, and the one by which a phone uses one.

use axum::extract::{Path, State};
use axum::{Extension, Json};
use stopa_domain::{Deed, Matter, SearchId, UserId};
use stopa_protocol::{AuditAct, Invitation, Joining, Session};

use crate::accounts::access::{Administrator, Commander};
use crate::accounts::audit::{self, Audited};
use crate::accounts::devices::DeviceName;
use crate::base::error::Result;
use crate::base::http::origin::{ClientAddress, Origin};
use crate::base::limits::Guesser;
use crate::people::{PeopleState, invitations, members};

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
) -> Result<(Extension<Audited>, Json<Invitation>)> {
    let name = members::name_of(&state, person).await?;
    let invitation = invitations::for_member(&state, &origin, person).await?;
    let audited = Audited::new(AuditAct::Invited, name);
    Ok((Extension(audited), Json(invitation)))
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
    device_name: DeviceName,
    Json(joining): Json<Joining>,
) -> Result<Json<Session>> {
    let code = joining.code.clone();
    let attempt = invitations::join(&state, joining, device_name);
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
