//! This feature's part of erasure.

use crate::accounts::AccountsState;
use crate::accounts::db::audit;
use crate::base::clock::now;
use crate::base::db::deletion::in_steps;
use crate::base::error::Result;

pub async fn erase_expired(state: &AccountsState) -> Result<()> {
    let kept_since = now() - state.base.config.keep_audit_days.0;
    in_steps!(state.base.db, |tx| audit::delete_some_before(
        &mut tx, kept_since
    )
    .await?);
    Ok(())
}
