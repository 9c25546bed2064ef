//! What the client did wrong is told to it. What went wrong here is logged.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use stopa_protocol::{ErrorCode, Problem};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum Error {
    Refused(Problem),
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
    /// What the client may know.
    pub fn into_problem(self) -> Problem {
        match self {
            Self::Refused(problem) => problem,
            Self::Internal(error) => {
                tracing::error!("{error:#}");
                Problem::new(ErrorCode::Internal, "the server failed; its log says why")
            }
        }
    }

    /// For the command line, where the reader is the operator.
    pub fn into_cause(self) -> anyhow::Error {
        match self {
            Self::Refused(problem) => problem.into(),
            Self::Internal(error) => error,
        }
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        use ErrorCode::*;
        let problem = self.into_problem();
        let status = match problem.code {
            BadRequest => StatusCode::BAD_REQUEST,
            WrongPassword | LoggedOut => StatusCode::UNAUTHORIZED,
            Forbidden | SetupLinkUsed | BadInvitation => StatusCode::FORBIDDEN,
            NotFound => StatusCode::NOT_FOUND,
            LoginTaken | LastAdministrator | SearchClosed | SearchOpen | NotInSearch | PlanChanged | SectorChanged
            | SectorAssigned | GroundWorked | InUse => StatusCode::CONFLICT,
            BadLogin | ShortPassword | NameMissing | TextTooLong | OutsideRegions | NoSuchDistance | BadSightings
            | BadTable | BadFile | NotDivided | NotNeighbours | StatesDiffer | BadShape | NoWay | TooMany => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
            RegionUnreadable | Internal | Unreachable | Unknown => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, Json(problem)).into_response()
    }
}
