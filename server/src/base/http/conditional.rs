//! Helpers for large responses: serialising off the runtime's threads, and `ETag`s for those that a
//! console asks for again and again.

use axum::http::header::{CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use crate::base::error::Result;

/// Returns `answer` as JSON. It is serialised on a blocking thread, so that no other request waits.
pub async fn large_json(answer: impl Serialize + Send + 'static) -> Result<Response> {
    let json = tokio::task::spawn_blocking(move || serde_json::to_vec(&answer)).await??;
    Ok(([(CONTENT_TYPE, "application/json")], json).into_response())
}

/// Returns 304 if the client has the answer for `stamp`, and otherwise awaits `answer`. Either way
/// the stamp is sent as the `ETag`. It must have been read before the answer is.
pub async fn with_etag(
    request_headers: &HeaderMap,
    stamp: &str,
    answer: impl Future<Output = Result<Response>>,
) -> Result<Response> {
    let tag = format!("W/\"{stamp}\"");
    let is_known = request_headers
        .get(IF_NONE_MATCH)
        .is_some_and(|known| known == tag.as_str());
    if is_known {
        return Ok((StatusCode::NOT_MODIFIED, [(ETAG, tag)]).into_response());
    }
    Ok(([(ETAG, tag)], answer.await?).into_response())
}
