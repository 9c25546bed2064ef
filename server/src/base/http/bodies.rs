//! Limits on what a request may carry.

use std::time::Duration;

use axum::Json;
use axum::body::HttpBody;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::StatusCode;
use axum::middleware::{Next, from_fn};
use axum::response::IntoResponse;
use stopa_protocol::{ErrorCode, Problem};
use tower_http::timeout::RequestBodyTimeoutLayer;
use utoipa_axum::router::OpenApiRouter;

/// From callers who have not logged in.
pub const PUBLIC: usize = 64_000;
pub const USUAL: usize = 2_000_000;
pub const UPLOAD: usize = 100_000_000;
/// Between two pieces of a body.
const PATIENCE: Duration = Duration::from_secs(60);

/// A body that announces more is refused before any of it is read.
pub fn limited<S: Clone + Send + Sync + 'static>(
    routes: OpenApiRouter<S>,
    most: usize,
) -> OpenApiRouter<S> {
    let check = move |request: Request, next: Next| async move {
        let response = if request.body().size_hint().lower() > most as u64 {
            None
        } else {
            Some(next.run(request).await)
        };
        response
            .filter(|own| own.status() != StatusCode::PAYLOAD_TOO_LARGE)
            .unwrap_or_else(|| {
                let size = if most < 1_000_000 {
                    format!("{} kB", most / 1000)
                } else {
                    format!("{} MB", most / 1_000_000)
                };
                let problem = Problem::new(
                    ErrorCode::TooMany,
                    format!("this request may carry up to {size}"),
                );
                (StatusCode::PAYLOAD_TOO_LARGE, Json(problem)).into_response()
            })
    };
    routes
        .layer(DefaultBodyLimit::max(most))
        .layer(RequestBodyTimeoutLayer::new(PATIENCE))
        .layer(from_fn(check))
}
