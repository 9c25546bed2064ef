//! Changes to a task that has been given: its progress, its instruction and its time to be back.

use stopa_domain::{AssignmentId, SearchId, TaskProgress, Timestamp, UserId};
use stopa_protocol::{Assignment, ErrorCode, Happening, TaskEdit, TaskStep};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::planning::PlanningState;
use crate::planning::tasks::{checks, ground, store};
use crate::searches::{find_open, log, teams};

/// Stores the progress that a team's phone has reported at `made_at`.
///
/// A report that has waited for a signal reopens nothing that has ended since it was made.
pub async fn take_report(
    tx: &mut Tx,
    user: UserId,
    search: SearchId,
    id: AssignmentId,
    progress: TaskProgress,
    made_at: Timestamp,
) -> Result<()> {
    let mut task = store::find_own(tx, user, search, id).await?;
    let at = plausible_time(&task, made_at);
    let has_ended_since = task.ended_at.is_some_and(|end| at < end) && !task.withdrawn;
    let is_overtaken = task.debrief.is_some() || has_ended_since;
    if progress == task.progress || (is_overtaken && progress != TaskProgress::Finished) {
        let is_first_start = progress == TaskProgress::Started && task.started_at.is_none();
        if is_first_start && task.ended_at.is_none_or(|end| at <= end) {
            task.started_at = Some(at);
            // A debrief is weighed against the tracks of its task's time.
            store::renew_coverage(tx, search).await?;
        }
        // The phone shows its own word until it hears the server's.
        return store::save(tx, &task).await.map(drop);
    }

    if task.kind.searches_ground() {
        let sector = task.sector.name.clone();
        log::note(tx, search, user, Happening::Progress { sector, progress }).await?;
    } else {
        store::note(tx, Some(user), &task, TaskStep::Progress { progress }).await?;
    }
    let changed = with_progress(&task, progress, at);
    ground::follow_report(tx, &task, &changed).await?;
    store::save(tx, &changed).await.map(drop)
}

/// Returns when a phone's report on `task` was made. It is now, if the phone's time cannot be true.
pub fn plausible_time(task: &Assignment, made_at: Timestamp) -> Timestamp {
    if made_at < task.assigned_at {
        now()
    } else {
        made_at.max(task.started_at.unwrap_or_default())
    }
}

/// Returns the task with the progress that was reached at `at`, and the times that follow from it.
pub fn with_progress(task: &Assignment, progress: TaskProgress, at: Timestamp) -> Assignment {
    let mut changed = Assignment {
        progress,
        ..task.clone()
    };
    match progress {
        TaskProgress::Assigned => changed.started_at = None,
        TaskProgress::Started => changed.started_at = task.started_at.or(Some(at)),
        TaskProgress::Finished if task.is_in_hand() => changed.ended_at = Some(at),
        TaskProgress::Finished => changed.ended_at = task.ended_at.map(|end| end.min(at)),
    }
    changed
}

/// Returns whether setting this progress would change nothing. A task that has ended only with its
/// sector keeps its old progress, and is taken up again by setting that.
fn has_progress(task: &Assignment, progress: TaskProgress) -> bool {
    let is_settled = task.is_in_hand() || task.withdrawn || progress == TaskProgress::Finished;
    progress == task.progress && is_settled
}

/// Applies a commander's change to a task, and tells its team.
pub async fn edit(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    id: AssignmentId,
    edit: TaskEdit,
) -> Result<Assignment> {
    let mut tx = state.base.db.write().await?;
    find_open(&mut tx, search).await?;
    let task = store::find(&mut tx, search, id).await?;
    let mut changed = task.clone();
    match edit {
        TaskEdit::Instruction { mut text, was } => {
            checks::text(&mut text)?;
            checks::is_in_hand(&task)?;
            if text != task.instruction && was.is_some_and(|seen| seen != task.instruction) {
                let cause = say!("refusal-instruction-changed", text = task.instruction);
                return Err(refused(ErrorCode::Conflict, cause));
            }
            changed.instruction = text;
        }
        TaskEdit::BackBy { at } => {
            checks::back_by(at, now())?;
            checks::is_in_hand(&task)?;
            changed.back_by = at;
        }
        TaskEdit::Progress { progress } if has_progress(&task, progress) => return Ok(task),
        TaskEdit::Progress { progress } => {
            if task.withdrawn || task.debrief.is_some() {
                return Err(refused(ErrorCode::Conflict, say!("refusal-task-over")));
            }
            let step = TaskStep::Progress { progress };
            store::note(&mut tx, Some(commander), &task, step).await?;
            changed = with_progress(&task, progress, now());
            ground::follow_report(&mut tx, &task, &changed).await?;
            // A start or an end is heard from the team, whereas "not started" mends a slip.
            if progress != TaskProgress::Assigned {
                teams::note_contact(&mut tx, search, task.user).await?;
            }
        }
    }
    note_terms(&mut tx, commander, Some(&task), &changed).await?;
    let changed = store::save(&mut tx, &changed).await?;
    tx.commit().await?;
    Ok(changed)
}

/// Logs how the instruction and the time to be back differ from those `before`, which is `None`
/// for a new task.
pub async fn note_terms(
    tx: &mut Tx,
    commander: UserId,
    before: Option<&Assignment>,
    task: &Assignment,
) -> Result<()> {
    let old = before.map_or("", |before| &before.instruction);
    if old != task.instruction {
        let step = TaskStep::Instruction {
            old: old.to_owned(),
            new: task.instruction.clone(),
        };
        store::note(tx, Some(commander), task, step).await?;
    }
    let old = before.and_then(|before| before.back_by);
    if old != task.back_by {
        let new = task.back_by;
        store::note(tx, Some(commander), task, TaskStep::BackBy { old, new }).await?;
    }
    Ok(())
}
