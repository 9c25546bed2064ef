//! HTTP. Each handler names who may call it by its first argument, and carries its own OpenAPI text.

mod access;
mod accounts;
mod assets;
mod assignments;
mod audit;
mod bodies;
mod calls;
mod casualties;
mod conditional;
mod coverage;
mod events;
mod files;
mod incidents;
mod invitations;
mod keys;
mod log;
mod messages;
mod monitoring;
mod objects;
mod origin;
mod paging;
mod paper;
mod people;
mod places;
mod radio;
mod readiness;
mod records;
mod regions;
mod searches;
mod sectors;
mod tables;
mod trackers;
mod tracks;
mod trails;

use axum::http::{Extensions, HeaderMap, HeaderValue, StatusCode, Version, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router, middleware};
use stopa_protocol::{
    API, ClientMessage, ErrorCode, ExportFormat, LARGEST_TRACK_FILE, PaperSize, Problem, Scale,
    ServerMessage, Theme,
};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::predicate::{NotForContentType, SizeAbove};
use tower_http::compression::{CompressionLayer, DefaultPredicate, Predicate};
use tower_http::set_header::SetResponseHeaderLayer;
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{ContentBuilder, Ref, RefOr, Required, ResponseBuilder};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use self::assets::has_screens;
use crate::app::App;
use crate::config;
use crate::error::{Error, not_found};

/// Also what keeps both UIs from loading anything from the internet, but for the configured tile sources.
fn content_security_policy(app: &App) -> HeaderValue {
    let outside: Vec<_> = app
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

#[derive(utoipa::OpenApi)]
#[openapi(
    info(title = "Stopa", description = "Finding missing people with search dogs."),
    components(schemas(Problem, ClientMessage, ServerMessage, stopa_domain::CodeKind, stopa_domain::CodeSystem, stopa_domain::readiness::SampleKind, stopa_protocol::CasualtyPaper, stopa_protocol::PaperFormat, ExportFormat, PaperSize, Scale, Theme)),
    security(("token" = [])),
)]
struct Document;

fn api() -> OpenApiRouter<App> {
    let public = OpenApiRouter::new()
        .routes(routes!(accounts::info))
        .routes(routes!(accounts::set_up))
        .routes(routes!(accounts::log_in))
        .routes(routes!(trackers::osmand_query, trackers::osmand_body))
        .routes(routes!(trackers::owntracks))
        .routes(routes!(paging::receipt))
        .routes(routes!(invitations::join))
        .routes(routes!(events::connect))
        .routes(routes!(monitoring::health));
    let uploads = OpenApiRouter::new()
        .routes(routes!(files::set_photo))
        .routes(routes!(files::add_overlay))
        .routes(routes!(sectors::import))
        .routes(routes!(readiness::import, readiness::remove))
        .routes(routes!(messages::set_photo, messages::photo))
        .routes(routes!(tables::import_cases, tables::forget_cases));
    let track_files = OpenApiRouter::new().routes(routes!(tracks::list, tracks::import));
    let usual = OpenApiRouter::new()
        .routes(routes!(monitoring::metrics))
        .routes(routes!(audit::read))
        .routes(routes!(audit::export))
        .routes(routes!(tracks::set_usage, tracks::remove))
        .routes(routes!(places::locate))
        .routes(routes!(places::describe))
        .routes(routes!(places::convert))
        .routes(routes!(places::block))
        .routes(routes!(objects::list, objects::save))
        .routes(routes!(objects::remove))
        .routes(routes!(objects::export, objects::import))
        .routes(routes!(keys::list, keys::make))
        .routes(routes!(keys::revoke))
        .routes(routes!(radio::settings, radio::set_settings))
        .routes(routes!(radio::hand_out))
        .routes(routes!(radio::enter))
        .routes(routes!(radio::gateway))
        .routes(routes!(incidents::list))
        .routes(routes!(incidents::report))
        .routes(routes!(incidents::save_hospital))
        .routes(routes!(incidents::remove_hospital))
        .routes(routes!(incidents::mark_step))
        .routes(routes!(incidents::cross))
        .routes(routes!(casualties::triage))
        .routes(routes!(casualties::change_medical))
        .routes(routes!(casualties::hand_over))
        .routes(routes!(casualties::name))
        .routes(routes!(casualties::whereabouts))
        .routes(routes!(casualties::paper))
        .routes(routes!(readiness::held))
        .routes(routes!(readiness::generate))
        .routes(routes!(readiness::start))
        .routes(routes!(readiness::run, readiness::cancel))
        .routes(routes!(coverage::coverage))
        .routes(routes!(coverage::success))
        .routes(routes!(coverage::advice))
        .routes(routes!(log::read, log::write))
        .routes(routes!(log::final_report))
        .routes(routes!(log::archive))
        .routes(routes!(accounts::log_out))
        .routes(routes!(people::list, people::create))
        .routes(routes!(people::update))
        .routes(routes!(people::revoke))
        .routes(routes!(people::export_roster, people::import_roster))
        .routes(routes!(trackers::create))
        .routes(routes!(trackers::remove))
        .routes(routes!(trackers::join))
        .routes(routes!(regions::list))
        .routes(routes!(regions::tile))
        .routes(routes!(searches::list, searches::open))
        .routes(routes!(searches::change_details, log::erase))
        .routes(routes!(searches::plan, searches::replan))
        .routes(routes!(searches::report))
        .routes(routes!(searches::contents))
        .routes(routes!(trails::trails))
        .routes(routes!(trails::trail_lines))
        .routes(routes!(trails::past_positions))
        .routes(routes!(sectors::edit))
        .routes(routes!(sectors::undo))
        .routes(routes!(files::get))
        .routes(routes!(files::remove_overlay))
        .routes(routes!(paper::map))
        .routes(routes!(paper::report))
        .routes(routes!(paper::briefing))
        .routes(routes!(paper::export))
        .routes(routes!(tables::get, tables::set, tables::reset))
        .routes(routes!(regions::tile_sources))
        .routes(routes!(searches::close))
        .routes(routes!(paging::candidates))
        .routes(routes!(paging::page))
        .routes(routes!(paging::cancel))
        .routes(routes!(paging::thank))
        .routes(routes!(paging::arrivals))
        .routes(routes!(paging::channels))
        .routes(routes!(paging::delays))
        .routes(routes!(assignments::assign))
        .routes(routes!(assignments::withdraw))
        .routes(routes!(invitations::invite))
        .routes(routes!(
            invitations::invite_guests,
            invitations::renew_for_guests
        ))
        .routes(routes!(messages::contacts))
        .routes(routes!(messages::send))
        .routes(routes!(messages::acknowledge))
        .routes(routes!(trails::team_trails))
        .routes(routes!(trails::team_trail_lines))
        .routes(routes!(calls::photo))
        .routes(routes!(calls::pack))
        .routes(routes!(regions::packs))
        .routes(routes!(regions::block))
        .routes(routes!(records::take));
    let groups = [
        (public, bodies::PUBLIC),
        (usual, bodies::USUAL),
        (uploads, bodies::UPLOAD),
        (track_files, LARGEST_TRACK_FILE),
    ];
    groups
        .into_iter()
        .fold(OpenApiRouter::new(), |all, (routes, most)| {
            all.merge(bodies::limited(routes, most))
        })
}

