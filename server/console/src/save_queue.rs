//! The changes that the server has yet to answer.
//!
//! Each is sent with the same id until it is answered, so a repeat changes nothing. Those to one path
//! keep their order. Others do not wait, so that a route that fails cannot hold up a page.

use std::cell::{RefCell, RefMut};
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::channel::oneshot;
use serde_json::value::RawValue;
use stopa_domain::ActionId;
use stopa_protocol::requests::{LogOut, Method, RecentPatches, Request};
use stopa_protocol::{ErrorCode, Problem};
use stopa_ui::net::{self, Body};
use stopa_ui::saving::{SaveState, Ticket};
use stopa_ui::{browser, changes, drafts, t};
use yew::prelude::*;

use crate::api::Api;

/// The draft that says how many changes were still waiting when the last login ended.
pub const LOST_DRAFT: &str = "lost changes";

const TOPIC: &str = "saves";
const FIRST_PAUSE_MS: u32 = 1000;
const LONGEST_PAUSE_MS: u32 = 10_000;

/// The server's answer to a change, as JSON.
pub type Answer = Result<Box<RawValue>, Problem>;

/// A request that changes something.
#[derive(Clone, PartialEq)]
pub struct Change {
    pub method: Method,
    pub path: String,
    pub body: Body,
}

struct Waiting {
    id: ActionId,
    change: Change,
    ticket: Ticket,
    /// Why the last try failed.
    failure: Option<Problem>,
    /// Takes the answer, and says whether it was a success.
    finish: Box<dyn FnOnce(Answer) -> bool>,
}

#[derive(Default)]
struct Contents {
    waiting: Vec<Waiting>,
    /// The tickets of changes that have been asked for and are not here yet, by their paths.
    promised: BTreeMap<String, Ticket>,
    sleepers: Vec<oneshot::Sender<()>>,
    recent_patches: RecentPatches,
}

/// The queue of one login's changes.
#[derive(Clone, Default)]
pub struct SaveQueue(Rc<RefCell<Contents>>);

impl PartialEq for SaveQueue {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// How the changes in the queue stand.
pub struct Backlog {
    pub count: usize,
    /// Why the oldest change that has failed did.
    pub failure: Option<Problem>,
}

/// Returns the queue's backlog, and draws the component again when that changes.
#[hook]
pub fn use_backlog(queue: &SaveQueue) -> Backlog {
    changes::use_changes(TOPIC.into());
    let waiting = &queue.0.borrow().waiting;
    Backlog {
        count: waiting.len(),
        failure: waiting.iter().find_map(|entry| entry.failure.clone()),
    }
}

/// Whether the same request may succeed later.
fn is_passing(problem: &Problem) -> bool {
    matches!(
        problem.code,
        ErrorCode::Unreachable | ErrorCode::Unavailable | ErrorCode::Internal | ErrorCode::TooFast
    )
}

impl SaveQueue {
    /// Sends a change, unless the last one that waits for its path is the same.
    pub fn push(&self, api: &Api, change: Change, finish: Box<dyn FnOnce(Answer) -> bool>) {
        let mut contents = self.0.borrow_mut();
        let promised = contents.promised.remove(&change.path);
        let mut newest_first = contents.waiting.iter().rev();
        let before = newest_first.find(|entry| entry.change.path == change.path);
        if let Some(same) = before.filter(|entry| entry.change == change) {
            return same.ticket.show_at_control();
        }
        let is_held_up = before.is_some_and(|entry| entry.failure.is_some());

        let id = browser::new_id();
        let ticket = promised.unwrap_or_default();
        if is_held_up {
            ticket.set(SaveState::Unsaved);
        }
        ticket.show_at_control();
        contents.waiting.push(Waiting {
            id,
            change,
            ticket,
            failure: None,
            finish,
        });
        drop(contents);
        changes::announce(TOPIC);
        wasm_bindgen_futures::spawn_local(self.clone().deliver(api.clone(), id));
    }

    /// Has the control that is being handled follow a change to `path` that will be pushed soon, and
    /// that makes the one waiting for that path needless.
    pub fn promise_replacement(&self, path: String) {
        let mut contents = self.0.borrow_mut();
        let earlier = contents
            .waiting
            .iter()
            .find(|entry| entry.change.path == path);
        let ticket = earlier
            .map(|entry| entry.ticket.clone())
            .unwrap_or_default();
        contents
            .promised
            .entry(path)
            .or_insert(ticket)
            .show_at_control();
    }

    /// Drops the change that waits for `path`, whose control goes on to follow the next one.
    pub fn make_way(&self, path: &str) {
        let Contents {
            waiting, promised, ..
        } = &mut *self.0.borrow_mut();
        for entry in waiting.extract_if(.., |entry| entry.change.path == path) {
            promised.insert(entry.change.path, entry.ticket);
        }
    }

