//! What is selected: sectors, a team or a mark.

use stopa_domain::{AssignmentId, MessageId, Position, SearchId, UserId};
use stopa_ui::map::Focus;

use super::{DirectTab, PlanTab, PointedPlace, Screen, Step, Tool, UiState};

/// What is open of a task, at the foot of the panel.
#[derive(Clone, Copy, PartialEq)]
pub enum TaskPanel {
    /// The form that gives a task to the team with this founding source.
    Give(UserId),
    Card(AssignmentId),
    Debrief(AssignmentId),
}

/// What is lit on the map, and open in the panel.
#[derive(Clone, Default, PartialEq)]
pub struct Selection {
    /// The sectors, by name.
    pub sectors: Vec<String>,
    /// The team whose line is open. A click on a free sector sends it there.
    pub team: Option<UserId>,
    pub mark: Option<MessageId>,
    pub task: Option<TaskPanel>,
    /// Whether a plain click adds to the selection while sectors are being edited.
    pub selects_several: bool,
    /// The selection that is to be finished with its holes, once the user has confirmed that.
    pub awaiting_finish: Vec<String>,
    /// A team and its sectors, of which some are risky, until the user has confirmed sending it.
    pub awaiting_sending: Option<(UserId, Vec<String>)>,
}

impl Selection {
    /// Selects only `sector`. With `is_adding`, adds it to the selection, or takes it out if it is
    /// in.
    fn select(&mut self, sector: Option<String>, is_adding: bool) {
        if !is_adding {
            self.sectors = Vec::from_iter(sector);
            return;
        }

        let Some(name) = sector else { return };
        if self.sectors.contains(&name) {
            self.sectors.retain(|other| *other != name);
        } else {
            self.sectors.push(name);
        }
    }
}

/// A change to the selection.
#[derive(Clone)]
pub enum SelectionAction {
    /// A click with no tool: selects the sector under it, and opens the card of the place.
    ClickMap {
        position: Position,
        sector: Option<String>,
        is_adding: bool,
    },
    /// Selects a sector and brings its bounds into view.
    ShowSector {
        name: String,
        bounds: Option<[f64; 4]>,
    },
    /// Opens a team's line, or with `None` closes the open one.
    SetTeam(Option<UserId>),
    /// Opens the tab of the marks, with this mark's card.
    SetMark(Option<MessageId>),
    /// Shows a mark that has been saved, unless the user has gone on to something else meanwhile.
    MarkSaved {
        search: SearchId,
        mark: MessageId,
        focus: Option<Focus>,
    },
    /// Opens a task's card or form, or with `None` closes it.
    SetTask(Option<TaskPanel>),
    /// Opens a task's card, and brings a part of the map into view.
    ShowTask(AssignmentId, Option<Focus>),
    /// Opens the second in place of the first, unless the user has gone on to something else.
    ReplaceTask(TaskPanel, TaskPanel),
    /// Closes the form that has given this team a task, if it is still open.
    TaskGiven(UserId),
    /// Selects nothing.
    Clear,
    SetSelectsSeveral(bool),
    /// Asks the user whether the selected sectors are to be finished with their holes.
    AskBeforeFinishing,
    DismissFinishQuestion,
    /// Asks whether a team is to go into risky sectors, or with `None` drops that question.
    AskBeforeSending(Option<(UserId, Vec<String>)>),
}

impl SelectionAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let open_task = ui.selection.task;
        self.change(ui);
        // A drawing of covered ground ends with the form that it is for.
        if ui.selection.task != open_task && ui.tools.active == Some(Tool::Covered) {
            ui.tools.activate(None);
        }
    }

    fn change(self, ui: &mut UiState) {
        let selection = &mut ui.selection;
        match self {
            Self::ClickMap {
                position,
                sector,
                is_adding,
            } => {
                let always_adds =
                    selection.selects_several && ui.navigation.plan_tab == PlanTab::Sectors;
                selection.select(sector, is_adding || always_adds);
                ui.map.pointed = Some(PointedPlace {
                    position,
                    name: String::new(),
                    object: None,
                });
                show_sector_card(ui);
            }
            Self::ShowSector { name, bounds } => {
                let is_adding = selection.selects_several && ui.navigation.step == Step::Plan;
                selection.select(Some(name), is_adding);
                ui.map.focus = bounds.map(Focus::new);
                show_sector_card(ui);
            }
            Self::SetTeam(team) => {
                *selection = Selection {
                    team,
                    ..Selection::default()
                };
                ui.map.pointed = None;
                show_teams(ui);
            }
            Self::SetMark(mark) => {
                *selection = Selection {
                    mark,
                    ..Selection::default()
                };
                ui.map.pointed = None;
                show_teams(ui);
                ui.navigation.direct_tab = DirectTab::Marks;
            }
            Self::MarkSaved {
                search,
                mark,
                focus,
            } => {
                let navigation = &ui.navigation;
                let is_still_there = navigation.search == Some(search)
                    && navigation.step == Step::Direct
                    && navigation.direct_tab == DirectTab::Marks;
                if is_still_there && *selection == Selection::default() {
                    selection.mark = Some(mark);
                    ui.map.focus = focus;
                }
            }
            Self::SetTask(task) => show_task(ui, task),
            Self::ShowTask(task, focus) => {
                show_task(ui, Some(TaskPanel::Card(task)));
                if focus.is_some() {
                    ui.map.focus = focus;
                }
            }
            Self::ReplaceTask(old, new) => {
                if selection.task == Some(old) {
                    show_task(ui, Some(new));
                }
            }
            Self::TaskGiven(team) => {
                if selection.task == Some(TaskPanel::Give(team)) {
                    Self::Clear.apply(ui);
                }
            }
            Self::Clear => {
                *selection = Selection::default();
                ui.map.pointed = None;
            }
            Self::SetSelectsSeveral(is_on) => selection.selects_several = is_on,
            Self::AskBeforeFinishing => selection.awaiting_finish = selection.sectors.clone(),
            Self::AskBeforeSending(sending) => selection.awaiting_sending = sending,
            Self::DismissFinishQuestion => selection.awaiting_finish.clear(),
        }
    }
}

/// Opens or closes what is shown of a task.
fn show_task(ui: &mut UiState, task: Option<TaskPanel>) {
    ui.selection.task = task;
    ui.navigation.show_panel();
}

/// Opens the tab with the teams.
fn show_teams(ui: &mut UiState) {
    ui.navigation.screen = Screen::Map;
    ui.navigation.step = Step::Direct;
    ui.navigation.direct_tab = DirectTab::Teams;
    ui.navigation.show_panel();
    ui.review.replay = None;
}

/// Makes the selected sectors all that is selected. Their card is in every step.
fn show_sector_card(ui: &mut UiState) {
    ui.selection.team = None;
    ui.selection.mark = None;
    // The form for a new task takes the selected sectors as its own.
    if !matches!(ui.selection.task, Some(TaskPanel::Give(_))) {
        ui.selection.task = None;
    }
    if !ui.selection.sectors.is_empty() {
        ui.navigation.show_panel();
    }
}
