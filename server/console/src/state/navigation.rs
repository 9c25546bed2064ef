//! Which search, screen, step, tab and conversation are open.

use stopa_domain::{Position, SearchId};
use stopa_protocol::Thread;
use stopa_ui::map::Focus;

use super::{SelectionAction, UiState};

/// One of the screens that the top bar leads to.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Screen {
    #[default]
    Map,
    People,
    Tables,
    Readiness,
    /// The list of all searches that are kept.
    Searches,
    /// The current search's hours and kilometres.
    Attendance,
    /// The demo's page of all tokens and controls.
    Gallery,
}

impl Screen {
    /// Whether the screen is a page that covers the panel and the map.
    pub fn is_page(self) -> bool {
        !matches!(self, Self::Map | Self::Readiness)
    }
}

/// How much room the panel takes. On a phone it is a sheet, and this is its height.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum PanelSize {
    Hidden,
    #[default]
    Usual,
    Wide,
}

impl PanelSize {
    /// Returns the value of the console's `data-panel`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Hidden => "hidden",
            Self::Usual => "usual",
            Self::Wide => "wide",
        }
    }
}

/// One of the steps of the side panel.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Step {
    #[default]
    Plan,
    CallOut,
    Direct,
    Review,
    /// The step that is offered only once an incident with many casualties has been declared.
    Casualties,
}

/// A tab of [`Step::Plan`].
#[derive(Clone, Copy, Default, PartialEq)]
pub enum PlanTab {
    #[default]
    Zones,
    Sectors,
    Resources,
    Print,
}

/// A tab of [`Step::Direct`].
#[derive(Clone, Copy, Default, PartialEq)]
pub enum DirectTab {
    #[default]
    Teams,
    Marks,
    Tracks,
    Radio,
}

/// Where in the console the user is.
#[derive(Clone, Default, PartialEq)]
pub struct Navigation {
    /// The current search. It is `None` while a new one is being entered.
    pub search: Option<SearchId>,
    pub screen: Screen,
    pub step: Step,
    pub plan_tab: PlanTab,
    pub direct_tab: DirectTab,
    /// The conversation that is open.
    pub thread: Option<Thread>,
    pub panel: PanelSize,
}

impl Navigation {
    /// Brings the panel back if it is hidden.
    pub(super) fn show_panel(&mut self) {
        if self.panel == PanelSize::Hidden {
            self.panel = PanelSize::Usual;
        }
    }
}

/// A move to another part of the console.
#[derive(Clone)]
pub enum NavigationAction {
    /// Makes a search the current one, and resets all else but the panel's size, the map's options
    /// and its window of trails.
    ShowSearch(Option<SearchId>),
    ShowScreen(Screen),
    ResizePanel(PanelSize),
    /// Opens a step, and ends the active tool and the replay.
    GoToStep(Step),
    /// Opens a tab, and ends the active tool.
    OpenPlanTab(PlanTab),
    OpenDirectTab(DirectTab),
    /// Opens a conversation, or with `None` closes the open one.
    SetThread(Option<Thread>),
    /// Shows the map, and opens this conversation or closes the one that is open.
    ToggleChat(Thread),
    /// Opens a mark's conversation, with the map on the mark.
    ShowMark {
        thread: Thread,
        position: Option<Position>,
    },
}

impl NavigationAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        match self {
            Self::ShowSearch(search) => {
                let previous = std::mem::replace(ui, UiState::for_search(search));
                ui.secrets = previous.secrets;
                ui.options = previous.options;
                ui.navigation.panel = previous.navigation.panel;
                ui.map.trail_window = previous.map.trail_window;
            }
            Self::ShowScreen(screen) => ui.navigation.screen = screen,
            Self::ResizePanel(size) => ui.navigation.panel = size,
            Self::GoToStep(step) => {
                ui.navigation.screen = Screen::Map;
                ui.navigation.step = step;
                // These steps have no use for a sector, whose card would take their room.
                if matches!(step, Step::CallOut | Step::Casualties) {
                    SelectionAction::Clear.apply(ui);
                }
                ui.navigation.show_panel();
                ui.tools.activate(None);
                ui.review.replay = None;
            }
            Self::OpenPlanTab(tab) => {
                ui.navigation.plan_tab = tab;
                ui.tools.activate(None);
            }
            Self::OpenDirectTab(tab) => ui.navigation.direct_tab = tab,
            Self::SetThread(thread) => ui.navigation.thread = thread,
            Self::ToggleChat(thread) => {
                ui.navigation.screen = Screen::Map;
                ui.navigation.thread = ui.navigation.thread.is_none().then_some(thread);
            }
            Self::ShowMark { thread, position } => {
                ui.navigation.screen = Screen::Map;
                ui.navigation.step = Step::Direct;
                ui.navigation.thread = Some(thread);
                ui.map.focus = position.map(Focus::on);
            }
        }
    }
}
