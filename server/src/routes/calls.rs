//! All for the recipient of the page, while its search is open.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use stopa_domain::{FileId, PageId};
use stopa_protocol::Pack;

use super::access::Member;
use super::files::jpeg;
use crate::app::App;
use crate::error::Result;
use crate::services::calls;

/// A missing person's photo.
#[utoipa::path(get, path = "/calls/{page}/photos/{file}", operation_id = "get_call_photo", responses((status = OK, content(("image/jpeg")))))]
pub async fn photo(
    Member(caller): Member,
    State(app): State<App>,
    Path((page, file)): Path<(PageId, FileId)>,
) -> Result<Response> {
    calls::photo(&app, caller.account.id, page, file)
        .await
        .map(jpeg)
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
