//! Answers that a console asks for again and again are worked out only when they have changed.

use axum::http::header::{CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use crate::base::error::Result;

/// A large answer, written on a thread of its own so that no other request waits for that.
pub async fn large_json(answer: impl Serialize + Send + 'static) -> Result<Response> {
    let json = tokio::task::spawn_blocking(move || serde_json::to_vec(&answer)).await??;
    Ok(([(CONTENT_TYPE, "application/json")], json).into_response())
}

/// 304 if the client has the answer for this `stamp`. The stamp must have been read before the answer is.
pub async fn unless_known(
    request: &HeaderMap,
    stamp: &str,
    answer: impl Future<Output = Result<Response>>,
) -> Result<Response> {
    let tag = format!("W/\"{stamp}\"");
    if request
        .get(IF_NONE_MATCH)
        .is_some_and(|known| known == tag.as_str())
    {
        return Ok((StatusCode::NOT_MODIFIED, [(ETAG, tag)]).into_response());
    }
    Ok(([(ETAG, tag)], answer.await?).into_response())
}
