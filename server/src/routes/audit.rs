//! Notes each request for personal data, and shows the trail to administrators.

use std::sync::{Arc, OnceLock};

use axum::Json;
use axum::extract::{MatchedPath, Query, Request, State};
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use stopa_domain::{Deed, Matter};
use stopa_protocol::{API, Account, AuditEntry};

use super::access::Administrator;
use super::origin::Address;
use super::paper::download;
use crate::app::App;
use crate::error::Result;
use crate::services::audit;
use crate::services::paper::Reader;

/// Who is calling, once a route has found out.
#[derive(Clone, Default)]
pub struct Visitor(pub Arc<OnceLock<Account>>);

/// Routes that show nothing of anyone. A new route is audited unless it is added here.
const IMPERSONAL: [&str; 16] = [
    "blocks",
    "cases",
    "channels",
    "codes",
    "describe",
    "locate",
    "logout",
    "metrics",
    "objects",
    "objects.csv",
    "packs",
    "records",
    "regions",
    "tables",
    "tile-sources",
    "tiles",
];

fn matter(template: &str) -> Option<Matter> {
    let parts: Vec<_> = template.split('/').skip(1).collect();
    let has = |names: &[&str]| parts.iter().any(|part| names.contains(part));
    Some(match parts.first().copied()? {
        first if IMPERSONAL.contains(&first) => return None,
        "audit" | "audit.csv" => Matter::Audit,
        "incidents" => Matter::Casualties,
        _ if template.contains('.') || has(&["exports"]) => Matter::Export,
        "people" | "contacts" | "keys" | "trackers" | "radio" => Matter::People,
        _ if has(&["photo", "photos", "files"]) => Matter::Photo,
        _ if has(&[
            "trails",
            "trail-lines",
            "positions",
            "tracks",
            "candidates",
            "arrivals",
            "coverage",
            "advice",
            "readiness",
        ]) =>
        {
            Matter::Positions
        }
        _ => Matter::Search,
    })
}

/// The answer waits for its entry.
pub async fn note(
    Address(address): Address,
    State(app): State<App>,
    route: MatchedPath,
    mut request: Request,
    next: Next,
) -> Response {
    let Some(matter) = matter(route.as_str().trim_start_matches(API)) else {
        return next.run(request).await;
    };
    let visitor = Visitor::default();
    let method = request.method().clone();
    let route = format!("{method} {}", request.uri().path().trim_start_matches(API));
    request.extensions_mut().insert(visitor.clone());
    let response = next.run(request).await;
    let deed = match response.status() {
        StatusCode::FORBIDDEN => Deed::WasRefused,
        status if !status.is_success() && status != StatusCode::NOT_MODIFIED => return response,
        _ if method == Method::GET => Deed::Saw,
        _ => Deed::Changed,
    };
    if let Some(who) = visitor.0.get() {
        audit::note(&app, who, address, (deed, matter), &route).await;
    }
    response
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Earlier {
    /// The `ordinal` of the last entry of the page before.
    before: Option<i64>,
}

/// 100 entries of the audit trail, the newest first. For administrators.
#[utoipa::path(get, path = "/audit", operation_id = "read_audit", params(Earlier), responses((status = OK, body = Vec<AuditEntry>)))]
pub async fn read(
    _: Administrator,
    State(app): State<App>,
    Query(page): Query<Earlier>,
) -> Result<Json<Vec<AuditEntry>>> {
    audit::page(&app, page.before).await.map(Json)
}

/// Its last million entries, as CSV for Excel. For administrators.
#[utoipa::path(get, path = "/audit.csv", operation_id = "export_audit", params(Reader), responses((status = OK, content(("text/csv")))))]
pub async fn export(
    _: Administrator,
    State(app): State<App>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "audit.csv",
        audit::export(&app, reader.language).await?,
    ))
}
