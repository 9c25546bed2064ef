//! Polling for what changes with no event, such as who may be paged.

use std::collections::BTreeMap;
use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use serde::de::DeserializeOwned;
use stopa_domain::Timestamp;
use stopa_protocol::ErrorCode;
use stopa_protocol::requests::{NoBody, Request};
use stopa_ui::browser;
use yew::prelude::*;

use super::ConsoleContext;
use crate::api::Api;

/// The usual time between two polls.
pub const REFRESH_MS: u32 = 2000;
/// How long a changed request waits before it is sent, since a slider changes it many times a
/// second.
const DEBOUNCE_MS: u32 = 100;

/// The routes that the server has stopped answering, each with the time of its last answer by this
/// computer's clock.
#[derive(Clone, Default, PartialEq)]
pub struct UnansweredPolls(BTreeMap<String, Timestamp>);

impl UnansweredPolls {
    /// Returns the earliest of the last answers' times, if any poll is unanswered.
    pub fn since(&self) -> Option<Timestamp> {
        self.0.values().copied().min()
    }
}

impl Reducible for UnansweredPolls {
    /// A path, and the time of its last answer. With no time, it is answered again or is no longer
    /// polled.
    type Action = (String, Option<Timestamp>);

    fn reduce(mut self: Rc<Self>, (route, since): Self::Action) -> Rc<Self> {
        if self.0.get(&route) != since.as_ref() {
            let routes = &mut Rc::make_mut(&mut self).0;
            match since {
                Some(since) => routes.insert(route, since),
                None => routes.remove(&route),
            };
        }
        self
    }
}

/// Repeats a request, and returns its latest answer once there is one.
#[hook]
pub fn use_polled<R, T>(console: &ConsoleContext, request: Option<R>) -> Option<T>
where
    R: Request<Body = NoBody, Response = T>,
    T: DeserializeOwned + Clone + PartialEq + 'static,
{
    let latest = use_polled_shared(&console.api, request, REFRESH_MS);
    latest.map(Rc::unwrap_or_clone)
}

/// Like [`use_polled`], but does not copy the answer, which may be large. With no request nothing
/// is asked, and the last answer is dropped.
#[hook]
pub fn use_polled_shared<R, T>(api: &Api, request: Option<R>, every_ms: u32) -> Option<Rc<T>>
where
    R: Request<Body = NoBody, Response = T>,
    T: DeserializeOwned + PartialEq + 'static,
{
    let latest = use_state_eq(|| None::<Rc<T>>);
    let debounce_ms = if latest.is_some() { DEBOUNCE_MS } else { 0 };
    let unanswered =
        use_context::<UseReducerHandle<UnansweredPolls>>().map(|handle| handle.dispatcher());

    use_effect_with((request, api.clone(), latest.setter()), move |wanted| {
        let (request, api, latest) = wanted.clone();
        let path = request.as_ref().map(R::path).unwrap_or_default();
        let report = move |since: Option<Timestamp>| {
            if let Some(polls) = &unanswered {
                polls.dispatch((path.clone(), since));
            }
        };
        let report_end = report.clone();

        let (polling, handle) = abortable(async move {
            let Some(request) = request else {
                return latest.set(None);
            };
            TimeoutFuture::new(debounce_ms).await;
            let mut etag = None;
            let mut answered_at = browser::now();
            loop {
                match api.get_if_changed(&request, &mut etag).await {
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
        wasm_bindgen_futures::spawn_local(async { polling.await.unwrap_or(()) });
        move || {
            handle.abort();
            report_end(None);
        }
    });
    (*latest).clone()
}
