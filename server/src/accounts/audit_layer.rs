use axum::extract::{MatchedPath, Request, State};
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use stopa_domain::{Deed, Matter};
use stopa_protocol::API;

use crate::accounts::access::Visitor;
use crate::accounts::{AccountsState, audit};
use crate::base::http::origin::Address;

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
    State(state): State<AccountsState>,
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
        audit::note(&state, who, address, (deed, matter), &route).await;
    }
    response
}
