//! Setting each open search's condition "dark" at sunset and sunrise. A commander's own choice
//! stands until the next of them.

use std::time::Duration;

use stopa_domain::{Condition, SearchId, sun};
use stopa_protocol::{Happening, Search};

use crate::base::clock::now;
use crate::base::error::Result;
use crate::lifecycle::{LifecycleState, db};
use crate::searches;
use crate::searches::log;

const CHECK_INTERVAL: Duration = Duration::from_mins(1);

/// Sets "dark" in a search that the sun has not been followed for yet, unless a commander has. It
/// returns whether the sun is down.
pub fn set_first_darkness(search: &mut Search) -> bool {
    let is_dark = sun::is_dark(search.last_seen, now());
    let conditions = &mut search.details.forces.conditions;
    conditions.entry(Condition::Dark).or_insert(is_dark);
    is_dark
}

/// Follows the sun for all open searches, for as long as the server runs.
pub async fn keep_following_sun(state: LifecycleState) {
    if state.base.config.manual_dark {
        return;
    }
    loop {
        // The error is not logged here, since the relay reports an outage of the database.
        follow_all(&state).await.ok();
        tokio::time::sleep(CHECK_INTERVAL).await;
    }
}

async fn follow_all(state: &LifecycleState) -> Result<()> {
    let open = db::darkness_of_open_searches(&mut *state.base.db.read().await?).await?;
    for known in open {
        if known.was_dark != Some(sun::is_dark(known.position, now())) {
            follow(state, known.search).await?;
        }
    }
    Ok(())
}

/// Brings one search's condition into line with the sun, unless another server just has.
async fn follow(state: &LifecycleState, id: SearchId) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    let mut search = searches::find_open(&mut tx, id).await?;
    let is_dark = sun::is_dark(search.last_seen, now());
    match db::was_dark(&mut tx, id).await? {
        Some(was_dark) if was_dark == is_dark => return Ok(()),
        Some(_) => {
            let conditions = &mut search.details.forces.conditions;
            conditions.insert(Condition::Dark, is_dark);
            log::note(&mut tx, id, None, Happening::Sun { is_dark }).await?;
        }
        None => _ = set_first_darkness(&mut search),
    }
    db::set_was_dark(&mut tx, id, is_dark).await?;
    searches::store(&mut tx, &search).await?;
    Ok(tx.commit().await?)
}
