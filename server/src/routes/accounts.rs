use axum::Json;
use axum::extract::State;
use axum::response::NoContent;
use stopa_protocol::{Credentials, ServerInfo, Session, Setup, VERSION};

use super::access::Member;
use crate::app::App;
use crate::error::Result;
use crate::services::accounts;

/// What a login screen needs to know.
#[utoipa::path(get, path = "/info", security(), responses((status = OK, body = ServerInfo)))]
pub async fn info(State(app): State<App>) -> Result<Json<ServerInfo>> {
    let needs_setup = accounts::needs_setup(&app).await?;
    Ok(Json(ServerInfo {
        version: env!("CARGO_PKG_VERSION").into(),
        protocol: VERSION,
        needs_setup,
        demo: app.demo.clone(),
    }))
}

/// Create the first administrator, with the secret that the server printed.
#[utoipa::path(post, path = "/setup", security(), responses((status = OK, body = Session)))]
pub async fn set_up(State(app): State<App>, Json(setup): Json<Setup>) -> Result<Json<Session>> {
    accounts::set_up(&app, setup).await.map(Json)
}

/// Exchange a password for a token, which holds until it is revoked.
#[utoipa::path(post, path = "/login", security(), responses((status = OK, body = Session)))]
pub async fn log_in(State(app): State<App>, Json(credentials): Json<Credentials>) -> Result<Json<Session>> {
    accounts::log_in(&app, credentials).await.map(Json)
}

/// Revoke the caller's own token.
#[utoipa::path(post, path = "/logout", responses((status = NO_CONTENT)))]
pub async fn log_out(Member(caller): Member, State(app): State<App>) -> Result<NoContent> {
    accounts::revoke(&app, caller.account.id, caller.session.id).await.map(|()| NoContent)
}
