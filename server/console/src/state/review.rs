//! The replay of a search, and the form that closes it.

use stopa_domain::{FindCause, FindCondition, FindPlace, Position, Timestamp};
use stopa_protocol::{Circumstances, Closing, Find};

use super::{Tool, UiState};

/// The state of the last step.
#[derive(Clone, Default, PartialEq)]
pub struct ReviewState {
    /// The past moment that the map shows.
    pub replay: Option<Timestamp>,
    /// What the search is about to be closed with, while the form is open.
    pub closing: Option<Closing>,
}

/// A change to one fact about the find that a search is being closed with.
#[derive(Clone)]
pub enum FindChange {
    /// Sets the time. `None`, from an emptied field, leaves it as it is.
    Time(Option<Timestamp>),
    Condition(Option<FindCondition>),
    Place(Option<FindPlace>),
    Cause(Option<FindCause>),
    KnewGround(Option<bool>),
}

impl FindChange {
    fn apply(self, find: &mut Find) {
        match self {
            Self::Time(at) => find.at = at.unwrap_or(find.at),
            Self::Condition(condition) => find.circumstances.condition = condition,
            Self::Place(place) => find.circumstances.place = place,
            Self::Cause(cause) => find.circumstances.cause = cause,
            Self::KnewGround(knew_ground) => find.circumstances.knew_ground = knew_ground,
        }
    }
}

/// A change to the replay or to the closing form.
#[derive(Clone)]
pub enum ReviewAction {
    /// Shows a past moment, or with `None` the present.
    SetReplay(Option<Timestamp>),
    /// Opens the closing form, with the find that a team has marked if there is one.
    BeginClosing(Option<Find>),
    /// Sets whether the person was found. If so and no find is `marked`, the tool that places one
    /// is activated.
    ChooseOutcome {
        is_found: bool,
        marked: Option<Find>,
    },
    /// Sets where the find is. A find that is new gets the time `now`.
    PlaceFind {
        position: Position,
        now: Timestamp,
    },
    ChangeFind(FindChange),
    CancelClosing,
}

impl ReviewAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        let review = &mut ui.review;
        match self {
            Self::SetReplay(moment) => review.replay = moment,
            Self::BeginClosing(find) => review.closing = Some(Closing { find }),
            Self::ChooseOutcome { is_found, marked } => {
                let find = if is_found { marked } else { None };
                review.closing = Some(Closing { find });

                let needs_place = is_found && marked.is_none();
                ui.tools.activate(needs_place.then_some(Tool::Find));
            }
            Self::PlaceFind { position, now } => {
                let find = match review.closing.take().and_then(|closing| closing.find) {
                    Some(known) => Find { position, ..known },
                    None => Find {
                        position,
                        at: now,
                        circumstances: Circumstances::default(),
                    },
                };
                review.closing = Some(Closing { find: Some(find) });
                ui.tools.active = None;
            }
            Self::ChangeFind(change) => {
                if let Some(Closing { find: Some(find) }) = &mut review.closing {
                    change.apply(find);
                }
            }
            Self::CancelClosing => {
                review.closing = None;
                ui.tools.active = None;
            }
        }
    }
}
