//! Sending a team to a sector, and calling it back.

use stopa_domain::{AssignmentId, SearchId, SectorState, TaskProgress, Unit, UserId};
use stopa_protocol::{Assignment, ErrorCode, Event, NewAssignment, Sector};

use super::publish::publish;
use super::searches::{find, find_open, store};
use crate::app::{App, new_id, now};
use crate::db::{Tx, assignments, pages, sectors};
use crate::error::{Result, not_found, refused};

/// Assigning the same sector to the same team again changes nothing.
pub async fn assign(app: &App, commander: UserId, search: SearchId, new: NewAssignment) -> Result<Assignment> {
    let mut tx = app.db.write().await?;
    find_open(&mut tx, search).await?;
    if !pages::to_user(&mut tx, search, new.user).await?.is_some_and(|page| page.state.has_joined()) {
        return Err(refused(ErrorCode::NotInSearch, "this handler has not accepted the call"));
    }
    let sector = sectors::get(&mut tx, search, &new.sector).await?.ok_or_else(|| not_found("sector in this search"))?;
    let is_same = |task: &Assignment| !task.withdrawn && task.user == new.user && task.sector.name == sector.name;
    if let Some(task) = assignments::of_search(&mut tx, search).await?.into_iter().find(is_same) {
        return Ok(task);
    }
    let state = if sector.state == SectorState::Risky { sector.state } else { SectorState::InProgress };
    let sector = revise(&mut tx, search, Sector { state, unit: sector.unit.or(Some(Unit::Dog)), ..sector }).await?;
    let task = Assignment {
        id: new_id(),
        search,
        user: new.user,
        sector,
        assigned_at: now(),
        withdrawn: false,
        progress: TaskProgress::Assigned,
    };
    assignments::insert(&mut tx, &task, commander).await?;
    publish(&mut tx, Event::Assignment(task.clone()));
    tx.commit().await?;
    Ok(task)
}

/// A team's own word. A sector is finished once all of its teams say so.
pub(super) async fn take_progress(
    tx: &mut Tx,
    user: UserId,
    search: SearchId,
    id: AssignmentId,
    progress: TaskProgress,
) -> Result<()> {
    let mut tasks = assignments::of_search(tx, search).await?;
    let own =
        tasks.iter().position(|task| task.id == id && task.user == user).ok_or_else(|| not_found("assignment"))?;
    let mut task = Assignment { progress, ..tasks.swap_remove(own) };
    let others = tasks.iter().filter(|other| !other.withdrawn && other.sector.name == task.sector.name);
    let is_done = others.chain([&task]).all(|own| own.progress == TaskProgress::Finished);
    let state = if is_done { SectorState::Finished } else { SectorState::InProgress };
    let may_change = !task.withdrawn && matches!(task.sector.state, SectorState::InProgress | SectorState::Finished);
    if may_change && state != task.sector.state {
        task.sector = revise(tx, search, Sector { state, ..task.sector }).await?;
    }
    assignments::set_progress(tx, &task).await?;
    publish(tx, Event::Assignment(task));
    Ok(())
}

pub async fn withdraw(app: &App, search: SearchId, id: AssignmentId) -> Result<()> {
    let mut tx = app.db.write().await?;
    find_open(&mut tx, search).await?;
    withdraw_where(&mut tx, search, |task| task.id == id).await?;
    Ok(tx.commit().await?)
}

pub(super) async fn withdraw_where(
    tx: &mut Tx,
    search: SearchId,
    is_meant: impl Fn(&Assignment) -> bool,
) -> Result<()> {
    let active = assignments::of_search(tx, search).await?.into_iter().filter(|task| !task.withdrawn);
    let (meant, kept): (Vec<_>, Vec<_>) = active.partition(is_meant);
    for task in meant {
        assignments::withdraw(tx, task.id, now()).await?;
        // With nobody in it, it must not look as if it were being searched.
        if task.sector.state == SectorState::InProgress
            && kept.iter().all(|other| other.sector.name != task.sector.name)
        {
            revise(tx, search, Sector { state: SectorState::NotStarted, unit: None, ..task.sector.clone() }).await?;
        }
        publish(tx, Event::Assignment(Assignment { withdrawn: true, ..task }));
    }
    Ok(())
}

async fn revise(tx: &mut Tx, search: SearchId, sector: Sector) -> Result<Sector> {
    let mut search = find(tx, search).await?;
    search.plan_revision += 1;
    let sector = Sector { revision: search.plan_revision, ..sector };
    sectors::save(tx, search.id, &sector).await?;
    store(tx, &search).await?;
    Ok(sector)
}
