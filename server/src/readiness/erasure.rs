//! Erases old runs. The tables stay until a commander removes them.

use std::time::Duration;

use crate::base::clock::now;
use crate::base::error::Result;
use crate::readiness::ReadinessState;
use crate::readiness::db::runs;

/// How long a run is kept. Its answer may show where handlers live.
const RUN_RETENTION: Duration = Duration::from_hours(1);

/// Deletes the runs that have not changed for [`RUN_RETENTION`].
pub async fn erase_expired(state: &ReadinessState) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    runs::delete_before(&mut tx, now() - RUN_RETENTION).await?;
    Ok(tx.commit().await?)
}
