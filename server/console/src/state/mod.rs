//! What the user of this console is looking at and doing. What the server knows is in
//! [`crate::live`].
//!
//! Each feature has a file with its part of the state and its actions. One action is one update, so
//! an action that must change another feature's part at the same moment does so itself.

mod casualties;
mod map;
mod map_options;
mod navigation;
mod planning;
mod review;
mod secrets;
mod selection;
mod status;
mod tools;
mod tracks;

use std::rc::Rc;

use stopa_domain::SearchId;
use yew::Reducible;

pub use self::casualties::*;
pub use self::map::*;
pub use self::map_options::*;
pub use self::navigation::*;
pub use self::planning::*;
pub use self::review::*;
pub use self::secrets::*;
pub use self::selection::*;
pub use self::status::*;
pub use self::tools::*;
pub use self::tracks::*;

/// The state of the console's screens, by feature.
#[derive(Clone, Default, PartialEq)]
pub struct UiState {
    pub navigation: Navigation,
    pub planning: PlanningState,
    pub map: MapState,
    pub options: MapOptions,
    pub tools: ToolState,
    pub selection: Selection,
    pub tracks: TrackState,
    pub casualties: CasualtyState,
    pub review: ReviewState,
    pub status: RequestStatus,
    pub secrets: Secrets,
}

impl UiState {
    /// Returns the state in which a search is first shown.
    pub fn for_search(search: Option<SearchId>) -> Self {
        Self {
            navigation: Navigation {
                search,
                ..Navigation::default()
            },
            ..Self::default()
        }
    }
}

/// Declares [`UiAction`], with a variant and a `From` for each feature's actions.
macro_rules! ui_actions {
    ($($feature:ident($action:ty),)+) => {
        /// An action of any feature.
        pub enum UiAction {
            $($feature($action),)+
        }

        impl UiAction {
            fn apply(self, ui: &mut UiState) {
                match self {
                    $(Self::$feature(action) => action.apply(ui),)+
                }
            }
        }

        $(impl From<$action> for UiAction {
            fn from(action: $action) -> Self {
                Self::$feature(action)
            }
        })+
    };
}

ui_actions! {
    Navigation(NavigationAction),
    Planning(PlanningAction),
    Map(MapAction),
    Options(OptionsAction),
    Tools(ToolAction),
    Selection(SelectionAction),
    Tracks(TrackAction),
    Casualties(CasualtyAction),
    Review(ReviewAction),
    Status(StatusAction),
    Secrets(SecretAction),
}

impl Reducible for UiState {
    type Action = UiAction;

    fn reduce(mut self: Rc<Self>, action: UiAction) -> Rc<Self> {
        action.apply(Rc::make_mut(&mut self));
        self
    }
}
