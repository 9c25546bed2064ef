//! All for commanders.

use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{AssignmentId, SearchId};
use stopa_paper::MapOptions;
use stopa_protocol::{ExportFormat, PaperSize, Scale, Theme};

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::files::{Reader, download};
use crate::base::http::origin::Origin;
use crate::planning::plans::PlanSnapshot;
use crate::reports::{ReportsState, paper};

#[derive(Default, serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(default)]
pub struct Layout {
    theme: Theme,
    paper: PaperSize,
    scale: Scale,
    /// A page for each sector.
    per_sector: bool,
    /// With `per_sector`: the names of the sectors to print, one to a line. Without it, all.
    only: String,
}

/// The map, on as many sheets as its scale needs.
#[utoipa::path(
    get,
    path = "/searches/{search}/map.pdf",
    params(("search" = SearchId, Path), Layout, Reader),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn map(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(layout): Query<Layout>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    let Layout {
        theme,
        paper,
        scale,
        per_sector: is_per_sector,
        only,
    } = layout;
    let only = only.lines().map(String::from).collect();
    Ok(download(
        "map.pdf",
        paper::map(
            &state,
            search,
            reader,
            MapOptions {
                theme,
                paper,
                scale,
                is_per_sector,
                only,
            },
        )
        .await?,
    ))
}

/// The report on units and hours.
#[utoipa::path(
    get,
    path = "/searches/{search}/report.pdf",
    operation_id = "print_report",
    params(("search" = SearchId, Path), Reader),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn report(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "report.pdf",
        paper::report(&state, search, reader).await?,
    ))
}

/// One page for a team: its sector's map, the description and the contacts.
#[utoipa::path(
    get,
    path = "/searches/{search}/assignments/{assignment}/briefing.pdf",
    params(("search" = SearchId, Path), ("assignment" = AssignmentId, Path), Reader),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn briefing(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Query(reader): Query<Reader>,
    Origin(origin): Origin,
) -> Result<Response> {
    Ok(download(
        "briefing.pdf",
        paper::briefing(&state, &origin, search, assignment, reader).await?,
    ))
}

/// The sectors, for a receiver or another program.
#[utoipa::path(get, path = "/searches/{search}/exports/{format}", responses((status = OK, content(("application/octet-stream")))))]
pub async fn export(
    _: Commander,
    State(state): State<ReportsState>,
    Path((search, format)): Path<(SearchId, ExportFormat)>,
) -> Result<Response> {
    let (name, content) = paper::exported(
        &PlanSnapshot::of(&state.base.db, search).await?.plan.sectors,
        format,
    )
    .await?;
    Ok(download(&name, content))
}
