//! A search's whole log: its own entries, with the changes of its pages and its messages.

use stopa_domain::SearchId;
use stopa_protocol::LogEntry;

use crate::base::clock::now;
use crate::base::error::Result;
use crate::reports::{ReportsState, db};
use crate::searches;

/// Returns the search's whole log, the oldest entry first.
pub async fn read(state: &ReportsState, search: SearchId) -> Result<Vec<LogEntry>> {
    let conn = &mut *state.base.db.read_bulk().await?;
    searches::find(conn, search).await?;
    Ok(db::timeline::of_search(conn, search).await?)
}

/// Returns a text that changes whenever the log does.
pub async fn stamp(state: &ReportsState, search: SearchId) -> Result<String> {
    let conn = &mut *state.base.db.read().await?;
    searches::find(conn, search).await?;
    let escalated_before = now() - state.base.config.paging.escalate_sos_after_s.0;
    Ok(db::timeline::stamp(conn, search, escalated_before).await?)
}
