//! The routes of what has happened in a search: its log, its final report and its archive.

use axum::extract::{Path, Query, State};
use axum::http::HeaderMap;
use axum::response::Response;
use stopa_domain::SearchId;
use stopa_protocol::LogEntry;

use crate::accounts::access::Commander;
use crate::base::error::Result;
use crate::base::http::conditional::{large_json, with_etag};
use crate::base::http::files::{LocaleQuery, download, download_file};
use crate::reports::{ReportsState, archive, paper, timeline};
use crate::searches::{file_names, find};

/// Get a search's log: every decision and event, the oldest first. For commanders.
///
/// It honours `If-None-Match`.
#[utoipa::path(
    get,
    path = "/searches/{search}/log",
    operation_id = "read_log",
    responses((status = OK, body = Vec<LogEntry>)),
)]
pub async fn read(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    headers: HeaderMap,
) -> Result<Response> {
    let answer = async { large_json(timeline::read(&state, search).await?).await };
    let stamp = timeline::stamp(&state, search).await?;
    with_etag(&headers, &stamp, answer).await
}

/// Print a search's final report. For commanders.
///
/// It has the case number, the outcome, the narrative, every team, task and mark, the attendance,
/// the log, and maps of the tracks and the coverage.
#[utoipa::path(
    get,
    path = "/searches/{search}/final.pdf",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("application/pdf")))),
)]
pub async fn final_report(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let (name, pdf) = paper::final_report(&state, search, locale).await?;
    Ok(download(&name, pdf))
}

/// Download a whole search as one zip of open formats. For commanders.
#[utoipa::path(
    get,
    path = "/searches/{search}/archive.zip",
    params(("search" = SearchId, Path), LocaleQuery),
    responses((status = OK, content(("application/octet-stream")))),
)]
pub async fn archive(
    _: Commander,
    State(state): State<ReportsState>,
    Path(search): Path<SearchId>,
    Query(locale): Query<LocaleQuery>,
) -> Result<Response> {
    let zip = archive::of_search(&state, search, locale).await?;
    let search = find(&mut *state.base.db.read().await?, search).await?;
    download_file(&file_names::of(&search, locale, &[], "zip"), zip)
}
