//! Giving a task to a team, handing it on, and taking it back.

use std::time::Duration;

use stopa_domain::{AssignmentId, SearchId, TeamId, UserId};
use stopa_protocol::{
    Assignment, ErrorCode, Happening, NewAssignment, NewTask, Search, TaskKind, TaskStep,
    TaskTarget, Team,
};

use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::planning::tasks::{checks, ground, progress, stand_in, store};
use crate::planning::{PlanningState, db};
use crate::searches::{find_open, log, teams};

/// Gives a sector to the team that `new.user` belongs to, with no instruction.
pub async fn assign(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    new: NewAssignment,
) -> Result<Assignment> {
    let mut tx = state.base.db.write().await?;
    let search = find_open(&mut tx, search).await?;
    let team = teams::of_source(&mut tx, search.id, new.user).await?;
    let team = team
        .filter(|team| !team.has_left)
        .ok_or_else(not_in_search)?;
    let task = sector_task(&mut tx, &team, &new.sector).await?;
    let task = hand_out(&mut tx, commander, &team, task).await?;
    tx.commit().await?;
    Ok(task)
}

/// Gives a task to a team. If the team has that task in hand already, it only gets the new
/// instruction and time.
pub async fn give(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    mut new: NewTask,
) -> Result<Assignment> {
    checks::text(&mut new.instruction)?;
    checks::back_by(new.back_by, now())?;
    let mut tx = state.base.db.write().await?;
    let search = find_open(&mut tx, search).await?;
    let team = present_team(&mut tx, search.id, new.team).await?;
    if let Some(mark) = new.mark
        && !db::assignments::is_message_of(&mut tx, search.id, mark).await?
    {
        return Err(not_found("mark in this search"));
    }

    let task = Assignment {
        instruction: new.instruction,
        back_by: new.back_by,
        mark: new.mark,
        ..task_for(&mut tx, &search, &team, new.target).await?
    };
    let task = hand_out(&mut tx, commander, &team, task).await?;
    tx.commit().await?;
    Ok(task)
}

/// Takes a task from its team and gives it to another, in one step. The instruction goes with it,
/// and so does a time to be back that has not passed.
pub async fn hand_on(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    id: AssignmentId,
    to: TeamId,
) -> Result<Assignment> {
    let mut tx = state.base.db.write().await?;
    find_open(&mut tx, search).await?;
    let mut old = store::find(&mut tx, search, id).await?;
    checks::is_in_hand(&old)?;
    if old.team() == to {
        return Err(refused(ErrorCode::BadRequest, say!("refusal-same-team")));
    }
    let team = present_team(&mut tx, search, to).await?;
    let step = TaskStep::HandedOn {
        to: teams::label(&mut tx, &team).await?,
    };
    store::note(&mut tx, Some(commander), &old, step).await?;

    let mut sector = old.sector.clone();
    // The ground is now searched by whatever the new team is.
    sector.unit = None;
    let new = Assignment {
        kind: old.kind,
        place: old.place,
        instruction: old.instruction.clone(),
        back_by: old.back_by.filter(|&at| at > now()),
        mark: old.mark,
        ..Assignment::new(new_id(), search, team.user(), sector, now())
    };
    let new = hand_out(&mut tx, commander, &team, new).await?;
    old.handed_to = Some(team.user());
    end_by_withdrawal(&mut tx, old).await?;
    tx.commit().await?;
    Ok(new)
}

fn not_in_search() -> Error {
    refused(ErrorCode::NotInSearch, "this team is not in the search")
}

/// Returns a team that has joined the search and has not left.
async fn present_team(conn: &mut Conn, search: SearchId, id: TeamId) -> Result<Team> {
    let team = teams::get(conn, search, id).await?;
    team.filter(|team| !team.has_left).ok_or_else(not_in_search)
}

/// Makes a task for `target`, without storing anything.
async fn task_for(
    conn: &mut Conn,
    search: &Search,
    team: &Team,
    target: TaskTarget,
) -> Result<Assignment> {
    let (kind, position) = match target {
        TaskTarget::Sector { name } => return sector_task(conn, team, &name).await,
        TaskTarget::Place { position } => (TaskKind::Place, position),
        TaskTarget::Post { position } => (TaskKind::Post, position),
        TaskTarget::Trail { position } => (TaskKind::Trail, position),
    };
    checks::is_near(position, search.last_seen)?;
    let sector = stand_in::around(conn, search.id, position).await?;
    Ok(Assignment {
        kind,
        place: Some(position),
        ..Assignment::new(new_id(), search.id, team.user(), sector, now())
    })
}

