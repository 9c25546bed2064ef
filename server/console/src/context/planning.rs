//! Opening a search, changing its inputs and its sectors, and undoing either.

use stopa_domain::{Category, PERCENTS, Position, SearchKind};
use stopa_protocol::requests::{EditSectors, OpenSearch, ReplanSearch, UndoSectorEdit};
use stopa_protocol::{
    Edited, NewSearch, PlanInput, Problem, Replan, Search, SearchDetails, SectorChange, SectorEdit,
};
use stopa_ui::t;
use yew::prelude::*;

use super::ConsoleContext;
use crate::live::LiveAction;
use crate::state::{PendingReplan, PlanningAction, ReplanOutcome, Undo};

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

        let answer = self.api.send(OpenSearch {}, &new);
        self.spawn_request(answer, |console, search: Search| {
            let opened = PlanningAction::SearchOpened {
                search: search.id,
                sent: search.plan.clone(),
            };
            console.live.dispatch(LiveAction::Planned(Box::new(search)));
            console.dispatch(opened);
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
        let Some((mut input, plan)) = self.plan_input().cloned().zip(self.plan()) else {
            return;
        };
        change(&mut input);

        let Ok(zone_count) = input.distances(&plan.tables).map(|row| row.len()) else {
            self.dispatch(PlanningAction::SetInputWithoutDistances(Some(input)));
            return;
        };
        if let Some(&widest) = zone_count
            .checked_sub(1)
            .and_then(|last| PERCENTS.get(last))
        {
            input.percent = input.percent.min(widest);
        }

        self.dispatch(PlanningAction::SetInputWithoutDistances(None));
        if Some(&input) != self.plan_input() {
            self.request_replan(input, false);
        }
    }

    /// Asks for a plan from these inputs. [`use_replanning`] sends the request.
    pub fn request_replan(&self, input: PlanInput, with_current_tables: bool) {
        let was = self.search().map(|search| search.plan.clone());
        let replan = Replan {
            with_current_tables,
            ..Replan::new(input, was)
        };
        self.dispatch(PlanningAction::RequestReplan(Box::new(replan)));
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
        self.spawn_sector_edit(self.api.send(EditSectors { search }, &edit), selects_result);
    }

    /// Runs a request that changes sectors, and makes its change undoable.
    pub fn spawn_sector_edit(
        &self,
        request: impl Future<Output = Result<Edited, Problem>> + 'static,
        selects_result: bool,
    ) {
        self.spawn_with_progress(t!("changing-sectors"), request, move |console, edited| {
            console.dispatch(PlanningAction::SectorsEdited {
                edited,
                selects_result,
            });
        });
    }

    /// Undoes this commander's latest change to the inputs or the sectors.
    pub fn undo(&self) {
        let Some(search) = self.search_id() else {
            return;
        };
        let latest = self.ui.planning.undo_stack.last().cloned();
        self.dispatch(PlanningAction::PopUndo);

        match latest {
            Some(Undo::Inputs(back)) => self.dispatch(PlanningAction::RestoreInputs(back)),
            Some(Undo::Edit(edit)) => {
                let answer = self.api.send(UndoSectorEdit { search, edit }, &());
                self.spawn_with_progress(t!("changing-sectors"), answer, |_, ()| {});
            }
            None => {}
        }
    }
}

/// Sends the pending inputs at once. A newer request cancels those before it, and only its answer
/// counts.
#[hook]
pub fn use_replanning(console: &ConsoleContext) {
    use_effect_with(console.ui.planning.pending.clone(), {
        let console = console.clone();
        move |pending| {
            if let Some(pending) = pending.clone() {
                send_replan(console, pending);
            }
        }
    });
}

fn send_replan(console: ConsoleContext, pending: PendingReplan) {
    let Some(search) = console.search_id() else {
        return;
    };
    let replaces = console.ui.planning.sent_inputs.clone();
    let sent_count = replaces.len() + 1;
    let replan = Replan {
        replaces,
        ..pending.replan.clone()
    };
    let answer = console.api.send(ReplanSearch { search }, &replan);
    console.dispatch(PlanningAction::ReplanSent(replan.input));

    wasm_bindgen_futures::spawn_local(async move {
        let problem = match answer.await {
            Ok(planned) => {
                console
                    .live
                    .dispatch(LiveAction::Planned(Box::new(planned)));
                None
            }
            Err(problem) => Some(problem),
        };
        let outcome = ReplanOutcome {
            search,
            sent_count,
            pending,
            problem,
        };
        console.dispatch(PlanningAction::ReplanAnswered(Box::new(outcome)));
    });
}
