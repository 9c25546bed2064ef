//! Changing sectors by hand, and undoing such a change.
//!
//! An edit names the revisions that its commander saw, and is refused if another has changed those
//! sectors since.

use std::sync::Arc;

use stopa_domain::{EditId, SearchId, SectorState, UserId};
use stopa_geodata::drawing;
use stopa_geodata::drawing::Drawing;
use stopa_geodata::region::{EditError, Editor, History};
use stopa_planner::reshape::Refusal;
use stopa_protocol::{Edited, ErrorCode, Happening, Sector, SectorChange, SectorEdit};

use crate::base::causes::{Cause, bad_named_file};
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::maps::regions::unreadable;
use crate::planning::db::sectors::StoredEdit;
use crate::planning::plans::{MAX_ATTEMPTS, PlanSnapshot, changed_meanwhile, replace_sectors};
use crate::planning::{PlanningState, db, fieldwork, tasks};
use crate::searches::{log, store};

const MAX_SECTORS: usize = 20_000;

/// A change to the sectors that a commander has asked for.
enum SectorRequest {
    Edit(SectorEdit),
    Import(Vec<Drawing>),
}

/// Splits, merges, draws, marks or removes sectors.
pub async fn edit(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    edit: SectorEdit,
) -> Result<Edited> {
    carry_out(state, commander, search, SectorRequest::Edit(edit)).await
}

/// Makes sectors of the shapes in a file. The file's `name` is only for the error message.
pub async fn import(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    name: &str,
    file: Vec<u8>,
) -> Result<Edited> {
    let parsing = state.base.workers.run(move || drawing::parse(&file));
    let drawings = parsing
        .await?
        .map_err(|error| bad_named_file(name, error))?;
    carry_out(state, commander, search, SectorRequest::Import(drawings)).await
}

/// Undoes an edit or an import, if the sectors that it made are still as it left them.
pub async fn undo(
    state: &PlanningState,
    commander: UserId,
    id: SearchId,
    edit: EditId,
) -> Result<()> {
    for _ in 0..MAX_ATTEMPTS {
        let before = PlanSnapshot::of(&state.base.db, id).await?;
        let done = db::sectors::get_edit(&mut *state.base.db.read().await?, id, edit)
            .await?
            .ok_or_else(|| not_found("edit"))?;
        check_unchanged(
            &before.plan.sectors,
            done.after
                .iter()
                .map(|sector| (&sector.name, sector.revision)),
        )?;

        let undoing = StoredEdit {
            before: done.after,
            after: done.before,
        };
        let others = before
            .plan
            .sectors
            .iter()
            .filter(|sector| undoing.before.iter().all(|made| made.name != sector.name));
        let sectors = others.chain(&undoing.after).cloned().collect();
        let log_entry = Happening::Undone {
            sectors: names(&undoing.before),
        };
        let storing = store_sectors(state, &before, sectors, &undoing, commander, log_entry);
        let Some(mut tx) = storing.await? else {
            continue;
        };
        db::sectors::mark_undone(&mut tx, edit, now()).await?;
        return Ok(tx.commit().await?);
    }
    Err(changed_meanwhile())
}

/// Works out what the request changes, and stores that as an edit that can be undone. It starts
/// again if the plan has changed meanwhile.
async fn carry_out(
    state: &PlanningState,
    commander: UserId,
    id: SearchId,
    request: SectorRequest,
) -> Result<Edited> {
    let request = Arc::new(request);
    for _ in 0..MAX_ATTEMPTS {
        let before = PlanSnapshot::of(&state.base.db, id).await?;
        let mut sectors = sectors_after(state, &before, request.clone()).await?;
        if sectors.len() > MAX_SECTORS {
            return Err(refused(
                ErrorCode::TooMany,
                say!("refusal-too-many-sectors", count = MAX_SECTORS),
            ));
        }
        let edit = revise_changed(&before, &mut sectors);
        if repeats_line_task(&before.plan.sectors, &edit) {
            return Err(refused(
                ErrorCode::AlreadyDone,
                "this route is a line task already",
            ));
        }

        let change = match &*request {
            SectorRequest::Edit(edit) => Some(edit.change.clone()),
            SectorRequest::Import(_) => None,
        };
        let log_entry = Happening::Sectors {
            change,
            before: names(&edit.before),
            after: names(&edit.after),
        };
        let storing = store_sectors(state, &before, sectors, &edit, commander, log_entry);
        let Some(mut tx) = storing.await? else {
            continue;
        };
        let edited = Edited {
            edit: new_id(),
            sectors: names(&edit.after),
        };
        db::sectors::insert_edit(&mut tx, edited.edit, id, commander, now(), &edit).await?;
        tx.commit().await?;
        fieldwork::follow_new_sectors(state, id).await;
        return Ok(edited);
    }
    Err(changed_meanwhile())
}

