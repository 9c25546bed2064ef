//! The active tool of the map, and the points that have been clicked with it.

use stopa_domain::casualties::SitePart;
use stopa_domain::{Position, TeamId};
use stopa_ui::icon;
use stopa_ui::icons::Icon;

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
    /// Places the mark that is being entered.
    Mark,
    MoveObject,
    /// Says where a team is.
    TeamPosition(TeamId),
    Split,
    SplitAlongWay,
    Draw,
    LineTask,
    LineTaskAlongWay,
    /// Draws the ground that a team has covered, for its debrief.
    Covered,
    Measure,
    Site(SitePart),
}

impl Tool {
    /// Returns the icon of the tool's button.
    pub fn icon(self) -> Icon {
        match self {
            Self::SightingPoint => icon!("map-pin-plus"),
            Self::SightingLine | Self::LineTask => icon!("spline"),
            Self::SightingArea | Self::Draw | Self::Covered => icon!("pentagon"),
            Self::Split => icon!("scissors"),
            Self::SplitAlongWay | Self::LineTaskAlongWay => icon!("route"),
            Self::Measure => icon!("ruler"),
            Self::MoveObject => icon!("move"),
            Self::LastSeen
            | Self::MeetingPoint
            | Self::ForcesMeetingPoint
            | Self::Find
            | Self::Mark
            | Self::TeamPosition(_)
            | Self::Site(_) => icon!("crosshair"),
        }
    }

    /// Returns how many points the tool needs. With 1, the first click finishes it.
    pub fn min_points(self) -> usize {
        match self {
            Self::LastSeen
            | Self::SightingPoint
            | Self::MeetingPoint
            | Self::ForcesMeetingPoint
            | Self::Find
            | Self::Mark
            | Self::TeamPosition(_)
            | Self::MoveObject => 1,
            Self::SightingArea | Self::Draw | Self::Covered => 3,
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
