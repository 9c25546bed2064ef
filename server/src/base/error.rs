//! The error of a request. A client is told what it did wrong; a fault of the server is logged.

use std::time::Duration;

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use stopa_protocol::{ErrorCode, Problem};

use crate::base::db;
use crate::base::db::actions::DoneElsewhere;
use crate::base::language::say;

/// A result whose error can be sent as an HTTP response.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request has failed.
#[derive(Debug)]
pub enum Error {
    /// The request is wrong or not allowed. The client is sent the problem as it is.
    Refused(Problem),
    /// The caller is over a rate limit, and must wait this long.
    TooFast(Duration),
    /// The server has failed. The cause goes to the log and not to the client.
    Internal(anyhow::Error),
}

/// Returns an error that tells the client why its request is refused.
pub fn refused(code: ErrorCode, message: impl Into<String>) -> Error {
    Error::Refused(Problem::new(code, message))
}

/// Returns the refusal for a thing that does not exist. `what` is a noun for the English message, such
/// as "search".
pub fn not_found(what: &str) -> Error {
    refused(ErrorCode::NotFound, say!("refusal-not-found", what = what))
}

/// Returns the refusal for the repeat of an action whose answer is no longer at hand.
pub fn already_done() -> Error {
    refused(ErrorCode::AlreadyDone, say!("refusal-already-done"))
}

impl<E: Into<anyhow::Error>> From<E> for Error {
    fn from(error: E) -> Self {
        Self::Internal(error.into())
    }
}

impl Error {
    /// Returns whether the cause is a database that is down or cannot write.
    pub fn is_outage(&self) -> bool {
        matches!(self, Self::Internal(error) if error.downcast_ref().is_some_and(db::is_outage))
    }

    /// Returns what the client may be told, and logs the cause of an internal error.
    pub fn into_problem(self) -> Problem {
        match self {
            Self::Refused(problem) => problem,
            Self::TooFast(wait) => Problem::new(
                ErrorCode::TooFast,
                say!("refusal-too-fast", seconds = retry_after_s(wait)),
            ),
            Self::Internal(error) if error.is::<DoneElsewhere>() => already_done().into_problem(),
            Self::Internal(ref error) if self.is_outage() => {
                tracing::error!(cause = %error, "the database cannot be used");
                Problem::new(ErrorCode::Unavailable, say!("refusal-outage"))
            }
            Self::Internal(error) => {
                tracing::error!(cause = format!("{error:#}"), "an internal error");
                Problem::new(ErrorCode::Internal, say!("refusal-internal"))
            }
        }
    }

    /// Returns the error with its whole cause, for the operator at the command line.
    pub fn into_cause(self) -> anyhow::Error {
        match self {
            Self::Internal(error) => error,
            other => other.into_problem().into(),
        }
    }
}

/// Returns the next whole number of seconds above `wait`, so that a retry is never too early.
fn retry_after_s(wait: Duration) -> u64 {
    wait.as_secs() + 1
}

/// Returns the HTTP status that goes with an error code.
fn status_of(code: ErrorCode) -> StatusCode {
    use ErrorCode::*;

    match code {
        TooFast => StatusCode::TOO_MANY_REQUESTS,
        Unavailable => StatusCode::SERVICE_UNAVAILABLE,
        BadRequest | UpdateNeeded => StatusCode::BAD_REQUEST,
        WrongPassword | LoggedOut => StatusCode::UNAUTHORIZED,
        Forbidden | SetupLinkUsed | BadInvitation => StatusCode::FORBIDDEN,
        NotFound => StatusCode::NOT_FOUND,
        LoginTaken | LastAdministrator | SearchClosed | SearchOpen | NotInSearch | PlanChanged
        | SectorChanged | SectorAssigned | GroundWorked | InUse | Conflict | AlreadyDone => {
            StatusCode::CONFLICT
        }
        BadLogin | ShortPassword | NameMissing | TextTooLong | OutsideRegions | NoSuchDistance
        | BadSightings | BadTable | BadFile | NotDivided | NotNeighbours | StatesDiffer
        | BadShape | NoWay | TooMany | Implausible => StatusCode::UNPROCESSABLE_ENTITY,
        RegionUnreadable | Internal | Unreachable | Unknown => StatusCode::INTERNAL_SERVER_ERROR,
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let retry_after = match self {
            Self::TooFast(wait) => Some([(RETRY_AFTER, retry_after_s(wait))]),
            _ => None,
        };
        let problem = self.into_problem();
        (status_of(problem.code), retry_after, Json(problem)).into_response()
    }
}
