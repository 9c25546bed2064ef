//! Opening a search, changing its inputs and its sectors, and undoing either.

use stopa_domain::{Category, PERCENTS, Position, SearchId, SearchKind};
use stopa_protocol::requests::{
    EditSectors, ImportSectors, OpenSearch, ReplanSearch, Request, UndoSectorEdit,
};
use stopa_protocol::{
    Edited, ErrorCode, NewSearch, Place, PlanInput, Problem, Replan, SearchDetails, SectorChange,
    SectorEdit, Sighting,
};
use stopa_ui::t;
use yew::prelude::*;

use super::ConsoleContext;
use crate::live::LiveAction;
use crate::state::{EditOutcome, PendingReplan, PlanningAction, ReplanOutcome, Undo};

impl ConsoleContext {
    /// Returns the plan's inputs as they were last asked for, which the server may not have caught
    /// up with.
    pub fn plan_input(&self) -> Option<&PlanInput> {
        match &self.ui.planning.pending {
            Some(pending) => Some(&pending.replan.input),
            None => self.search().map(|search| &search.plan),
        }
    }

    /// Sets one of the two required inputs. With both known, the search opens.
    pub fn set_first_inputs(&self, last_seen: Option<Position>, category: Option<Category>) {
        let last_seen = last_seen.or(self.ui.planning.last_seen);
        let category = category.or(self.ui.planning.category);
        self.dispatch(PlanningAction::SetFirstInputs {
            last_seen,
            category,
        });

        if let Some((last_seen, category)) = last_seen.zip(category)
            && !self.ui.planning.is_opening
        {
            self.open_search(PlanInput::new(last_seen, category));
        }
    }

    fn open_search(&self, plan: PlanInput) {
        let new = NewSearch {
            plan,
            details: self.first_details(),
        };
        self.dispatch(PlanningAction::OpeningStarted);
        self.save_with(OpenSearch {}, &new, |console, answer| match answer {
            Ok(search) => {
                let opened = PlanningAction::SearchOpened {
                    search: search.id,
                    sent: search.plan.clone(),
                };
                console.live.dispatch(LiveAction::Planned(Box::new(search)));
                console.dispatch(opened);
            }
            Err(problem) => console.dispatch(PlanningAction::OpeningFailed(problem)),
        });
    }

    /// Returns the details that a new search starts with, in which this commander is the contact.
    fn first_details(&self) -> SearchDetails {
        // Nobody can really be lost in a made-up region.
        let regions = &self.live.regions;
        let is_practice = !regions.is_empty() && regions.iter().all(|region| region.fictional);
        let kind = if is_practice {
            SearchKind::Training
        } else {
            SearchKind::Real
        };

        let account = self.live.account.as_ref();
        let contact = account.and_then(|account| self.live.presence.get(&account.id));
        SearchDetails {
            kind,
            contact_name: contact.map(|user| user.name.clone()).unwrap_or_default(),
            contact_phone: contact.map(|user| user.phone.clone()).unwrap_or_default(),
            ..Default::default()
        }
    }

