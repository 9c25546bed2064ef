//! What changes with no event, such as who may be paged, is asked for again and again.

use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use serde::de::DeserializeOwned;
use yew::prelude::*;

use super::Desk;
use crate::api::Api;

pub const REFRESH_MS: u32 = 2000;
/// A slider changes the route many times a second.
const SETTLING_MS: u32 = 100;

/// The latest answer of a route. None until there is one.
#[hook]
pub fn use_polled<T: DeserializeOwned + Clone + PartialEq + 'static>(desk: &Desk, route: String) -> Option<T> {
    use_polled_shared(&desk.api, Some(route), REFRESH_MS).map(Rc::unwrap_or_clone)
}

/// For large answers. With no route nothing is asked, and the last answer is dropped.
#[hook]
pub fn use_polled_shared<T: DeserializeOwned + PartialEq + 'static>(
    api: &Api,
    route: Option<String>,
    every_ms: u32,
) -> Option<Rc<T>> {
    let latest = use_state_eq(|| None);
    let settling_ms = if latest.is_some() { SETTLING_MS } else { 0 };
    use_effect_with((route, api.clone(), latest.setter()), move |wanted| {
        let (route, api, latest) = wanted.clone();
        let (asking, handle) = abortable(async move {
            let Some(route) = route else { return latest.set(None) };
            TimeoutFuture::new(settling_ms).await;
            loop {
                // A failure here is a lost connection, which the console already shows.
                if let Ok(answer) = api.get(route.clone()).await {
                    latest.set(Some(Rc::new(answer)));
                }
                TimeoutFuture::new(every_ms).await;
            }
        });
        wasm_bindgen_futures::spawn_local(async { asking.await.unwrap_or(()) });
        move || handle.abort()
    });
    (*latest).clone()
}
