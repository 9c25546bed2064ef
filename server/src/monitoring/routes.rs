//! The routes of health and metrics, and the middleware that counts and logs requests.

use std::time::Instant;

use axum::Json;
use axum::extract::{MatchedPath, Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use stopa_protocol::Health;
use tracing::Instrument;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::accounts::access::Monitor;
use crate::base::error::Result;
use crate::base::http::bodies;
use crate::base::http::routes::Routes;
use crate::monitoring::{MonitoringState, health};

const OPENMETRICS_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// Returns the routes that have the tag `monitoring`.
pub fn all(state: &MonitoringState) -> OpenApiRouter {
    Routes::tagged("monitoring", "Health and metrics.")
        .with_limit(bodies::MAX_PUBLIC_BYTES, routes!(health))
        .with(routes!(metrics))
        .finish(state)
}

/// Check the server's health. It needs no login.
///
/// The status is 200 while the database takes writes, its disk has room and no channel has stalled.
/// Otherwise it is 503.
#[utoipa::path(get, path = "/health", security(), responses((status = OK, body = Health)))]
pub async fn health(State(state): State<MonitoringState>) -> Result<Json<Health>> {
    health::check(&state).await.map(Json)
}

/// Get the metrics for Prometheus. For a key with the scope `metrics`, and for administrators.
#[utoipa::path(
    get,
    path = "/metrics",
    responses((status = OK, content(("application/openmetrics-text")))),
)]
pub async fn metrics(
    _: Monitor,
    State(state): State<MonitoringState>,
) -> Result<impl IntoResponse> {
    let text = health::metrics(&state).await?;
    Ok(([(CONTENT_TYPE, OPENMETRICS_TYPE)], text))
}

/// Counts and logs a request by its route's pattern. The URL itself is left out, since it may hold
/// a position or a tracker's secret.
pub async fn observe(
    State(state): State<MonitoringState>,
    pattern: MatchedPath,
    request: Request,
    next: Next,
) -> Response {
    let started = Instant::now();
    let method = request.method().clone();
    let route = pattern.as_str();
    let response = next
        .run(request)
        .instrument(tracing::error_span!("request", route))
        .await;
    let status = response.status().as_u16();
    let took = started.elapsed();

    let metrics = &state.base.metrics;
    let labels = [("route", route.to_owned()), ("status", status.to_string())];
    metrics.requests.get_or_create(&labels).inc();
    metrics.request_seconds.observe(took.as_secs_f64());
    if state.base.config.log.requests {
        tracing::info!(%method, route, status, ms = took.as_millis() as u64, "a request");
    }
    response
}
