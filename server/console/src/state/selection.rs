//! The selected sectors.

use stopa_domain::Position;
use stopa_ui::map::Focus;

use super::{PlanTab, PointedPlace, Step, UiState};

/// Which sectors are selected, by name.
#[derive(Clone, Default, PartialEq)]
pub struct Selection {
    pub sectors: Vec<String>,
    /// Whether a plain click adds to the selection while sectors are being edited.
    pub selects_several: bool,
    /// The selection that is to be finished with its holes, once the user has confirmed that.
    pub awaiting_finish: Vec<String>,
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
    SetSelectsSeveral(bool),
    /// Asks the user whether the selected sectors are to be finished with their holes.
    AskBeforeFinishing,
    DismissFinishQuestion,
}

impl SelectionAction {
    pub(super) fn apply(self, ui: &mut UiState) {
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
            }
            Self::ShowSector { name, bounds } => {
                let is_adding = selection.selects_several && ui.navigation.step == Step::Plan;
                selection.select(Some(name), is_adding);
                ui.map.focus = bounds.map(Focus::new);
            }
            Self::SetSelectsSeveral(is_on) => selection.selects_several = is_on,
            Self::AskBeforeFinishing => selection.awaiting_finish = selection.sectors.clone(),
            Self::DismissFinishQuestion => selection.awaiting_finish.clear(),
        }
    }
}
