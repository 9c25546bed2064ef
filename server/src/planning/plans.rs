//! A search's zones and sectors as a whole. Slow work is done outside any transaction, on a copy, and done again
//! if the search has changed meanwhile.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use stopa_domain::{Report, SearchId, SectorState, UserId};
use stopa_geodata::region::History;
use stopa_planner::resources;
use stopa_planner::resources::Task;
use stopa_protocol::{Assignment, ErrorCode, Event, Happening, Plan, Replan, Search, Sector};

use crate::base::db::{Db, Tx};
use crate::base::error::{Error, Result, refused};
use crate::base::events::publish;
use crate::planning::{PlanningState, db};
use crate::searches::{announce_and_commit, find, find_open, log};

pub const ATTEMPTS: usize = 8;

/// A search at one moment.
#[derive(Clone)]
pub struct PlanSnapshot {
    pub search: Search,
    pub plan: Plan,
    retired: Vec<String>,
}

impl PlanSnapshot {
    pub async fn of(db: &Db, id: SearchId) -> Result<Self> {
        let mut conn = db.read_bulk().await?;
        let mut moment = sqlx::Connection::begin(&mut *conn).await?;
        let search = find(&mut moment, id).await?;
        Ok(Self {
            search,
            plan: db::sectors::plan(&mut moment, id).await?,
            retired: db::sectors::retired_names(&mut moment, id).await?,
        })
    }

    pub fn history(&self) -> History {
        History {
            sectors: self.plan.sectors.clone(),
            retired: self.retired.clone(),
        }
    }

    /// A transaction, and the search with its next revision; or None if the sectors have changed since.
    pub async fn begin_change(&self, db: &Db) -> Result<Option<(Tx, Search)>> {
        let mut tx = db.write().await?;
        let search = find_open(&mut tx, self.search.id).await?;
        let is_current = search.plan_revision == self.search.plan_revision;
        Ok(is_current.then(|| {
            (
                tx,
                Search {
                    plan_revision: search.plan_revision + 1,
                    ..search
                },
            )
        }))
    }
}

pub fn changed_meanwhile() -> Error {
    refused(
        ErrorCode::PlanChanged,
        "another commander has just changed the plan",
    )
}

/// Finished ground, and ground that cannot be searched, need no more units.
pub fn report(search: &Search, plan: &Plan) -> Report {
    let open = plan.sectors.iter().filter(|sector| {
        matches!(
            sector.state,
            SectorState::NotStarted | SectorState::InProgress
        )
    });
    let tasks: Vec<_> = open
        .map(
            |Sector {
                 name,
                 terrain,
                 area_ha,
                 line_task,
                 ..
             }| Task {
                name,
                terrain: *terrain,
                area_ha: *area_ha,
                length: line_task.as_ref().map(|task| task.length),
            },
        )
        .collect();
    resources::report(
        &tasks,
        &search.details.forces,
        &plan.tables,
        search.is_high_risk(),
    )
}

/// Whose it is, for which search, how many it replaces, and the way to cancel it.
type Request = (UserId, SearchId, usize, Weak<AtomicBool>);

/// The requests that are being planned.
#[derive(Default)]
pub struct Replans(Mutex<Vec<Request>>);

impl Replans {
    fn begin(&self, commander: UserId, search: SearchId, replaced: usize) -> Arc<AtomicBool> {
        let mut running = self.0.lock();
        let own = Arc::default();
        running.retain(|(.., flag)| flag.strong_count() > 0);
        let older = running
            .iter()
            .filter(|other| (other.0, other.1) == (commander, search) && other.2 < replaced);
        older
            .filter_map(|(.., flag)| flag.upgrade())
            .for_each(|flag| flag.store(true, Relaxed));
        running.push((commander, search, replaced, Arc::downgrade(&own)));
        own
    }
}

pub async fn replan(
    state: &PlanningState,
    commander: UserId,
    id: SearchId,
    Replan {
        input,
        was,
        with_current_tables,
        replaces,
    }: Replan,
) -> Result<Search> {
    let is_cancelled = state.replans.begin(commander, id, replaces.len());
    for _ in 0..ATTEMPTS {
        let before = PlanSnapshot::of(&state.base.db, id).await?;
        if was.as_ref().is_some_and(|was| *was != before.search.plan)
            && !replaces.contains(&before.search.plan)
        {
            break;
        }
        let tables = if with_current_tables {
            db::tables::get(&mut *state.base.db.read().await?).await?
        } else {
            before.plan.tables.clone()
        };
        let (last_seen, plan) = state
            .maps
            .regions
            .plan(
                Some(before.plan.region.clone()),
                input.clone(),
                tables,
                before.history(),
                is_cancelled.clone(),
            )
            .await?;
        let Some((mut tx, search)) = before.begin_change(&state.base.db).await? else {
            continue;
        };
        if is_cancelled.load(Relaxed) {
            break;
        }
        db::sectors::set_zones(&mut tx, id, &plan).await?;
        replace_sectors(&mut tx, id, &before.plan.sectors, &plan.sectors).await?;
        log::note(
            &mut tx,
            id,
            commander,
            Happening::Replanned {
                plan: input.clone(),
            },
        )
        .await?;
        return announce_and_commit(
            tx,
            Search {
                plan: input,
                last_seen,
                reaches: plan.tables.coverage,
                ..search
            },
        )
        .await;
    }
    Err(changed_meanwhile())
}

pub async fn note_state(
    tx: &mut Tx,
    id: SearchId,
    was: SectorState,
    sector: &Sector,
) -> Result<()> {
    if sector.state != was {
        log::note(
            tx,
            id,
            None,
            Happening::SectorState {
                sector: sector.name.clone(),
                state: sector.state,
            },
        )
        .await?;
    }
    Ok(())
}

/// Stores the difference, and tells the teams whose sectors are in it.
pub async fn replace_sectors(
    tx: &mut Tx,
    id: SearchId,
    old: &[Sector],
    new: &[Sector],
) -> Result<()> {
    let mut old: HashMap<_, _> = old.iter().map(|sector| (&sector.name, sector)).collect();
    let mut changed = Vec::new();
    for sector in new {
        let before = old.remove(&sector.name);
        if before == Some(sector) {
            continue;
        }
        changed.push(sector);
        note_state(
            tx,
            id,
            before.map(|earlier| earlier.state).unwrap_or_default(),
            sector,
        )
        .await?;
        // Assigning a sector gives it a revision.
        if before.is_some_and(|earlier| earlier.revision > 0) {
            for task in db::assignments::of_sector(tx, id, &sector.name).await? {
                publish::event(
                    tx,
                    Event::Assignment(Assignment {
                        sector: sector.clone(),
                        ..task
                    }),
                );
            }
        }
    }
    db::sectors::save(tx, id, &changed).await?;
    Ok(db::sectors::remove(tx, id, &old.into_values().collect::<Vec<_>>()).await?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_cancels_only_its_commanders_older_ones_for_that_search() {
        let replans = Replans::default();
        let begin = |(user, search, replaced): (u128, u128, usize)| {
            replans.begin(user.into(), search.into(), replaced)
        };
        let flags = [(1, 1, 0), (2, 1, 0), (1, 2, 0), (1, 1, 2), (1, 1, 1)].map(begin);
        assert_eq!(
            flags.map(|own| own.load(Relaxed)),
            [true, false, false, false, false]
        );
    }
}
