//! The routes by which a page's recipient fetches more about the search, while it is open.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use stopa_domain::{FileId, PageId};
use stopa_protocol::Pack;

use crate::accounts::access::Member;
use crate::base::error::Result;
use crate::base::http::files::jpeg;
use crate::callout::{CalloutState, calls};

/// Download a missing person's photo. For the recipient of the page, while its search is open.
#[utoipa::path(
    get,
    path = "/calls/{page}/photos/{file}",
    operation_id = "get_call_photo",
    responses((status = OK, content(("image/jpeg")))),
)]
pub async fn photo(
    Member(caller): Member,
    State(state): State<CalloutState>,
    Path((page, file)): Path<(PageId, FileId)>,
) -> Result<Response> {
    calls::photo(&state, caller.account.id, page, file)
        .await
        .map(jpeg)
}

/// Get the offline map of a search's area.
///
/// The answer is null if its region is gone. For the recipient of the page, while its search is
/// open.
#[utoipa::path(get, path = "/calls/{page}/pack", responses((status = OK, body = Option<Pack>)))]
pub async fn pack(
    Member(caller): Member,
    State(state): State<CalloutState>,
    Path(page): Path<PageId>,
) -> Result<Json<Option<Pack>>> {
    calls::pack(&state, caller.account.id, page).await.map(Json)
}
