//! Making requests from callbacks and effects, and showing their progress and their failures.

use gloo_timers::callback::Timeout;
use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_domain::SearchId;
use stopa_protocol::requests::{ChangeDetails, DetailsChange, NoBody, Request};
use stopa_protocol::{ErrorCode, Problem};
use yew::Callback;

use super::ConsoleContext;
use crate::state::{CasualtyAction, StatusAction};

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
        let answer = self.api.get(request);
        let console = self.clone();
        let schedule_retry = move |_: &Problem| {
            Timeout::new(RETRY_MS, move || console.dispatch(StatusAction::RetryDue)).forget();
        };
        self.spawn_request(
            async move { answer.await.inspect_err(schedule_retry) },
            then,
        );
    }

    /// Sends a change to the current search, whose id `request` is given. The result comes back as
    /// an event.
    pub fn send_to_search<R>(&self, request: impl FnOnce(SearchId) -> R, body: &R::Body)
    where
        R: Request,
        R::Body: Serialize,
        R::Response: DeserializeOwned,
    {
        let Some(search) = self.search_id() else {
            return;
        };
        self.dispatch(StatusAction::ClearProblem);
        self.spawn_request(self.api.send(request(search), body), |_, _| {});
    }

    /// Sends a change to the current incident, whose id `request` is given, and then fetches the
    /// incident at once.
    pub fn send_to_incident<R>(&self, request: impl FnOnce(SearchId) -> R, body: &R::Body)
    where
        R: Request<Response = ()>,
        R::Body: Serialize,
    {
        let Some(search) = self.search_id() else {
            return;
        };
        self.dispatch(StatusAction::ClearProblem);
        self.spawn_request(self.api.send(request(search), body), |console, ()| {
            console.dispatch(CasualtyAction::IncidentChanged);
        });
    }

    /// Changes one part of the current search's details.
    pub fn change_details(&self, change: DetailsChange) {
        self.send_to_search(|search| ChangeDetails { search }, &change);
    }

    /// Returns a callback that turns its value into a change of the details, and sends that.
    pub fn on_details_change<T: 'static>(
        &self,
        change: impl Fn(T) -> DetailsChange + 'static,
    ) -> Callback<T> {
        self.callback(move |console, value| console.change_details(change(value)))
    }

    /// Says in the banner what is wrong with something that the user has entered.
    pub fn show_input_error(&self, reason: String) {
        let problem = Problem::new(ErrorCode::BadRequest, reason);
        self.dispatch(StatusAction::ShowProblem(problem));
    }
}
