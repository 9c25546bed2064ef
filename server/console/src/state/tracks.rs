//! The tracks that came from files, and the outcome of the last import.

use std::rc::Rc;

use stopa_domain::SearchId;
use stopa_protocol::DrawnTrack;

use super::{DirectTab, Step, UiState};

/// One line about the outcome of an import.
#[derive(Clone, PartialEq)]
pub struct ImportNote {
    pub text: String,
    pub is_failure: bool,
}

impl ImportNote {
    pub fn info(text: String) -> Self {
        Self {
            text,
            is_failure: false,
        }
    }

    pub fn failure(text: String) -> Self {
        Self {
            text,
            is_failure: true,
        }
    }
}

/// The current search's tracks from files.
#[derive(Clone, Default, PartialEq)]
pub struct TrackState {
    /// The search's `track_revision` that `list` was fetched for.
    pub revision: i64,
    pub list: Rc<Vec<DrawnTrack>>,
    pub import_notes: Vec<ImportNote>,
}

/// A step in fetching or importing tracks.
pub enum TrackAction {
    /// Tracks have been fetched. They are dropped if they are of another search, or no newer than
    /// those shown.
    Loaded {
        search: SearchId,
        revision: i64,
        tracks: Vec<DrawnTrack>,
    },
    /// Opens the tab of tracks, where the import's outcome will be shown.
    ImportStarted,
    /// Shows the outcome, unless another search has been opened meanwhile.
    ImportFinished {
        search: SearchId,
        notes: Vec<ImportNote>,
    },
}

impl TrackAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        match self {
            Self::Loaded {
                search,
                revision,
                tracks,
            } => {
                if ui.navigation.search == Some(search) && ui.tracks.revision < revision {
                    ui.tracks.revision = revision;
                    ui.tracks.list = Rc::new(tracks);
                }
            }
            Self::ImportStarted => {
                ui.navigation.step = Step::Direct;
                ui.navigation.direct_tab = DirectTab::Tracks;
                ui.navigation.show_panel();
                ui.review.replay = None;
                ui.tracks.import_notes = Vec::new();
            }
            Self::ImportFinished { search, notes } => {
                ui.status.progress = None;
                if ui.navigation.search == Some(search) {
                    ui.tracks.import_notes = notes;
                }
            }
        }
    }
}
