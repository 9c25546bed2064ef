//! What the banners over the map say about requests: one that is under way, or one that has failed.

use stopa_protocol::Problem;
use yew::Callback;

use super::UiState;

/// The progress and the last failure of the user's requests.
#[derive(Clone, Default, PartialEq)]
pub struct RequestStatus {
    /// The text that says what is being waited for. Planning has its own state.
    pub progress: Option<String>,
    pub problem: Option<Problem>,
    /// How many retries have come due. Effects that fetch depend on it, and so run again when it
    /// grows.
    pub retries: u32,
    pub undo_offer: Option<UndoOffer>,
}

/// Something that has just been done, and the way to take it back.
#[derive(Clone, PartialEq)]
pub struct UndoOffer {
    pub text: String,
    pub undo: Callback<()>,
}

/// A change to the [`RequestStatus`].
#[derive(Clone)]
pub enum StatusAction {
    /// A slow request has begun: shows this text in place of the last problem.
    StartProgress(String),
    /// Shows this text, and leaves the last problem.
    UpdateProgress(String),
    EndProgress,
    /// A request has failed: shows why, and stops waiting.
    RequestFailed(Problem),
    ShowProblem(Problem),
    ClearProblem,
    RetryDue,
    OfferUndo(Option<UndoOffer>),
}

impl StatusAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let status = &mut ui.status;
        match self {
            Self::StartProgress(text) => {
                status.progress = Some(text);
                status.problem = None;
            }
            Self::UpdateProgress(text) => status.progress = Some(text),
            Self::EndProgress => status.progress = None,
            Self::RequestFailed(problem) => {
                status.problem = Some(problem);
                status.progress = None;
            }
            Self::ShowProblem(problem) => status.problem = Some(problem),
            Self::ClearProblem => status.problem = None,
            Self::RetryDue => status.retries += 1,
            Self::OfferUndo(offer) => status.undo_offer = offer,
        }
    }
}
