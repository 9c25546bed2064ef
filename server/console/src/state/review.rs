//! The replay of a search, and what the map shows of the form that closes it.

use stopa_domain::Timestamp;
use stopa_protocol::Closing;

use super::UiState;

/// The state of the last step.
#[derive(Clone, Default, PartialEq)]
pub struct ReviewState {
    /// The past moment that the map shows.
    pub replay: Option<Timestamp>,
    /// What the search is about to be closed with, while the form is shown.
    pub closing: Option<Closing>,
}

/// A change to what the map shows in the last step.
#[derive(Clone)]
pub enum ReviewAction {
    /// Shows a past moment, or with `None` the present.
    SetReplay(Option<Timestamp>),
    /// Shows the find that the closing form holds, or with `None` hides it.
    PreviewClosing(Option<Closing>),
}

impl ReviewAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        match self {
            Self::SetReplay(moment) => ui.review.replay = moment,
            Self::PreviewClosing(closing) => ui.review.closing = closing,
        }
    }
}
