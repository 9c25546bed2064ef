//! The browser's clock, address, random ids and stored settings.

use gloo_timers::callback::Interval;
use stopa_domain::Timestamp;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

/// Returns the time by the browser's clock.
pub fn now() -> Timestamp {
    Timestamp(js_sys::Date::now() as i64)
}

const CLOCK_RENDER_INTERVAL_MS: u32 = 5000;

/// Returns the time, and renders the component again every few seconds so that ages stay true.
#[hook]
pub fn use_clock() -> Timestamp {
    let render = use_force_update();
    use_effect_with((), |()| {
        let ticking = Interval::new(CLOCK_RENDER_INTERVAL_MS, move || render.force_update());
        move || drop(ticking)
    });
    now()
}

/// Returns the scheme, host and port of the page's address.
pub fn origin() -> String {
    web_sys::window()
        .and_then(|window| window.location().origin().ok())
        .unwrap_or_default()
}

/// Returns the page's whole address.
pub fn address() -> String {
    web_sys::window()
        .and_then(|window| window.location().href().ok())
        .unwrap_or_default()
}

/// Whether the page is out of view, as in a tab in the background.
pub fn is_hidden() -> bool {
    web_sys::window()
        .and_then(|window| window.document())
        .is_some_and(|document| document.hidden())
}

/// Returns a random id.
pub fn new_id<Id: From<u128>>() -> Id {
    let mut bytes = [0; 16].map(|_: u8| (js_sys::Math::random() * 256.0) as u8);
    // These bytes are only a fallback: every browser has the better source.
    if let Some(window) = web_sys::window()
        && let Ok(crypto) = window.crypto()
    {
        crypto.get_random_values_with_u8_array(&mut bytes).ok();
    }
    u128::from_le_bytes(bytes).into()
}

/// Calls the latest `action` at once and then every `interval_ms`, while the page is in view. A new
/// `key` starts this anew.
#[hook]
pub fn use_repeated<K: PartialEq + 'static>(key: K, interval_ms: u32, action: Callback<()>) {
    let latest = use_mut_ref(Callback::noop);
    latest.replace(action);
    use_effect_with(key, move |_| {
        let run = move || {
            if !is_hidden() {
                let action = latest.borrow().clone();
                action.emit(());
            }
        };
        run();
        let repeating = Interval::new(interval_ms, run);
        move || drop(repeating)
    });
}

/// Returns the value of `#name=value` in the address.
pub fn fragment(name: &str) -> Option<String> {
    let hash = web_sys::window()?.location().hash().ok()?;
    let value = hash
        .strip_prefix('#')?
        .strip_prefix(name)?
        .strip_prefix('=')?;
    Some(value.to_owned())
}

/// Changes what follows `#` in the address, without adding to the history.
pub fn set_fragment(fragment: &str) {
    if let Some(window) = web_sys::window() {
        window.location().replace(&format!("#{fragment}")).ok();
    }
}

/// Returns a `blob:` address for bytes that are in memory.
pub fn object_url(bytes: &[u8], media_type: &str) -> Option<String> {
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    let options = web_sys::BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = web_sys::Blob::new_with_u8_array_sequence_and_options(&parts, &options).ok()?;
    web_sys::Url::create_object_url_with_blob(&blob).ok()
}

fn storage() -> Option<web_sys::Storage> {
    web_sys::window()?.local_storage().ok()?
}

/// Reads a setting from the browser's local storage.
pub fn setting(name: &str) -> Option<String> {
    storage()?.get_item(name).ok()?
}

/// Writes a setting to the browser's local storage, or with `None` removes it. A browser that keeps
/// nothing ignores this.
pub fn set_setting(name: &str, value: Option<&str>) {
    let Some(storage) = storage() else {
        return;
    };
    let outcome = match value {
        Some(value) => storage.set_item(name, value),
        None => storage.remove_item(name),
    };
    outcome.ok();
}

/// Returns the names of the stored settings that begin with `prefix`.
pub fn setting_names(prefix: &str) -> Vec<String> {
    let Some(storage) = storage() else {
        return Vec::new();
    };
    (0..storage.length().unwrap_or(0))
        .filter_map(|index| storage.key(index).ok()?)
        .filter(|name| name.starts_with(prefix))
        .collect()
}

/// Returns the first element of the page that matches a CSS selector.
pub fn element(selector: &str) -> Option<web_sys::Element> {
    web_sys::window()?
        .document()?
        .query_selector(selector)
        .ok()?
}

/// Scrolls just far enough to bring the first element that matches a CSS selector into view.
pub fn reveal(selector: &str) {
    let options = web_sys::ScrollIntoViewOptions::new();
    options.set_block(web_sys::ScrollLogicalPosition::Nearest);
    if let Some(element) = element(selector) {
        element.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

/// A listener for one kind of event, which is removed when this is dropped. It hears the event
/// before any element does.
pub struct Listener {
    target: web_sys::EventTarget,
    event: &'static str,
    handler: Closure<dyn Fn(Event)>,
}

impl Listener {
    pub fn new(
        target: web_sys::EventTarget,
        event: &'static str,
        handler: Callback<Event>,
    ) -> Self {
        let handler = Closure::<dyn Fn(Event)>::new(move |event| handler.emit(event));
        let function = handler.as_ref().unchecked_ref();
        target
            .add_event_listener_with_callback_and_bool(event, function, true)
            .ok();
        Self {
            target,
            event,
            handler,
        }
    }

    /// Listens to the window, and so to the whole page.
    pub fn on_window(event: &'static str, handler: Callback<Event>) -> Option<Self> {
        Some(Self::new(web_sys::window()?.into(), event, handler))
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let function = self.handler.as_ref().unchecked_ref();
        self.target
            .remove_event_listener_with_callback_and_bool(self.event, function, true)
            .ok();
    }
}

/// Calls the latest `handler` for each such event in the window, while the component lives.
#[hook]
pub fn use_window_event(event: &'static str, handler: Callback<Event>) {
    let latest = use_mut_ref(Callback::noop);
    latest.replace(handler);
    use_effect_with(event, move |&event| {
        let relay = Callback::from(move |event| {
            let handler = latest.borrow().clone();
            handler.emit(event);
        });
        let listener = Listener::on_window(event, relay);
        move || drop(listener)
    });
}

/// Has the browser ask before the page is left, while `has_unsaved` is true.
#[hook]
pub fn use_warning_on_leaving(has_unsaved: bool) {
    use_effect_with(has_unsaved, |&has_unsaved| {
        let warn = Callback::from(|event: Event| event.prevent_default());
        let listener = has_unsaved.then(|| Listener::on_window("beforeunload", warn));
        move || drop(listener)
    });
}
