//! What has been asked and answered on the page.

use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use stopa_domain::Timestamp;
use stopa_domain::readiness::Fleet;
use stopa_protocol::{
    Placement, PlacementQuery, Problem, Reach, ReadinessAnswer, ReadinessQuery, Run, Simulation,
    SimulationQuery,
};
use stopa_ui::language::{current, explain};
use yew::prelude::*;

use crate::desk::Desk;

const LOOK_EVERY_MS: u32 = 250;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Now,
    Placement,
    Simulation,
    Tables,
}

#[derive(Clone, Default, PartialEq)]
pub struct State {
    pub tab: Tab,
    /// Its standard serves the first tab too.
    pub placing: PlacementQuery,
    pub at: Option<Timestamp>,
    pub simulating: SimulationQuery,
    /// What is being worked on.
    pub asked: Option<ReadinessQuery>,
    pub progress: f64,
    pub problem: Option<String>,
    pub reach: Option<Rc<Reach>>,
    pub placement: Option<Rc<Placement>>,
    pub simulation: Option<Rc<Simulation>>,
    pub tables_changed: u32,
    /// What is wrong with the last file.
    pub bad_rows: Vec<String>,
}

impl Reducible for State {
    type Action = Box<dyn FnOnce(&mut Self)>;

    fn reduce(mut self: Rc<Self>, change: Self::Action) -> Rc<Self> {
        let state = Rc::make_mut(&mut self);
        let reached = (state.placing.standard, state.at, state.tables_changed);
        let placed = (state.placing.clone(), state.tables_changed);
        let simulated = state.simulating.clone();
        change(state);
        // An answer never stands beside inputs that it was not worked out from.
        let stale = [
            reached != (state.placing.standard, state.at, state.tables_changed),
            placed != (state.placing.clone(), state.tables_changed),
            simulated != state.simulating
                || placed != (state.placing.clone(), state.tables_changed),
        ];
        state.reach.take_if(|_| stale[0]);
        state.placement.take_if(|_| stale[1]);
        state.simulation.take_if(|_| stale[2]);
        if stale.contains(&true) {
            state.asked = None;
            state.problem = None;
        }
        self
    }
}

impl State {
    pub fn ask(&mut self, query: ReadinessQuery) {
        self.asked = Some(query);
        self.progress = 0.0;
        self.problem = None;
    }

    /// A simulation plays the stations, so a placement of handlers is no rival to them.
    pub fn comparable(&self) -> Option<&Placement> {
        self.placement
            .as_deref()
            .filter(|_| self.placing.standard.fleet == Fleet::Stations)
    }

    fn take(&mut self, answer: ReadinessAnswer) {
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

pub struct Page {
    pub desk: Desk,
    pub state: UseReducerHandle<State>,
}

impl Page {
    pub fn on<T: 'static>(&self, change: impl Fn(&mut State, T) + Clone + 'static) -> Callback<T> {
        let state = self.state.dispatcher();
        Callback::from(move |value| {
            let change = change.clone();
            state.dispatch(Box::new(move |state| change(state, value)))
        })
    }
}

/// Follows what is asked, and cancels it on the server when it no longer is. The first tab asks by itself.
#[hook]
pub fn use_running(page: &Page) {
    let state = &page.state;
    let is_busy = state
        .asked
        .as_ref()
        .is_some_and(|own| !matches!(own, ReadinessQuery::Reach { .. }));
    let now = (state.tab == Tab::Now && !is_busy).then_some((
        state.placing.standard,
        state.at,
        state.tables_changed,
    ));
    use_effect_with((now, state.dispatcher()), |(now, state)| {
        now.iter().for_each(|&(standard, at, _)| {
            state.dispatch(Box::new(move |own| {
                own.ask(ReadinessQuery::Reach { standard, at })
            }))
        })
    });
    use_effect_with(
        (
            state.asked.clone(),
            page.desk.api.clone(),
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
                    let mut latest: Result<Run, Problem> =
                        api.send("POST", "/readiness/runs".into(), &query).await;
                    let answer = loop {
                        match latest {
                            Err(problem) => break ReadinessAnswer::Failed { problem },
                            Ok(Run {
                                answer: Some(answer),
                                ..
                            }) => break answer,
                            Ok(Run { id, progress, .. }) => {
                                unfinished.set(Some(id));
                                state.dispatch(Box::new(move |own| own.progress = progress));
                                TimeoutFuture::new(LOOK_EVERY_MS).await;
                                latest = api.get(format!("/readiness/runs/{id}")).await;
                            }
                        }
                    };
                    unfinished.set(None);
                    state.dispatch(Box::new(|own| own.take(answer)));
                }
            });
            wasm_bindgen_futures::spawn_local(async { following.await.unwrap_or(()) });
            move || {
                handle.abort();
                if let Some(id) = unfinished.get() {
                    wasm_bindgen_futures::spawn_local(async move {
                        api.send("DELETE", format!("/readiness/runs/{id}"), &())
                            .await
                            .unwrap_or(())
                    });
                }
            }
        },
    );
}