fn is_no_zip(_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions) -> bool {
    !headers
        .get(header::CONTENT_DISPOSITION)
        .is_some_and(|name| name.as_bytes().ends_with(b".zip\""))
}

pub fn router(app: App) -> Router {
    let is_secure = app.config.tls.certificate.is_some()
        || app
            .config
            .public_url
            .iter()
            .any(|url| url.starts_with("https"));
    // With a certificate of its own, this would keep a browser from accepting it.
    let strict = (is_secure && !app.config.tls.own_certificate)
        .then(|| HeaderValue::from_static("max-age=31536000"));
    let (router, document) = OpenApiRouter::with_openapi(<Document as utoipa::OpenApi>::openapi())
        .nest(API, api())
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
        .route_layer(middleware::from_fn_with_state(app.clone(), audit::note))
        .route_layer(middleware::from_fn_with_state(
            app.clone(),
            origin::refuse_other_sites,
        ))
        .route_layer(middleware::from_fn_with_state(
            app.clone(),
            monitoring::observe,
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
            content_security_policy(&app),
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
        .with_state(app)
}

/// utoipa describes a tuple of path parameters by itself, but no single one. All such are ids, unless their route says otherwise.
fn add_ids(path: &str, operation: &mut Operation) {
    for name in path
        .split('/')
        .filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'))
    {
        let parameters = operation.parameters.get_or_insert_default();
        if !parameters
            .iter()
            .any(|own| matches!(own, RefOr::T(own) if own.name == name))
        {
            let id = ParameterBuilder::new()
                .name(name)
                .parameter_in(ParameterIn::Path)
                .required(Required::True);
            parameters.push(
                id.schema(Some(
                    <stopa_domain::SearchId as utoipa::PartialSchema>::schema(),
                ))
                .build()
                .into(),
            );
        }
    }
}

/// Adds what all routes have in common: the token, and the form of an error.
fn completed(mut document: utoipa::openapi::OpenApi) -> utoipa::openapi::OpenApi {
    let components = document.components.get_or_insert_default();
    components.add_security_scheme(
        "token",
        SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)),
    );
    let problem = ContentBuilder::new()
        .schema(Some(Ref::from_schema_name("Problem")))
        .build();
    let failure = ResponseBuilder::new()
        .description("What went wrong")
        .content("application/json", problem)
        .build();
    for (pattern, path) in &mut document.paths.paths {
        for operation in [
            &mut path.get,
            &mut path.put,
            &mut path.post,
            &mut path.patch,
            &mut path.delete,
        ]
        .into_iter()
        .flatten()
        {
            add_ids(pattern, operation);
            operation
                .responses
                .responses
                .insert("default".into(), failure.clone().into());
        }
    }
    document.info.license = None;
    document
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
