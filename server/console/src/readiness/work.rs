//! The questions that go to the server, and the answers that have come back.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use stopa_domain::{RunId, Timestamp};
use stopa_protocol::requests::{CancelRun, GetRun, StartRun};
use stopa_protocol::{Basis, ErrorCode, HeldData, Problem, ReadinessAnswer, ReadinessQuery};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::inputs::Tab;
use crate::api::Api;
use crate::context::ConsoleContext;

const POLL_MS: u32 = 250;
const RETRY_MS: u32 = 1000;
/// How many polls in a row may fail before a run is given up.
const MAX_FAILED_POLLS: u32 = 10;

/// One tab's question, with all that its answer depends on.
#[derive(Clone, PartialEq)]
pub struct Question {
    pub tab: Tab,
    /// The name of the region. With none, the server picks one.
    pub region: Option<String>,
    pub query: ReadinessQuery,
    /// See [`Work::table_changes`].
    pub table_changes: u32,
}

/// What has come of a question.
pub struct Answered {
    pub question: Question,
    pub answer: ReadinessAnswer,
    /// When the answer came.
    pub at: Timestamp,
}

/// What is being worked out, and what has been.
#[derive(Clone, Default)]
pub struct Work {
    /// The tab whose answer the user is waiting for.
    pub wanted: Option<Tab>,
    /// How much of the work on that is done, from 0 to 1.
    pub progress: f64,
    /// Each tab's last answer, which may be for other inputs than the present ones.
    pub answers: BTreeMap<Tab, Rc<Answered>>,
    /// The region that the server has picked for a question that named none.
    pub picked_region: Option<String>,
    /// The tables that the server holds, once they are known.
    pub tables: Option<Vec<HeldData>>,
    /// How often the tables have changed.
    pub table_changes: u32,
}

pub enum WorkAction {
    /// Asks a tab's question, in place of any other.
    Ask(Tab),
    /// Asks a tab's question again, unless another is being worked on.
    Refresh(Tab),
    Cancel,
    Progressed(f64),
    Answered(Box<Answered>),
    TablesPolled(Vec<HeldData>),
    /// This console has changed a table, which may have as many rows as before.
    TablesChanged,
}

impl Reducible for Work {
    type Action = WorkAction;

    fn reduce(mut self: Rc<Self>, action: WorkAction) -> Rc<Self> {
        let work = Rc::make_mut(&mut self);
        match action {
            WorkAction::Ask(tab) if work.wanted == Some(tab) => {}
            WorkAction::Ask(tab) => {
                work.wanted = Some(tab);
                work.progress = 0.0;
                work.answers.remove(&tab);
            }
            WorkAction::Refresh(tab) => work.wanted = work.wanted.or(Some(tab)),
            WorkAction::Cancel => work.wanted = None,
            WorkAction::Progressed(progress) => work.progress = progress,
            WorkAction::Answered(answered) => work.take(*answered),
            WorkAction::TablesPolled(tables) => {
                if work.tables.as_ref().is_some_and(|known| *known != tables) {
                    work.note_table_change();
                }
                work.tables = Some(tables);
            }
            WorkAction::TablesChanged => work.note_table_change(),
        }
        self
    }
}

impl Work {
    fn take(&mut self, mut answered: Answered) {
        let question = &mut answered.question;
        if question.region.is_none() {
            question.region = basis_of(&answered.answer).and_then(|basis| basis.region.clone());
            self.picked_region = question.region.clone();
        }
        let tab = question.tab;
        self.wanted = self.wanted.filter(|&wanted| wanted != tab);
        self.answers.insert(tab, Rc::new(answered));
    }

    fn note_table_change(&mut self) {
        self.table_changes += 1;
        // The units may now be in another region.
        self.picked_region = None;
    }
}

fn basis_of(answer: &ReadinessAnswer) -> Option<&Basis> {
    match answer {
        ReadinessAnswer::Reach(reach) => Some(&reach.basis),
        ReadinessAnswer::Placement(placement) => Some(&placement.today.basis),
        ReadinessAnswer::Simulation(simulation) => Some(&simulation.basis),
        ReadinessAnswer::Impossible { .. } | ReadinessAnswer::Failed { .. } => None,
    }
}

/// Has the server work on `question`, and cancels that when the question changes.
#[hook]
pub fn use_run(
    console: &ConsoleContext,
    question: Option<Question>,
    work: UseReducerDispatcher<Work>,
) {
    let console = console.clone();
    use_effect_with(question, move |question| {
        let question = question.clone();
        let api = console.api.clone();
        let unfinished = Rc::new(Cell::new(None));
        let (following, handle) = abortable({
            let unfinished = unfinished.clone();
            async move {
                let Some(question) = question else { return };
                let outcome = follow(&console.api, &question, &unfinished, &work).await;
                work.dispatch(WorkAction::Answered(Box::new(Answered {
                    question,
                    answer: outcome.unwrap_or_else(|problem| ReadinessAnswer::Failed { problem }),
                    at: console.now(),
                })));
            }
        });
        spawn_local(async { following.await.unwrap_or(()) });
        move || {
            handle.abort();
            if let Some(run) = unfinished.get() {
                // If this fails, the user's next run replaces that one.
                spawn_local(async move { api.send(CancelRun { run }, &()).await.unwrap_or(()) });
            }
        }
    });
}

/// Starts a run and reports its progress until it has an answer. Meanwhile `unfinished` has its id.
async fn follow(
    api: &Api,
    question: &Question,
    unfinished: &Cell<Option<RunId>>,
    work: &UseReducerDispatcher<Work>,
) -> Result<ReadinessAnswer, Problem> {
    let region = question.region.clone();
    let mut run = api.send(StartRun { region }, &question.query).await?;
    unfinished.set(Some(run.id));
    let mut failed_polls = 0;
    loop {
        if let Some(answer) = run.answer.take() {
            unfinished.set(None);
            return Ok(answer);
        }
        work.dispatch(WorkAction::Progressed(run.progress));
        TimeoutFuture::new(if failed_polls > 0 { RETRY_MS } else { POLL_MS }).await;
        match api.get(GetRun { run: run.id }).await {
            Ok(latest) => {
                run = latest;
                failed_polls = 0;
            }
            Err(problem) if problem.code == ErrorCode::NotFound => return Err(problem),
            Err(problem) if failed_polls == MAX_FAILED_POLLS => return Err(problem),
            Err(_) => failed_polls += 1,
        }
    }
}
