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
use crate::app::actions::{self, Actions};
use crate::app::openapi::{Document, complete};
use crate::app::{App, assets};
use crate::base::config::{Config, tile_origin};
use crate::base::error::{Error, not_found};
use crate::base::http::origin;
use crate::base::language::{self, say};
use crate::{lifecycle, monitoring};

/// The largest plain-text error that [`as_problem`] passes on.
const MAX_ERROR_TEXT_BYTES: usize = 4096;

/// Returns the content security policy. It also keeps both UIs from loading anything from the
/// internet, but for the configured tile sources.
fn content_security_policy(config: &Config) -> HeaderValue {
    let origins: Vec<_> = config.tile_sources.iter().filter_map(tile_origin).collect();
    let origins = origins.join(" ");
    let policy = format!(
        "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' {origins}; \
         img-src 'self' data: blob: {origins}; media-src blob:; worker-src 'self' blob:; \
         frame-ancestors 'none'; object-src 'none'; base-uri 'none'; form-action 'self'"
    );
    policy
        .parse()
        .unwrap_or(HeaderValue::from_static("default-src 'self'"))
}

/// Returns the value of `Strict-Transport-Security`, if the header should be sent.
fn strict_transport_security(config: &Config) -> Option<HeaderValue> {
    let public_url = config.public_url.as_deref().unwrap_or_default();
    let is_secure = config.tls.certificate.is_some() || public_url.starts_with("https");
    // The header would keep a browser from accepting a self-signed certificate.
    (is_secure && !config.tls.own_certificate).then(|| HeaderValue::from_static("max-age=31536000"))
}

/// Returns the routes of all features.
fn feature_routes(app: &App) -> OpenApiRouter {
    let mut api = OpenApiRouter::new();
    for feature in &app.features {
        api = api.merge(feature.routes());
    }
    api.merge(lifecycle::routes::all(&app.lifecycle))
}

/// Returns whether a response is anything but the download of a zip.
fn is_not_zip(_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions) -> bool {
    !headers
        .get(header::CONTENT_DISPOSITION)
        .is_some_and(|name| name.as_bytes().ends_with(b".zip\""))
}

/// Builds the server's router. A request passes the layers from the last one added to the first.
pub fn router(app: &App) -> Router {
    // A receipt fits in one packet either way, and a compressor for each of a thousand receipts
    // would delay a page.
    let is_worth_compressing = DefaultPredicate::new()
        .and(SizeAbove::new(1024))
        .and(NotForContentType::const_new("application/pdf"))
        .and(is_not_zip);
    let compression = CompressionLayer::new()
        .quality(tower_http::CompressionLevel::Precise(4))
        .compress_when(is_worth_compressing);

    let router = api_router(app)
        .fallback(get(assets::serve))
        .layer(compression);
    with_security_headers(router, &app.base.config)
}

/// Returns the API with its middleware and its OpenAPI document.
fn api_router(app: &App) -> Router {
    let (router, document) = OpenApiRouter::with_openapi(<Document as utoipa::OpenApi>::openapi())
        .nest(API, feature_routes(app))
        .split_for_parts();
    let document = Json(complete(document));

    router
        .route_layer(CatchPanicLayer::custom(|_| {
            Error::from(anyhow::anyhow!("a request has panicked")).into_response()
        }))
        .route_layer(middleware::from_fn_with_state(
            app.accounts.clone(),
            audit_layer::note,
        ))
        // Outside the audit layer, so that an action is noted once, and even if its caller is gone.
        .route_layer(middleware::from_fn_with_state(
            Actions::new(&app.base),
            actions::carry_out_once,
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
        .layer(middleware::from_fn(language::adopt))
}

/// Adds the headers that limit what a browser may do with a response, and how long it may keep it.
fn with_security_headers(router: Router, config: &Config) -> Router {
    router
        .layer(SetResponseHeaderLayer::overriding(
            header::CONTENT_SECURITY_POLICY,
            content_security_policy(config),
        ))
        .layer(SetResponseHeaderLayer::overriding(
            header::X_CONTENT_TYPE_OPTIONS,
            HeaderValue::from_static("nosniff"),
        ))
        .layer(SetResponseHeaderLayer::overriding(
            header::STRICT_TRANSPORT_SECURITY,
            strict_transport_security(config),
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

/// Turns a client error that is not JSON into a [`Problem`]. axum explains a malformed request in
/// plain text, and clients should get every error in one form.
async fn as_problem(response: Response) -> Response {
    let is_json = response
        .headers()
        .get(header::CONTENT_TYPE)
        .is_some_and(|kind| kind == "application/json");
    let status = response.status();
    if is_json || !status.is_client_error() {
        return response;
    }

    let text = axum::body::to_bytes(response.into_body(), MAX_ERROR_TEXT_BYTES)
        .await
        .unwrap_or_default();
    let detail = if text.is_empty() {
        status.to_string()
    } else {
        String::from_utf8_lossy(&text).into_owned()
    };
    let message = say!("refusal-malformed", detail = detail);
    (status, Json(Problem::new(ErrorCode::BadRequest, message))).into_response()
}
