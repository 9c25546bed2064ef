//! A search's record.

use axum::extract::{Path, Query, State};
use axum::http::HeaderMap;
use axum::response::Response;
use stopa_domain::SearchId;
use stopa_protocol::LogEntry;

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::conditional::{large_json, unless_known};
use crate::base::http::files::{Reader, download, download_file};
use crate::reports::{ReportsState, archive, paper, timeline};

/// Every decision and event, the oldest first. It honours `If-None-Match`.
#[utoipa::path(get, path = "/searches/{search}/log", operation_id = "read_log", responses((status = OK, body = Vec<LogEntry>)))]
pub async fn read(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    headers: HeaderMap,
) -> Result<Response> {
    let answer = async { large_json(timeline::read(&state, search).await?).await };
    unless_known(&headers, &timeline::stamp(&state, search).await?, answer).await
}

/// The final report: the outcome, the maps of tracks and coverage, and the log.
#[utoipa::path(get, path = "/searches/{search}/final.pdf", params(("search" = SearchId, Path), Reader), responses((status = OK, content(("application/pdf")))))]
pub async fn final_report(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "final.pdf",
        paper::final_report(&state, search, reader).await?,
    ))
}

/// Everything, in open formats.
#[utoipa::path(get, path = "/searches/{search}/archive.zip", params(("search" = SearchId, Path), Reader), responses((status = OK, content(("application/octet-stream")))))]
pub async fn archive(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    download_file(
        "search.zip",
        archive::of_search(&state, search, reader).await?,
    )
}
