//! Opening a search, together with its first plan.

use stopa_domain::UserId;
use stopa_geodata::region::History;
use stopa_protocol::{Happening, NewSearch, Period, Search};

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::error::Result;
use crate::base::random::new_id;
use crate::lifecycle::{LifecycleState, daylight, db};
use crate::planning::db::{sectors, tables};
use crate::planning::plans;
use crate::radio;
use crate::searches::db::rows;
use crate::searches::details::validate;
use crate::searches::{announce_and_commit, log, place_name};

/// Plans a new search and stores it. One with no radio plan of its own gets the unit's.
pub async fn open(state: &LifecycleState, commander: UserId, new: NewSearch) -> Result<Search> {
    let mut details = validate(new.details)?;
    let tables = tables::get(&mut *state.base.db.read().await?).await?;
    if details.radio == Default::default() {
        let settings = radio::db::settings(&mut *state.base.db.read().await?).await?;
        details.radio = settings.plan;
    }

    let input = new.plan.clone();
    let never_cancelled = Default::default();
    let (last_seen, plan) = state
        .maps
        .regions
        .plan(None, input, tables, History::default(), never_cancelled)
        .await?;
    let id = new_id();
    let opened_at = now();
    let opener = presence::of(&mut *state.base.db.read().await?, commander).await?;
    let proposing = state
        .maps
        .regions
        .propose_meeting_point(&plan.region, last_seen);
    let proposed_meeting_point = proposing.await;
    let mut search = Search {
        periods: vec![Period::new(opener.name.clone(), opened_at)],
        commander: opener.name,
        place_name: place_name::near(&state.maps, last_seen).await,
        proposed_meeting_point,
        reaches: plan.tables.coverage.clone(),
        ..Search::new(id, details, new.plan, last_seen, opened_at)
    };
    let follows_sun = !state.base.config.manual_dark;
    let is_dark = follows_sun.then(|| daylight::set_first_darkness(&mut search));

    let mut tx = state.base.db.write().await?;
    rows::insert(&mut tx, &search, commander).await?;
    if let Some(is_dark) = is_dark {
        db::set_was_dark(&mut tx, id, is_dark).await?;
    }
    let happening = Happening::Opened {
        plan: search.plan.clone(),
    };
    log::note(&mut tx, id, commander, happening).await?;
    sectors::set_zones(&mut tx, id, &plan).await?;
    plans::replace_sectors(&mut tx, id, &[], &plan.sectors).await?;
    announce_and_commit(tx, search).await
}
