//! What is open of an incident with many casualties, and what has been entered and is not saved.
//!
//! A card is known by one of its triages. Its number may pass to another person while it is open.

use stopa_domain::TriageId;
use stopa_protocol::PhysiciansTriage;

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

/// One of the free texts on a card.
#[derive(Clone, Copy, PartialEq)]
pub enum CardText {
    Diagnosis,
    Drugs,
}

/// A text that the server does not have. It is kept here, since its card may be closed by the time
/// of the answer, and in no draft, since it is medical.
#[derive(Clone, PartialEq)]
pub struct UnsavedText {
    pub card: TriageId,
    pub kind: CardText,
    /// The text that it was to replace.
    pub seen: String,
    pub text: String,
    pub is_refused: bool,
}

/// The state of the casualties' panel.
#[derive(Clone, Default, PartialEq)]
pub struct CasualtyState {
    pub tab: CasualtyTab,
    pub open_card: Option<TriageId>,
    /// How often the incident was changed from this console. Each change makes the console fetch it
    /// at once.
    pub incident_changes: u32,
    /// The triages of new casualties that the server has yet to answer.
    pub unsent_triages: Vec<PhysiciansTriage>,
    pub unsaved_texts: Vec<UnsavedText>,
    /// How many refused texts have been dealt with. Each makes the card's texts start afresh.
    pub dismissed_texts: u32,
}

/// A move within the casualties' panel, or news of a change that was made from it.
#[derive(Clone)]
pub enum CasualtyAction {
    IncidentDeclared,
    IncidentWithdrawn,
    /// The server has taken a change to the incident.
    IncidentChanged,
    TriageSent(PhysiciansTriage),
    /// Opens the triage's card, unless the user has gone on to something else.
    TriageAnswered {
        id: TriageId,
        is_saved: bool,
    },
    TextSent(UnsavedText),
    TextAnswered {
        sent: UnsavedText,
        is_saved: bool,
    },
    /// Forgets a text that was refused.
    DismissText(UnsavedText),
    /// Opens a tab, and closes the open card.
    OpenTab(CasualtyTab),
    /// Opens a card, from any step.
    OpenCard(TriageId),
    CloseCard,
}

impl CasualtyAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let casualties = &mut ui.casualties;
        let step = &mut ui.navigation.step;
        match self {
            // An answer may come late, when the user is busy in another step.
            Self::IncidentDeclared if *step == Step::Direct => *step = Step::Casualties,
            Self::IncidentWithdrawn if *step == Step::Casualties => *step = Step::Direct,
            Self::IncidentDeclared | Self::IncidentWithdrawn => {}
            Self::IncidentChanged => casualties.incident_changes += 1,
            Self::TriageSent(triage) => casualties.unsent_triages.push(triage),
            Self::TriageAnswered { id, is_saved } => {
                casualties.unsent_triages.retain(|triage| triage.id != id);
                casualties.incident_changes += 1;
                if is_saved
                    && casualties.tab == CasualtyTab::Cards
                    && casualties.unsent_triages.is_empty()
                {
                    casualties.open_card.get_or_insert(id);
                }
            }
            Self::TextSent(sent) => {
                let texts = &mut casualties.unsaved_texts;
                texts.retain(|text| (text.card, text.kind) != (sent.card, sent.kind));
                texts.push(sent);
            }
            Self::TextAnswered { sent, is_saved } => {
                let texts = &mut casualties.unsaved_texts;
                if is_saved {
                    texts.retain(|text| *text != sent);
                } else if let Some(text) = texts.iter_mut().find(|text| **text == sent) {
                    text.is_refused = true;
                }
                casualties.incident_changes += 1;
            }
            Self::DismissText(refused) => {
                casualties.unsaved_texts.retain(|text| *text != refused);
                casualties.dismissed_texts += 1;
            }
            Self::OpenTab(tab) => {
                casualties.tab = tab;
                casualties.open_card = None;
            }
            Self::OpenCard(id) => {
                *step = Step::Casualties;
                casualties.tab = CasualtyTab::Cards;
                casualties.open_card = Some(id);
                ui.navigation.show_panel();
            }
            Self::CloseCard => casualties.open_card = None,
        }
    }
}
