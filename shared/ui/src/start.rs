//! Puts a UI on the page.

use futures::FutureExt;
use wasm_bindgen::prelude::*;
use yew::BaseComponent;

use crate::{drafts, taps, theme};

/// The events at which pending renders are done first.
///
/// Each comes before the event that acts, and while no field holds a change that Yew has not been
/// told of.
const FLUSH_EVENTS: [&str; 3] = ["keydown", "mouseup", "submit"];

/// Renders the component `Root` into the page's body.
pub fn start<Root: BaseComponent<Properties: Default>>() {
    // After a slow render Yew pauses, and key events go first. A form would then send what it held
    // some keys ago.
    let flush =
        Closure::<dyn Fn()>::new(|| yew::scheduler::flush().now_or_never().unwrap_or_default());
    let flush = flush.into_js_value();
    if let Some(window) = web_sys::window() {
        for event in FLUSH_EVENTS {
            window
                .add_event_listener_with_callback_and_bool(event, flush.unchecked_ref(), true)
                .ok();
        }
    }
    taps::guard();
    theme::follow();
    drafts::forget_old();
    yew::Renderer::<Root>::new().render();
}
