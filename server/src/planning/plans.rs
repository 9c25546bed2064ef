//! A search's zones and sectors as a whole: reading them, planning again, and storing the
//! difference.
//!
//! Slow work is done outside any transaction, on a [`PlanSnapshot`], and done again if the search
//! has changed meanwhile.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use stopa_domain::{Report, SearchId, SectorState, UserId};
use stopa_geodata::region::History;
use stopa_planner::resources;
use stopa_planner::resources::Task;
use stopa_protocol::{ErrorCode, Happening, Plan, Replan, Search, Sector, Team, forces_with_teams};

use crate::base::db::{Db, Tx};
use crate::base::error::{Error, Result, refused};
use crate::base::language::say;
use crate::planning::{PlanningState, db, fieldwork, tasks};
use crate::searches::{announce_and_commit, find, find_open, log, place_name};

/// How often slow work is tried before the request is refused with [`changed_meanwhile`].
pub const MAX_ATTEMPTS: usize = 8;

/// A search and its plan, as they stood at one moment.
#[derive(Clone)]
pub struct PlanSnapshot {
    pub search: Search,
    pub plan: Plan,
    /// The names of sectors that were worked on and are gone. They are not used again.
    retired: Vec<String>,
}

impl PlanSnapshot {
    /// Reads the search and its plan in one transaction, on a connection for bulk reading.
    pub async fn of(db: &Db, id: SearchId) -> Result<Self> {
        let mut conn = db.read_bulk().await?;
        let mut tx = sqlx::Connection::begin(&mut *conn).await?;
        let search = find(&mut tx, id).await?;
        Ok(Self {
            search,
            plan: db::sectors::plan(&mut tx, id).await?,
            retired: db::sectors::retired_names(&mut tx, id).await?,
        })
    }

    /// Returns what the planner must know of the sectors so far.
    pub fn history(&self) -> History {
        History {
            sectors: self.plan.sectors.clone(),
            retired: self.retired.clone(),
        }
    }

    /// Begins a write, and returns it with the search at its next revision. `None` if the plan has
    /// changed since this snapshot. A closed search is refused.
    pub async fn begin_change(&self, db: &Db) -> Result<Option<(Tx, Search)>> {
        let mut tx = db.write().await?;
        let search = find_open(&mut tx, self.search.id).await?;
        if search.plan_revision != self.search.plan_revision {
            return Ok(None);
        }
        let plan_revision = search.plan_revision + 1;
        Ok(Some((
            tx,
            Search {
                plan_revision,
                ..search
            },
        )))
    }
}

/// Returns the refusal for a change that another has overtaken.
pub fn changed_meanwhile() -> Error {
    refused(
        ErrorCode::PlanChanged,
        "another commander has just changed the plan",
    )
}

/// Works out the units and hours that the sectors still need. Finished ground, and ground that
/// cannot be searched, need none. Nor does a sector outside the zones that teams only passed through.
///
/// The units at hand are those of `teams`, unless the commander has entered another number.
pub fn report(search: &Search, plan: &Plan, teams: &[Team]) -> Report {
    let open = plan.sectors.iter().filter(|sector| match sector.state {
        SectorState::NotStarted => {
            sector.percent.is_some() || !plan.kept_sectors.contains(&sector.name)
        }
        SectorState::InProgress => true,
        SectorState::Finished | SectorState::Risky => false,
    });
    let tasks: Vec<_> = open
        .map(|sector| Task {
            name: &sector.name,
            terrain: sector.terrain,
            area_ha: sector.area_ha,
            length: sector.line_task.as_ref().map(|task| task.length),
        })
        .collect();
    resources::report(
        &tasks,
        &forces_with_teams(&search.details.forces, teams),
        &plan.tables,
        search.is_high_risk(),
    )
}

/// A request to plan again that may still be running.
struct RunningReplan {
    commander: UserId,
    search: SearchId,
    /// How many unanswered requests it replaces. Of two that overlap, the newer replaces more.
    replaced: usize,
    /// The flag that cancels it. It is gone once the request has ended.
    is_cancelled: Weak<AtomicBool>,
}

/// The requests to plan again that this server is working on, so that a commander's newer one can
/// cancel their older ones.
#[derive(Default)]
pub struct RunningReplans(Mutex<Vec<RunningReplan>>);

impl RunningReplans {
    /// Registers a request, and cancels the commander's older ones for that search. Returns the
    /// flag by which this one is cancelled in turn.
    fn begin(&self, commander: UserId, search: SearchId, replaced: usize) -> Arc<AtomicBool> {
        let mut running = self.0.lock();
        running.retain(|replan| replan.is_cancelled.strong_count() > 0);
        for other in running.iter() {
            let is_older =
                other.commander == commander && other.search == search && other.replaced < replaced;
            if is_older && let Some(is_cancelled) = other.is_cancelled.upgrade() {
                is_cancelled.store(true, Relaxed);
            }
        }

        let is_cancelled = Arc::new(AtomicBool::new(false));
        running.push(RunningReplan {
            commander,
            search,
            replaced,
            is_cancelled: Arc::downgrade(&is_cancelled),
        });
        is_cancelled
    }
}

