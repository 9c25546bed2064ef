//! Draws components again when something changes that lives outside them, such as a draft.

use std::cell::RefCell;
use std::rc::Rc;

use yew::prelude::*;

struct Listener {
    topic: String,
    redraw: UseForceUpdateHandle,
}

thread_local! {
    static LISTENERS: RefCell<Vec<Rc<Listener>>> = RefCell::default();
}

/// Draws the component again whenever `topic` is announced.
#[hook]
pub fn use_changes(topic: String) {
    let redraw = use_force_update();
    use_effect_with(topic, |topic| {
        let topic = topic.clone();
        let listener = Rc::new(Listener { topic, redraw });
        LISTENERS.with_borrow_mut(|all| all.push(listener.clone()));
        move || LISTENERS.with_borrow_mut(|all| all.retain(|other| !Rc::ptr_eq(other, &listener)))
    });
}

/// Draws the components again that follow `topic`.
pub fn announce(topic: &str) {
    let listeners = LISTENERS.with_borrow(Vec::clone);
    for listener in listeners {
        if listener.topic == topic {
            listener.redraw.force_update();
        }
    }
}
