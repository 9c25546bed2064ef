//! The routes that create the first administrator and revoke tokens.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::NoContent;
use stopa_domain::{SessionId, UserId};
use stopa_protocol::{Session, Setup};

use crate::accounts::access::{Administrator, Member};
use crate::base::error::Result;
use crate::base::http::origin::ClientAddress;
use crate::base::limits::Guesser;
use crate::people::{PeopleState, logins};

/// Create the first administrator. It needs no token, but the secret that the server has printed.
#[utoipa::path(post, path = "/setup", security(), responses((status = OK, body = Session)))]
pub async fn set_up(
    ClientAddress(address): ClientAddress,
    State(state): State<PeopleState>,
    Json(setup): Json<Setup>,
) -> Result<Json<Session>> {
    let attempt = logins::set_up(&state, setup);
    let guesser = Guesser::at(address);
    let session = state.base.limits.guess(guesser, "/setup", attempt).await?;
    Ok(Json(session))
}

/// Log out, which revokes the caller's own token. For anyone who is logged in.
#[utoipa::path(post, path = "/logout", responses((status = NO_CONTENT)))]
pub async fn log_out(
    Member(caller): Member,
    State(state): State<PeopleState>,
) -> Result<NoContent> {
    logins::revoke(&state, caller.account.id, caller.session.id)
        .await
        .map(|()| NoContent)
}

/// Revoke one of a person's tokens, such as that of a lost phone. For administrators.
#[utoipa::path(delete, path = "/people/{person}/logins/{login}", responses((status = NO_CONTENT)))]
pub async fn revoke(
    _: Administrator,
    State(state): State<PeopleState>,
    Path((person, login)): Path<(UserId, SessionId)>,
) -> Result<NoContent> {
    logins::revoke(&state, person, login)
        .await
        .map(|()| NoContent)
}
