//! Erases the notes of phones' records: the rejected ones with the search that they mention, and
//! all by their age.

use stopa_domain::SearchId;

use crate::base::clock::now;
use crate::base::db::deletion::in_steps;
use crate::base::error::Result;
use crate::sync::{SyncState, db};

/// How many notes one transaction deletes by their keys.
const RECORDS_AT_ONCE: usize = 128;

/// Deletes the rejected records that mention the search.
pub async fn erase_search(state: &SyncState, search: SearchId) -> Result<()> {
    let keys = db::rejected_about(&mut *state.base.db.read_bulk().await?, search).await?;
    for part in keys.chunks(RECORDS_AT_ONCE) {
        let mut tx = state.base.db.write().await?;
        db::delete_records(&mut tx, part).await?;
        tx.commit().await?;
    }
    Ok(())
}

/// Deletes the notes of records that are older than `erase_after_days`.
pub async fn erase_expired(state: &SyncState) -> Result<()> {
    let kept_since = now() - state.base.config.erase_after_days.0;
    in_steps!(state.base.db, |tx| {
        db::delete_some_before(&mut tx, kept_since).await?
    });
    Ok(())
}
