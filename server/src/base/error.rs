//! What the client did wrong is told to it. What went wrong here is logged.

use std::time::Duration;

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use stopa_protocol::{ErrorCode, Problem};

use crate::base::db;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Error {
    Refused(Problem),
    /// With the time to wait.
    TooFast(Duration),
    Internal(anyhow::Error),
}

pub fn refused(code: ErrorCode, message: impl Into<String>) -> Error {
    Error::Refused(Problem::new(code, message))
}

pub fn not_found(what: &str) -> Error {
    refused(ErrorCode::NotFound, format!("there is no such {what}"))
}

impl<E: Into<anyhow::Error>> From<E> for Error {
    fn from(error: E) -> Self {
        Self::Internal(error.into())
    }
}

impl Error {
    pub fn is_outage(&self) -> bool {
        matches!(self, Self::Internal(error) if error.downcast_ref().is_some_and(db::is_outage))
    }

    /// What the client may know.
    pub fn into_problem(self) -> Problem {
        match self {
            Self::Refused(problem) => problem,
            Self::TooFast(wait) => Problem::new(
                ErrorCode::TooFast,
                format!("there have been too many tries; wait {} s", seconds(wait)),
            ),
            Self::Internal(ref error) if self.is_outage() => {
                tracing::error!(cause = %error, "the database cannot be used");
                Problem::new(
                    ErrorCode::Unavailable,
                    "the server's database is out of reach, or its disk is full",
                )
            }
            Self::Internal(error) => {
                tracing::error!(cause = format!("{error:#}"), "an internal error");
                Problem::new(ErrorCode::Internal, "the server failed; its log says why")
            }
        }
    }

    /// For the command line, where the reader is the operator.
    pub fn into_cause(self) -> anyhow::Error {
        match self {
            Self::Internal(error) => error,
            other => other.into_problem().into(),
        }
    }
}

fn seconds(wait: Duration) -> u64 {
    wait.as_secs() + 1
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        use ErrorCode::*;
        let wait = if let Self::TooFast(wait) = self {
            Some([(RETRY_AFTER, seconds(wait))])
        } else {
            None
        };
        let problem = self.into_problem();
        let status = match problem.code {
            TooFast => StatusCode::TOO_MANY_REQUESTS,
            Unavailable => StatusCode::SERVICE_UNAVAILABLE,
            BadRequest | UpdateNeeded => StatusCode::BAD_REQUEST,
            WrongPassword | LoggedOut => StatusCode::UNAUTHORIZED,
            Forbidden | SetupLinkUsed | BadInvitation => StatusCode::FORBIDDEN,
            NotFound => StatusCode::NOT_FOUND,
            LoginTaken | LastAdministrator | SearchClosed | SearchOpen | NotInSearch
            | PlanChanged | SectorChanged | SectorAssigned | GroundWorked | InUse => {
                StatusCode::CONFLICT
            }
            BadLogin | ShortPassword | NameMissing | TextTooLong | OutsideRegions
            | NoSuchDistance | BadSightings | BadTable | BadFile | NotDivided | NotNeighbours
            | StatesDiffer | BadShape | NoWay | TooMany => StatusCode::UNPROCESSABLE_ENTITY,
            RegionUnreadable | Internal | Unreachable | Unknown => {
                StatusCode::INTERNAL_SERVER_ERROR
            }
        };
        (status, wait, Json(problem)).into_response()
    }
}
