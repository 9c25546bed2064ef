//! Carries on the work that goes in steps, whoever began it, and after a restart too.

use std::time::Duration;

use stopa_domain::SearchId;

use crate::base::error::{Error, Result};
use crate::lifecycle::{LifecycleState, closing, erasure};
use crate::searches;
use crate::searches::db::chores;
use crate::searches::db::chores::ChoreKind;

/// For what a failure or another server has left.
const LOOK_EVERY: Duration = Duration::from_secs(5);

/// Returns once the search's teams have all been told of a change, or of its closing.
pub async fn finish_chore(state: &LifecycleState, id: SearchId, kind: ChoreKind) -> Result<()> {
    loop {
        let mut tx = state.base.db.write().await?;
        let Some(chore) = chores::get(&mut tx, id, kind).await? else {
            return Ok(());
        };
        let search = searches::find(&mut tx, id).await?;
        if kind == ChoreKind::Close {
            closing::release_next_teams(&mut tx, &search, chore.last_user).await?;
        } else {
            searches::tell_next_recipients(&mut tx, &search, chore.last_user).await?;
        }
        tx.commit().await?;
        state.base.db.rest().await?;
    }
}

async fn finish_all(state: &LifecycleState, kind: ChoreKind) -> Result<()> {
    let searches = chores::searches_with(&mut *state.base.db.read().await?, kind).await?;
    for id in searches {
        // One that fails must not hold up the others.
        let outcome = if kind == ChoreKind::Erase {
            erasure::carry_on(state, id).await
        } else {
            finish_chore(state, id, kind).await
        };
        outcome.map_err(Error::into_problem).ok();
    }
    Ok(())
}

/// The chores that phones wait for.
pub async fn keep_telling(state: LifecycleState) {
    loop {
        for kind in [ChoreKind::Announce, ChoreKind::Close] {
            // The relay reports an outage.
            finish_all(&state, kind).await.ok();
        }
        tokio::time::timeout(LOOK_EVERY, state.base.db.new_chore())
            .await
            .ok();
    }
}

/// Finishes the erasures that a crash or another server has left.
pub async fn keep_clearing(state: LifecycleState) {
    loop {
        finish_all(&state, ChoreKind::Erase).await.ok();

        tokio::time::sleep(LOOK_EVERY).await;
    }
}
