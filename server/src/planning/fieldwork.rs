//! How a changing plan and the teams' tracks bear on each other.

use std::collections::HashSet;

use async_trait::async_trait;
use stopa_domain::SearchId;
use stopa_geodata::region::History;

use crate::base::error::{Error, Result};
use crate::planning::PlanningState;
use crate::planning::plans::PlanSnapshot;

/// What planning needs of the tracks, which a higher feature keeps.
#[async_trait]
pub trait Fieldwork: Send + Sync {
    /// Returns the names of the sectors that tracks have searched, whatever their state says.
    async fn searched_sectors(&self, search: SearchId) -> Result<HashSet<String>>;

    /// Makes the tracks count that the search's sectors have come to reach.
    async fn follow_plan(&self, search: SearchId) -> Result<()>;
}

/// Returns the history to plan again from. A sector that has been searched counts in it as worked
/// on, so that it stays when the zones move away.
pub async fn history(state: &PlanningState, before: &PlanSnapshot) -> Result<History> {
    let searched = state.fieldwork.searched_sectors(before.search.id).await?;
    let mut history = before.history();
    for sector in &mut history.sectors {
        if sector.revision == 0 && searched.contains(&sector.name) {
            sector.revision = before.search.plan_revision + 1;
        }
    }
    Ok(history)
}

/// Lets the tracks follow a change of the sectors. The change has been committed, so a failure is
/// only logged, and the next change makes up for it.
pub async fn follow_new_sectors(state: &PlanningState, search: SearchId) {
    let followed = state.fieldwork.follow_plan(search).await;
    followed.map_err(Error::into_problem).ok();
}
