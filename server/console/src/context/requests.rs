//! Making requests that change nothing, and showing their progress and their failures.

use gloo_timers::callback::Timeout;
use serde::de::DeserializeOwned;
use stopa_protocol::Problem;
use stopa_protocol::requests::{NoBody, Request};

use super::ConsoleContext;
use crate::state::StatusAction;

const RETRY_MS: u32 = 3000;

impl ConsoleContext {
    /// Runs a request in the background. Its answer goes to `then`, and its failure to the banner.
    pub fn spawn_request<T>(
        &self,
        request: impl Future<Output = Result<T, Problem>> + 'static,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        let console = self.clone();
        wasm_bindgen_futures::spawn_local(async move {
            match request.await {
                Ok(answer) => then(&console, answer),
                Err(problem) => console.dispatch(StatusAction::RequestFailed(problem)),
            }
        });
    }

    /// Like [`Self::spawn_request`], and shows the text `progress` meanwhile.
    pub fn spawn_with_progress<T>(
        &self,
        progress: String,
        request: impl Future<Output = Result<T, Problem>> + 'static,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        self.dispatch(StatusAction::StartProgress(progress));
        self.spawn_request(request, |console, answer| {
            console.dispatch(StatusAction::EndProgress);
            then(console, answer);
        });
    }

    /// Gets what the screen cannot do without. Some seconds after a failure `ui.status.retries`
    /// grows, so an effect that depends on that number asks again.
    pub fn fetch_with_retry<R>(&self, request: R, then: impl FnOnce(&Self, R::Response) + 'static)
    where
        R: Request<Body = NoBody>,
        R::Response: DeserializeOwned,
    {
        self.spawn_with_retry(self.api.get(request), then);
    }

    /// Like [`Self::fetch_with_retry`], for a request that has been made already.
    pub fn spawn_with_retry<T>(
        &self,
        answer: impl Future<Output = Result<T, Problem>> + 'static,
        then: impl FnOnce(&Self, T) + 'static,
    ) {
        let console = self.clone();
        let schedule_retry = move |_: &Problem| {
            Timeout::new(RETRY_MS, move || console.dispatch(StatusAction::RetryDue)).forget();
        };
        self.spawn_request(
            async move { answer.await.inspect_err(schedule_retry) },
            then,
        );
    }
}
