//! Makes a request safe to send again. A user's writing request with an `Idempotency-Key` is carried
//! out at most once, however often it comes and to whichever server.
//!
//! Answers may hold secrets and personal data, so they are remembered only in memory. The database
//! has just the action's id.

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use moka::future::Cache;
use moka::policy::EvictionPolicy;
use stopa_domain::Role;
use stopa_protocol::ErrorCode;
use tracing::Instrument;
use uuid::Uuid;

use crate::accounts::access::authorization;
use crate::accounts::sessions::{Caller, authenticate};
use crate::base::Base;
use crate::base::clock::now;
use crate::base::db::actions::{self, Action};
use crate::base::error::{Error, Result, already_done, refused};
use crate::base::http::bodies::READ_TIMEOUT;
use crate::base::language::{self, say};
use crate::base::random::digest;

/// The header in which a client gives an action its id.
pub const HEADER: &str = "Idempotency-Key";

/// How long an answer is remembered.
const ANSWER_LIFETIME: Duration = Duration::from_mins(15);
/// How much memory the remembered answers may take together.
const MAX_REMEMBERED_BYTES: u64 = 16_000_000;
/// About how much memory an answer takes besides its body.
const ANSWER_OVERHEAD_BYTES: usize = 1000;
/// The largest body that is read whole before its action begins.
const MAX_SMALL_BODY_BYTES: usize = 64_000;
/// How long the database keeps an action's id.
const ID_LIFETIME: Duration = Duration::from_hours(30 * 24);
/// How often to look for ids that have been kept long enough.
const SWEEP_INTERVAL: Duration = Duration::from_hours(1);

/// The state of the layer [`carry_out_once`].
#[derive(Clone)]
pub struct Actions {
    base: Arc<Base>,
    /// The successful answers, by the action's id. The cache also has a repeat wait for an answer
    /// that is still being made.
    answers: Cache<String, Answer>,
}

/// A whole response, which can be sent any number of times.
#[derive(Clone)]
struct Answer {
    /// The route of the request that got it.
    route: String,
    /// The rights of the caller who got it.
    rights: Rights,
    status: StatusCode,
    headers: HeaderMap,
    body: Bytes,
}

/// What decides how much a user may see.
#[derive(Clone, Copy, PartialEq)]
struct Rights {
    role: Role,
    is_on_phone: bool,
}

impl Rights {
    fn of(caller: &Caller) -> Self {
        Self {
            role: caller.account.role,
            is_on_phone: caller.session.device.is_some(),
        }
    }
}

impl Answer {
    /// Reads a response to its end.
    async fn read(response: Response, route: String, rights: Rights) -> Self {
        let (parts, body) = response.into_parts();
        let (status, body) = match to_bytes(body, usize::MAX).await {
            Ok(body) => (parts.status, body),
            Err(_) => (StatusCode::INTERNAL_SERVER_ERROR, Bytes::new()),
        };
        Self {
            route,
            rights,
            status,
            headers: parts.headers,
            body,
        }
    }

    /// Returns about how many bytes of memory the answer takes.
    fn weight(&self) -> u32 {
        u32::try_from(self.body.len() + ANSWER_OVERHEAD_BYTES).unwrap_or(u32::MAX)
    }

    /// Returns the answer as the response to a request with this route and these rights.
    fn give_to(self, route: &str, rights: Rights) -> Result<Response> {
        if self.route != route {
            return Err(key_is_taken());
        }
        if self.rights != rights && self.status.is_success() {
            return Err(already_done());
        }
        let mut response = Response::new(Body::from(self.body));
        *response.status_mut() = self.status;
        *response.headers_mut() = self.headers;
        Ok(response)
    }
}

impl Actions {
    pub fn new(base: &Arc<Base>) -> Self {
        let answers = Cache::builder()
            .eviction_policy(EvictionPolicy::lru())
            .max_capacity(MAX_REMEMBERED_BYTES)
            .weigher(|_: &String, answer: &Answer| answer.weight())
            .time_to_live(ANSWER_LIFETIME)
            .build();
        Self {
            base: base.clone(),
            answers,
        }
    }

