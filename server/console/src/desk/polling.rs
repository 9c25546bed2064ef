//! What changes with no event, such as who may be paged, is asked for again and again.

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use serde::de::DeserializeOwned;
use yew::prelude::*;

use super::Desk;

const REFRESH_MS: u32 = 2000;

/// The latest answer of a route. None until there is one.
#[hook]
pub fn use_polled<T: DeserializeOwned + Clone + PartialEq + 'static>(desk: &Desk, route: String) -> Option<T> {
    let latest = use_state_eq(|| None);
    use_effect_with((route, desk.api.clone(), latest.setter()), |wanted| {
        let (route, api, latest) = wanted.clone();
        let (asking, handle) = abortable(async move {
            loop {
                // A failure here is a lost connection, which the console already shows.
                if let Ok(answer) = api.get(route.clone()).await {
                    latest.set(Some(answer));
                }
                TimeoutFuture::new(REFRESH_MS).await;
            }
        });
        wasm_bindgen_futures::spawn_local(async { asking.await.unwrap_or(()) });
        move || handle.abort()
    });
    (*latest).clone()
}
