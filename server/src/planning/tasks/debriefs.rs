//! Ending a task with its debrief, from a phone or by a commander.
//!
//! Any task takes one, also after it was taken back or the search was closed: a team tells how it
//! went once it is back.

use stopa_domain::{AssignmentId, SearchId, TaskProgress, Timestamp, UserId};
use stopa_protocol::{Account, Assignment, Debrief, ErrorCode, NewDebrief, TaskStep};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::planning::PlanningState;
use crate::planning::tasks::{checks, ground, progress, store};
use crate::searches;
use crate::searches::teams;

/// Stores the debrief that a commander has taken down or corrected. It refuses to replace one that
/// the commander has not seen.
pub async fn enter(
    state: &PlanningState,
    commander: &Account,
    search: SearchId,
    id: AssignmentId,
    mut new: NewDebrief,
) -> Result<Assignment> {
    let mut tx = state.base.db.write().await?;
    let is_open = searches::find(&mut tx, search).await?.is_open();
    let task = store::find(&mut tx, search, id).await?;
    checks::debrief(&mut new, &task)?;

    let mut at = now();
    if let Some(old) = &task.debrief {
        if new.clone().signed(old.by.clone(), old.at) == *old {
            return Ok(task);
        }
        if new.replaces != Some(old.at) {
            let cause = say!("refusal-debriefed", name = old.by.as_str());
            return Err(refused(ErrorCode::Conflict, cause));
        }
        // The time tells one debrief from the next.
        at = at.max(old.at.shifted(1));
    }
    // A debrief of an earlier task says nothing of how the team is now.
    if is_open && task.is_in_hand() {
        teams::note_contact(&mut tx, search, task.user).await?;
    }
    let debrief = new.signed(commander.name.clone(), at);
    let task = apply(&mut tx, commander.id, &task, debrief).await?;
    tx.commit().await?;
    Ok(task)
}

/// Stores the debrief that a team's phone has made at `made_at`. If the task has a later one, that
/// stands, and this one goes only to the log.
pub async fn take_from_phone(
    tx: &mut Tx,
    author: &Account,
    search: SearchId,
    id: AssignmentId,
    mut new: NewDebrief,
    made_at: Timestamp,
) -> Result<()> {
    searches::find(tx, search).await?;
    let task = store::find_own(tx, author.id, search, id).await?;
    checks::debrief(&mut new, &task)?;
    let at = progress::plausible_time(&task, made_at);
    let debrief = new.signed(author.name.clone(), at);

    if task.debrief.as_ref().is_some_and(|known| known.at > at) {
        let debrief = Box::new(debrief);
        let step = TaskStep::LateDebrief { debrief };
        store::note(tx, Some(author.id), &task, step).await?;
        return store::announce(tx, &task).await;
    }
    apply(tx, author.id, &task, debrief).await.map(drop)
}

/// Finishes a task with `debrief`, and has the search's coverage worked out anew.
async fn apply(tx: &mut Tx, by: UserId, task: &Assignment, debrief: Debrief) -> Result<Assignment> {
    let step = TaskStep::Debriefed {
        old: task.debrief.clone().map(Box::new),
        new: Box::new(debrief.clone()),
    };
    store::note(tx, Some(by), task, step).await?;

    let mut changed = progress::with_progress(task, TaskProgress::Finished, debrief.at);
    changed.debrief = Some(debrief);
    ground::follow_report(tx, task, &changed).await?;
    store::renew_coverage(tx, task.search).await?;
    store::save(tx, &changed).await
}
