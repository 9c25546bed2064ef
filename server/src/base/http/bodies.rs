//! Limits on the size of a request's body, and on the time that it may stall.

use std::time::Duration;

use axum::Json;
use axum::body::HttpBody;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn};
use axum::response::{IntoResponse, Response};
use stopa_protocol::{ErrorCode, Problem};
use tower_http::timeout::RequestBodyTimeoutLayer;
use utoipa_axum::router::OpenApiRouter;

use crate::base::language::say;

/// The most bytes that a body may have on a route that needs no login.
pub const MAX_PUBLIC_BYTES: usize = 64_000;
/// The most bytes that a body may have on a route that names no other limit.
pub const DEFAULT_MAX_BYTES: usize = 2_000_000;
/// The most bytes that an uploaded file may have.
pub const MAX_UPLOAD_BYTES: usize = 100_000_000;
/// The longest wait between two pieces of a body.
pub const READ_TIMEOUT: Duration = Duration::from_secs(60);

/// Limits the bodies of `routes` to `max_bytes`. A body that announces more is refused before any
/// of it is read.
pub fn limit<S: Clone + Send + Sync + 'static>(
    routes: OpenApiRouter<S>,
    max_bytes: usize,
) -> OpenApiRouter<S> {
    let check = move |request: Request, next: Next| async move {
        if request.body().size_hint().lower() > max_bytes as u64 {
            return too_large(max_bytes);
        }
        let response = next.run(request).await;
        // axum's own refusal does not name the limit.
        if response.status() == StatusCode::PAYLOAD_TOO_LARGE {
            return too_large(max_bytes);
        }
        response
    };
    routes
        .layer(DefaultBodyLimit::max(max_bytes))
        .layer(RequestBodyTimeoutLayer::new(READ_TIMEOUT))
        .layer(from_fn(check))
}

/// Returns the response to a body of more than `max_bytes`.
fn too_large(max_bytes: usize) -> Response {
    let size = if max_bytes < 1_000_000 {
        format!("{} kB", max_bytes / 1000)
    } else {
        format!("{} MB", max_bytes / 1_000_000)
    };
    let message = say!("refusal-too-large", size = size);
    let problem = Problem::new(ErrorCode::TooMany, message);
    (StatusCode::PAYLOAD_TOO_LARGE, Json(problem)).into_response()
}
