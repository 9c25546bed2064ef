//! A search's record.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::HeaderMap;
use axum::response::{NoContent, Response};
use stopa_domain::SearchId;
use stopa_protocol::{LogEntry, Note};

use super::access::{Administrator, Commander};
use super::conditional::{large_json, unless_known};
use super::paper::{download, download_file};
use crate::app::App;
use crate::error::Result;
use crate::services::paper::{self, Reader};
use crate::services::{archive, erasure, log};

/// Every decision and event, the oldest first. It honours `If-None-Match`.
#[utoipa::path(get, path = "/searches/{search}/log", operation_id = "read_log", responses((status = OK, body = Vec<LogEntry>)))]
pub async fn read(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    headers: HeaderMap,
) -> Result<Response> {
    let answer = async { large_json(log::read(&app, search).await?).await };
    unless_known(&headers, &log::stamp(&app, search).await?, answer).await
}

/// Add a note to the log. The teams do not see it.
#[utoipa::path(post, path = "/searches/{search}/log", operation_id = "write_log", responses((status = NO_CONTENT)))]
pub async fn write(
    Commander(caller): Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Json(note): Json<Note>,
) -> Result<NoContent> {
    log::write(&app, caller.account.id, search, note)
        .await
        .map(|()| NoContent)
}

/// The final report: the outcome, the maps of tracks and coverage, and the log.
#[utoipa::path(get, path = "/searches/{search}/final.pdf", params(("search" = SearchId, Path), Reader), responses((status = OK, content(("application/pdf")))))]
pub async fn final_report(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    Ok(download(
        "final.pdf",
        paper::final_report(&app, search, reader).await?,
    ))
}

/// Everything, in open formats.
#[utoipa::path(get, path = "/searches/{search}/archive.zip", params(("search" = SearchId, Path), Reader), responses((status = OK, content(("application/octet-stream")))))]
pub async fn archive(
    _: Commander,
    State(app): State<App>,
    Path(search): Path<SearchId>,
    Query(reader): Query<Reader>,
) -> Result<Response> {
    download_file(
        "search.zip",
        archive::of_search(&app, search, reader).await?,
    )
}

/// Erase a closed search now, for good. Only its anonymous outcome stays. For administrators.
#[utoipa::path(delete, path = "/searches/{search}", responses((status = NO_CONTENT)))]
pub async fn erase(
    _: Administrator,
    State(app): State<App>,
    Path(search): Path<SearchId>,
) -> Result<NoContent> {
    erasure::erase(&app, search).await.map(|()| NoContent)
}
