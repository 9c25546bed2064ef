//! All for the recipient of the page, while its search is open.

use std::time::Duration;

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use stopa_domain::{FileId, PageId};
use stopa_protocol::{Pack, Trail};

use super::access::Member;
use super::files::jpeg;
use crate::app::App;
use crate::error::Result;
use crate::services::calls;

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Span {
    /// How far back.
    hours: u8,
}

/// The other teams' trails.
#[utoipa::path(
    get,
    path = "/calls/{page}/trails",
    operation_id = "team_trails",
    params(("page" = PageId, Path), Span),
    responses((status = OK, body = Vec<Trail>)),
)]
pub async fn trails(
    Member(caller): Member,
    State(app): State<App>,
    Path(page): Path<PageId>,
    Query(span): Query<Span>,
) -> Result<Json<Vec<Trail>>> {
    calls::trails(&app, caller.account.id, page, Duration::from_secs(u64::from(span.hours) * 3600)).await.map(Json)
}

/// A missing person's photo.
#[utoipa::path(get, path = "/calls/{page}/photos/{file}", operation_id = "get_call_photo", responses((status = OK, content(("image/jpeg")))))]
pub async fn photo(
    Member(caller): Member,
    State(app): State<App>,
    Path((page, file)): Path<(PageId, FileId)>,
) -> Result<Response> {
    calls::photo(&app, caller.account.id, page, file).await.map(jpeg)
}

/// The offline map of the search's area.
#[utoipa::path(get, path = "/calls/{page}/pack", responses((status = OK, body = Option<Pack>)))]
pub async fn pack(
    Member(caller): Member,
    State(app): State<App>,
    Path(page): Path<PageId>,
) -> Result<Json<Option<Pack>>> {
    calls::pack(&app, caller.account.id, page).await.map(Json)
}