    /// Returns a callback that changes the plan's inputs.
    pub fn on_plan_input<T: 'static>(
        &self,
        change: impl Fn(&mut PlanInput, T) + 'static,
    ) -> Callback<T> {
        self.callback(move |console, value| console.change_plan_input(|input| change(input, value)))
    }

    /// Changes the plan's inputs and asks for a new plan, unless their study has no distances for
    /// them.
    pub fn change_plan_input(&self, change: impl FnOnce(&mut PlanInput)) {
        let Some(mut input) = self.plan_input().cloned() else {
            return;
        };
        change(&mut input);

        // Until the plan has come with its tables, the server is the one to judge.
        if let Some(plan) = self.plan() {
            let Ok(zone_count) = input.distances(&plan.tables).map(<[_]>::len) else {
                self.dispatch(PlanningAction::SetInputWithoutDistances(Some(input)));
                return;
            };
            let widest = zone_count.checked_sub(1).and_then(|at| PERCENTS.get(at));
            input.percent = widest.map_or(input.percent, |&widest| input.percent.min(widest));
        }

        self.dispatch(PlanningAction::SetInputWithoutDistances(None));
        if Some(&input) != self.plan_input() {
            self.request_replan(input, false);
        }
    }

    /// Adds a sighting, unless the same has been added already. The last sighting stays what it is.
    pub fn add_sighting(&self, place: Place) {
        self.change_plan_input(|input| input.add_secondary(Sighting::from(place)));
    }

    /// Asks for a plan from these inputs.
    pub fn request_replan(&self, input: PlanInput, with_current_tables: bool) {
        let was = self.search().map(|search| search.plan.clone());
        let replan = Replan {
            with_current_tables,
            ..Replan::new(input, was)
        };
        self.queue_replan(replan, false);
    }

    /// Makes a request the pending one, which [`use_replanning`] sends.
    fn queue_replan(&self, replan: Replan, is_undo: bool) {
        let Some(search) = self.search_id() else {
            return;
        };
        self.saves
            .promise_replacement(ReplanSearch { search }.path());
        self.dispatch(PlanningAction::RequestReplan {
            replan: Box::new(replan),
            is_undo,
        });
    }

    /// Changes the selected sectors, or makes new ones.
    pub fn edit_sectors(&self, change: SectorChange) {
        let Some(search) = self.search_id() else {
            return;
        };
        let makes_new = matches!(
            change,
            SectorChange::Draw { .. } | SectorChange::LineTask { .. }
        );
        let selects_result = matches!(change, SectorChange::Merge | SectorChange::LineTask { .. });
        let sectors = self
            .selected_sectors()
            .filter(|_| !makes_new)
            .map(|sector| (sector.name.clone(), sector.revision))
            .collect();

        let edit = SectorEdit { sectors, change };
        let then = self.edit_handler(search, selects_result);
        self.save_with(EditSectors { search }, &edit, then);
    }

    /// Makes sectors and line tasks of the shapes in a file.
    pub fn import_sectors(&self, file: web_sys::File) {
        let Some(search) = self.search_id() else {
            return;
        };
        let name = file.name();
        let then = self.edit_handler(search, false);
        self.upload_with(ImportSectors { search, name }, file, then);
    }

    /// Returns what takes the answer to a change of sectors, and makes that change undoable.
    fn edit_handler(
        &self,
        search: SearchId,
        selects_result: bool,
    ) -> impl FnOnce(&Self, Result<Edited, Problem>) + use<> {
        let drawing = self.ui.tools.draft.clone();
        move |console, answer| {
            console.dispatch(PlanningAction::EditAnswered(Box::new(EditOutcome {
                search,
                answer,
                drawing,
                selects_result,
            })));
        }
    }

    /// Undoes this commander's latest change to the inputs or the sectors. It stays the latest until
    /// the server has answered.
    pub fn undo(&self) {
        let Some(search) = self.search_id() else {
            return;
        };
        // A change that is still on its way is not on the stack, so an earlier one would be undone.
        let planning = &self.ui.planning;
        let edits_and_imports = format!("/searches/{search}/sector-");
        if planning.pending.is_some() || self.saves.waits_for(&edits_and_imports) {
            return self.show_input_error(t!("undo-must-wait"));
        }

        match planning.undo_stack.last().cloned() {
            Some(Undo::Inputs(back)) => self.queue_replan(*back, true),
            Some(Undo::Edit(edit)) => {
                let request = UndoSectorEdit { search, edit };
                self.save_with(request, &(), move |console, answer| {
                    let problem = answer.err();
                    console.dispatch(PlanningAction::EditUndone { edit, problem });
                });
            }
            None => {}
        }
    }
}

/// Sends the pending inputs at once. A newer request takes the place of those before it, and only
/// its answer counts.
#[hook]
pub fn use_replanning(console: &ConsoleContext) {
    use_effect_with(console.ui.planning.pending.clone(), {
        let console = console.clone();
        move |pending| {
            if let Some(pending) = pending.clone() {
                send_replan(&console, pending);
            }
        }
    });
}

fn send_replan(console: &ConsoleContext, pending: PendingReplan) {
    let Some(search) = console.search_id() else {
        return;
    };
    let request = ReplanSearch { search };
    let replaces = console.ui.planning.sent_inputs.clone();
    if !replaces.is_empty() {
        console.saves.make_way(&request.path());
    }
    let replan = Replan {
        replaces,
        merges: true,
        ..pending.replan.clone()
    };
    console.dispatch(PlanningAction::ReplanSent(replan.input.clone()));

    console.save_with(request, &replan, move |console, answer| {
        let problem = match answer {
            Ok(planned) => {
                let planned = LiveAction::Planned(Box::new(planned));
                console.live.dispatch(planned);
                None
            }
            // The plan then comes as an event.
            Err(problem) if problem.code == ErrorCode::AlreadyDone => None,
            Err(problem) => Some(problem),
        };
        let outcome = ReplanOutcome {
            search,
            pending,
            problem,
        };
        console.dispatch(PlanningAction::ReplanAnswered(Box::new(outcome)));
    });
}
