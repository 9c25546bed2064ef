//! The axum extractors that say who may call a route. Each admits the caller or refuses the
//! request.

use std::sync::{Arc, OnceLock};

use axum::extract::{FromRef, FromRequestParts};
use axum::http::HeaderMap;
use axum::http::header::AUTHORIZATION;
use axum::http::request::Parts;
use stopa_domain::{KeyScope, Role};
use stopa_protocol::{Account, ErrorCode};

use crate::accounts::sessions::{Caller, authenticate};
use crate::accounts::{AccountsState, devices, keys};
use crate::base::error::{Error, Result, refused};

/// Defines, for each `Name: Role`, an extractor that admits a user who holds that role.
macro_rules! role_extractors {
    ($($(#[$doc:meta])* $name:ident: $role:ident;)+) => {$(
        $(#[$doc])*
        pub struct $name(pub Caller);

        impl<S: Sync> FromRequestParts<S> for $name
        where
            AccountsState: FromRef<S>,
        {
            type Rejection = Error;

            async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
                let state = &AccountsState::from_ref(state);
                admit_user(parts, state).await?.require(Role::$role).map(Self)
            }
        }
    )+};
}

role_extractors! {
    /// Anyone who is logged in.
    Member: Handler;
    /// A user of any role but handler, in a console.
    #[expect(dead_code, reason = "none of its routes asks who is calling")]
    InformationCentre: InformationCentre;
    /// A medic in a console. No other role includes this one.
    Medic: Medic;
    /// A commander or an administrator in a console.
    Commander: Commander;
    /// An administrator in a console.
    Administrator: Administrator;
}

/// A medic, a commander or an administrator in a console.
pub struct MedicOrCommander(pub Caller);

impl<S: Sync> FromRequestParts<S> for MedicOrCommander
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        let caller = admit_user(parts, state).await?;
        let role = if caller.holds(Role::Medic) {
            Role::Medic
        } else {
            Role::Commander
        };
        caller.require(role).map(Self)
    }
}

/// A radio gateway, with the name of its key. It has no rate limit, since any request may be a call
/// of distress.
pub struct Gateway(pub String);

impl<S: Sync> FromRequestParts<S> for Gateway
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        let key = authorization(&parts.headers, "bearer");
        let name = keys::find_name(state, key, KeyScope::Radio).await?;
        name.map(Self).ok_or_else(|| {
            refused(
                ErrorCode::LoggedOut,
                "this needs the key of a radio gateway",
            )
        })
    }
}

/// A monitoring system with a key for the metrics, or an administrator.
pub struct Monitor;

impl<S: Sync> FromRequestParts<S> for Monitor
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        if !has_key(parts, state, KeyScope::Metrics).await? {
            admit_user(parts, state)
                .await?
                .require(Role::Administrator)?;
        }
        Ok(Self)
    }
}

/// Anyone who is logged in, or another system with a key for the locator.
pub struct MemberOrKey;

impl<S: Sync> FromRequestParts<S> for MemberOrKey
where
    AccountsState: FromRef<S>,
{
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let state = &AccountsState::from_ref(state);
        if let Err(refusal) = admit_user(parts, state).await
            && !has_key(parts, state, KeyScope::Locator).await?
        {
            return Err(refusal);
        }
        Ok(Self)
    }
}

/// The request extension in which an extractor leaves the caller's account for the audit layer.
#[derive(Clone, Default)]
pub struct AuditedCaller(pub Arc<OnceLock<Account>>);

/// Returns the credentials in the `Authorization` header, or an empty text if the request has none
/// of this scheme.
pub fn authorization<'a>(headers: &'a HeaderMap, scheme: &str) -> &'a str {
    let header = headers
        .get(AUTHORIZATION)
        .and_then(|value| value.to_str().ok()?.split_once(' '));
    header
        .filter(|(given_scheme, _)| given_scheme.eq_ignore_ascii_case(scheme))
        .map_or("", |(_, credentials)| credentials)
}

/// Finds the user by the request's token, counts the request against their rate limit, and tells
/// the audit layer who they are.
async fn admit_user(parts: &Parts, state: &AccountsState) -> Result<Caller> {
    let token = authorization(&parts.headers, "bearer");
    let caller = authenticate(&mut *state.base.db.read_urgent().await?, token).await?;
    state.base.limits.admit_request(caller.account.id)?;
    devices::note_contact(state, &caller.session).await;

    if let Some(audited) = parts.extensions.get::<AuditedCaller>() {
        audited.0.get_or_init(|| caller.account.clone());
    }
    Ok(caller)
}

/// Returns whether the request has a key for `scope`. If so, it counts against that key's rate
/// limit.
async fn has_key(parts: &Parts, state: &AccountsState, scope: KeyScope) -> Result<bool> {
    let key = authorization(&parts.headers, "bearer");
    let is_known = keys::find_name(state, key, scope).await?.is_some();
    if is_known {
        state.base.limits.admit_request(key)?;
    }
    Ok(is_known)
}
