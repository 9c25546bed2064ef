use stopa_domain::UserId;
use stopa_geodata::region::History;
use stopa_protocol::{Happening, NewSearch, Search};

use crate::base::clock::now;
use crate::base::error::Result;
use crate::base::random::new_id;
use crate::lifecycle::LifecycleState;
use crate::planning::plans;
use crate::searches::details::validate;
use crate::searches::{announce_and_commit, log};
use crate::{planning, radio, searches};

pub async fn open(state: &LifecycleState, commander: UserId, new: NewSearch) -> Result<Search> {
    let mut details = validate(new.details)?;
    let tables = planning::db::tables::get(&mut *state.base.db.read().await?).await?;
    if details.radio == Default::default() {
        details.radio = radio::db::settings(&mut *state.base.db.read().await?)
            .await?
            .plan;
    }
    let (last_seen, plan) = state
        .maps
        .regions
        .plan(
            None,
            new.plan.clone(),
            tables,
            History::default(),
            Default::default(),
        )
        .await?;
    let id = new_id();
    let search = Search {
        reaches: plan.tables.coverage.clone(),
        ..Search::new(id, details, new.plan, last_seen, now())
    };
    let mut tx = state.base.db.write().await?;
    searches::db::rows::insert(&mut tx, &search, commander).await?;
    log::note(
        &mut tx,
        id,
        commander,
        Happening::Opened {
            plan: search.plan.clone(),
        },
    )
    .await?;
    planning::db::sectors::set_zones(&mut tx, id, &plan).await?;
    plans::replace_sectors(&mut tx, id, &[], &plan.sectors).await?;
    announce_and_commit(tx, search).await
}