/// Whether all that an edit does is to add a line task along the route of one that is yet to be
/// searched.
fn repeats_line_task(sectors: &[Sector], edit: &StoredEdit) -> bool {
    let ([], [new]) = (&edit.before[..], &edit.after[..]) else {
        return false;
    };
    let is_same =
        |old: &Sector| old.state == SectorState::NotStarted && old.line_task == new.line_task;
    new.line_task.is_some() && sectors.iter().any(is_same)
}

/// Gives the next revision to those of `sectors` that differ from `before`, and returns the
/// difference.
fn revise_changed(before: &PlanSnapshot, sectors: &mut [Sector]) -> StoredEdit {
    let old_sectors = &before.plan.sectors;
    let replaced = old_sectors.iter().filter(|old| !sectors.contains(old));
    let mut edit = StoredEdit {
        before: replaced.cloned().collect(),
        after: Vec::new(),
    };
    for sector in sectors {
        if !old_sectors.contains(sector) {
            sector.revision = before.search.plan_revision + 1;
            edit.after.push(sector.clone());
        }
    }
    edit
}

/// Returns all of the search's sectors as the request leaves them.
async fn sectors_after(
    state: &PlanningState,
    before: &PlanSnapshot,
    request: Arc<SectorRequest>,
) -> Result<Vec<Sector>> {
    let SectorRequest::Edit(edit) = &*request else {
        return sectors_after_reshaping(state, before, request).await;
    };
    let mut sectors = before.plan.sectors.clone();
    check_unchanged(
        &sectors,
        edit.sectors
            .iter()
            .map(|(name, &revision)| (name, revision)),
    )?;

    let mut targets: Vec<_> = sectors
        .iter_mut()
        .filter(|sector| edit.sectors.contains_key(&sector.name))
        .collect();
    match edit.change {
        SectorChange::SetState { state } => {
            for sector in &mut targets {
                sector.state = state;
            }
        }
        SectorChange::SetUnit { unit } => {
            for sector in &mut targets {
                sector.unit = unit;
            }
        }
        SectorChange::Remove => {
            if targets.iter().any(|sector| sector.line_task.is_none()) {
                return Err(refused(
                    ErrorCode::BadRequest,
                    say!("refusal-only-line-tasks"),
                ));
            }
            sectors.retain(|sector| !edit.sectors.contains_key(&sector.name));
        }
        _ => return sectors_after_reshaping(state, before, request).await,
    }
    Ok(sectors)
}

/// Does the work of [`sectors_after`] for a request that needs the region's map.
async fn sectors_after_reshaping(
    state: &PlanningState,
    before: &PlanSnapshot,
    request: Arc<SectorRequest>,
) -> Result<Vec<Sector>> {
    let history = before.history();
    let reshape = state.maps.regions.with(&before.plan.region, move |region| {
        let mut editor = Editor::new(region, &history);
        let outcome = match &*request {
            SectorRequest::Edit(edit) => {
                let names: Vec<_> = edit.sectors.keys().cloned().collect();
                editor.apply(&names, &edit.change)
            }
            SectorRequest::Import(drawings) => editor.import(drawings),
        };
        outcome.map(|()| editor.finish()).map_err(refusal)
    });
    reshape.await
}

