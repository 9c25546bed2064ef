use stopa_domain::SearchId;
use stopa_protocol::{ErrorCode, Search};

use crate::base::db::Conn;
use crate::base::error::{Result, not_found, refused};
use crate::searches::{SearchesState, db};

/// How many closed searches are listed beside the open ones.
pub const CLOSED_LISTED: i64 = 20;

pub async fn find(conn: &mut Conn, id: SearchId) -> Result<Search> {
    db::rows::get(conn, id)
        .await?
        .ok_or_else(|| not_found("search"))
}

pub async fn find_open(conn: &mut Conn, id: SearchId) -> Result<Search> {
    Some(find(conn, id).await?)
        .filter(Search::is_open)
        .ok_or_else(|| refused(ErrorCode::SearchClosed, "the search is closed"))
}

pub async fn list(state: &SearchesState) -> Result<Vec<Search>> {
    Ok(db::rows::recent(&mut *state.base.db.read().await?, CLOSED_LISTED).await?)
}
