//! Reading one search, or the list of them.

use stopa_domain::SearchId;
use stopa_protocol::{ErrorCode, Search};

use crate::base::db::Conn;
use crate::base::error::{Result, not_found, refused};
use crate::searches::SearchesState;
use crate::searches::db::rows;

/// How many closed searches are listed beside the open ones.
pub const MAX_CLOSED_LISTED: i64 = 20;

/// Returns the search, or a refusal if there is none or it is being erased.
pub async fn find(conn: &mut Conn, id: SearchId) -> Result<Search> {
    rows::get(conn, id)
        .await?
        .ok_or_else(|| not_found("search"))
}

/// Returns the search as [`find()`] does, but refuses a closed one too.
pub async fn find_open(conn: &mut Conn, id: SearchId) -> Result<Search> {
    let search = find(conn, id).await?;
    if !search.is_open() {
        return Err(refused(ErrorCode::SearchClosed, "the search is closed"));
    }
    Ok(search)
}

/// Returns the open searches and the latest closed ones, the newest first.
pub async fn list(state: &SearchesState) -> Result<Vec<Search>> {
    Ok(rows::recent(&mut *state.base.db.read().await?, MAX_CLOSED_LISTED).await?)
}