async fn sector_task(conn: &mut Conn, team: &Team, name: &str) -> Result<Assignment> {
    let sector = db::sectors::get(conn, team.search, name)
        .await?
        .ok_or_else(|| not_found("sector in this search"))?;
    Ok(Assignment::new(
        new_id(),
        team.search,
        team.user(),
        sector,
        now(),
    ))
}

/// How long a team is out on a task for which no time has been set: until its rest is due.
const DEFAULT_TIME_OUT: Duration = Duration::from_hours(3);

/// Stores a new task and tells its team, unless the team has the same one in hand.
async fn hand_out(
    tx: &mut Tx,
    commander: UserId,
    team: &Team,
    mut task: Assignment,
) -> Result<Assignment> {
    let is_same = |held: &Assignment| match task.place {
        Some(_) => (held.kind, held.place, held.mark) == (task.kind, task.place, task.mark),
        None => held.sector.name == task.sector.name,
    };
    let held = db::assignments::of_team(tx, task.search, task.user).await?;
    if let Some(held) = held.iter().find(|held| held.is_in_hand() && is_same(held)) {
        let mut changed = held.clone();
        if !task.instruction.is_empty() {
            changed.instruction = task.instruction;
        }
        changed.back_by = task.back_by.or(held.back_by);
        changed.mark = task.mark.or(held.mark);
        progress::note_terms(tx, commander, Some(held), &changed).await?;
        return store::save(tx, &changed).await;
    }

    if let Some(position) = task.place {
        store::note(tx, Some(commander), &task, TaskStep::Given { position }).await?;
        db::sectors::save_retired(tx, task.search, &task.sector).await?;
        if team.profile.abreast() > 1 {
            // From its first task on, a crew is abreast only on its own ground.
            store::renew_coverage(tx, task.search).await?;
        }
    } else {
        let assigned = Happening::Assigned {
            team: store::team_label(tx, &task).await?,
            sector: task.sector.name.clone(),
        };
        log::note(tx, task.search, commander, assigned).await?;
        task.sector = ground::enter(tx, team, task.sector).await?;
    }
    progress::note_terms(tx, commander, None, &task).await?;
    let teams_time = team.back_by.filter(|&at| at > now());
    task.back_by = task
        .back_by
        .or(teams_time)
        .or(Some(now() + DEFAULT_TIME_OUT));
    db::assignments::insert(tx, &task, commander).await?;
    store::announce(tx, &task).await?;
    Ok(task)
}

/// Takes a task back for a commander. One that is unknown or already withdrawn is no error.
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

/// Takes back the tasks that a team has yet to finish.
pub async fn take_back_in_hand(tx: &mut Tx, search: SearchId, user: UserId) -> Result<()> {
    let mut tasks = db::assignments::of_team(tx, search, user).await?;
    tasks.retain(Assignment::is_in_hand);
    for task in tasks {
        take_back(tx, None, task).await?;
    }
    Ok(())
}

/// Takes back all that a team holds in a search, since it has left.
pub async fn withdraw_from_team(tx: &mut Tx, search: SearchId, user: UserId) -> Result<()> {
    for task in db::assignments::of_team(tx, search, user).await? {
        take_back(tx, None, task).await?;
    }
    Ok(())
}

/// Withdraws a task, and logs that unless the team was through with it.
async fn take_back(tx: &mut Tx, by: Option<UserId>, task: Assignment) -> Result<()> {
    if task.is_in_hand() && task.kind.searches_ground() {
        let taken_back = Happening::TakenBack {
            team: store::team_label(tx, &task).await?,
            sector: task.sector.name.clone(),
        };
        log::note(tx, task.search, by, taken_back).await?;
    } else if task.is_in_hand() {
        store::note(tx, by, &task, TaskStep::TakenBack).await?;
    }
    end_by_withdrawal(tx, task).await
}

async fn end_by_withdrawal(tx: &mut Tx, mut task: Assignment) -> Result<()> {
    if task.is_in_hand() {
        task.ended_at = Some(now());
    }
    db::assignments::withdraw(tx, task.id, now()).await?;
    ground::leave(tx, &task).await?;
    store::save(tx, &task).await.map(drop)
}
