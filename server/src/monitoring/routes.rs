//! The routes of `monitoring`.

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

/// All routes of this feature.
pub fn all(state: &MonitoringState) -> OpenApiRouter {
    Routes::tagged("monitoring", "Health and metrics.")
        .with_limit(bodies::PUBLIC, routes!(health))
        .with(routes!(metrics))
        .finish(state)
}

/// 200 while the database takes writes, its disk has room and no channel has stalled, and else 503.
#[utoipa::path(get, path = "/health", security(), responses((status = OK, body = Health)))]
pub async fn health(State(state): State<MonitoringState>) -> Result<Json<Health>> {
    health::check(&state).await.map(Json)
}

/// Figures for Prometheus. For a key with the scope `metrics`, and for administrators.
#[utoipa::path(get, path = "/metrics", responses((status = OK, content(("application/openmetrics-text")))))]
pub async fn metrics(
    _: Monitor,
    State(state): State<MonitoringState>,
) -> Result<impl IntoResponse> {
    Ok((
        [(
            CONTENT_TYPE,
            "application/openmetrics-text; version=1.0.0; charset=utf-8",
        )],
        health::metrics(&state).await?,
    ))
}

/// Counts and logs a request by its route's pattern. The address itself may hold a position or a tracker's secret.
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
    state
        .base
        .metrics
        .requests
        .get_or_create(&[("route", route.to_owned()), ("status", status.to_string())])
        .inc();
    state
        .base
        .metrics
        .request_seconds
        .observe(took.as_secs_f64());
    if state.base.config.log.requests {
        tracing::info!(%method, route, status, ms = took.as_millis() as u64, "a request");
    }
    response
}
