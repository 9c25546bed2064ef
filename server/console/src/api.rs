//! Requests in the commander's name.

use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use stopa_protocol::{ErrorCode, Problem};
use stopa_ui::net::{self, Body, Loader};
use yew::Callback;

#[derive(Clone, PartialEq)]
pub struct Api {
    pub token: Rc<str>,
    pub loader: Loader,
    /// Ends the login here, with the reason if the server gave one.
    pub on_end: Callback<Option<Problem>>,
}

impl Api {
    pub fn new(token: &str, on_end: Callback<Option<Problem>>) -> Self {
        let own = token.to_owned();
        let loader = Loader::from(move |route: String| {
            let token = own.clone();
            Box::pin(async move { Some(net::file(&route, &token).await.ok()?.1) }) as _
        });
        Self {
            token: token.into(),
            loader,
            on_end,
        }
    }

    pub fn get<T: DeserializeOwned>(
        &self,
        route: String,
    ) -> impl Future<Output = Result<T, Problem>> + use<T> {
        self.clone().call("GET", route, Body::NONE)
    }

    /// None if the answer is still the one that `tag` stands for.
    pub async fn get_if_changed<T: DeserializeOwned>(
        &self,
        route: &str,
        tag: &mut Option<String>,
    ) -> Result<Option<T>, Problem> {
        net::get_if_changed(route, &self.token, tag)
            .await
            .inspect_err(|problem| self.end_if_logged_out(problem))
    }

    pub fn send<T: DeserializeOwned, B: Serialize>(
        &self,
        method: &'static str,
        route: String,
        body: &B,
    ) -> impl Future<Output = Result<T, Problem>> + use<T, B> {
        self.clone()
            .call(method, route, Body::Json(serde_json::to_string(body).ok()))
    }

    pub fn upload<T: DeserializeOwned>(
        &self,
        method: &'static str,
        route: String,
        file: web_sys::File,
    ) -> impl Future<Output = Result<T, Problem>> + use<T> {
        self.clone().call(method, route, Body::File(file.into()))
    }

    async fn call<T: DeserializeOwned>(
        self,
        method: &'static str,
        route: String,
        body: Body,
    ) -> Result<T, Problem> {
        let answer = net::call(method, &route, Some(&self.token), body).await;
        answer.inspect_err(|problem| self.end_if_logged_out(problem))
    }

    fn end_if_logged_out(&self, problem: &Problem) {
        if problem.code == ErrorCode::LoggedOut {
            self.on_end.emit(Some(problem.clone()));
        }
    }
}
