//! Sending a team to a sector, and calling it back.

use stopa_domain::{AssignmentId, Participant, SearchId, SectorState, TaskProgress, UserId};
use stopa_protocol::{Assignment, ErrorCode, Event, Happening, NewAssignment, Sector};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::events::publish;
use crate::base::random::new_id;
use crate::planning::{PlanningState, db, plans};
use crate::searches;
use crate::searches::db::pages;
use crate::searches::{find, find_open, log, standing, store};

/// Assigning the same sector to the same team again changes nothing, until it is finished.
pub async fn assign(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    new: NewAssignment,
) -> Result<Assignment> {
    let mut tx = state.base.db.write().await?;
    let open = find_open(&mut tx, search).await?;
    if !pages::to_user(&mut tx, search, new.user)
        .await?
        .is_some_and(|page| page.state.has_joined())
    {
        return Err(refused(
            ErrorCode::NotInSearch,
            "this handler has not accepted the call",
        ));
    }
    let sector = db::sectors::get(&mut tx, search, &new.sector)
        .await?
        .ok_or_else(|| not_found("sector in this search"))?;
    for task in db::assignments::of_sector(&mut tx, search, &sector.name).await? {
        if task.is_in_hand() && task.user == new.user {
            return Ok(task);
        } else if !task.is_in_hand() && task.progress != TaskProgress::Finished {
            // The commander finished it for them, and a second sweep must not hand it back.
            let task = Assignment {
                progress: TaskProgress::Finished,
                ..task
            };
            db::assignments::set_progress(&mut tx, &task).await?;
            publish::event(&mut tx, Event::Assignment(task));
        }
    }
    let team = presence::of(&mut tx, new.user).await?;
    log::note(
        &mut tx,
        search,
        commander,
        Happening::Assigned {
            team: team.label(),
            sector: new.sector,
        },
    )
    .await?;
    let sector_state = if sector.state == SectorState::Risky {
        sector.state
    } else {
        SectorState::InProgress
    };
    let sector = revise(
        &mut tx,
        search,
        Sector {
            state: sector_state,
            unit: sector.unit.or(Some(open.unit_of(new.user, team.kind))),
            ..sector
        },
    )
    .await?;
    let task = Assignment {
        id: new_id(),
        search,
        user: new.user,
        sector,
        assigned_at: now(),
        withdrawn: false,
        progress: TaskProgress::Assigned,
    };
    db::assignments::insert(&mut tx, &task, commander).await?;
    publish::event(&mut tx, Event::Assignment(task.clone()));
    tx.commit().await?;
    Ok(task)
}

/// A team's own word. A sector is finished once all of its teams say so.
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
        return Err(standing::put_out());
    }
    let task = db::assignments::get(tx, search, id)
        .await?
        .filter(|task| task.user == user);
    let mut task = Assignment {
        progress,
        ..task.ok_or_else(|| not_found("assignment"))?
    };
    log::note(
        tx,
        search,
        user,
        Happening::Progress {
            sector: task.sector.name.clone(),
            progress,
        },
    )
    .await?;
    let tasks = db::assignments::of_sector(tx, search, &task.sector.name).await?;
    let others = tasks.iter().filter(|other| other.id != id);
    let is_done = others
        .chain([&task])
        .all(|own| own.progress == TaskProgress::Finished);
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
        task.sector = revise(
            tx,
            search,
            Sector {
                state,
                ..task.sector
            },
        )
        .await?;
    }
    db::assignments::set_progress(tx, &task).await?;
    publish::event(tx, Event::Assignment(task));
    Ok(())
}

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

pub async fn withdraw_from_team(tx: &mut Tx, search: SearchId, user: UserId) -> Result<()> {
    for task in db::assignments::of_team(tx, search, user).await? {
        take_back(tx, None, task).await?;
    }
    Ok(())
}

async fn take_back(tx: &mut Tx, by: Option<UserId>, task: Assignment) -> Result<()> {
    let search = task.search;
    db::assignments::withdraw(tx, task.id, now()).await?;
    let team = presence::of(tx, task.user).await?.label();
    log::note(
        tx,
        search,
        by,
        Happening::TakenBack {
            team,
            sector: task.sector.name.clone(),
        },
    )
    .await?;
    // With nobody in it, it must not look as if it were being searched.
    let others = db::assignments::of_sector(tx, search, &task.sector.name).await?;
    if task.sector.state == SectorState::InProgress && !others.iter().any(Assignment::is_in_hand) {
        let was_finished = was_finished(tx, search, &task.sector.name).await?;
        let state = if was_finished {
            SectorState::Finished
        } else {
            SectorState::NotStarted
        };
        let unit = task
            .sector
            .unit
            .filter(|_| was_finished || !others.is_empty());
        revise(
            tx,
            search,
            Sector {
                state,
                unit,
                ..task.sector.clone()
            },
        )
        .await?;
    }
    publish::event(
        tx,
        Event::Assignment(Assignment {
            withdrawn: true,
            ..task
        }),
    );
    Ok(())
}

/// Whether a sector that is in progress was finished before, and has been given out for a second sweep. A team that
/// takes back its own "finished" does not make it one.
async fn was_finished(tx: &mut Tx, search: SearchId, name: &str) -> Result<bool> {
    let mut state = SectorState::NotStarted;
    let mut is_second_sweep = false;
    for happening in searches::db::log::of_sector(tx, search, name).await? {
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

async fn revise(tx: &mut Tx, search: SearchId, sector: Sector) -> Result<Sector> {
    let mut search = find(tx, search).await?;
    search.plan_revision += 1;
    let sector = Sector {
        revision: search.plan_revision,
        ..sector
    };
    let was = db::sectors::get(tx, search.id, &sector.name)
        .await?
        .map(|own| own.state)
        .unwrap_or_default();
    plans::note_state(tx, search.id, was, &sector).await?;
    db::sectors::save(tx, search.id, &[&sector]).await?;
    store(tx, &search).await?;
    Ok(sector)
}
