//! The routes of the login screen, which need no token.

use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::http::header::{COOKIE, SET_COOKIE};
use axum::response::IntoResponse;
use stopa_protocol::{API, Credentials, ServerInfo, Session, VERSION};

use crate::accounts::devices::DeviceName;
use crate::accounts::{AccountsState, login};
use crate::base::error::Result;
use crate::base::http::origin::{ClientAddress, Origin};

/// The name of the cookie that holds a browser's [`login::browser_mark`]s, the latest first.
const KNOWN_BROWSER_COOKIE: &str = "stopa-known";
/// How many marks are read from the cookie. It has several, since commanders share laptops.
const MAX_MARKS: usize = 10;

/// Get the server's version, and what else a login screen needs to know. It needs no token.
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

/// Exchange a password for a token, which holds until it is revoked. Anyone may call it.
#[utoipa::path(post, path = "/login", security(), responses((status = OK, body = Session)))]
pub async fn log_in(
    ClientAddress(address): ClientAddress,
    Origin(origin): Origin,
    State(state): State<AccountsState>,
    headers: HeaderMap,
    device_name: DeviceName,
    Json(credentials): Json<Credentials>,
) -> Result<impl IntoResponse> {
    let mut marks = marks_in_cookies(&headers);
    let new_mark = login::browser_mark(&state, &credentials.login)?;
    let session = login::log_in(&state, address, &marks, credentials, device_name).await?;

    marks.retain(|mark| *mark != new_mark);
    marks.insert(0, &new_mark);
    let cookie = known_browser_cookie(&marks, &origin);
    Ok(([(SET_COOKIE, cookie)], Json(session)))
}

/// Returns the marks that the browser has kept from earlier logins.
fn marks_in_cookies(headers: &HeaderMap) -> Vec<&str> {
    let cookies = headers
        .get_all(COOKIE)
        .iter()
        .filter_map(|header| header.to_str().ok())
        .flat_map(|header| header.split(';'));
    let values = cookies.filter_map(|cookie| {
        cookie
            .trim()
            .strip_prefix(KNOWN_BROWSER_COOKIE)?
            .strip_prefix('=')
    });
    values
        .flat_map(|value| value.split('.'))
        .take(MAX_MARKS)
        .collect()
}

/// Returns the `Set-Cookie` value that has a browser keep `marks` for 400 days.
fn known_browser_cookie(marks: &[&str], origin: &str) -> String {
    let value = marks.join(".");
    let secure = if origin.starts_with("https") {
        "; Secure"
    } else {
        ""
    };
    format!(
        "{KNOWN_BROWSER_COOKIE}={value}; Path={API}/login; Max-Age=34560000; HttpOnly; \
         SameSite=Strict{secure}"
    )
}
