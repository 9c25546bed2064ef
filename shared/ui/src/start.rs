//! Puts a UI on the page.

use futures::FutureExt;
use wasm_bindgen::prelude::*;
use yew::BaseComponent;

/// Each comes before the event that acts, and while no field holds a change that Yew has not been told of.
const BEFORE_ACTS: [&str; 3] = ["keydown", "mouseup", "submit"];

pub fn start<Root: BaseComponent<Properties: Default>>() {
    // After a slow render Yew pauses, and keys go first. A form would then send what it held some keys ago.
    let catch_up =
        Closure::<dyn Fn()>::new(|| yew::scheduler::flush().now_or_never().unwrap_or_default());
    let catch_up = catch_up.into_js_value();
    for event in BEFORE_ACTS {
        web_sys::window().map(|page| {
            page.add_event_listener_with_callback_and_bool(event, catch_up.unchecked_ref(), true)
        });
    }
    yew::Renderer::<Root>::new().render();
}
