//! Giving a sector to a team, taking it back, and the team's progress in it.

use stopa_domain::{AssignmentId, Participant, SearchId, SectorState, TaskProgress, UserId};
use stopa_protocol::{Assignment, ErrorCode, Event, Happening, NewAssignment, Sector};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::events::publish;
use crate::base::random::new_id;
use crate::planning::{PlanningState, db, plans};
use crate::searches::db::{log as log_rows, pages};
use crate::searches::{find, find_open, log, standing, store};

/// Gives a sector to a team that has joined the search. Giving the same sector to the same team
/// again changes nothing, until it is finished.
pub async fn assign(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    new: NewAssignment,
) -> Result<Assignment> {
    let mut tx = state.base.db.write().await?;
    let open = find_open(&mut tx, search).await?;
    let page = pages::to_user(&mut tx, search, new.user).await?;
    if !page.is_some_and(|page| page.state.has_joined()) {
        return Err(refused(
            ErrorCode::NotInSearch,
            "this handler has not accepted the call",
        ));
    }
    let mut sector = db::sectors::get(&mut tx, search, &new.sector)
        .await?
        .ok_or_else(|| not_found("sector in this search"))?;

    for mut task in db::assignments::of_sector(&mut tx, search, &sector.name).await? {
        if task.is_in_hand() && task.user == new.user {
            return Ok(task);
        }
        if !task.is_in_hand() && task.progress != TaskProgress::Finished {
            // The commander finished it for them, and a second sweep must not hand it back.
            task.progress = TaskProgress::Finished;
            db::assignments::update(&mut tx, &task).await?;
            publish::event(&mut tx, Event::Assignment(task));
        }
    }

    let team = presence::of(&mut tx, new.user).await?;
    let assigned = Happening::Assigned {
        team: team.label(),
        sector: new.sector,
    };
    log::note(&mut tx, search, commander, assigned).await?;

    if sector.state != SectorState::Risky {
        sector.state = SectorState::InProgress;
    }
    sector.unit = sector.unit.or(Some(open.unit_of(new.user, team.kind)));
    let sector = save_revised_sector(&mut tx, search, sector).await?;

    let task = Assignment::new(new_id(), search, new.user, sector, now());
    db::assignments::insert(&mut tx, &task, commander).await?;
    publish::event(&mut tx, Event::Assignment(task.clone()));
    tx.commit().await?;
    Ok(task)
}

/// Stores the progress that a team reports on its assignment. A sector is finished once all of its
/// teams say so.
pub async fn take_progress(
    tx: &mut Tx,
    user: UserId,
    search: SearchId,
    id: AssignmentId,
    progress: TaskProgress,
) -> Result<()> {
    let page = pages::to_user(tx, search, user)
        .await?
        .ok_or_else(|| not_found("assignment"))?;
    if !page.state.has_joined() && users::kind(tx, user).await? == Participant::Guest {
        return Err(standing::no_longer_in_search());
    }
    let mut task = db::assignments::get(tx, search, id)
        .await?
        .filter(|task| task.user == user)
        .ok_or_else(|| not_found("assignment"))?;
    task.progress = progress;
    let reported = Happening::Progress {
        sector: task.sector.name.clone(),
        progress,
    };
    log::note(tx, search, user, reported).await?;

    let tasks = db::assignments::of_sector(tx, search, &task.sector.name).await?;
    let others = tasks.iter().filter(|other| other.id != id);
    let is_done = others
        .chain([&task])
        .all(|task| task.progress == TaskProgress::Finished);
    let state = if is_done {
        SectorState::Finished
    } else {
        SectorState::InProgress
    };
    let may_change = !task.withdrawn
        && matches!(
            task.sector.state,
            SectorState::InProgress | SectorState::Finished
        );
    if may_change && state != task.sector.state {
        task.sector.state = state;
        task.sector = save_revised_sector(tx, search, task.sector).await?;
    }
    db::assignments::update(tx, &task).await?;
    publish::event(tx, Event::Assignment(task));
    Ok(())
}

