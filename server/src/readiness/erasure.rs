//! This feature's part of erasure.

use std::time::Duration;

use crate::base::clock::now;
use crate::base::error::Result;
use crate::readiness::ReadinessState;
use crate::readiness::db::runs;

/// How long a run is kept. Its answer may show where handlers live.
const RUNS_KEPT_FOR: Duration = Duration::from_hours(1);

pub async fn erase_expired(state: &ReadinessState) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    runs::forget_before(&mut tx, now() - RUNS_KEPT_FOR).await?;
    Ok(tx.commit().await?)
}