/// Writes `sectors`, which differ from `before` by `edit`, and returns the transaction for the
/// caller to commit. `None` if the plan has changed since `before`.
async fn store_sectors(
    state: &PlanningState,
    before: &PlanSnapshot,
    mut sectors: Vec<Sector>,
    edit: &StoredEdit,
    commander: UserId,
    log_entry: Happening,
) -> Result<Option<Tx>> {
    let keeps_its_ground = |old: &Sector| {
        edit.after
            .iter()
            .any(|new| new.name == old.name && new.shape == old.shape)
    };
    let reshaped: Vec<_> = edit
        .before
        .iter()
        .filter(|old| !keeps_its_ground(old))
        .collect();
    if !reshaped.is_empty() || edit.after.len() != edit.before.len() {
        let zones = before.plan.zones.clone();
        let mut history = History {
            sectors,
            ..before.history()
        };
        // An undo brings retired sectors back.
        history
            .retired
            .retain(|name| edit.after.iter().all(|new| new.name != *name));
        let fitting = state.maps.regions.with(&before.plan.region, move |region| {
            region.sectors_for(&zones, history).map_err(unreadable)
        });
        sectors = fitting.await?;
    }

    let Some((mut tx, search)) = before.begin_change(&state.base.db).await? else {
        return Ok(None);
    };
    withdraw_finished_assignments(&mut tx, search.id, &reshaped).await?;
    log::note(&mut tx, search.id, commander, log_entry).await?;
    replace_sectors(&mut tx, search.id, &before.plan.sectors, &sectors).await?;
    store(&mut tx, &search).await?;
    Ok(Some(tx))
}

/// Withdraws the assignments to sectors whose border is going, since no phone may keep such a
/// border. It refuses if a team has yet to finish one.
async fn withdraw_finished_assignments(
    tx: &mut Tx,
    search: SearchId,
    reshaped: &[&Sector],
) -> Result<()> {
    let mut tasks = Vec::new();
    for sector in reshaped {
        // Assigning a sector gives it a revision, so one without has no team.
        if sector.revision > 0 {
            tasks.extend(db::assignments::of_sector(tx, search, &sector.name).await?);
        }
    }
    if let Some(task) = tasks.iter().find(|task| task.is_in_hand()) {
        return Err(refused(
            ErrorCode::SectorAssigned,
            format!(
                "a team has the sector {}; take it back first",
                task.sector.name
            ),
        ));
    }

    for mut task in tasks {
        db::assignments::withdraw(tx, task.id, now()).await?;
        task.withdrawn = true;
        tasks::store::announce(tx, &task).await?;
    }
    Ok(())
}

/// Refuses unless each sector that `seen` names is still at the revision given there.
fn check_unchanged<'a>(
    sectors: &[Sector],
    seen: impl IntoIterator<Item = (&'a String, i64)>,
) -> Result<()> {
    for (name, revision) in seen {
        if !sectors
            .iter()
            .any(|sector| sector.name == *name && sector.revision == revision)
        {
            return Err(refused(
                ErrorCode::SectorChanged,
                format!("the sector {name} has just been changed by someone else"),
            ));
        }
    }
    Ok(())
}

fn names(sectors: &[Sector]) -> Vec<String> {
    sectors.iter().map(|sector| sector.name.clone()).collect()
}

/// Returns the refusal that tells a client why the sectors could not be reshaped.
fn refusal(error: EditError) -> Error {
    let code = match error {
        EditError::Shape(Refusal::NotDivided) => ErrorCode::NotDivided,
        EditError::Shape(Refusal::NotNeighbours) => ErrorCode::NotNeighbours,
        EditError::Shape(Refusal::NoGround) => ErrorCode::BadShape,
        EditError::Shape(Refusal::TooMany) => ErrorCode::TooMany,
        EditError::StatesDiffer => ErrorCode::StatesDiffer,
        EditError::Worked => ErrorCode::GroundWorked,
        EditError::NoWay => ErrorCode::NoWay,
        EditError::Outside => ErrorCode::OutsideRegions,
        EditError::Misuse(_) => ErrorCode::BadRequest,
        EditError::Region(_) => ErrorCode::RegionUnreadable,
    };
    refused(code, error.explain())
}
