//! The router: all features' routes, the two UIs, and the layers that every request passes.

use axum::http::{Extensions, HeaderMap, HeaderValue, StatusCode, Version, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router, middleware};
use stopa_protocol::{API, ErrorCode, Problem};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::predicate::{NotForContentType, SizeAbove};
use tower_http::compression::{CompressionLayer, DefaultPredicate, Predicate};
use tower_http::set_header::SetResponseHeaderLayer;
use utoipa_axum::router::OpenApiRouter;

use crate::accounts::audit_layer;
use crate::app::openapi::{Document, completed};
use crate::app::{App, assets};
use crate::base::config;
use crate::base::error::{Error, not_found};
use crate::base::http::origin;
use crate::{lifecycle, monitoring};

/// Also what keeps both UIs from loading anything from the internet, but for the configured tile sources.
fn content_security_policy(app: &App) -> HeaderValue {
    let outside: Vec<_> = app
        .base
        .config
        .tile_sources
        .iter()
        .filter_map(config::origin)
        .collect();
    let policy = format!(
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' {0}; img-src 'self' data: blob: {0}; \
 media-src blob:; worker-src 'self' blob:; frame-ancestors 'none'; object-src 'none'; base-uri 'none'; form-action 'self'",
        outside.join(" ")
    );
    policy
        .parse()
        .unwrap_or(HeaderValue::from_static("default-src 'self'"))
}

/// The routes of all features.
fn api(app: &App) -> OpenApiRouter {
    let mut api = OpenApiRouter::new();
    for feature in &app.features {
        api = api.merge(feature.routes());
    }
    api.merge(lifecycle::routes::all(&app.lifecycle))
}

fn is_no_zip(_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions) -> bool {
    !headers
        .get(header::CONTENT_DISPOSITION)
        .is_some_and(|name| name.as_bytes().ends_with(b".zip\""))
}

pub fn router(app: &App) -> Router {
    let is_secure = app.base.config.tls.certificate.is_some()
        || app
            .base
            .config
            .public_url
            .iter()
            .any(|url| url.starts_with("https"));
    // With a certificate of its own, this would keep a browser from accepting it.
    let strict = (is_secure && !app.base.config.tls.own_certificate)
        .then(|| HeaderValue::from_static("max-age=31536000"));
    let (router, document) = OpenApiRouter::with_openapi(<Document as utoipa::OpenApi>::openapi())
        .nest(API, api(app))
        .split_for_parts();
    let document = Json(completed(document));
    // A receipt fits in one packet either way, and a compressor for each of a thousand delays a page.
    let is_worth_packing = DefaultPredicate::new()
        .and(SizeAbove::new(1024))
        .and(NotForContentType::const_new("application/pdf"))
        .and(is_no_zip);
    router
        .route_layer(CatchPanicLayer::custom(|_| {
            Error::from(anyhow::anyhow!("a request has panicked")).into_response()
        }))
        .route_layer(middleware::from_fn_with_state(
            app.accounts.clone(),
            audit_layer::note,
        ))
        .route_layer(middleware::from_fn_with_state(
            app.base.clone(),
            origin::refuse_other_sites,
        ))
        .route_layer(middleware::from_fn_with_state(
            app.monitoring.clone(),
            monitoring::routes::observe,
        ))
        .route("/api/openapi.json", get(async || document))
        .route(
            "/api/{*unknown}",
            axum::routing::any(async || not_found("route")),
        )
        .layer(middleware::map_response(as_problem))
        .fallback(get(assets::serve))
        .layer(
            CompressionLayer::new()
                .quality(tower_http::CompressionLevel::Precise(4))
                .compress_when(is_worth_packing),
        )
        .layer(SetResponseHeaderLayer::overriding(
            header::CONTENT_SECURITY_POLICY,
            content_security_policy(app),
        ))
        .layer(SetResponseHeaderLayer::overriding(
            header::X_CONTENT_TYPE_OPTIONS,
            HeaderValue::from_static("nosniff"),
        ))
        .layer(SetResponseHeaderLayer::overriding(
            header::STRICT_TRANSPORT_SECURITY,
            strict,
        ))
        .layer(SetResponseHeaderLayer::overriding(
            header::REFERRER_POLICY,
            HeaderValue::from_static("strict-origin"),
        ))
        .layer(SetResponseHeaderLayer::if_not_present(
            header::CACHE_CONTROL,
            HeaderValue::from_static("no-store"),
        ))
}

/// axum explains a malformed request in plain text. Clients get that in the same form as every other error.
async fn as_problem(response: Response) -> Response {
    let is_json = response
        .headers()
        .get(header::CONTENT_TYPE)
        .is_some_and(|kind| kind == "application/json");
    let status = response.status();
    if is_json || !status.is_client_error() {
        return response;
    }
    let text = axum::body::to_bytes(response.into_body(), 4096)
        .await
        .unwrap_or_default();
    let message = if text.is_empty() {
        StatusCode::to_string(&status)
    } else {
        String::from_utf8_lossy(&text).into_owned()
    };
    (status, Json(Problem::new(ErrorCode::BadRequest, message))).into_response()
}
