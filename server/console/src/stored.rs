//! A value on the server that has no events, and that several administrators may edit at once.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_protocol::requests::{NoBody, Request};
use yew::prelude::*;

use crate::context::{ConsoleContext, REFRESH_MS, use_polled_shared};
use crate::state::StatusAction;

/// The value as the server last gave it, and the means to change it.
#[derive(Clone, PartialEq)]
pub struct Stored<T> {
    pub value: Rc<T>,
    /// Fetches the value at once, without waiting for the next poll.
    pub refresh: Callback<()>,
    on_answer: Callback<T>,
    /// What the value will be once the changes that are under way are saved.
    expected: Rc<RefCell<Option<T>>>,
}

/// Polls a value, and returns it once the first answer has come.
#[hook]
pub fn use_stored<R, T>(console: &ConsoleContext, request: R) -> Option<Stored<T>>
where
    R: Request<Body = NoBody, Response = T> + Clone + 'static,
    T: DeserializeOwned + PartialEq + 'static,
{
    let polled = use_polled_shared(&console.api, Some(request.clone()), REFRESH_MS);
    let latest = use_state_eq(|| None::<Rc<T>>);
    let expected = use_mut_ref(|| None::<T>);
    use_effect_with((polled, latest.setter()), |(polled, latest)| {
        latest.set(polled.clone());
    });

    let setter = latest.setter();
    let on_answer = Callback::from(move |value: T| setter.set(Some(Rc::new(value))));
    let refresh = console.callback({
        let on_answer = on_answer.clone();
        move |console, ()| {
            let on_answer = on_answer.clone();
            let answer = console.api.get(request.clone());
            console.spawn_request(answer, move |_, value| on_answer.emit(value));
        }
    });
    (*latest).clone().map(|value| Stored {
        value,
        refresh,
        on_answer,
        expected,
    })
}

impl<T: Clone + PartialEq + DeserializeOwned + 'static> Stored<T> {
    /// Returns the value that the next edit starts from. It holds this user's changes that are still
    /// under way, or the edit would conflict with them.
    pub fn basis(&self) -> T {
        let expected = self.expected.borrow().clone();
        expected.unwrap_or_else(|| T::clone(&self.value))
    }

    /// Saves a change that is to turn the value into `now`, and shows the server's answer.
    pub fn save<R>(&self, console: &ConsoleContext, request: R, body: &R::Body, now: T)
    where
        R: Request<Body: Serialize, Response = T>,
    {
        self.expected.replace(Some(now.clone()));
        let stored = self.clone();
        console.save_with(request, body, move |console, answer| {
            stored.expected.borrow_mut().take_if(|last| *last == now);
            match answer {
                Ok(value) => stored.on_answer.emit(value),
                Err(problem) => console.dispatch(StatusAction::RequestFailed(problem)),
            }
        });
    }
}
