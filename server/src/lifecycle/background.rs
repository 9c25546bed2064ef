//! The tasks that finish chores, which are work on a search that goes in steps. They do so whoever
//! began a chore, and after a restart too.

use std::time::Duration;

use stopa_domain::SearchId;

use crate::base::error::{Error, Result};
use crate::lifecycle::{LifecycleState, closing, corrections, erasure, periods};
use crate::searches;
use crate::searches::db::chores;
use crate::searches::db::chores::ChoreKind;

/// How often to look for chores that a failure or another server has left.
const POLL_INTERVAL: Duration = Duration::from_secs(5);

/// Carries out the remaining steps of a search's chore other than erasing. It returns once the
/// teams have all been dealt with.
pub async fn finish_chore(state: &LifecycleState, id: SearchId, kind: ChoreKind) -> Result<()> {
    loop {
        let mut tx = state.base.db.write().await?;
        let Some(chore) = chores::get(&mut tx, id, kind).await? else {
            return Ok(());
        };
        let search = searches::find(&mut tx, id).await?;
        let last_user = chore.last_user;
        match kind {
            ChoreKind::Announce => {
                searches::tell_next_recipients(&mut tx, &search, last_user).await?
            }
            ChoreKind::Suspend => periods::bring_in_next_teams(&mut tx, &search, chore).await?,
            ChoreKind::Resume => periods::send_out_next_trackers(&mut tx, chore).await?,
            ChoreKind::Close => closing::release_next_teams(&mut tx, &search, last_user).await?,
            ChoreKind::Reopen => corrections::recall_next_teams(&mut tx, &search, chore).await?,
            ChoreKind::Erase => return Ok(()),
        }
        tx.commit().await?;
        state.base.db.pause_between_steps().await?;
    }
}

/// Like [`finish_chore`], for a request whose decision has been committed and so holds whatever
/// happens now. A failure is logged, and the chore is taken up again.
pub async fn try_to_finish(state: &LifecycleState, id: SearchId, kind: ChoreKind) {
    finish_chore(state, id, kind)
        .await
        .map_err(Error::into_problem)
        .ok();
}

/// Finishes every chore of one kind.
async fn finish_all(state: &LifecycleState, kind: ChoreKind) -> Result<()> {
    let searches = chores::searches_with(&mut *state.base.db.read().await?, kind).await?;
    for id in searches {
        // One that fails is logged, and must not hold up the others.
        let outcome = if kind == ChoreKind::Erase {
            erasure::finish(state, id).await
        } else {
            finish_chore(state, id, kind).await
        };
        outcome.map_err(Error::into_problem).ok();
    }
    Ok(())
}

/// Finishes the chores that phones wait for, which are all but erasing, for as long as the server
/// runs.
pub async fn keep_finishing_chores(state: LifecycleState) {
    let kinds = [
        ChoreKind::Announce,
        ChoreKind::Suspend,
        ChoreKind::Resume,
        ChoreKind::Close,
        ChoreKind::Reopen,
    ];
    loop {
        for kind in kinds {
            // The error is not logged here, since the relay reports an outage of the database.
            finish_all(&state, kind).await.ok();
        }
        tokio::time::timeout(POLL_INTERVAL, state.base.db.new_chore())
            .await
            .ok();
    }
}

/// Finishes the erasures that a crash or another server has left, for as long as the server runs.
pub async fn keep_finishing_erasures(state: LifecycleState) {
    loop {
        finish_all(&state, ChoreKind::Erase).await.ok();
        tokio::time::sleep(POLL_INTERVAL).await;
    }
}
