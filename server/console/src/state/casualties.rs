//! What is open of an incident with many casualties.

use stopa_domain::casualties::CardNumber;

use super::{Step, UiState};

/// A tab of [`Step::Casualties`].
#[derive(Clone, Copy, Default, PartialEq)]
pub enum CasualtyTab {
    #[default]
    Cards,
    Hospitals,
    Site,
    Checklist,
    Records,
}

/// The state of the casualties' panel.
#[derive(Clone, Default, PartialEq)]
pub struct CasualtyState {
    pub tab: CasualtyTab,
    pub open_card: Option<CardNumber>,
    /// How often the incident was changed from this console. Each change makes the console fetch it
    /// at once.
    pub incident_changes: u32,
}

/// A move within the casualties' panel, or news of a change that was made from it.
#[derive(Clone)]
pub enum CasualtyAction {
    IncidentDeclared,
    IncidentWithdrawn,
    /// The server has taken a change to the incident.
    IncidentChanged,
    /// The server has taken a triage, whose card is then opened.
    Triaged(CardNumber),
    /// Opens a tab, and closes the open card.
    OpenTab(CasualtyTab),
    OpenCard(CardNumber),
    /// Opens a card from any step, after a click on its marker.
    OpenCardFromMap(CardNumber),
    CloseCard,
}

impl CasualtyAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let casualties = &mut ui.casualties;
        match self {
            Self::IncidentDeclared => ui.navigation.step = Step::Casualties,
            Self::IncidentWithdrawn => ui.navigation.step = Step::Direct,
            Self::IncidentChanged => casualties.incident_changes += 1,
            Self::Triaged(number) => {
                casualties.open_card = Some(number);
                casualties.incident_changes += 1;
            }
            Self::OpenTab(tab) => {
                casualties.tab = tab;
                casualties.open_card = None;
            }
            Self::OpenCard(number) => casualties.open_card = Some(number),
            Self::OpenCardFromMap(number) => {
                ui.navigation.step = Step::Casualties;
                casualties.tab = CasualtyTab::Cards;
                casualties.open_card = Some(number);
            }
            Self::CloseCard => casualties.open_card = None,
        }
    }
}