/// Plans a search again from new inputs, stores the result, and tells all who were called.
pub async fn replan(
    state: &PlanningState,
    commander: UserId,
    id: SearchId,
    request: Replan,
) -> Result<Search> {
    let is_cancelled = state.replans.begin(commander, id, request.replaces.len());
    for _ in 0..MAX_ATTEMPTS {
        let before = PlanSnapshot::of(&state.base.db, id).await?;
        let Some(input) = request.input_over(&before.search.plan) else {
            break;
        };
        // A clue must not become the last sighting merely because the real one has stopped counting.
        if input.last_sighting().is_some_and(|last| last.is_secondary) {
            return Err(refused(
                ErrorCode::BadSightings,
                say!("refusal-last-sighting-lost"),
            ));
        }

        let tables = if request.with_current_tables {
            db::tables::get(&mut *state.base.db.read().await?).await?
        } else {
            before.plan.tables.clone()
        };
        let searched = state.fieldwork.searched_sectors(id).await?;
        let planning = state.maps.regions.plan(
            Some(before.plan.region.clone()),
            input.clone(),
            tables,
            fieldwork::history(&before, &searched),
            is_cancelled.clone(),
        );
        let (last_seen, mut plan) = planning.await?;
        fieldwork::carry_over(&mut plan, &input, &before, &searched);
        let has_moved = last_seen != before.search.last_seen;
        let place_name = if has_moved || before.search.place_name.is_empty() {
            place_name::near(&state.maps, last_seen).await
        } else {
            before.search.place_name.clone()
        };
        let proposed_meeting_point = if has_moved {
            let regions = &state.maps.regions;
            regions.propose_meeting_point(&plan.region, last_seen).await
        } else {
            before.search.proposed_meeting_point
        };

        let Some((mut tx, search)) = before.begin_change(&state.base.db).await? else {
            continue;
        };
        if is_cancelled.load(Relaxed) {
            break;
        }
        db::sectors::set_zones(&mut tx, id, &plan).await?;
        replace_sectors(&mut tx, id, &before.plan.sectors, &plan.sectors).await?;
        let replanned = Happening::Replanned {
            plan: input.clone(),
        };
        log::note(&mut tx, id, commander, replanned).await?;
        let search = Search {
            plan: input,
            last_seen,
            place_name,
            proposed_meeting_point,
            reaches: plan.tables.coverage,
            ..search
        };
        let search = announce_and_commit(tx, search).await?;
        fieldwork::follow_new_sectors(state, id).await;
        return Ok(search);
    }
    Err(changed_meanwhile())
}

/// Logs the sector's state, if it is no longer what it `was`.
pub async fn log_state_change(
    tx: &mut Tx,
    id: SearchId,
    was: SectorState,
    sector: &Sector,
) -> Result<()> {
    if sector.state != was {
        let change = Happening::SectorState {
            sector: sector.name.clone(),
            state: sector.state,
        };
        log::note(tx, id, None, change).await?;
    }
    Ok(())
}

/// Stores the difference between the `old` and the `new` sectors, and tells the teams whose sectors
/// have changed.
pub async fn replace_sectors(
    tx: &mut Tx,
    id: SearchId,
    old: &[Sector],
    new: &[Sector],
) -> Result<()> {
    let mut old_by_name: HashMap<_, _> = old.iter().map(|sector| (&sector.name, sector)).collect();
    let mut changed = Vec::new();
    for sector in new {
        let before = old_by_name.remove(&sector.name);
        if before == Some(sector) {
            continue;
        }
        changed.push(sector);
        let old_state = before.map(|earlier| earlier.state).unwrap_or_default();
        log_state_change(tx, id, old_state, sector).await?;
        // Assigning a sector gives it a revision, so one without has no team.
        if before.is_some_and(|earlier| earlier.revision > 0) {
            for mut task in db::assignments::of_sector(tx, id, &sector.name).await? {
                let was_in_hand = task.is_in_hand();
                task.sector = sector.clone();
                if was_in_hand != task.is_in_hand() {
                    task.ended_at = was_in_hand.then(crate::base::clock::now);
                    db::assignments::update(tx, &task).await?;
                }
                tasks::store::announce(tx, &task).await?;
            }
        }
    }

    db::sectors::save(tx, id, &changed).await?;
    let removed: Vec<_> = old_by_name.into_values().collect();
    Ok(db::sectors::remove(tx, id, &removed).await?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_cancels_only_its_commanders_older_ones_for_that_search() {
        let replans = RunningReplans::default();
        let begin = |(user, search, replaced): (u128, u128, usize)| {
            replans.begin(user.into(), search.into(), replaced)
        };
        let flags = [(1, 1, 0), (2, 1, 0), (1, 2, 0), (1, 1, 2), (1, 1, 1)].map(begin);
        assert_eq!(
            flags.map(|flag| flag.load(Relaxed)),
            [true, false, false, false, false]
        );
    }
}
