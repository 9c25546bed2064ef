//! The active tool of the map, and the points that have been clicked with it.

use stopa_domain::Position;
use stopa_domain::casualties::SitePart;

use super::UiState;

/// What clicks on the map are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    /// Sets where the person was last seen, for a search that is not open yet.
    LastSeen,
    SightingPoint,
    SightingLine,
    SightingArea,
    MeetingPoint,
    ForcesMeetingPoint,
    Find,
    MoveObject,
    Split,
    SplitAlongWay,
    Draw,
    LineTask,
    LineTaskAlongWay,
    Measure,
    Site(SitePart),
}

impl Tool {
    /// Returns how many points the tool needs. With 1, the first click finishes it.
    pub fn min_points(self) -> usize {
        match self {
            Self::LastSeen
            | Self::SightingPoint
            | Self::MeetingPoint
            | Self::ForcesMeetingPoint
            | Self::Find
            | Self::MoveObject => 1,
            Self::SightingArea | Self::Draw => 3,
            Self::Site(part) => part.least_points(),
            _ => 2,
        }
    }
}

/// The active tool and its unfinished drawing.
#[derive(Clone, Default, PartialEq)]
pub struct ToolState {
    pub active: Option<Tool>,
    /// The points that have been clicked so far.
    pub draft: Vec<Position>,
}

impl ToolState {
    /// Makes a tool the active one, or with `None` ends the active one. The draft is dropped either
    /// way.
    pub(super) fn activate(&mut self, tool: Option<Tool>) {
        self.active = tool;
        self.draft = Vec::new();
    }
}

/// A change to the active tool or its draft.
#[derive(Clone)]
pub enum ToolAction {
    Activate(Tool),
    Deactivate,
    AddPoint(Position),
    RemoveLastPoint,
}

impl ToolAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        match self {
            Self::Activate(tool) => ui.tools.activate(Some(tool)),
            Self::Deactivate => ui.tools.activate(None),
            Self::AddPoint(position) => ui.tools.draft.push(position),
            Self::RemoveLastPoint => {
                ui.tools.draft.pop();
            }
        }
    }
}
