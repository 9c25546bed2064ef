//! Ignores the second half of a double click, and a glove that bounces.
//!
//! By then the button has often made way for another, which the user has not even seen.

use std::cell::Cell;

use gloo_timers::callback::Timeout;
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::browser::{self, Listener};

/// How long after a press another at the same place is ignored. It is the usual time of a double
/// click.
pub(crate) const REPEAT_MS: u32 = 500;
const SAME_PLACE_PIXELS: i32 = 24;
/// The controls whose press is not to be repeated. The map's zoom is meant to be.
const GUARDED: &str = "button:not(.maplibregl-ctrl *), summary";
/// The root element's attribute that is set while all taps are ignored.
const HELD_ATTRIBUTE: &str = "data-holds-taps";

#[derive(Clone, Copy)]
struct Press {
    x: i32,
    y: i32,
    at_ms: f64,
}

impl Press {
    fn repeats(self, earlier: Self) -> bool {
        self.at_ms - earlier.at_ms < f64::from(REPEAT_MS)
            && (self.x - earlier.x).abs() <= SAME_PLACE_PIXELS
            && (self.y - earlier.y).abs() <= SAME_PLACE_PIXELS
    }
}

thread_local! {
    static LAST_PRESS: Cell<Option<Press>> = Cell::default();
    static END_OF_HOLD: Cell<Option<Timeout>> = Cell::default();
}

/// Ignores all clicks and taps for so many milliseconds.
pub fn hold(millis: u32) {
    let Some(root) = browser::element("html") else {
        return;
    };
    root.set_attribute(HELD_ATTRIBUTE, "").ok();
    let release = move || _ = root.remove_attribute(HELD_ATTRIBUTE);
    END_OF_HOLD.set(Some(Timeout::new(millis, release)));
}

/// Starts guarding every click on the page.
pub(crate) fn guard() {
    let filter = Callback::from(|event: Event| {
        if event.dyn_ref().is_some_and(is_to_ignore) {
            event.prevent_default();
            event.stop_immediate_propagation();
        }
    });
    std::mem::forget(Listener::on_window("click", filter));
}

fn is_to_ignore(click: &MouseEvent) -> bool {
    let is_by_keyboard = click.detail() == 0;
    if is_by_keyboard {
        return false;
    }
    let press = Press {
        x: click.client_x(),
        y: click.client_y(),
        at_ms: click.time_stamp(),
    };
    let is_held = browser::element("html").is_some_and(|root| root.has_attribute(HELD_ATTRIBUTE));
    if is_held || LAST_PRESS.get().is_some_and(|last| press.repeats(last)) {
        return true;
    }

    let target = click.target_dyn_into::<web_sys::Element>();
    let control = target.and_then(|target| target.closest(GUARDED).ok()?);
    LAST_PRESS.set(control.map(|_| press));
    false
}
