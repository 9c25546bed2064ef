//! The middleware that puts each request for personal data into the audit trail.

use axum::extract::{MatchedPath, Request, State};
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use stopa_domain::casualties::CardNumber;
use stopa_domain::{Deed, Matter};
use stopa_protocol::{API, AuditAct};

use crate::accounts::access::AuditedCaller;
use crate::accounts::audit::Audited;
use crate::accounts::{AccountsState, audit};
use crate::base::http::origin::ClientAddress;

/// The first path segments of the routes that show nothing of anyone. A new route is audited unless
/// it is added here.
const UNAUDITED_ROUTES: [&str; 16] = [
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

/// The path segments that mark a route as one about people's positions.
const POSITION_SEGMENTS: [&str; 9] = [
    "trails",
    "trail-lines",
    "positions",
    "tracks",
    "candidates",
    "arrivals",
    "coverage",
    "advice",
    "readiness",
];

/// Returns the kind of personal data that a route is about, or `None` if it is not audited.
/// `template` is the route's pattern, such as `/searches/{search}/plan`.
fn matter_of(method: &Method, template: &str) -> Option<Matter> {
    let segments: Vec<_> = template.split('/').skip(1).collect();
    let has = |names: &[&str]| segments.iter().any(|segment| names.contains(segment));
    Some(match segments.first().copied()? {
        first if UNAUDITED_ROUTES.contains(&first) => return None,
        "audit" | "audit.csv" => Matter::Audit,
        "incidents" => Matter::Casualties,
        // The roster's import has the path of its export.
        "people" if method != Method::GET => Matter::People,
        _ if template.contains('.') || has(&["exports"]) => Matter::Export,
        "people" | "contacts" | "keys" | "trackers" | "radio" => Matter::People,
        _ if has(&["photo", "photos", "files"]) => Matter::Photo,
        _ if has(&POSITION_SEGMENTS) => Matter::Positions,
        _ => Matter::Search,
    })
}

/// Returns the number of the casualty's card that a path names, if it names one.
fn card_in(template: &str, path: &str) -> Option<String> {
    let mut segments = template.split('/').zip(path.split('/'));
    let (_, number) = segments.find(|&(name, _)| name == "{number}")?;
    let number: CardNumber = number.parse().ok()?;
    Some(number.to_string())
}

/// Runs the request, and notes it if a known user has seen or changed something, or was forbidden
/// to. The response waits for the entry.
pub async fn note(
    ClientAddress(address): ClientAddress,
    State(state): State<AccountsState>,
    route: MatchedPath,
    mut request: Request,
    next: Next,
) -> Response {
    let template = route.as_str().trim_start_matches(API);
    let Some(matter) = matter_of(request.method(), template) else {
        return next.run(request).await;
    };

    let caller = AuditedCaller::default();
    let method = request.method().clone();
    let path = request.uri().path().trim_start_matches(API);
    let card = card_in(template, path);
    let route = format!("{method} {path}");
    request.extensions_mut().insert(caller.clone());
    let mut response = next.run(request).await;

    let mut audited: Audited = response.extensions_mut().remove().unwrap_or_default();
    audited.subjects.extend(card);
    let deed = match response.status() {
        StatusCode::FORBIDDEN => Deed::WasRefused,
        status if !status.is_success() && status != StatusCode::NOT_MODIFIED => return response,
        _ if method == Method::GET || audited.act == Some(AuditAct::PreviewedRoster) => Deed::Saw,
        _ => Deed::Changed,
    };
    if let Some(who) = caller.0.get() {
        audit::note_in_detail(&state, who, address, (deed, matter), &route, audited).await;
    }
    response
}
