//! What has been asked and answered on the page.

use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use stopa_domain::Timestamp;
use stopa_domain::readiness::Fleet;
use stopa_protocol::requests::{CancelRun, GetRun, StartRun};
use stopa_protocol::{
    Placement, PlacementQuery, Problem, Reach, ReadinessAnswer, ReadinessQuery, Run, Simulation,
    SimulationQuery,
};
use stopa_ui::language::{current, explain};
use yew::prelude::*;

use crate::context::ConsoleContext;

const RUN_POLL_MS: u32 = 250;

/// A tab of the Readiness screen.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ReadinessTab {
    #[default]
    Now,
    Placement,
    Simulation,
    Tables,
}

/// The inputs and the answers of the Readiness screen.
#[derive(Clone, Default, PartialEq)]
pub struct ReadinessState {
    pub tab: ReadinessTab,
    /// The inputs of a placement. Their standard serves the first tab too.
    pub placing: PlacementQuery,
    /// The time of the call that the first tab asks about, if one was entered.
    pub at: Option<Timestamp>,
    pub simulating: SimulationQuery,
    /// The question that the server is working on.
    pub asked: Option<ReadinessQuery>,
    pub progress: f64,
    pub problem: Option<String>,
    pub reach: Option<Rc<Reach>>,
    pub placement: Option<Rc<Placement>>,
    pub simulation: Option<Rc<Simulation>>,
    /// How often the tables were changed from this screen.
    pub tables_changed: u32,
    /// What is wrong with the last file.
    pub bad_rows: Vec<String>,
}

impl Reducible for ReadinessState {
    type Action = Box<dyn FnOnce(&mut Self)>;

    fn reduce(mut self: Rc<Self>, change: Self::Action) -> Rc<Self> {
        let state = Rc::make_mut(&mut self);
        let reached = (state.placing.standard, state.at, state.tables_changed);
        let placed = (state.placing.clone(), state.tables_changed);
        let simulated = state.simulating.clone();
        change(state);

        // An answer never stands beside inputs that it was not worked out from.
        let is_reach_stale = reached != (state.placing.standard, state.at, state.tables_changed);
        let is_placement_stale = placed != (state.placing.clone(), state.tables_changed);
        let is_simulation_stale = is_placement_stale || simulated != state.simulating;
        if is_reach_stale {
            state.reach = None;
        }
        if is_placement_stale {
            state.placement = None;
        }
        if is_simulation_stale {
            state.simulation = None;
        }
        if is_reach_stale || is_simulation_stale {
            state.asked = None;
            state.problem = None;
        }
        self
    }
}

impl ReadinessState {
    /// Starts working on a question, in place of any other.
    pub fn ask(&mut self, query: ReadinessQuery) {
        self.asked = Some(query);
        self.progress = 0.0;
        self.problem = None;
    }

    /// Returns the placement that a simulation is compared with. A simulation plays the stations,
    /// so a placement of handlers is no rival to them.
    pub fn comparable(&self) -> Option<&Placement> {
        self.placement
            .as_deref()
            .filter(|_| self.placing.standard.fleet == Fleet::Stations)
    }

    fn take_answer(&mut self, answer: ReadinessAnswer) {
        self.asked = None;
        match answer {
            ReadinessAnswer::Reach(found) => self.reach = Some(found.into()),
            ReadinessAnswer::Placement(found) => {
                self.placement = Some(found.into());
                self.simulation = None;
            }
            ReadinessAnswer::Simulation(found) => self.simulation = Some(found.into()),
            ReadinessAnswer::Impossible { obstacle } => {
                self.problem = Some(current().obstacle(&obstacle))
            }
            ReadinessAnswer::Failed { problem } => self.problem = Some(explain(&problem)),
        }
    }
}

/// What the parts of the Readiness screen are handed.
pub struct ReadinessPage {
    pub console: ConsoleContext,
    pub state: UseReducerHandle<ReadinessState>,
}

impl ReadinessPage {
    /// Returns a callback that changes the screen's state.
    pub fn on<T: 'static>(
        &self,
        change: impl Fn(&mut ReadinessState, T) + Clone + 'static,
    ) -> Callback<T> {
        let state = self.state.dispatcher();
        Callback::from(move |value| {
            let change = change.clone();
            state.dispatch(Box::new(move |state| change(state, value)))
        })
    }
}

/// Follows what is asked, and cancels it on the server when it no longer is. The first tab asks by
/// itself.
#[hook]
pub fn use_readiness_run(page: &ReadinessPage) {
    let state = &page.state;
    let is_busy = state
        .asked
        .as_ref()
        .is_some_and(|query| !matches!(query, ReadinessQuery::Reach { .. }));
    let now = (state.tab == ReadinessTab::Now && !is_busy).then_some((
        state.placing.standard,
        state.at,
        state.tables_changed,
    ));
    use_effect_with((now, state.dispatcher()), |(now, state)| {
        if let Some((standard, at, _)) = *now {
            state.dispatch(Box::new(move |state| {
                state.ask(ReadinessQuery::Reach { standard, at })
            }));
        }
    });
    use_effect_with(
        (
            state.asked.clone(),
            page.console.api.clone(),
            state.dispatcher(),
        ),
        |wanted| {
            let (asked, api, state) = wanted.clone();
            let unfinished = Rc::new(std::cell::Cell::new(None));
            let (following, handle) = abortable({
                let api = api.clone();
                let unfinished = unfinished.clone();
                async move {
                    let Some(query) = asked else { return };
                    let mut latest: Result<Run, Problem> = api.send(StartRun {}, &query).await;
                    let answer = loop {
                        match latest {
                            Err(problem) => break ReadinessAnswer::Failed { problem },
                            Ok(Run {
                                answer: Some(answer),
                                ..
                            }) => break answer,
                            Ok(Run { id, progress, .. }) => {
                                unfinished.set(Some(id));
                                state.dispatch(Box::new(move |state| state.progress = progress));
                                TimeoutFuture::new(RUN_POLL_MS).await;
                                latest = api.get(GetRun { run: id }).await;
                            }
                        }
                    };
                    unfinished.set(None);
                    state.dispatch(Box::new(|state| state.take_answer(answer)));
                }
            });
            wasm_bindgen_futures::spawn_local(async { following.await.unwrap_or(()) });
            move || {
                handle.abort();
                if let Some(id) = unfinished.get() {
                    wasm_bindgen_futures::spawn_local(async move {
                        api.send(CancelRun { run: id }, &()).await.unwrap_or(())
                    });
                }
            }
        },
    );
}
