//! The plan that is shown, the inputs that are on their way to the server, and what can be undone.

use std::rc::Rc;

use stopa_domain::{Category, EditId, Position, SearchId};
use stopa_protocol::{Edited, ErrorCode, Plan, PlanInput, Problem, Replan};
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
    /// How many requests it takes the place of, which tells it from an equal one before it.
    pub replaced_count: usize,
}

/// The outcome of a request to plan again.
pub struct ReplanOutcome {
    pub search: SearchId,
    pub pending: PendingReplan,
    /// Why the request failed, if it did.
    pub problem: Option<Problem>,
}

/// The outcome of a request to change sectors.
pub struct EditOutcome {
    pub search: SearchId,
    pub answer: Result<Edited, Problem>,
    /// The points that had been clicked on the map when the request was made.
    pub drawing: Vec<Position>,
    /// Whether the sectors that it made become the selection.
    pub selects_result: bool,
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
    /// The place of a search that is not open yet has been typed over.
    ForgetLastSeen,
    OpeningStarted,
    OpeningFailed(Problem),
    /// The server has opened the search with the inputs `sent`.
    SearchOpened {
        search: SearchId,
        sent: PlanInput,
    },
    SetInputWithoutDistances(Option<PlanInput>),
    /// Asks for a new plan. If one is pending already, its `was` is kept in place of this one's.
    RequestReplan {
        replan: Box<Replan>,
        is_undo: bool,
    },
    ReplanSent(PlanInput),
    ReplanAnswered(Box<ReplanOutcome>),
    EditAnswered(Box<EditOutcome>),
    /// The server has undone an edit, or has refused to.
    EditUndone {
        edit: EditId,
        problem: Option<Problem>,
    },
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
            Self::ForgetLastSeen => ui.planning.last_seen = None,
            Self::OpeningStarted => ui.planning.is_opening = true,
            Self::OpeningFailed(problem) => {
                ui.planning.is_opening = false;
                ui.status.problem = Some(problem);
            }
            Self::SearchOpened { search, sent } => finish_opening(ui, search, sent),
            Self::SetInputWithoutDistances(input) => ui.planning.input_without_distances = input,
            Self::RequestReplan { replan, is_undo } => start_replan(ui, *replan, is_undo),
            Self::ReplanSent(input) => ui.planning.sent_inputs.push(input),
            Self::ReplanAnswered(outcome) => finish_replan(ui, *outcome),
            Self::EditAnswered(outcome) => finish_edit(ui, *outcome),
            Self::EditUndone { edit, problem } => {
                finish_undo(ui, &Undo::Edit(edit), problem.as_ref());
                show_any(ui, problem);
            }
            Self::PlanLoaded(loaded) => show_plan(ui, loaded),
        }
    }
}

fn finish_opening(ui: &mut UiState, search: SearchId, sent: PlanInput) {
    // The user may have turned to another search while the link was down.
    if !ui.planning.is_opening {
        return;
    }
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
        replaced_count: 0,
    });
}

/// Makes a request the pending one. It takes over what the one before it was to do.
fn start_replan(ui: &mut UiState, mut replan: Replan, is_undo: bool) {
    let mut replaced_count = 0;
    if let Some(earlier) = ui.planning.pending.take() {
        replan.was = earlier.replan.was;
        replan.with_current_tables |= earlier.replan.with_current_tables;
        replaced_count = earlier.replaced_count + 1;
    }
    ui.planning.pending = Some(PendingReplan {
        replan,
        is_undo,
        replaced_count,
    });
}

/// Ends the pending replan and makes it undoable, unless a newer request has replaced it.
fn finish_replan(ui: &mut UiState, outcome: ReplanOutcome) {
    let ReplanOutcome {
        search,
        pending,
        problem,
    } = outcome;
    if ui.navigation.search == Some(search) && ui.planning.pending.as_ref() == Some(&pending) {
        ui.planning.pending = None;
        ui.planning.sent_inputs = Vec::new();

        let replan = pending.replan;
        if pending.is_undo {
            finish_undo(ui, &Undo::Inputs(Box::new(replan)), problem.as_ref());
        } else if let Some(earlier) = replan.was
            && problem.is_none()
            && earlier != replan.input
        {
            let back = Replan::new(earlier, Some(replan.input));
            ui.planning.undo_stack.push(Undo::Inputs(Box::new(back)));
        }
    }
    show_any(ui, problem);
}

/// Makes a change of sectors undoable. A drawing that was refused stays, to be mended.
fn finish_edit(ui: &mut UiState, outcome: EditOutcome) {
    let edited = match outcome.answer {
        Ok(edited) if ui.navigation.search == Some(outcome.search) => edited,
        answer => return show_any(ui, answer.err()),
    };
    ui.planning.undo_stack.push(Undo::Edit(edited.edit));
    // On a slow link the user may have begun another drawing meanwhile.
    if !outcome.drawing.is_empty() && ui.tools.draft == outcome.drawing {
        ui.tools.activate(None);
    }
    if outcome.selects_result {
        ui.selection.sectors = edited.sectors;
    }
}

/// Takes a change off the stack once it is undone, or once others' changes have made that impossible.
fn finish_undo(ui: &mut UiState, undo: &Undo, problem: Option<&Problem>) {
    let is_over = problem.is_none_or(|problem| {
        matches!(
            problem.code,
            ErrorCode::PlanChanged | ErrorCode::SectorChanged | ErrorCode::NotFound
        )
    });
    let stack = &mut ui.planning.undo_stack;
    if is_over && let Some(index) = stack.iter().rposition(|other| other == undo) {
        stack.remove(index);
    }
}

/// Shows a refusal, if there is one.
fn show_any(ui: &mut UiState, problem: Option<Problem>) {
    if problem.is_some() {
        ui.status.problem = problem;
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
