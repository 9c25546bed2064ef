//! How a changing plan and the teams' tracks bear on each other.

use std::collections::HashSet;

use async_trait::async_trait;
use stopa_domain::SearchId;
use stopa_geodata::region::History;
use stopa_protocol::{Plan, PlanInput};

use crate::base::error::{Error, Result};
use crate::planning::PlanningState;
use crate::planning::plans::PlanSnapshot;

/// What planning needs of the tracks, which a higher feature keeps.
#[async_trait]
pub trait Fieldwork: Send + Sync {
    /// Returns the names of the sectors in which tracks or debriefs credit any ground, whatever
    /// their state says.
    async fn searched_sectors(&self, search: SearchId) -> Result<HashSet<String>>;

    /// Makes the tracks count that the search's sectors have come to reach.
    async fn follow_plan(&self, search: SearchId) -> Result<()>;
}

/// Returns the history to plan again from. A sector that has been `searched` counts in it as worked
/// on, so that it stays when the zones move away.
pub fn history(before: &PlanSnapshot, searched: &HashSet<String>) -> History {
    let mut history = before.history();
    for sector in &mut history.sectors {
        if sector.revision == 0 && searched.contains(&sector.name) {
            sector.revision = before.search.plan_revision + 1;
        }
    }
    history
}

/// Notes in a new `plan`, made from `input`, what the `searched` sectors need of the plan `before`:
/// which of them have stayed for no other reason, and the zones that it has only narrowed away from.
pub fn carry_over(
    plan: &mut Plan,
    input: &PlanInput,
    before: &PlanSnapshot,
    searched: &HashSet<String>,
) {
    let old = &before.plan;
    let kept = old
        .sectors
        .iter()
        .filter(|sector| sector.revision == 0 && searched.contains(&sector.name))
        .map(|sector| sector.name.clone());
    plan.kept_sectors = old.kept_sectors.iter().cloned().chain(kept).collect();

    let at_old_percent = PlanInput {
        percent: before.search.plan.percent,
        ..input.clone()
    };
    let has_same_zones = at_old_percent == before.search.plan && plan.tables == old.tables;
    if has_same_zones && !searched.is_empty() {
        let known = old.zones.iter().chain(&old.wider_zones);
        let wider = known.filter(|zone| zone.percent > input.percent);
        plan.wider_zones = wider.cloned().collect();
    }
}

/// Lets the tracks follow a change of the sectors. The change has been committed, so a failure is
/// only logged, and the next change makes up for it.
pub async fn follow_new_sectors(state: &PlanningState, search: SearchId) {
    let followed = state.fieldwork.follow_plan(search).await;
    followed.map_err(Error::into_problem).ok();
}
