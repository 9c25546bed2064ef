//! The routes of printed maps, reports and briefings, and of the sectors' export.

use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{AssignmentId, SearchId};
use stopa_paper::MapOptions;
use stopa_protocol::{ExportFormat, PaperSize, Scale, Theme};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::{LocaleQuery, download};
use crate::base::http::origin::Origin;
use crate::planning::plans::PlanSnapshot;
use crate::reports::{ReportsState, paper};

/// What a printed map shows, and how it is laid out.
#[derive(Default, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(default)]
pub struct MapQuery {
    theme: Theme,
    paper: PaperSize,
    scale: Scale,
    /// Whether each sector gets a page of its own.
    per_sector: bool,
    /// The names of the sectors to print with `per_sector`, one to a line. The default is all.
    only: String,
}

/// Print a search's map, on as many sheets as its scale needs. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/map.pdf",
    params(("search" = SearchId, Path), MapQuery, LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn map(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(query): Query<MapQuery>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let options = MapOptions {
        theme: query.theme,
        paper: query.paper,
        scale: query.scale,
        is_per_sector: query.per_sector,
        only: query.only.lines().map(String::from).collect(),
    };
    let pdf = paper::map(&state, search, locale, options).await?;
    Ok(download("map.pdf", pdf))
}

/// Print the report on the units and hours that a search needs. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/report.pdf",
    operation_id = "print_report",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn report(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let pdf = paper::report(&state, search, locale).await?;
    Ok(download("report.pdf", pdf))
}

/// Print a team's briefing: its sector's map, the description and the contacts. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/assignments/{assignment}/briefing.pdf",
    params(("search" = SearchId, Path), ("assignment" = AssignmentId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn briefing(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Query(locale): Query<LocaleQuery>,
    Origin(origin): Origin,
) -> Result<Response> {
    let pdf = paper::briefing(&state, &origin, search, assignment, locale).await?;
    Ok(download("briefing.pdf", pdf))
}

/// Export a search's sectors for a GPS receiver or another program. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/exports/{format}",
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn export(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, format)): Path<(SearchId, ExportFormat)>,
) -> Result<Response> {
    let snapshot = PlanSnapshot::of(&state.base.db, search).await?;
    let (name, content) = paper::export_sectors(&snapshot.plan.sectors, format).await?;
    Ok(download(&name, content))
}
