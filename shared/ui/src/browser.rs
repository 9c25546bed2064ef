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
    web_sys::window().and_then(|window| window.location().origin().ok()).unwrap_or_default()
}

/// The value of `#name=value` in the address.
pub fn fragment(name: &str) -> Option<String> {
    let hash = web_sys::window()?.location().hash().ok()?;
    Some(hash.strip_prefix('#')?.strip_prefix(name)?.strip_prefix('=')?.to_owned())
}

/// Changes the address without adding to the history.
pub fn set_fragment(fragment: &str) {
    web_sys::window().map(|window| window.location().replace(&format!("#{fragment}")));
}

/// An address for bytes that are in memory.
pub fn object_url(bytes: &[u8], media_type: &str) -> Option<String> {
    let (parts, kind) = (js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)), web_sys::BlobPropertyBag::new());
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
    storage().map(|storage| value.map_or_else(|| storage.remove_item(name), |value| storage.set_item(name, value)));
}
