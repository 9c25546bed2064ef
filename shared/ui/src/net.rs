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

/// Long enough for the widest plan.
const TIMEOUT_MS: u32 = 90_000;

/// The work's result, or None if it takes longer than `millis`.
pub async fn within<T>(millis: u32, work: impl Future<Output = T>) -> Option<T> {
    match select(pin!(work), TimeoutFuture::new(millis)).await {
        Either::Left((result, _)) => Some(result),
        Either::Right(_) => None,
    }
}

async fn request(method: Method, url: &str, token: Option<&str>, json: Option<String>) -> Option<Response> {
    let mut builder = RequestBuilder::new(url).method(method);
    if let Some(token) = token {
        builder = builder.header("authorization", &format!("Bearer {token}"));
    }
    let request = match json {
        Some(json) => builder.header("content-type", "application/json").body(json),
        None => builder.build(),
    };
    request.ok()?.send().await.ok()
}

/// The status and the body, or None if no answer came.
pub async fn fetch(method: &str, url: &str, token: Option<&str>, json: Option<String>) -> Option<(u16, String)> {
    let exchange = async {
        let response = request(method.parse().ok()?, url, token, json).await?;
        Some((response.status(), response.text().await.ok()?))
    };
    within(TIMEOUT_MS, exchange).await?
}

/// Calls a route of the server that this page came from.
pub async fn call<T: DeserializeOwned>(
    method: &str,
    route: &str,
    token: Option<&str>,
    json: Option<String>,
) -> Result<T, Problem> {
    let answer = fetch(method, &format!("{API}{route}"), token, json).await;
    let (status, body) = answer.ok_or_else(|| Problem::new(ErrorCode::Unreachable, "the server did not answer"))?;
    Problem::or_answer(status, &body)
}

pub async fn tile(route: &str, token: &str) -> Option<Vec<u8>> {
    request(Method::GET, &format!("{API}/tiles/{route}"), Some(token), None)
        .await
        .filter(Response::ok)?
        .binary()
        .await
        .ok()
}

/// Carries text both ways until the server ends the socket or the sender of `outgoing` is dropped.
pub async fn socket(url: &str, mut outgoing: UnboundedReceiver<String>, mut receive: impl FnMut(String)) {
    let Ok((mut sink, mut frames)) = WebSocket::open(url).map(StreamExt::split) else { return };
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
