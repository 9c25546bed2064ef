//! What changes with no event, such as who may be paged, is asked for again and again.

use std::collections::BTreeMap;
use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use serde::de::DeserializeOwned;
use stopa_domain::Timestamp;
use stopa_protocol::ErrorCode;
use stopa_ui::browser;
use yew::prelude::*;

use super::Desk;
use crate::api::Api;

pub const REFRESH_MS: u32 = 2000;
/// A slider changes the route many times a second.
const SETTLING_MS: u32 = 100;

/// The routes that the server has stopped answering, each with the time of its last answer by this computer's clock.
#[derive(Clone, Default, PartialEq)]
pub struct Unanswered(BTreeMap<String, Timestamp>);

impl Unanswered {
    pub fn since(&self) -> Option<Timestamp> {
        self.0.values().copied().min()
    }
}

impl Reducible for Unanswered {
    /// With no time, the route answers again or is no longer asked.
    type Action = (String, Option<Timestamp>);

    fn reduce(mut self: Rc<Self>, (route, since): Self::Action) -> Rc<Self> {
        if self.0.get(&route) != since.as_ref() {
            let routes = &mut Rc::make_mut(&mut self).0;
            routes.remove(&route);
            routes.extend(since.map(|since| (route, since)));
        }
        self
    }
}

/// The latest answer of a route. None until there is one.
#[hook]
pub fn use_polled<T: DeserializeOwned + Clone + PartialEq + 'static>(
    desk: &Desk,
    route: String,
) -> Option<T> {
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
    let unanswered =
        use_context::<UseReducerHandle<Unanswered>>().map(|handle| handle.dispatcher());
    use_effect_with((route, api.clone(), latest.setter()), move |wanted| {
        let (route, api, latest) = wanted.clone();
        let name = route.clone().unwrap_or_default();
        let report = move |since| {
            unanswered
                .iter()
                .for_each(|routes| routes.dispatch((name.clone(), since)))
        };
        let report_end = report.clone();
        let (asking, handle) = abortable(async move {
            let Some(route) = route else {
                return latest.set(None);
            };
            TimeoutFuture::new(settling_ms).await;
            let mut tag = None;
            let mut answered_at = browser::now();
            loop {
                match api.get_if_changed(&route, &mut tag).await {
                    Ok(answer) => {
                        answered_at = browser::now();
                        report(None);
                        if let Some(answer) = answer {
                            latest.set(Some(Rc::new(answer)));
                        }
                    }
                    // These are answers: there is nothing to show, or not to this user.
                    Err(problem)
                        if matches!(problem.code, ErrorCode::NotFound | ErrorCode::Forbidden) =>
                    {
                        report(None)
                    }
                    Err(_) => report(Some(answered_at)),
                }
                TimeoutFuture::new(every_ms).await;
            }
        });
        wasm_bindgen_futures::spawn_local(async { asking.await.unwrap_or(()) });
        move || {
            handle.abort();
            report_end(None);
        }
    });
    (*latest).clone()
}
