//! Extractors that admit a caller or refuse the request.

use axum::extract::FromRequestParts;
use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use stopa_domain::{KeyScope, Role};
use stopa_protocol::ErrorCode;

use super::audit::Visitor;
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
        let role = if caller.holds(Role::Medic) {
            Role::Medic
        } else {
            Role::Commander
        };
        caller.require(role).map(Self)
    }
}

/// A radio gateway, by the name of its key. Its rate has no limit, since any request may be a call of distress.
pub struct Gateway(pub String);

impl FromRequestParts<App> for Gateway {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let name = keys::name(
            app,
            authorization(&parts.headers, "bearer"),
            KeyScope::Radio,
        )
        .await?;
        name.map(Self).ok_or_else(|| {
            refused(
                ErrorCode::LoggedOut,
                "this needs the key of a radio gateway",
            )
        })
    }
}

/// A monitoring system with a key, or an administrator.
pub struct Monitor;

impl FromRequestParts<App> for Monitor {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        if !has_key(parts, app, KeyScope::Metrics).await? {
            caller(parts, app).await?.require(Role::Administrator)?;
        }
        Ok(Self)
    }
}

/// Anyone who is logged in, or another system with a key.
pub struct MemberOrKey;

impl FromRequestParts<App> for MemberOrKey {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        match caller(parts, app).await {
            Err(refusal) if !has_key(parts, app, KeyScope::Locator).await? => Err(refusal),
            _ => Ok(Self),
        }
    }
}

/// Empty if the request has no such credentials.
pub fn authorization<'a>(headers: &'a HeaderMap, scheme: &str) -> &'a str {
    let header = headers
        .get(AUTHORIZATION)
        .and_then(|value| value.to_str().ok()?.split_once(' '));
    header
        .filter(|(own, _)| own.eq_ignore_ascii_case(scheme))
        .map_or("", |(_, credentials)| credentials)
}

async fn caller(parts: &Parts, app: &App) -> Result<Caller> {
    let caller = authenticate(
        &mut *app.db.read_urgent().await?,
        authorization(&parts.headers, "bearer"),
    )
    .await?;
    app.limits.admit_request(caller.account.id)?;
    parts
        .extensions
        .get::<Visitor>()
        .map(|visitor| visitor.0.set(caller.account.clone()));
    Ok(caller)
}

async fn has_key(parts: &Parts, app: &App, scope: KeyScope) -> Result<bool> {
    let key = authorization(&parts.headers, "bearer");
    let is_known = keys::name(app, key, scope).await?.is_some();
    if is_known {
        app.limits.admit_request(key)?;
    }
    Ok(is_known)
}
