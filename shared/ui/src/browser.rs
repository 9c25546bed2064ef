//! The page's clock, address and small settings.

use gloo_timers::callback::Interval;
use stopa_domain::Timestamp;
use yew::prelude::*;

pub fn now() -> Timestamp {
    Timestamp(js_sys::Date::now() as i64)
}

/// The time, and a new render every few seconds so that ages stay true.
#[hook]
pub fn use_clock() -> Timestamp {
    let render = use_force_update();
    use_effect_with((), |()| {
        let ticking = Interval::new(5000, move || render.force_update());
        move || drop(ticking)
    });
    now()
}

pub fn origin() -> String {
    web_sys::window()
        .and_then(|window| window.location().origin().ok())
        .unwrap_or_default()
}

pub fn address() -> String {
    web_sys::window()
        .and_then(|window| window.location().href().ok())
        .unwrap_or_default()
}

pub fn is_hidden() -> bool {
    web_sys::window()
        .and_then(|window| window.document())
        .is_some_and(|document| document.hidden())
}

pub fn new_id<Id: From<u128>>() -> Id {
    let mut bytes = [0; 16].map(|_: u8| (js_sys::Math::random() * 256.0) as u8);
    // Every browser has the better source.
    web_sys::window().and_then(|window| {
        window
            .crypto()
            .ok()?
            .get_random_values_with_u8_array(&mut bytes)
            .ok()
    });
    u128::from_le_bytes(bytes).into()
}

/// Calls the latest `act` now and then every `millis`, while the page is in view. A new `key` starts it anew.
#[hook]
pub fn use_repeated<K: PartialEq + 'static>(key: K, millis: u32, act: Callback<()>) {
    let latest = use_mut_ref(Callback::noop);
    latest.replace(act);
    use_effect_with(key, move |_| {
        let act = move || {
            Some(latest.borrow().clone())
                .filter(|_| !is_hidden())
                .map_or((), |act| act.emit(()))
        };
        act();
        let repeating = Interval::new(millis, act);
        move || drop(repeating)
    });
}

/// The value of `#name=value` in the address.
pub fn fragment(name: &str) -> Option<String> {
    let hash = web_sys::window()?.location().hash().ok()?;
    Some(
        hash.strip_prefix('#')?
            .strip_prefix(name)?
            .strip_prefix('=')?
            .to_owned(),
    )
}

/// Changes the address without adding to the history.
pub fn set_fragment(fragment: &str) {
    web_sys::window().map(|window| window.location().replace(&format!("#{fragment}")));
}

/// An address for bytes that are in memory.
pub fn object_url(bytes: &[u8], media_type: &str) -> Option<String> {
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    let kind = web_sys::BlobPropertyBag::new();
    kind.set_type(media_type);
    web_sys::Url::create_object_url_with_blob(
        &web_sys::Blob::new_with_u8_array_sequence_and_options(&parts, &kind).ok()?,
    )
    .ok()
}

fn storage() -> Option<web_sys::Storage> {
    web_sys::window()?.local_storage().ok()?
}

pub fn setting(name: &str) -> Option<String> {
    storage()?.get_item(name).ok()?
}

/// Where the browser keeps nothing, the setting lasts until the page is closed.
pub fn set_setting(name: &str, value: Option<&str>) {
    storage().map(|storage| {
        value.map_or_else(
            || storage.remove_item(name),
            |value| storage.set_item(name, value),
        )
    });
}
