//! Extractors that admit a caller or refuse the request.

use axum::extract::FromRequestParts;
use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use stopa_domain::{KeyScope, Role};
use stopa_protocol::ErrorCode;

use crate::app::App;
use crate::error::{Error, Result, refused};
use crate::services::accounts::{Caller, authenticate};
use crate::services::keys;

macro_rules! at_least {
    ($($(#[$doc:meta])* $name:ident: $role:ident;)+) => {$(
        $(#[$doc])*
        pub struct $name(pub Caller);

        impl FromRequestParts<App> for $name {
            type Rejection = Error;

            async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
                caller(parts, app).await?.require(Role::$role).map(Self)
            }
        }
    )+};
}

at_least! {
    /// Anyone who is logged in.
    Member: Handler;
    /// Also medics and commanders.
    #[expect(dead_code, reason = "none of its routes asks who is calling")]
    InformationCentre: InformationCentre;
    Medic: Medic;
    Commander: Commander;
    Administrator: Administrator;
}

pub struct MedicOrCommander(pub Caller);

impl FromRequestParts<App> for MedicOrCommander {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let caller = caller(parts, app).await?;
        let role = if caller.holds(Role::Medic) { Role::Medic } else { Role::Commander };
        caller.require(role).map(Self)
    }
}

/// A radio gateway, by the name of its key.
pub struct Gateway(pub String);

impl FromRequestParts<App> for Gateway {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let name = keys::name(app, authorization(&parts.headers, "bearer"), KeyScope::Radio).await?;
        name.map(Self).ok_or_else(|| refused(ErrorCode::LoggedOut, "this needs the key of a radio gateway"))
    }
}

/// Anyone who is logged in, or another system with a key.
pub struct MemberOrKey;

impl FromRequestParts<App> for MemberOrKey {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        match caller(parts, app).await {
            Err(refusal)
                if keys::name(app, authorization(&parts.headers, "bearer"), KeyScope::Locator).await?.is_none() =>
            {
                Err(refusal)
            }
            _ => Ok(Self),
        }
    }
}

/// Empty if the request has no such credentials.
pub fn authorization<'a>(headers: &'a HeaderMap, scheme: &str) -> &'a str {
    let header = headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
    header.filter(|(own, _)| own.eq_ignore_ascii_case(scheme)).map_or("", |(_, credentials)| credentials)
}

async fn caller(parts: &Parts, app: &App) -> Result<Caller> {
    authenticate(&mut *app.db.read().await?, authorization(&parts.headers, "bearer")).await
}

/// The server's address for phones, with no slash at its end.
pub fn public_origin(app: &App, headers: &HeaderMap) -> String {
    let header = |name| headers.get(name).and_then(|value| value.to_str().ok());
    let asked =
        || format!("{}://{}", header("x-forwarded-proto").unwrap_or("http"), header("host").unwrap_or_default());
    app.config.public_url.as_ref().map_or_else(asked, |url| url.trim_end_matches('/').to_owned())
}
