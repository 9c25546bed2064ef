//! Sends typed requests to the server with the user's token.

use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_domain::ActionId;
use stopa_protocol::requests::{Method, NoBody, RawFile, Request};
use stopa_protocol::{ErrorCode, Problem};
use stopa_ui::net::{self, Body, Loader};
use yew::Callback;

use crate::save_queue::{Answer, Change};

/// The client of the server's API for one login. Its futures borrow nothing, so they can be
/// spawned.
#[derive(Clone, PartialEq)]
pub struct Api {
    pub token: Rc<str>,
    /// Fetches tiles, photos and trails for the components that the console shares with the phone.
    pub loader: Loader,
    /// Ends the login here, with the reason if the server gave one.
    pub on_end: Callback<Option<Problem>>,
}

impl Api {
    pub fn new(token: &str, on_end: Callback<Option<Problem>>) -> Self {
        let loader_token = token.to_owned();
        let loader = Loader::from(move |route: String| {
            let token = loader_token.clone();
            Box::pin(async move { Some(net::file(&route, &token).await.ok()?.1) }) as _
        });
        Self {
            token: token.into(),
            loader,
            on_end,
        }
    }

    /// Makes a request that has no body.
    pub fn get<R>(&self, request: R) -> impl Future<Output = Result<R::Response, Problem>> + use<R>
    where
        R: Request<Body = NoBody>,
        R::Response: DeserializeOwned,
    {
        self.clone().call(R::METHOD, request.path(), Body::NONE)
    }

    /// Makes a request that has no body. Returns `None` if the answer is still the one that `etag`
    /// stands for.
    pub async fn get_if_changed<R>(
        &self,
        request: &R,
        etag: &mut Option<String>,
    ) -> Result<Option<R::Response>, Problem>
    where
        R: Request<Body = NoBody>,
        R::Response: DeserializeOwned,
    {
        net::get_if_changed(&request.path(), &self.token, etag)
            .await
            .inspect_err(|problem| self.end_if_logged_out(problem))
    }

    /// Makes a request whose body is JSON. It is for what changes nothing, and a change goes by
    /// [`ConsoleContext::save`](crate::context::ConsoleContext::save).
    pub fn send<R>(
        &self,
        request: R,
        body: &R::Body,
    ) -> impl Future<Output = Result<R::Response, Problem>> + use<R>
    where
        R: Request,
        R::Body: Serialize,
        R::Response: DeserializeOwned,
    {
        self.clone()
            .call(R::METHOD, request.path(), json_body(body))
    }

    /// Gets a file: the name that the server gives it, and its content.
    pub fn download<R>(
        &self,
        request: R,
    ) -> impl Future<Output = Result<(String, Vec<u8>), Problem>> + use<R>
    where
        R: Request<Body = NoBody, Response = RawFile>,
    {
        let route = loader_route(&request);
        let api = self.clone();
        async move {
            let answer = net::file(&route, &api.token).await;
            answer.inspect_err(|problem| api.end_if_logged_out(problem))
        }
    }

    /// Tries once to have a change carried out. Use it by way of the queue.
    pub async fn act(&self, id: ActionId, change: &Change) -> Answer {
        let method = change.method.as_str();
        let body = change.body.clone();
        net::act(&id.to_string(), method, &change.path, &self.token, body)
            .await
            .inspect_err(|problem| self.end_if_logged_out(problem))
    }

    async fn call<T: DeserializeOwned>(
        self,
        method: Method,
        path: String,
        body: Body,
    ) -> Result<T, Problem> {
        let answer = net::call(method.as_str(), &path, Some(&self.token), body).await;
        answer.inspect_err(|problem| self.end_if_logged_out(problem))
    }

    fn end_if_logged_out(&self, problem: &Problem) {
        if problem.code == ErrorCode::LoggedOut {
            self.on_end.emit(Some(problem.clone()));
        }
    }
}

/// Makes a request that has no body, before anyone has logged in.
pub async fn get_without_token<R>(request: R) -> Result<R::Response, Problem>
where
    R: Request<Body = NoBody>,
    R::Response: DeserializeOwned,
{
    net::call(R::METHOD.as_str(), &request.path(), None, Body::NONE).await
}

/// Makes a request whose body is JSON, before anyone has logged in.
pub async fn send_without_token<R>(request: R, body: &R::Body) -> Result<R::Response, Problem>
where
    R: Request,
    R::Body: Serialize,
    R::Response: DeserializeOwned,
{
    net::call(R::METHOD.as_str(), &request.path(), None, json_body(body)).await
}

/// Returns a request's path as a [`Loader`] takes it, without the first slash.
pub fn loader_route(request: &impl Request) -> String {
    request.path().trim_start_matches('/').to_owned()
}

/// Writes a value as the body of a request.
pub fn json_body(body: &impl Serialize) -> Body {
    Body::Json(serde_json::to_string(body).ok())
}
