//! Requests and WebSockets, over the browser's own APIs.

use std::pin::pin;

use futures::channel::mpsc::UnboundedReceiver;
use futures::future::{Either, select};
use futures::{SinkExt, StreamExt};
use gloo_net::http::{Method, RequestBuilder, Response};
use gloo_net::websocket::Message;
use gloo_net::websocket::futures::WebSocket;
use gloo_timers::future::TimeoutFuture;
use serde::de::DeserializeOwned;
use stopa_protocol::{API, ErrorCode, Problem};

/// A callback that gets a tile, an overlay or a photo by its route below the API's, without the
/// first slash.
pub type Loader = yew::Callback<String, futures::future::LocalBoxFuture<'static, Option<Vec<u8>>>>;

/// How long a request may take. It is long enough for the widest plan, or a large upload.
const REQUEST_TIMEOUT_MS: u32 = 300_000;

/// How long a change or a poll may go unanswered before it counts as failed.
const ACTION_TIMEOUT_MS: u32 = 30_000;

/// Returns the future's result, or `None` if it takes longer than `millis`.
pub async fn within<T>(millis: u32, future: impl Future<Output = T>) -> Option<T> {
    match select(pin!(future), TimeoutFuture::new(millis)).await {
        Either::Left((result, _)) => Some(result),
        Either::Right(_) => None,
    }
}

/// The body of a request.
#[derive(Clone, PartialEq)]
pub enum Body {
    /// JSON text, or with `None` no body.
    Json(Option<String>),
    /// A JavaScript value that holds bytes, such as a `File`.
    File(wasm_bindgen::JsValue),
}

impl Body {
    /// The body of a request that has none.
    pub const NONE: Self = Self::Json(None);
}

fn authorized_builder(method: Method, url: &str, token: Option<&str>) -> RequestBuilder {
    let builder = RequestBuilder::new(url)
        .method(method)
        .header("stopa-language", crate::language::current().code());
    match token {
        Some(token) => builder.header("authorization", &format!("Bearer {token}")),
        None => builder,
    }
}

async fn send_request(builder: RequestBuilder, body: Body) -> Option<Response> {
    let request = match body {
        Body::Json(Some(json)) => builder
            .header("content-type", "application/json")
            .body(json),
        Body::Json(None) => builder.build(),
        Body::File(file) => builder
            .header("content-type", "application/octet-stream")
            .body(file),
    };
    request.ok()?.send().await.ok()
}

/// Makes a request to any address. Returns the status and the body, or `None` if no answer came.
pub async fn fetch(
    method: &str,
    url: &str,
    token: Option<&str>,
    body: Body,
) -> Option<(u16, String)> {
    let builder = authorized_builder(method.parse().ok()?, url, token);
    within(REQUEST_TIMEOUT_MS, exchange(builder, body)).await?
}

async fn exchange(builder: RequestBuilder, body: Body) -> Option<(u16, String)> {
    let response = send_request(builder, body).await?;
    Some((response.status(), response.text().await.ok()?))
}

/// Like [`call`], for a change. The server carries out each `action` once, however often it is sent.
pub async fn act<T: DeserializeOwned>(
    action: &str,
    method: &str,
    route: &str,
    token: &str,
    body: Body,
) -> Result<T, Problem> {
    let method = method.parse().map_err(|_| unreachable_problem())?;
    let builder = authorized_builder(method, &format!("{API}{route}"), Some(token))
        .header("idempotency-key", action);
    let timeout_ms = match body {
        Body::Json(_) => ACTION_TIMEOUT_MS,
        Body::File(_) => REQUEST_TIMEOUT_MS,
    };
    let answer = within(timeout_ms, exchange(builder, body)).await.flatten();
    let (status, body) = answer.ok_or_else(unreachable_problem)?;
    Problem::or_answer(status, &body)
}

/// Calls a route of the server that this page came from.
pub async fn call<T: DeserializeOwned>(
    method: &str,
    route: &str,
    token: Option<&str>,
    body: Body,
) -> Result<T, Problem> {
    let answer = fetch(method, &format!("{API}{route}"), token, body).await;
    let (status, body) = answer.ok_or_else(unreachable_problem)?;
    Problem::or_answer(status, &body)
}

/// Gets a route, or `None` if its answer is still the one that `etag` stands for. It keeps `etag`
/// up to date.
pub async fn get_if_changed<T: DeserializeOwned>(
    route: &str,
    token: &str,
    etag: &mut Option<String>,
) -> Result<Option<T>, Problem> {
    let mut builder = authorized_builder(Method::GET, &format!("{API}{route}"), Some(token));
    if let Some(etag) = etag {
        builder = builder.header("if-none-match", etag);
    }
    let exchange = async {
        let response = builder.send().await.ok()?;
        Some((
            response.status(),
            response.headers().get("etag"),
            response.text().await.ok()?,
        ))
    };
    let (status, new_etag, body) = within(ACTION_TIMEOUT_MS, exchange)
        .await
        .flatten()
        .ok_or_else(unreachable_problem)?;
    if status == 304 {
        return Ok(None);
    }
    let answer = Problem::or_answer(status, &body)?;
    *etag = new_etag;
    Ok(Some(answer))
}

fn unreachable_problem() -> Problem {
    Problem::new(ErrorCode::Unreachable, "the server did not answer")
}

/// Gets a file by its route without the first slash: the name that the server gives it, and its
/// content.
pub async fn file(route: &str, token: &str) -> Result<(String, Vec<u8>), Problem> {
    let builder = authorized_builder(Method::GET, &format!("{API}/{route}"), Some(token));
    let response = send_request(builder, Body::NONE)
        .await
        .ok_or_else(unreachable_problem)?;
    if !response.ok() {
        return Problem::or_answer(
            response.status(),
            &response.text().await.unwrap_or_default(),
        );
    }

    let disposition = response
        .headers()
        .get("content-disposition")
        .unwrap_or_default();
    let name = disposition.split('"').nth(1).unwrap_or_default();
    let content = response.binary().await.map_err(|_| unreachable_problem())?;
    Ok((name.to_owned(), content))
}

/// Carries text both ways until the server ends the socket or the sender of `outgoing` is dropped.
pub async fn socket(
    url: &str,
    mut outgoing: UnboundedReceiver<String>,
    mut receive: impl FnMut(String),
) {
    let Ok((mut sink, mut frames)) = WebSocket::open(url).map(StreamExt::split) else {
        return;
    };
    let sending = async {
        while let Some(text) = outgoing.next().await {
            sink.send(Message::Text(text)).await.ok()?;
        }
        Some(())
    };
    let receiving = async {
        while let Some(Ok(frame)) = frames.next().await {
            if let Message::Text(text) = frame {
                receive(text);
            }
        }
    };
    select(pin!(sending), pin!(receiving)).await;
}
