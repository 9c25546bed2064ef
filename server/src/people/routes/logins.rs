//! The routes that create the first administrator and revoke tokens.

use axum::extract::{Path, State};
use axum::response::NoContent;
use axum::{Extension, Json};
use stopa_domain::{SessionId, UserId};
use stopa_protocol::{AuditAct, Session, Setup};

use crate::accounts::access::{Administrator, Member};
use crate::accounts::audit::Audited;
use crate::accounts::devices::DeviceName;
use crate::base::error::Result;
use crate::base::http::origin::ClientAddress;
use crate::base::limits::Guesser;
use crate::people::{PeopleState, logins, members};

/// Create the first administrator. It needs no token, but the secret that the server has printed.
#[utoipa::path(post, path = "/setup", security(), responses((status = OK, body = Session)))]
pub async fn set_up(
    ClientAddress(address): ClientAddress,
    State(state): State<PeopleState>,
    device_name: DeviceName,
    Json(setup): Json<Setup>,
) -> Result<Json<Session>> {
    let attempt = logins::set_up(&state, setup, device_name);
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
    let user = caller.account.id;
    logins::revoke(&state, user, user, caller.session.id)
        .await
        .map(|()| NoContent)
}

/// Revoke one of a person's tokens, such as that of a lost phone. For administrators.
#[utoipa::path(delete, path = "/people/{person}/logins/{login}", responses((status = NO_CONTENT)))]
pub async fn revoke(
    Administrator(caller): Administrator,
    State(state): State<PeopleState>,
    Path((person, login)): Path<(UserId, SessionId)>,
) -> Result<(Extension<Audited>, NoContent)> {
    let name = members::name_of(&state, person).await?;
    logins::revoke(&state, caller.account.id, person, login).await?;
    let audited = Audited::new(AuditAct::EndedLogin, name);
    Ok((Extension(audited), NoContent))
}
