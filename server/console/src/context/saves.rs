//! Saving changes. Each goes through the [`SaveQueue`](crate::save_queue::SaveQueue), and the control
//! that started it shows how far it has got.

use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_domain::SearchId;
use stopa_protocol::requests::{RawFile, Request};
use stopa_protocol::{ErrorCode, Problem};
use stopa_ui::net::Body;
use stopa_ui::saving;
use yew::Callback;

use super::ConsoleContext;
use crate::api::json_body;
use crate::save_queue::{Answer, Change};
use crate::state::{CasualtyAction, StatusAction, UndoOffer};

impl ConsoleContext {
    /// Saves a change. Its result comes back as an event or by a poll, and a refusal goes to the
    /// banner.
    pub fn save<R>(&self, request: R, body: &R::Body)
    where
        R: Request<Body: Serialize, Response: DeserializeOwned>,
    {
        self.save_then(request, body, |_, _| {});
    }

    /// Like [`Self::save`], and gives the answer to `then`.
    pub fn save_then<R>(
        &self,
        request: R,
        body: &R::Body,
        then: impl FnOnce(&Self, R::Response) + 'static,
    ) where
        R: Request<Body: Serialize, Response: DeserializeOwned>,
    {
        self.save_with(request, body, with_banner(then));
    }

    /// Like [`Self::save_then`], for a caller that shows a refusal itself.
    pub fn save_with<R>(
        &self,
        request: R,
        body: &R::Body,
        then: impl FnOnce(&Self, Result<R::Response, Problem>) + 'static,
    ) where
        R: Request<Body: Serialize, Response: DeserializeOwned>,
    {
        self.enqueue(request, json_body(body), then);
    }

    /// Like [`Self::save_then`], for a file.
    pub fn upload_then<R>(
        &self,
        request: R,
        file: web_sys::File,
        then: impl FnOnce(&Self, R::Response) + 'static,
    ) where
        R: Request<Body = RawFile, Response: DeserializeOwned>,
    {
        self.upload_with(request, file, with_banner(then));
    }

    /// Like [`Self::save_with`], for a file.
    pub fn upload_with<R>(
        &self,
        request: R,
        file: web_sys::File,
        then: impl FnOnce(&Self, Result<R::Response, Problem>) + 'static,
    ) where
        R: Request<Body = RawFile, Response: DeserializeOwned>,
    {
        self.enqueue(request, Body::File(file.into()), then);
    }

    fn enqueue<R: Request<Response: DeserializeOwned>>(
        &self,
        request: R,
        body: Body,
        then: impl FnOnce(&Self, Result<R::Response, Problem>) + 'static,
    ) {
        let change = Change {
            method: R::METHOD,
            path: request.path(),
            body,
        };
        let console = self.clone();
        let finish = move |answer: Answer| {
            let is_saved = answer.as_ref().err().is_none_or(was_carried_out);
            then(&console, read(answer));
            is_saved
        };
        self.dispatch(StatusAction::ClearProblem);
        self.saves.push(&self.api, change, Box::new(finish));
    }

    /// Saves a change to the current search, whose id `request` is given.
    pub fn send_to_search<R>(&self, request: impl FnOnce(SearchId) -> R, body: &R::Body)
    where
        R: Request<Body: Serialize, Response: DeserializeOwned>,
    {
        if let Some(search) = self.search_id() {
            self.save(request(search), body);
        }
    }

    /// Saves a change to the current incident, whose id `request` is given, and then fetches the
    /// incident at once.
    pub fn send_to_incident<R>(&self, request: impl FnOnce(SearchId) -> R, body: &R::Body)
    where
        R: Request<Body: Serialize, Response = ()>,
    {
        if let Some(search) = self.search_id() {
            self.save_then(request(search), body, |console, ()| {
                console.dispatch(CasualtyAction::IncidentChanged);
            });
        }
    }

    /// Says in the banner what is wrong with something that the user has entered, and marks the
    /// control that is being handled as not saved.
    pub fn show_input_error(&self, reason: String) {
        saving::refuse_input();
        let problem = Problem::new(ErrorCode::BadRequest, reason);
        self.dispatch(StatusAction::ShowProblem(problem));
    }

    /// Says for a while what has been done, beside a button that calls `undo`.
    pub fn offer_undo(&self, text: String, undo: Callback<()>) {
        self.dispatch(StatusAction::OfferUndo(Some(UndoOffer { text, undo })));
    }
}

/// Whether a refusal only says that an earlier try has succeeded.
fn was_carried_out(problem: &Problem) -> bool {
    problem.code == ErrorCode::AlreadyDone
}

/// Reads an answer. An action that has no result needs none from the try that carried it out.
fn read<T: DeserializeOwned>(answer: Answer) -> Result<T, Problem> {
    match answer {
        Ok(json) => serde_json::from_str(json.get())
            .map_err(|error| Problem::new(ErrorCode::Unknown, error.to_string())),
        Err(problem) if was_carried_out(&problem) => serde_json::from_str("null").or(Err(problem)),
        Err(problem) => Err(problem),
    }
}

/// Turns a handler of an answer into one that sends a refusal to the banner.
fn with_banner<T>(
    then: impl FnOnce(&ConsoleContext, T),
) -> impl FnOnce(&ConsoleContext, Result<T, Problem>) {
    move |console, answer| match answer {
        Ok(answer) => then(console, answer),
        Err(problem) => console.dispatch(StatusAction::RequestFailed(problem)),
    }
}
