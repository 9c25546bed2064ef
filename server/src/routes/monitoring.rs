use std::time::Instant;

use axum::Json;
use axum::extract::{MatchedPath, Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use stopa_protocol::Health;
use tracing::Instrument;

use super::access::Monitor;
use crate::app::App;
use crate::error::Result;
use crate::services::health;

/// 200 while the database takes writes, its disk has room and no channel has stalled, and else 503.
#[utoipa::path(get, path = "/health", security(), responses((status = OK, body = Health)))]
pub async fn health(State(app): State<App>) -> Result<Json<Health>> {
    health::check(&app).await.map(Json)
}

/// Figures for Prometheus. For a key with the scope `metrics`, and for administrators.
#[utoipa::path(get, path = "/metrics", responses((status = OK, content(("application/openmetrics-text")))))]
pub async fn metrics(_: Monitor, State(app): State<App>) -> Result<impl IntoResponse> {
    Ok((
        [(
            CONTENT_TYPE,
            "application/openmetrics-text; version=1.0.0; charset=utf-8",
        )],
        health::metrics(&app).await?,
    ))
}

/// Counts and logs a request by its route's pattern. The address itself may hold a position or a tracker's secret.
pub async fn observe(
    State(app): State<App>,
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
    app.metrics
        .requests
        .get_or_create(&[("route", route.to_owned()), ("status", status.to_string())])
        .inc();
    app.metrics.request_seconds.observe(took.as_secs_f64());
    if app.config.log.requests {
        tracing::info!(%method, route, status, ms = took.as_millis() as u64, "a request");
    }
    response
}
