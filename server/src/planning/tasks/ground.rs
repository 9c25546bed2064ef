//! How a sector's state follows the tasks in it.

use stopa_domain::{SearchId, SectorState, TaskProgress};
use stopa_protocol::{Assignment, Covered, Happening, Sector, Team};

use crate::base::db::Tx;
use crate::base::error::Result;
use crate::planning::tasks::{drawings, store};
use crate::planning::{db, plans};
use crate::searches;
use crate::searches::db::log as log_rows;

/// The share of a sector below which a debrief leaves it to be searched.
const FINISHING_SHARE: f64 = 0.5;

/// Sets a sector in progress for a team that is being sent into it, and returns it as stored.
pub async fn enter(tx: &mut Tx, team: &Team, mut sector: Sector) -> Result<Sector> {
    for mut task in db::assignments::of_sector(tx, team.search, &sector.name).await? {
        if !task.is_in_hand() && task.progress != TaskProgress::Finished {
            // The commander finished it for them, and a second sweep must not hand it back.
            task.progress = TaskProgress::Finished;
            store::save(tx, &task).await?;
        }
    }
    if sector.state != SectorState::Risky {
        sector.state = SectorState::InProgress;
    }
    sector.unit = sector.unit.or(team.profile.kind.unit());
    save_revised(tx, team.search, sector).await
}

/// Follows the withdrawal of `task`. A sector that is left with no team goes back to not started,
/// or to finished after a second sweep.
pub async fn leave(tx: &mut Tx, task: &Assignment) -> Result<()> {
    if !task.kind.searches_ground() {
        return Ok(());
    }
    let Some(mut sector) = db::sectors::get(tx, task.search, &task.sector.name).await? else {
        return Ok(());
    };
    let others = db::assignments::of_sector(tx, task.search, &sector.name).await?;
    // With nobody in it, the sector must not look as if it were being searched.
    if sector.state != SectorState::InProgress || others.iter().any(Assignment::is_in_hand) {
        return Ok(());
    }
    if is_in_second_sweep(tx, task.search, &sector.name).await? {
        sector.state = SectorState::Finished;
    } else {
        sector.state = SectorState::NotStarted;
        if others.is_empty() {
            sector.unit = None;
        }
    }
    save_revised(tx, task.search, sector).await.map(drop)
}

/// Follows a report that has changed the task `before` into `task`.
///
/// A sector is finished once all of its teams are through with it. If each has covered less than
/// half, it is free to be given out again.
pub async fn follow_report(tx: &mut Tx, before: &Assignment, task: &Assignment) -> Result<()> {
    let follows_tasks = match task.sector.state {
        SectorState::InProgress | SectorState::Finished => true,
        SectorState::NotStarted => leaves_most_ground(before),
        SectorState::Risky => false,
    };
    if !follows_tasks || !task.kind.searches_ground() {
        return Ok(());
    }
    let is_finished = |task: &Assignment| task.progress == TaskProgress::Finished;
    let stays_finished = is_finished(before) && is_finished(task);
    if stays_finished && leaves_most_ground(before) == leaves_most_ground(task) {
        return Ok(());
    }
    let name = &task.sector.name;
    if task.withdrawn {
        // A team that has finished and gone home may yet say that most of the sector is left.
        let may_reopen = stays_finished && task.sector.state == SectorState::Finished;
        if !may_reopen || db::sectors::get(tx, task.search, name).await?.is_none() {
            return Ok(());
        }
    }

    // What another team has finished meanwhile stays so when that team leaves.
    let counts = |other: &Assignment| {
        let has_ended_since = other.ended_at.is_some_and(|end| end >= task.assigned_at);
        !other.withdrawn || (is_finished(other) && has_ended_since)
    };
    let mut tasks = db::assignments::ever_of_sector(tx, task.search, name).await?;
    tasks.retain(|other| other.id != task.id && counts(other));
    tasks.push(task.clone());
    let state = if !is_finished(task) {
        SectorState::InProgress
    } else if !tasks.iter().all(is_finished) {
        task.sector.state
    } else if tasks.iter().all(leaves_most_ground)
        && !is_in_second_sweep(tx, task.search, name).await?
    {
        SectorState::NotStarted
    } else {
        SectorState::Finished
    };
    if state != task.sector.state {
        let sector = Sector {
            state,
            ..task.sector.clone()
        };
        save_revised(tx, task.search, sector).await?;
    }
    Ok(())
}

/// Whether the task's debrief says that most of its sector is still to be searched.
fn leaves_most_ground(task: &Assignment) -> bool {
    task.debrief.as_ref().is_some_and(|debrief| {
        let share = match &debrief.covered {
            Covered::Drawn { outlines } => drawings::share(outlines, &task.sector.shape),
            _ => debrief.share(),
        };
        share < FINISHING_SHARE
    })
}

/// Returns whether a sector was finished before its present sweep, or the one that has just ended.
/// A team that takes back its own "finished" does not make a second sweep.
async fn is_in_second_sweep(tx: &mut Tx, search: SearchId, name: &str) -> Result<bool> {
    let mut state = SectorState::NotStarted;
    let mut is_second_sweep = false;
    let mut is_finished_again = false;
    for happening in log_rows::of_sector(tx, search, name).await? {
        match happening {
            Happening::Assigned { sector, .. } if sector == name => {
                is_second_sweep |= state == SectorState::Finished
            }
            Happening::SectorState { sector, state: new } if sector == name => {
                state = new;
                is_finished_again = is_second_sweep && new == SectorState::Finished;
                is_second_sweep = is_second_sweep && new == SectorState::InProgress;
            }
            _ => {}
        }
    }
    Ok(is_second_sweep || is_finished_again)
}

/// Stores a changed sector under the search's next revision, and logs any change of its state.
async fn save_revised(tx: &mut Tx, search: SearchId, sector: Sector) -> Result<Sector> {
    let mut search = searches::find(tx, search).await?;
    search.plan_revision += 1;
    let sector = Sector {
        revision: search.plan_revision,
        ..sector
    };
    let stored = db::sectors::get(tx, search.id, &sector.name).await?;
    let old_state = stored.map(|stored| stored.state).unwrap_or_default();
    plans::log_state_change(tx, search.id, old_state, &sector).await?;
    db::sectors::save(tx, search.id, &[&sector]).await?;
    searches::store(tx, &search).await?;
    Ok(sector)
}
