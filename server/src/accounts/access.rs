//! Extractors that admit a caller or refuse the request.

use std::sync::{Arc, OnceLock};

use axum::extract::{FromRef, FromRequestParts};
use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use stopa_domain::{KeyScope, Role};
use stopa_protocol::{Account, ErrorCode};

use crate::accounts::sessions::{Caller, authenticate};
use crate::accounts::{AccountsState, keys};
use crate::base::error::{Error, Result, refused};

macro_rules! at_least {
    ($($(#[$doc:meta])* $name:ident: $role:ident;)+) => {$(
        $(#[$doc])*
        pub struct $name(pub Caller);

        impl<S: Sync> FromRequestParts<S> for $name where AccountsState: FromRef<S> {
            type Rejection = Error;

            async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
 let state = &AccountsState::from_ref(state);
                caller(parts, state).await?.require(Role::$role).map(Self)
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

impl<S: Sync> FromRequestParts<S> for MedicOrCommander
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        let caller = caller(parts, state).await?;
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

impl<S: Sync> FromRequestParts<S> for Gateway
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        let name = keys::name(
            state,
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

impl<S: Sync> FromRequestParts<S> for Monitor
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        if !has_key(parts, state, KeyScope::Metrics).await? {
            caller(parts, state).await?.require(Role::Administrator)?;
        }
        Ok(Self)
    }
}

/// Anyone who is logged in, or another system with a key.
pub struct MemberOrKey;

impl<S: Sync> FromRequestParts<S> for MemberOrKey
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        match caller(parts, state).await {
            Err(refusal) if !has_key(parts, state, KeyScope::Locator).await? => Err(refusal),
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

async fn caller(parts: &Parts, state: &AccountsState) -> Result<Caller> {
    let caller = authenticate(
        &mut *state.base.db.read_urgent().await?,
        authorization(&parts.headers, "bearer"),
    )
    .await?;
    state.base.limits.admit_request(caller.account.id)?;
    parts
        .extensions
        .get::<Visitor>()
        .map(|visitor| visitor.0.set(caller.account.clone()));
    Ok(caller)
}

async fn has_key(parts: &Parts, state: &AccountsState, scope: KeyScope) -> Result<bool> {
    let key = authorization(&parts.headers, "bearer");
    let is_known = keys::name(state, key, scope).await?.is_some();
    if is_known {
        state.base.limits.admit_request(key)?;
    }
    Ok(is_known)
}

/// Who is calling, once a route has found out.
#[derive(Clone, Default)]
pub struct Visitor(pub Arc<OnceLock<Account>>);
