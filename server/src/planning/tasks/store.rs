//! Reading a task, storing it, and telling the commanders, its team and the log.

use stopa_domain::{AssignmentId, Participant, SearchId, UserId};
use stopa_protocol::{Assignment, Happening, TaskStep};

use crate::accounts::db::{presence, users};
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found};
use crate::base::events::publish;
use crate::planning::db;
use crate::searches::db::pages;
use crate::searches::{self, log, standing, teams};

/// Returns one of the search's tasks, withdrawn or not.
pub async fn find(conn: &mut Conn, search: SearchId, id: AssignmentId) -> Result<Assignment> {
    let task = db::assignments::get(conn, search, id).await?;
    task.ok_or_else(|| not_found("assignment"))
}

/// Returns the task if `user` may report on it, as one of its team's sources.
pub async fn find_own(
    conn: &mut Conn,
    user: UserId,
    search: SearchId,
    id: AssignmentId,
) -> Result<Assignment> {
    let page = pages::to_user(conn, search, user)
        .await?
        .ok_or_else(|| not_found("assignment"))?;
    if !page.state.has_joined() && users::kind(conn, user).await? == Participant::Guest {
        return Err(standing::no_longer_in_search());
    }
    let task = find(conn, search, id).await?;
    let team = teams::get(conn, search, task.team()).await?;
    if task.user != user && !team.is_some_and(|team| team.has_source(user)) {
        return Err(not_found("assignment"));
    }
    Ok(task)
}

/// Stores a changed task, and announces and returns it with its sector as that stands now.
pub async fn save(tx: &mut Tx, task: &Assignment) -> Result<Assignment> {
    db::assignments::update(tx, task).await?;
    let stored = find(tx, task.search, task.id).await?;
    announce(tx, &stored).await?;
    Ok(stored)
}

/// Has the search's coverage worked out anew, after a change to a task that bears on it.
pub async fn renew_coverage(tx: &mut Tx, search: SearchId) -> Result<()> {
    let mut search = searches::find(tx, search).await?;
    search.track_revision += 1;
    searches::store(tx, &search).await
}

/// Tells the commanders of a task, and each source of its team that is still in the search.
pub async fn announce(tx: &mut Tx, task: &Assignment) -> Result<()> {
    let team = teams::get(tx, task.search, task.team()).await?;
    let mut hearers = Vec::new();
    for source in team.map_or_else(|| vec![task.user], |team| team.sources) {
        let page = pages::to_user(tx, task.search, source).await?;
        if page.is_some_and(|page| page.state.has_joined()) {
            hearers.push(source);
        }
    }
    publish::task(tx, task.clone(), &hearers);
    Ok(())
}

/// Returns the name of the task's team, as the log writes it.
pub async fn team_label(conn: &mut Conn, task: &Assignment) -> Result<String> {
    Ok(match teams::get(conn, task.search, task.team()).await? {
        Some(team) => teams::label(conn, &team).await?,
        None => presence::of(conn, task.user).await?.label(),
    })
}

/// Adds a step of the task to the search's log. `by` is `None` for what follows by itself.
pub async fn note(
    tx: &mut Tx,
    by: Option<UserId>,
    task: &Assignment,
    step: TaskStep,
) -> Result<()> {
    let happening = Happening::Task {
        task: task.sector.name.clone(),
        kind: task.kind,
        team: team_label(tx, task).await?,
        step,
    };
    log::note(tx, task.search, by, happening).await
}
