//! The browser's HTTP and WebSocket.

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

/// Gets a tile, an overlay or a photo by its route below the API's.
pub type Loader = yew::Callback<String, futures::future::LocalBoxFuture<'static, Option<Vec<u8>>>>;

/// Long enough for the widest plan, or a large upload.
const TIMEOUT_MS: u32 = 300_000;

/// The work's result, or None if it takes longer than `millis`.
pub async fn within<T>(millis: u32, work: impl Future<Output = T>) -> Option<T> {
    match select(pin!(work), TimeoutFuture::new(millis)).await {
        Either::Left((result, _)) => Some(result),
        Either::Right(_) => None,
    }
}

pub enum Body {
    Json(Option<String>),
    File(wasm_bindgen::JsValue),
}

impl Body {
    pub const NONE: Self = Self::Json(None);
}

fn builder(method: Method, url: &str, token: Option<&str>) -> RequestBuilder {
    let builder = RequestBuilder::new(url).method(method);
    match token {
        Some(token) => builder.header("authorization", &format!("Bearer {token}")),
        None => builder,
    }
}

async fn request(method: Method, url: &str, token: Option<&str>, body: Body) -> Option<Response> {
    let builder = builder(method, url, token);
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

/// The status and the body, or None if no answer came.
pub async fn fetch(
    method: &str,
    url: &str,
    token: Option<&str>,
    body: Body,
) -> Option<(u16, String)> {
    let exchange = async {
        let response = request(method.parse().ok()?, url, token, body).await?;
        Some((response.status(), response.text().await.ok()?))
    };
    within(TIMEOUT_MS, exchange).await?
}

/// Calls a route of the server that this page came from.
pub async fn call<T: DeserializeOwned>(
    method: &str,
    route: &str,
    token: Option<&str>,
    body: Body,
) -> Result<T, Problem> {
    let answer = fetch(method, &format!("{API}{route}"), token, body).await;
    let (status, body) = answer.ok_or_else(unanswered)?;
    Problem::or_answer(status, &body)
}

/// Gets a route, or None if its answer is still the one that `tag` stands for. It keeps `tag` up to date.
pub async fn get_if_changed<T: DeserializeOwned>(
    route: &str,
    token: &str,
    tag: &mut Option<String>,
) -> Result<Option<T>, Problem> {
    let mut builder = builder(Method::GET, &format!("{API}{route}"), Some(token));
    if let Some(tag) = tag {
        builder = builder.header("if-none-match", tag);
    }
    let exchange = async {
        let response = builder.send().await.ok()?;
        Some((
            response.status(),
            response.headers().get("etag"),
            response.text().await.ok()?,
        ))
    };
    let (status, new_tag, body) = within(TIMEOUT_MS, exchange)
        .await
        .flatten()
        .ok_or_else(unanswered)?;
    if status == 304 {
        return Ok(None);
    }
    let answer = Problem::or_answer(status, &body)?;
    *tag = new_tag;
    Ok(Some(answer))
}

fn unanswered() -> Problem {
    Problem::new(ErrorCode::Unreachable, "the server did not answer")
}

/// Gets a file: the name that the server gives it, and its content.
pub async fn file(route: &str, token: &str) -> Result<(String, Vec<u8>), Problem> {
    let response = request(
        Method::GET,
        &format!("{API}/{route}"),
        Some(token),
        Body::NONE,
    )
    .await
    .ok_or_else(unanswered)?;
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
    Ok((
        disposition.split('"').nth(1).unwrap_or_default().into(),
        response.binary().await.map_err(|_| unanswered())?,
    ))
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
