use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::http::header::{COOKIE, SET_COOKIE};
use axum::response::{IntoResponse, NoContent};
use stopa_protocol::{API, Credentials, ServerInfo, Session, Setup, VERSION};

use super::access::Member;
use super::origin::{Address, Origin};
use crate::app::App;
use crate::error::Result;
use crate::limits::Guesser;
use crate::services::accounts;

const KNOWN_BROWSER: &str = "stopa-known";
/// Commanders share laptops.
const MOST_MARKS: usize = 10;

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
pub async fn set_up(
    Address(address): Address,
    State(app): State<App>,
    Json(setup): Json<Setup>,
) -> Result<Json<Session>> {
    app.limits
        .guess(
            Guesser::at(address),
            "/setup",
            accounts::set_up(&app, setup),
        )
        .await
        .map(Json)
}

/// Exchange a password for a token, which holds until it is revoked.
#[utoipa::path(post, path = "/login", security(), responses((status = OK, body = Session)))]
pub async fn log_in(
    Address(address): Address,
    Origin(origin): Origin,
    State(app): State<App>,
    headers: HeaderMap,
    Json(credentials): Json<Credentials>,
) -> Result<impl IntoResponse> {
    let cookies = headers
        .get_all(COOKIE)
        .iter()
        .filter_map(|own| own.to_str().ok())
        .flat_map(|own| own.split(';'));
    let values =
        cookies.filter_map(|cookie| cookie.trim().strip_prefix(KNOWN_BROWSER)?.strip_prefix('='));
    let mut marks: Vec<_> = values
        .flat_map(|value| value.split('.'))
        .take(MOST_MARKS)
        .collect();
    let own = accounts::browser_mark(&app, &credentials.login)?;
    let session = accounts::log_in(&app, address, &marks, credentials).await?;
    marks.retain(|mark| *mark != own);
    marks.insert(0, &own);
    let value = marks.join(".");
    let secure = if origin.starts_with("https") {
        "; Secure"
    } else {
        ""
    };
    let cookie = format!(
        "{KNOWN_BROWSER}={value}; Path={API}/login; Max-Age=34560000; HttpOnly; SameSite=Strict{secure}"
    );
    Ok(([(SET_COOKIE, cookie)], Json(session)))
}

/// Revoke the caller's own token.
#[utoipa::path(post, path = "/logout", responses((status = NO_CONTENT)))]
pub async fn log_out(Member(caller): Member, State(app): State<App>) -> Result<NoContent> {
    accounts::revoke(&app, caller.account.id, caller.session.id)
        .await
        .map(|()| NoContent)
}
