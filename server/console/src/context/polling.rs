//! Polling for what changes with no event, such as who may be paged.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::pin::pin;
use std::rc::Rc;

use futures::future::abortable;
use gloo_timers::future::TimeoutFuture;
use serde::de::DeserializeOwned;
use stopa_domain::Timestamp;
use stopa_protocol::requests::{NoBody, Request};
use stopa_protocol::{ErrorCode, Problem};
use stopa_ui::{browser, net};
use yew::prelude::*;

use super::ConsoleContext;
use crate::api::Api;

/// The usual time between two polls.
pub const REFRESH_MS: u32 = 2000;
/// How long a changed request waits before it is sent, since a slider changes it many times a
/// second.
const DEBOUNCE_MS: u32 = 100;
/// How long a poll may take before the user is told that the figures are old.
const SLOW_MS: u32 = 15_000;

/// A poll that the server has stopped answering.
#[derive(Clone, Copy, PartialEq)]
pub struct Unanswered {
    route: &'static str,
    /// When the answer that is on the screen came, by this computer's clock, if one ever did.
    answered_at: Option<Timestamp>,
}

/// The polls that the server has stopped answering, by their paths.
#[derive(Clone, Default, PartialEq)]
pub struct UnansweredPolls(BTreeMap<String, Unanswered>);

impl UnansweredPolls {
    pub fn routes(&self) -> impl Iterator<Item = &'static str> {
        self.0.values().map(|poll| poll.route)
    }

    /// Returns the time of the oldest answer that is still shown.
    pub fn since(&self) -> Option<Timestamp> {
        self.0.values().filter_map(|poll| poll.answered_at).min()
    }
}

impl Reducible for UnansweredPolls {
    /// A path and its poll. With no poll, it is answered again or is no longer polled.
    type Action = (String, Option<Unanswered>);

    fn reduce(mut self: Rc<Self>, (path, poll): Self::Action) -> Rc<Self> {
        if self.0.get(&path) != poll.as_ref() {
            let polls = &mut Rc::make_mut(&mut self).0;
            match poll {
                Some(poll) => polls.insert(path, poll),
                None => polls.remove(&path),
            };
        }
        self
    }
}

/// Whether a refusal says that there is nothing to show, or not to this user.
fn means_nothing_to_show(problem: &Problem) -> bool {
    matches!(problem.code, ErrorCode::NotFound | ErrorCode::Forbidden)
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

    // It outlives a change of the request, as the answer does.
    let answered_at = use_memo((), |()| Cell::new(None::<Timestamp>));

    use_effect_with((request, api.clone(), latest.setter()), move |wanted| {
        let (request, api, latest) = wanted.clone();
        let path = request.as_ref().map(R::path).unwrap_or_default();
        let report = move |poll: Option<Unanswered>| {
            if let Some(polls) = &unanswered {
                polls.dispatch((path.clone(), poll));
            }
        };
        let report_end = report.clone();

        let (polling, handle) = abortable(async move {
            let Some(request) = request else {
                answered_at.set(None);
                return latest.set(None);
            };
            let report_silence = || {
                report(Some(Unanswered {
                    route: R::ROUTE,
                    answered_at: answered_at.get(),
                }));
            };
            TimeoutFuture::new(debounce_ms).await;
            let mut etag = None;
            loop {
                let asking = api.get_if_changed(&request, &mut etag);
                match noting_delay(asking, &report_silence).await {
                    Ok(answer) => {
                        answered_at.set(Some(browser::now()));
                        report(None);
                        if let Some(answer) = answer {
                            latest.set(Some(Rc::new(answer)));
                        }
                    }
                    Err(problem) if means_nothing_to_show(&problem) => {
                        etag = None;
                        answered_at.set(None);
                        report(None);
                        latest.set(None);
                    }
                    Err(_) => report_silence(),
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

/// Waits for an answer, and calls `on_delay` if it is slow to come.
async fn noting_delay<T>(asking: impl Future<Output = T>, on_delay: &dyn Fn()) -> T {
    let mut asking = pin!(asking);
    if let Some(answer) = net::within(SLOW_MS, asking.as_mut()).await {
        return answer;
    }
    on_delay();
    asking.await
}