/// Takes an assignment back for a commander. One that is unknown or already withdrawn is no error.
pub async fn withdraw(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    id: AssignmentId,
) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    find_open(&mut tx, search).await?;
    if let Some(task) = db::assignments::get(&mut tx, search, id)
        .await?
        .filter(|task| !task.withdrawn)
    {
        take_back(&mut tx, Some(commander), task).await?;
    }
    Ok(tx.commit().await?)
}

/// Takes back the tasks that a team has yet to finish, and returns whether there were any.
pub async fn take_back_in_hand(tx: &mut Tx, search: SearchId, user: UserId) -> Result<bool> {
    let mut tasks = db::assignments::of_team(tx, search, user).await?;
    tasks.retain(Assignment::is_in_hand);
    let had_any = !tasks.is_empty();
    for task in tasks {
        take_back(tx, None, task).await?;
    }
    Ok(had_any)
}

/// Takes back all that a team holds in a search, since it has left.
pub async fn withdraw_from_team(tx: &mut Tx, search: SearchId, user: UserId) -> Result<()> {
    for task in db::assignments::of_team(tx, search, user).await? {
        take_back(tx, None, task).await?;
    }
    Ok(())
}

/// Withdraws an assignment and logs it. A sector that is left with no team goes back to not
/// started, or to finished after a second sweep.
async fn take_back(tx: &mut Tx, by: Option<UserId>, mut task: Assignment) -> Result<()> {
    let search = task.search;
    db::assignments::withdraw(tx, task.id, now()).await?;
    let team = presence::of(tx, task.user).await?.label();
    let taken_back = Happening::TakenBack {
        team,
        sector: task.sector.name.clone(),
    };
    log::note(tx, search, by, taken_back).await?;

    // With nobody in it, the sector must not look as if it were being searched.
    let others = db::assignments::of_sector(tx, search, &task.sector.name).await?;
    if task.sector.state == SectorState::InProgress && !others.iter().any(Assignment::is_in_hand) {
        let mut sector = task.sector.clone();
        if is_in_second_sweep(tx, search, &sector.name).await? {
            sector.state = SectorState::Finished;
        } else {
            sector.state = SectorState::NotStarted;
            if others.is_empty() {
                sector.unit = None;
            }
        }
        save_revised_sector(tx, search, sector).await?;
    }

    task.withdrawn = true;
    publish::event(tx, Event::Assignment(task));
    Ok(())
}

/// Returns whether a sector that is in progress was finished before, and has been given out again.
/// A team that takes back its own "finished" does not make a second sweep.
async fn is_in_second_sweep(tx: &mut Tx, search: SearchId, name: &str) -> Result<bool> {
    let mut state = SectorState::NotStarted;
    let mut is_second_sweep = false;
    for happening in log_rows::of_sector(tx, search, name).await? {
        match happening {
            Happening::Assigned { sector, .. } if sector == name => {
                is_second_sweep |= state == SectorState::Finished
            }
            Happening::SectorState { sector, state: new } if sector == name => {
                state = new;
                is_second_sweep = is_second_sweep && new == SectorState::InProgress;
            }
            _ => {}
        }
    }
    Ok(is_second_sweep)
}

/// Stores a changed sector under the search's next revision, and logs any change of its state.
async fn save_revised_sector(tx: &mut Tx, search: SearchId, sector: Sector) -> Result<Sector> {
    let mut search = find(tx, search).await?;
    search.plan_revision += 1;
    let sector = Sector {
        revision: search.plan_revision,
        ..sector
    };
    let stored = db::sectors::get(tx, search.id, &sector.name).await?;
    let old_state = stored.map(|stored| stored.state).unwrap_or_default();
    plans::log_state_change(tx, search.id, old_state, &sector).await?;
    db::sectors::save(tx, search.id, &[&sector]).await?;
    store(tx, &search).await?;
    Ok(sector)
}
