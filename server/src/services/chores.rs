//! Carries on the work that goes in steps, whoever began it, and after a restart too.

use std::time::Duration;

use stopa_domain::SearchId;

use super::{closing, erasure, searches};
use crate::app::App;
use crate::db::chores::{self, ChoreKind};
use crate::error::{Error, Result};

/// For what a failure or another server has left.
const LOOK_EVERY: Duration = Duration::from_secs(5);

/// Returns once the search's teams have all been told of a change, or of its closing.
pub async fn finish(app: &App, id: SearchId, kind: ChoreKind) -> Result<()> {
    loop {
        let mut tx = app.db.write().await?;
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
        app.db.rest().await?;
    }
}

async fn finish_all(app: &App, kind: ChoreKind) -> Result<()> {
    let searches = chores::searches_with(&mut *app.db.read().await?, kind).await?;
    for id in searches {
        // One that fails must not hold up the others.
        let outcome = if kind == ChoreKind::Erase {
            erasure::carry_on(app, id).await
        } else {
            finish(app, id, kind).await
        };
        outcome.map_err(Error::into_problem).ok();
    }
    Ok(())
}

/// The chores that phones wait for.
pub async fn keep_telling(app: App) {
    loop {
        for kind in [ChoreKind::Announce, ChoreKind::Close] {
            // The relay reports an outage.
            finish_all(&app, kind).await.ok();
        }
        tokio::time::timeout(LOOK_EVERY, app.db.new_chore())
            .await
            .ok();
    }
}

/// The long ones, and dropping from memory what nobody looks at any more.
pub async fn keep_clearing(app: App) {
    loop {
        finish_all(&app, ChoreKind::Erase).await.ok();
        app.trails.drop_unused();
        app.surveys.drop_unused();
        tokio::time::sleep(LOOK_EVERY).await;
    }
}