    /// Returns who holds the token, or `None` if it is no user's.
    async fn find_user(&self, token: &str) -> Result<Option<Caller>> {
        let mut conn = self.base.db.read_urgent().await?;
        match authenticate(&mut conn, token).await {
            Ok(caller) => Ok(Some(caller)),
            Err(Error::Refused(_)) => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    /// Returns the remembered answer to an action, or the one that is being made, or makes one.
    async fn answer(
        self,
        action: Arc<Action>,
        rights: Rights,
        request: Request,
        next: Next,
    ) -> Answer {
        let first_try = async {
            let outcome = self.carry_out(&action, request, next).await;
            let answer = Answer::read(outcome.into_response(), action.route.clone(), rights).await;
            if answer.status.is_success() {
                Ok(answer)
            } else {
                Err(answer)
            }
        };
        let outcome = self.answers.try_get_with(action.id.clone(), first_try);
        outcome.await.unwrap_or_else(Arc::unwrap_or_clone)
    }

    /// Runs the request, unless the database says that its action has been carried out.
    async fn carry_out(
        &self,
        action: &Arc<Action>,
        request: Request,
        next: Next,
    ) -> Result<Response> {
        self.refuse_if_done(action).await?;
        let response = action.clone().carry_out(next.run(request)).await;
        // The refusal may come from what this very action has just changed on another server.
        if response.status().is_client_error() && !action.is_committed() {
            self.refuse_if_done(action).await?;
        }
        Ok(response)
    }

    async fn refuse_if_done(&self, action: &Action) -> Result<()> {
        // The action may be a page, which must not wait behind ordinary reading.
        let mut conn = self.base.db.read_urgent().await?;
        match actions::route_of(&mut conn, &action.id).await? {
            None => Ok(()),
            Some(route) if route == action.route => Err(already_done()),
            Some(_) => Err(key_is_taken()),
        }
    }
}

/// The layer that carries out a user's writing request at most once for each `Idempotency-Key`.
pub async fn carry_out_once(
    State(state): State<Actions>,
    request: Request,
    next: Next,
) -> Result<Response> {
    let Some(key) = key_of(&request)? else {
        return Ok(next.run(request).await);
    };
    let token = authorization(request.headers(), "bearer").to_owned();
    let Some(caller) = state.find_user(&token).await? else {
        return Ok(next.run(request).await);
    };

    let id = digest(&format!("{key} {}", caller.account.id));
    let route = digest(&format!("{key} {} {}", request.method(), request.uri()));
    // A remembered answer never reaches the extractor that counts requests.
    if state.answers.contains_key(&id) {
        state.base.limits.admit_request(caller.account.id)?;
    }
    let request = with_small_body_read(request).await?;

    // In a task of its own, so that the action runs to its end when its connection drops.
    let rights = Rights::of(&caller);
    let answering = state.answer(Action::new(id, route.clone()), rights, request, next);
    let answer = tokio::spawn(language::attach(answering).in_current_span()).await?;
    answer.give_to(&route, rights)
}

/// Returns the key of a writing request, if it has one. The key may stand in double quotes.
fn key_of(request: &Request) -> Result<Option<Uuid>> {
    let header = request.headers().get(HEADER);
    let Some(header) = header.filter(|_| !request.method().is_safe()) else {
        return Ok(None);
    };
    let text = header.to_str().unwrap_or_default().trim_matches('"');
    let key = Uuid::parse_str(text)
        .map_err(|_| refused(ErrorCode::BadRequest, say!("refusal-bad-action-key")))?;
    Ok(Some(key))
}

/// Reads a request's body into memory if it is small. A page whose link has died halfway through
/// its body then holds up no repeat.
async fn with_small_body_read(request: Request) -> Result<Request> {
    let size = request.body().size_hint().upper();
    if size.is_none_or(|bytes| bytes > MAX_SMALL_BODY_BYTES as u64) {
        return Ok(request);
    }
    let (parts, body) = request.into_parts();
    let reading = tokio::time::timeout(READ_TIMEOUT, to_bytes(body, MAX_SMALL_BODY_BYTES));
    match reading.await {
        Ok(Ok(bytes)) => Ok(Request::from_parts(parts, Body::from(bytes))),
        _ => Err(refused(ErrorCode::BadRequest, say!("refusal-cut-short"))),
    }
}

/// Returns the refusal for a key that the user has given to a request with another route.
fn key_is_taken() -> Error {
    refused(ErrorCode::BadRequest, say!("refusal-action-key-taken"))
}

/// Deletes the ids that have been kept long enough.
async fn forget_old(base: &Base) -> Result<()> {
    Ok(actions::forget_before(&base.db, now() - ID_LIFETIME).await?)
}

/// Deletes old ids once an hour, for as long as the server runs.
pub async fn keep_forgetting(base: Arc<Base>) {
    loop {
        forget_old(&base).await.map_err(Error::into_problem).ok();
        tokio::time::sleep(SWEEP_INTERVAL).await;
    }
}
