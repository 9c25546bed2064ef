//! Deleting the old entries of the audit trail.

use crate::accounts::AccountsState;
use crate::accounts::db::audit;
use crate::base::clock::now;
use crate::base::db::deletion::in_steps;
use crate::base::error::Result;

/// Deletes the entries that are older than the setting `keep_audit_days`.
pub async fn erase_expired(state: &AccountsState) -> Result<()> {
    let cutoff = now() - state.base.config.keep_audit_days.0;
    let db = &state.base.db;
    in_steps!(db, |tx| audit::delete_some_before(&mut tx, cutoff).await?);
    Ok(())
}
