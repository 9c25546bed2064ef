use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::http::header::{COOKIE, SET_COOKIE};
use axum::response::IntoResponse;
use stopa_protocol::{API, Credentials, ServerInfo, Session, VERSION};

use crate::accounts::{AccountsState, login};
use crate::base::error::Result;
use crate::base::http::origin::{Address, Origin};

const KNOWN_BROWSER: &str = "stopa-known";
/// Commanders share laptops.
const MOST_MARKS: usize = 10;

/// What a login screen needs to know.
#[utoipa::path(get, path = "/info", security(), responses((status = OK, body = ServerInfo)))]
pub async fn info(State(state): State<AccountsState>) -> Result<Json<ServerInfo>> {
    let needs_setup = login::needs_setup(&state).await?;
    Ok(Json(ServerInfo {
        version: env!("CARGO_PKG_VERSION").into(),
        protocol: VERSION,
        needs_setup,
        demo: state.demo.as_deref().cloned(),
    }))
}

/// Exchange a password for a token, which holds until it is revoked.
#[utoipa::path(post, path = "/login", security(), responses((status = OK, body = Session)))]
pub async fn log_in(
    Address(address): Address,
    Origin(origin): Origin,
    State(state): State<AccountsState>,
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
    let own = login::browser_mark(&state, &credentials.login)?;
    let session = login::log_in(&state, address, &marks, credentials).await?;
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
