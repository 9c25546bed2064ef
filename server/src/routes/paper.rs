//! All for commanders.

use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_LENGTH, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use stopa_domain::{AssignmentId, SearchId};
use stopa_paper::MapOptions;
use stopa_protocol::{ExportFormat, PaperSize, Scale, Theme};
use tokio::io::AsyncReadExt;

use super::access::Commander;
use super::origin::Origin;
use crate::app::App;
use crate::error::Result;
use crate::services::paper::{self, Reader};
use crate::services::plans::Snapshot;

const PIECE_BYTES: usize = 64 * 1024;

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

/// `name` is never a user's text.
pub(super) fn download(name: &str, content: impl IntoResponse) -> Response {
    let media_type = if name.ends_with(".pdf") {
        "application/pdf"
    } else {
        "application/octet-stream"
    };
    (
        [
            (CONTENT_TYPE, media_type),
            (
                CONTENT_DISPOSITION,
                &format!("attachment; filename=\"{name}\""),
            ),
        ],
        content,
    )
        .into_response()
}

/// Sends a file piece by piece, from where it stands.
pub(super) fn download_file(name: &str, file: std::fs::File) -> Result<Response> {
    let length = file.metadata()?.len();
    let pieces = futures::stream::try_unfold(tokio::fs::File::from_std(file), async |mut file| {
        let mut piece = Vec::with_capacity(PIECE_BYTES);
        let has_more = file.read_buf(&mut piece).await? > 0;
        std::io::Result::Ok(has_more.then_some((piece, file)))
    });
    Ok(download(
        name,
        ([(CONTENT_LENGTH, length)], Body::from_stream(pieces)),
    ))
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
    State(app): State<App>,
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
            &app,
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
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "report.pdf",
        paper::report(&app, search, reader).await?,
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
    State(app): State<App>,
    Path((search, assignment)): Path<(SearchId, AssignmentId)>,
    Query(reader): Query<Reader>,
    Origin(origin): Origin,
) -> Result<Response> {
    Ok(download(
        "briefing.pdf",
        paper::briefing(&app, &origin, search, assignment, reader).await?,
    ))
}

/// The sectors, for a receiver or another program.
#[utoipa::path(get, path = "/searches/{search}/exports/{format}", responses((status = OK, content(("application/octet-stream")))))]
pub async fn export(
    _: Commander,
    State(app): State<App>,
    Path((search, format)): Path<(SearchId, ExportFormat)>,
) -> Result<Response> {
    let (name, content) =
        paper::exported(&Snapshot::of(&app, search).await?.plan.sectors, format).await?;
    Ok(download(&name, content))
}