    /// Returns this login's latest changes to the details of searches, answered or not.
    pub fn recent_patches(&self) -> RefMut<'_, RecentPatches> {
        RefMut::map(self.0.borrow_mut(), |contents| &mut contents.recent_patches)
    }

    /// Whether a change waits whose path begins with `prefix`.
    pub fn waits_for(&self, prefix: &str) -> bool {
        let waiting = &self.0.borrow().waiting;
        waiting
            .iter()
            .any(|entry| entry.change.path.starts_with(prefix))
    }

    /// Returns the state of the change with this request and this body, if it is waiting.
    pub fn state_of(&self, request: &impl Request, body: &Body) -> Option<SaveState> {
        let path = request.path();
        let waiting = &self.0.borrow().waiting;
        waiting
            .iter()
            .find(|entry| entry.change.path == path && entry.change.body == *body)
            .map(|entry| entry.ticket.state())
    }

    /// Whether a change has failed and is being sent again.
    pub fn has_failures(&self) -> bool {
        let waiting = &self.0.borrow().waiting;
        waiting.iter().any(|entry| entry.failure.is_some())
    }

    /// Has every change that is pausing try again at once.
    pub fn retry_now(&self) {
        self.0.borrow_mut().sleepers.clear();
    }

    /// Gives up the changes that have failed, and those that wait behind them.
    pub fn give_up(&self) {
        let has_failed = |entry: &mut Waiting| entry.ticket.state() == SaveState::Unsaved;
        let dropped: Vec<_> = self
            .0
            .borrow_mut()
            .waiting
            .extract_if(.., has_failed)
            .collect();
        for entry in dropped {
            let problem = Problem::new(ErrorCode::BadRequest, t!("changes-given-up"));
            self.end(entry, Err(problem));
        }
    }

    /// Drops all changes when the login ends, and notes in [`LOST_DRAFT`] how many were lost.
    pub fn clear(&self) {
        let mut lost = self.0.take().waiting;
        lost.retain(|entry| entry.change.path != LogOut {}.path());
        drafts::write(LOST_DRAFT, &lost.len());
    }

    async fn deliver(self, api: Api, id: ActionId) {
        let mut pause_ms = FIRST_PAUSE_MS;
        while let Some((change, has_turn)) = self.look_up(id) {
            if !has_turn {
                self.sleep(LONGEST_PAUSE_MS).await;
                continue;
            }
            match api.act(id, &change).await {
                Err(problem) if is_passing(&problem) => self.note_failure(id, &change, problem),
                // The queue is about to be cleared, and must still count this change.
                Err(problem) if problem.code == ErrorCode::LoggedOut => return,
                answer => return self.take_answer(id, answer),
            }
            self.sleep(pause_ms).await;
            pause_ms = (2 * pause_ms).min(LONGEST_PAUSE_MS);
        }
    }

    /// Returns a change if it is still waiting, and whether it is the first for its path.
    fn look_up(&self, id: ActionId) -> Option<(Change, bool)> {
        let waiting = &self.0.borrow().waiting;
        let change = &waiting.iter().find(|entry| entry.id == id)?.change;
        let first = waiting
            .iter()
            .find(|entry| entry.change.path == change.path)?;
        Some((change.clone(), first.id == id))
    }

    async fn sleep(&self, millis: u32) {
        let (waker, woken) = oneshot::channel();
        self.0.borrow_mut().sleepers.push(waker);
        net::within(millis, woken).await;
    }

    fn note_failure(&self, id: ActionId, change: &Change, problem: Problem) {
        let mut held_up = Vec::new();
        let mut contents = self.0.borrow_mut();
        let from_this = contents
            .waiting
            .iter_mut()
            .skip_while(|entry| entry.id != id);
        for entry in from_this.filter(|entry| entry.change.path == change.path) {
            entry.failure = Some(problem.clone());
            held_up.push(entry.ticket.clone());
        }
        drop(contents);
        for ticket in held_up {
            ticket.set(SaveState::Unsaved);
        }
        changes::announce(TOPIC);
    }

    fn take_answer(&self, id: ActionId, answer: Answer) {
        let is_answered = |entry: &mut Waiting| entry.id == id;
        let entry = self
            .0
            .borrow_mut()
            .waiting
            .extract_if(.., is_answered)
            .next();
        if let Some(entry) = entry {
            self.end(entry, answer);
        }
    }

    fn end(&self, entry: Waiting, answer: Answer) {
        let state = if (entry.finish)(answer) {
            SaveState::Saved
        } else {
            SaveState::Refused
        };
        entry.ticket.set(state);
        // The next for this path has its turn, and the link may be back for the others.
        self.retry_now();
        changes::announce(TOPIC);
    }
}
