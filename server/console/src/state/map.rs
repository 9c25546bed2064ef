//! Where the map looks, and which places are marked on it.

use stopa_domain::{ObjectId, Position};
use stopa_protocol::Object;
use stopa_ui::map::{Focus, TrailWindow};
use stopa_ui::places::Candidates;

use super::UiState;

/// The place that was last clicked or found.
#[derive(Clone, PartialEq)]
pub struct PointedPlace {
    pub position: Position,
    /// The place's name, which is empty for a click or for coordinates.
    pub name: String,
    /// The id, if the place is one of the unit's objects.
    pub object: Option<ObjectId>,
}

impl From<Object> for PointedPlace {
    fn from(Object { id, name, position }: Object) -> Self {
        Self {
            position,
            name,
            object: Some(id),
        }
    }
}

/// The map's view and its marked places.
#[derive(Clone, Default, PartialEq)]
pub struct MapState {
    /// What the map was last told to bring into view.
    pub focus: Option<Focus>,
    /// The area that trails are fetched for.
    pub trail_window: Option<TrailWindow>,
    /// The results of a search box.
    pub candidates: Candidates,
    pub pointed: Option<PointedPlace>,
    /// The middle of the one sheet to print, if the user places its frame.
    pub print_centre: Option<Position>,
    /// How often this commander has changed the unit's objects. Each change makes the map fetch
    /// them at once.
    pub object_changes: u32,
}

/// A change to the map's view or its marked places.
#[derive(Clone)]
pub enum MapAction {
    /// Moves the map to a position.
    FocusOn(Position),
    SetFocus(Option<Focus>),
    SetTrailWindow(TrailWindow),
    /// Places the frame of the sheet to print, or with `None` removes it.
    SetPrintCentre(Option<Position>),
    /// Shows a search box's results, and moves the map to them if they have a place.
    ShowCandidates(Candidates),
    /// Opens the card of a place, or with `None` closes it.
    SetPointed(Option<PointedPlace>),
    /// Opens the card of a search box's result, and shows the unit's objects if it is one of them.
    PointAtResult(PointedPlace),
    /// The unit's objects have changed, and are shown.
    ObjectsChanged,
    /// An object has been saved. If its place's card is still open, that becomes the object's.
    ObjectAdded(Object),
    /// An object has been removed. If its card is still open, that closes.
    ObjectRemoved(ObjectId),
}

impl MapAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        match self {
            Self::FocusOn(position) => ui.map.focus = Some(Focus::on(position)),
            Self::SetFocus(focus) => ui.map.focus = focus,
            Self::SetTrailWindow(window) => ui.map.trail_window = Some(window),
            Self::SetPrintCentre(centre) => ui.map.print_centre = centre,
            Self::ShowCandidates(candidates) => {
                if let Some(focus) = candidates.focus() {
                    ui.map.focus = Some(focus);
                }
                ui.map.candidates = candidates;
            }
            Self::SetPointed(place) => ui.map.pointed = place,
            Self::PointAtResult(place) => {
                ui.options.shows_objects |= place.object.is_some();
                ui.map.pointed = Some(place);
            }
            Self::ObjectsChanged => {
                ui.map.object_changes += 1;
                ui.options.shows_objects = true;
            }
            Self::ObjectAdded(object) => {
                let pointed = ui.map.pointed.as_mut();
                if let Some(pointed) = pointed.filter(|place| place.position == object.position) {
                    *pointed = object.into();
                }
                Self::ObjectsChanged.apply(ui);
            }
            Self::ObjectRemoved(id) => {
                ui.map.pointed.take_if(|place| place.object == Some(id));
                Self::ObjectsChanged.apply(ui);
            }
        }
    }
}
