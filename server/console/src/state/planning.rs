//! The plan that is shown, the inputs that are on their way to the server, and what can be undone.

use std::rc::Rc;

use stopa_domain::{Category, EditId, Position, SearchId};
use stopa_protocol::{Edited, Plan, PlanInput, Problem, Replan};
use stopa_ui::map::Focus;

use super::UiState;

/// One revision of one search's plan.
#[derive(Clone, Copy, PartialEq)]
pub struct PlanVersion {
    pub search: SearchId,
    pub revision: i64,
}

/// A plan that has been fetched, and its version.
#[derive(Clone, PartialEq)]
pub struct LoadedPlan {
    pub version: PlanVersion,
    pub plan: Rc<Plan>,
}

/// Inputs that the server has yet to plan with.
#[derive(Clone, PartialEq)]
pub struct PendingReplan {
    pub replan: Replan,
    /// Whether it undoes an earlier change, and so gets no undo step itself.
    pub is_undo: bool,
}

/// The outcome of a request to plan again, with what tells whether a newer request has replaced it.
pub struct ReplanOutcome {
    pub search: SearchId,
    /// The length of [`PlanningState::sent_inputs`] once this request was sent.
    pub sent_count: usize,
    pub pending: PendingReplan,
    /// Why the request failed, if it did.
    pub problem: Option<Problem>,
}

/// A change of this commander's that can be undone.
#[derive(Clone, PartialEq)]
pub enum Undo {
    /// Goes back to `input`, if the plan still `was` as this commander left it.
    Inputs(Box<Replan>),
    /// Deletes an edit of the sectors.
    Edit(EditId),
}

/// The state of planning the current search.
#[derive(Clone, Default, PartialEq)]
pub struct PlanningState {
    /// Where the person was last seen, for a search that is not open yet.
    pub last_seen: Option<Position>,
    /// Who is missing, for a search that is not open yet.
    pub category: Option<Category>,
    /// Whether the request that opens the search is under way.
    pub is_opening: bool,
    pub pending: Option<PendingReplan>,
    /// The inputs that have been sent since the last answer that counted.
    pub sent_inputs: Vec<PlanInput>,
    /// Inputs that were not sent, because their study has no distances for them.
    pub input_without_distances: Option<PlanInput>,
    /// The changes that can be undone, the latest last.
    pub undo_stack: Vec<Undo>,
    pub loaded: Option<LoadedPlan>,
}

/// A step in opening a search, planning it again or undoing that.
pub enum PlanningAction {
    /// Sets the inputs of a search that is not open yet.
    SetFirstInputs {
        last_seen: Option<Position>,
        category: Option<Category>,
    },
    OpeningStarted,
    /// The server has opened the search with the inputs `sent`.
    SearchOpened {
        search: SearchId,
        sent: PlanInput,
    },
    SetInputWithoutDistances(Option<PlanInput>),
    /// Asks for a new plan. If one is pending already, its `was` is kept in place of this one's.
    RequestReplan(Box<Replan>),
    ReplanSent(PlanInput),
    ReplanAnswered(Box<ReplanOutcome>),
    /// The server has changed sectors. With `selects_result`, those become the selection.
    SectorsEdited {
        edited: Edited,
        selects_result: bool,
    },
    /// Takes the latest change off the undo stack.
    PopUndo,
    /// Asks for a new plan from earlier inputs, as an undo.
    RestoreInputs(Box<Replan>),
    PlanLoaded(LoadedPlan),
}

impl PlanningAction {
    pub(super) fn apply(self, ui: &mut UiState) {
        match self {
            Self::SetFirstInputs {
                last_seen,
                category,
            } => {
                ui.planning.last_seen = last_seen;
                ui.planning.category = category;
                ui.status.problem = None;
            }
            Self::OpeningStarted => ui.planning.is_opening = true,
            Self::SearchOpened { search, sent } => finish_opening(ui, search, sent),
            Self::SetInputWithoutDistances(input) => ui.planning.input_without_distances = input,
            Self::RequestReplan(mut replan) => {
                if let Some(earlier) = ui.planning.pending.take() {
                    replan.was = earlier.replan.was;
                }
                ui.planning.pending = Some(PendingReplan {
                    replan: *replan,
                    is_undo: false,
                });
                ui.status.problem = None;
            }
            Self::ReplanSent(input) => ui.planning.sent_inputs.push(input),
            Self::ReplanAnswered(outcome) => finish_replan(ui, *outcome),
            Self::SectorsEdited {
                edited,
                selects_result,
            } => {
                ui.planning.undo_stack.push(Undo::Edit(edited.edit));
                ui.tools.activate(None);
                if selects_result {
                    ui.selection.sectors = edited.sectors;
                }
            }
            Self::PopUndo => {
                ui.planning.undo_stack.pop();
            }
            Self::RestoreInputs(replan) => {
                ui.planning.pending = Some(PendingReplan {
                    replan: *replan,
                    is_undo: true,
                });
                ui.status.problem = None;
            }
            Self::PlanLoaded(loaded) => show_plan(ui, loaded),
        }
    }
}

fn finish_opening(ui: &mut UiState, search: SearchId, sent: PlanInput) {
    ui.navigation.search = Some(search);
    ui.planning.is_opening = false;

    // Either input may have been corrected while the search was opening.
    let latest = ui.planning.last_seen.zip(ui.planning.category);
    let corrected = latest
        .map(|(place, category)| PlanInput::new(place, category))
        .filter(|input| *input != sent);
    ui.planning.pending = corrected.map(|input| PendingReplan {
        replan: Replan::new(input, Some(sent)),
        is_undo: false,
    });
}

/// Ends the pending replan and makes it undoable, unless a newer request has replaced it.
fn finish_replan(ui: &mut UiState, outcome: ReplanOutcome) {
    let is_latest = ui.navigation.search == Some(outcome.search)
        && ui.planning.sent_inputs.len() == outcome.sent_count
        && ui.planning.pending.as_ref() == Some(&outcome.pending);
    if !is_latest {
        return;
    }

    let is_undoable = outcome.problem.is_none() && !outcome.pending.is_undo;
    let Replan { input, was, .. } = outcome.pending.replan;
    if let Some(earlier) = was
        && is_undoable
        && earlier != input
    {
        let back = Replan::new(earlier, Some(input));
        ui.planning.undo_stack.push(Undo::Inputs(Box::new(back)));
    }

    ui.planning.pending = None;
    ui.planning.sent_inputs = Vec::new();
    if let Some(problem) = outcome.problem {
        ui.status.problem = Some(problem);
    }
}

/// Shows a fetched plan, unless it is of another search or older than the one that is shown.
fn show_plan(ui: &mut UiState, loaded: LoadedPlan) {
    let PlanVersion { search, revision } = loaded.version;
    let shown = ui.planning.loaded.as_ref();
    let is_late = shown
        .is_some_and(|shown| shown.version.search == search && shown.version.revision > revision);
    if ui.navigation.search != Some(search) || is_late {
        return;
    }

    // The map moves for new zones, and not for a change to a sector.
    let outer_zone = loaded.plan.zones.last();
    if shown.is_none_or(|shown| shown.plan.zones.last() != outer_zone) {
        ui.map.focus = outer_zone
            .and_then(|zone| zone.shape.bounds())
            .map(Focus::new);
    }
    ui.planning.loaded = Some(loaded);
}
