//! Tells a control what has become of the change that it started.
//!
//! A control calls its callback inside [`Saves::run`]. Whatever sends a change from there makes a
//! [`Ticket`], and calls [`Ticket::show_at_control`]. So no form has to wire up its own states.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use yew::prelude::*;

use crate::{icon, t};

/// How far a change has got. The states that need the user more are the greater.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SaveState {
    Saved,
    #[default]
    Saving,
    /// It has not reached the server, and will be sent again.
    Unsaved,
    /// It was refused or given up, and will not be sent again.
    Refused,
}

impl SaveState {
    /// Whether the change may yet be saved.
    pub fn is_pending(self) -> bool {
        matches!(self, Self::Saving | Self::Unsaved)
    }

    /// Returns the value of a control's `data-save`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Saved => "saved",
            Self::Saving => "saving",
            Self::Unsaved => "unsaved",
            Self::Refused => "refused",
        }
    }

    /// Renders the state as an icon and a word.
    pub fn mark(self) -> Html {
        let (icon, text) = match self {
            Self::Saved => (icon!("check"), t!("saved")),
            Self::Saving => (icon!("loader-circle"), t!("saving")),
            Self::Unsaved => (icon!("cloud-off"), t!("not-saved")),
            Self::Refused => (icon!("circle-alert"), t!("save-refused")),
        };
        html! {
            <small class={classes!("save-mark", self.as_str())} title={text.clone()}>
                {icon}<span>{text}</span>
            </small>
        }
    }
}

thread_local! {
    /// The tickets of the control whose callback is running, if one is.
    static STARTED: RefCell<Option<Vec<Ticket>>> = RefCell::default();
}

#[derive(Default)]
struct Progress {
    state: Cell<SaveState>,
    watchers: RefCell<Vec<Callback<()>>>,
}

/// One change on its way to the server. It begins as [`SaveState::Saving`].
#[derive(Clone, Default)]
pub struct Ticket(Rc<Progress>);

impl Ticket {
    pub fn state(&self) -> SaveState {
        self.0.state.get()
    }

    /// Sets the state, and tells the controls that show it.
    pub fn set(&self, state: SaveState) {
        self.0.state.set(state);
        let watchers = if state.is_pending() {
            self.0.watchers.borrow().clone()
        } else {
            self.0.watchers.take()
        };
        for watcher in watchers {
            watcher.emit(());
        }
    }

    /// Has the control whose callback is running, if one is, show this ticket's state.
    pub fn show_at_control(&self) {
        STARTED.with_borrow_mut(|started| {
            if let Some(tickets) = started {
                tickets.push(self.clone());
            }
        });
    }
}

/// Marks the control whose callback is running as not saved, because its input is wrong.
pub fn refuse_input() {
    let ticket = Ticket::default();
    ticket.set(SaveState::Refused);
    ticket.show_at_control();
}

/// The changes that one control has started.
#[derive(Clone)]
pub struct Saves {
    tickets: Rc<RefCell<Vec<Ticket>>>,
    redraw: UseForceUpdateHandle,
}

/// Returns the component's [`Saves`], and draws it again when their state changes.
#[hook]
pub fn use_saves() -> Saves {
    Saves {
        tickets: use_mut_ref(Vec::new),
        redraw: use_force_update(),
    }
}

impl Saves {
    /// Returns the state of the change that needs the user most, or `None` if there is no change.
    pub fn state(&self) -> Option<SaveState> {
        self.tickets.borrow().iter().map(Ticket::state).max()
    }

    pub fn is_pending(&self) -> bool {
        self.state().is_some_and(SaveState::is_pending)
    }

    /// Stops showing the changes so far. They go on all the same.
    pub fn forget(&self) {
        self.tickets.take();
        self.redraw.force_update();
    }

    /// Runs a control's callback, and follows the changes that it starts.
    pub fn run(&self, action: &dyn Fn()) {
        self.run_then(action, Callback::noop());
    }

    /// Like [`Self::run`], and calls `on_saved` once those changes are saved, even if the control is
    /// gone by then. If it starts none, `on_saved` is not called.
    pub fn run_then(&self, action: &dyn Fn(), on_saved: Callback<()>) {
        let outer = STARTED.replace(Some(Vec::new()));
        action();
        let started = STARTED.replace(outer).unwrap_or_default();

        let watcher = Callback::from({
            let redraw = self.redraw.clone();
            let started = started.clone();
            move |()| {
                redraw.force_update();
                if started.iter().map(Ticket::state).max() == Some(SaveState::Saved) {
                    on_saved.emit(());
                }
            }
        });
        let mut tickets = self.tickets.borrow_mut();
        tickets.retain(|ticket| ticket.state().is_pending());
        for ticket in started {
            if ticket.state().is_pending() {
                ticket.0.watchers.borrow_mut().push(watcher.clone());
            }
            tickets.push(ticket);
        }
        self.redraw.force_update();
    }
}
