//! Changing sectors by hand, and undoing it. An edit names the revisions that its commander saw, and is refused if
//! another has changed those sectors since.

use std::sync::Arc;

use stopa_domain::{EditId, SearchId, UserId};
use stopa_geodata::drawing;
use stopa_geodata::drawing::Drawing;
use stopa_geodata::region::{EditError, Editor, History};
use stopa_planner::reshape::Refusal;
use stopa_protocol::{
    Assignment, Edited, ErrorCode, Event, Happening, Sector, SectorChange, SectorEdit,
};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Error, Result, not_found, refused};
use crate::base::events::publish;
use crate::base::random::new_id;
use crate::maps::regions::unreadable;
use crate::planning::db::sectors::Edit;
use crate::planning::plans::{ATTEMPTS, PlanSnapshot, changed_meanwhile, replace_sectors};
use crate::planning::{PlanningState, db};
use crate::searches::{log, store};

const MOST_SECTORS: usize = 20_000;

enum Request {
    Edit(SectorEdit),
    Import(Vec<Drawing>),
}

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
    refused(code, error.to_string())
}

fn names(sectors: &[Sector]) -> Vec<String> {
    sectors.iter().map(|sector| sector.name.clone()).collect()
}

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

pub async fn edit(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    edit: SectorEdit,
) -> Result<Edited> {
    carry_out(state, commander, search, Request::Edit(edit)).await
}

pub async fn import(
    state: &PlanningState,
    commander: UserId,
    search: SearchId,
    name: &str,
    file: Vec<u8>,
) -> Result<Edited> {
    let drawings = state.base.workers.run(move || drawing::read(&file)).await?;
    let drawings =
        drawings.map_err(|cause| refused(ErrorCode::BadFile, format!("{name}: {cause}")))?;
    carry_out(state, commander, search, Request::Import(drawings)).await
}

async fn carry_out(
    state: &PlanningState,
    commander: UserId,
    id: SearchId,
    request: Request,
) -> Result<Edited> {
    let request = Arc::new(request);
    for _ in 0..ATTEMPTS {
        let before = PlanSnapshot::of(&state.base.db, id).await?;
        let mut sectors = changed(state, &before, request.clone()).await?;
        if sectors.len() > MOST_SECTORS {
            return Err(refused(
                ErrorCode::TooMany,
                format!("a search can have up to {MOST_SECTORS} sectors"),
            ));
        }
        let mut edit = Edit {
            before: before
                .plan
                .sectors
                .iter()
                .filter(|old| !sectors.contains(old))
                .cloned()
                .collect(),
            after: Vec::new(),
        };
        for sector in sectors
            .iter_mut()
            .filter(|sector| !before.plan.sectors.contains(sector))
        {
            sector.revision = before.search.plan_revision + 1;
            edit.after.push(sector.clone());
        }
        let change = if let Request::Edit(own) = &*request {
            Some(own.change.clone())
        } else {
            None
        };
        let entry = (
            commander,
            Happening::Sectors {
                change,
                before: names(&edit.before),
                after: names(&edit.after),
            },
        );
        let Some(mut tx) = put_in_place(state, &before, sectors, &edit, entry).await? else {
            continue;
        };
        let edited = Edited {
            edit: new_id(),
            sectors: names(&edit.after),
        };
        db::sectors::insert_edit(&mut tx, edited.edit, id, commander, now(), &edit).await?;
        tx.commit().await?;
        return Ok(edited);
    }
    Err(changed_meanwhile())
}

/// All of the search's sectors, after the request.
async fn changed(
    state: &PlanningState,
    before: &PlanSnapshot,
    request: Arc<Request>,
) -> Result<Vec<Sector>> {
    let mut history = before.history();
    if let Request::Edit(SectorEdit {
        sectors: seen,
        change,
    }) = &*request
    {
        check_unchanged(
            &history.sectors,
            seen.iter().map(|(name, &revision)| (name, revision)),
        )?;
        let mut targets = history
            .sectors
            .iter_mut()
            .filter(|sector| seen.contains_key(&sector.name));
        match *change {
            SectorChange::SetState { state } => targets.for_each(|sector| sector.state = state),
            SectorChange::SetUnit { unit } => targets.for_each(|sector| sector.unit = unit),
            SectorChange::Remove if targets.any(|sector| sector.line_task.is_none()) => {
                return Err(refused(
                    ErrorCode::BadRequest,
                    "only line tasks can be removed; mark other ground as not searchable",
                ));
            }
            SectorChange::Remove => history
                .sectors
                .retain(|sector| !seen.contains_key(&sector.name)),
            _ => return reshaped(state, before, request).await,
        }
        return Ok(history.sectors);
    }
    reshaped(state, before, request).await
}

async fn reshaped(
    state: &PlanningState,
    before: &PlanSnapshot,
    request: Arc<Request>,
) -> Result<Vec<Sector>> {
    let history = before.history();
    let reshape = state.maps.regions.with(&before.plan.region, move |region| {
        let mut editor = Editor::new(region, &history);
        let outcome = match &*request {
            Request::Edit(edit) => editor.apply(
                &edit.sectors.keys().cloned().collect::<Vec<_>>(),
                &edit.change,
            ),
            Request::Import(drawings) => editor.import(drawings),
        };
        outcome.map(|()| editor.finish()).map_err(refusal)
    });
    reshape.await
}

/// Stores `sectors`, of which `edit` is the difference. None if the search has changed since `before`.
async fn put_in_place(
    state: &PlanningState,
    before: &PlanSnapshot,
    mut sectors: Vec<Sector>,
    edit: &Edit,
    (commander, what): (UserId, Happening),
) -> Result<Option<Tx>> {
    let keeps_its_ground = |old: &Sector| {
        edit.after
            .iter()
            .any(|new| (&new.name, &new.shape) == (&old.name, &old.shape))
    };
    let reshaped: Vec<_> = edit
        .before
        .iter()
        .filter(|old| !keeps_its_ground(old))
        .collect();
    if !reshaped.is_empty() || edit.after.len() != edit.before.len() {
        let zones = before.plan.zones.clone();
        let history = History {
            sectors,
            ..before.history()
        };
        let history = History {
            retired: history
                .retired
                .into_iter()
                .filter(|name| edit.after.iter().all(|new| new.name != *name))
                .collect(),
            ..history
        };
        sectors = state
            .maps
            .regions
            .with(&before.plan.region, move |region| {
                region.sectors_for(&zones, history).map_err(unreadable)
            })
            .await?;
    }
    let Some((mut tx, search)) = before.begin_change(&state.base.db).await? else {
        return Ok(None);
    };
    let mut tasks = Vec::new();
    for old in reshaped.iter().filter(|old| old.revision > 0) {
        tasks.extend(db::assignments::of_sector(&mut tx, search.id, &old.name).await?);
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
    // These are finished, and their phones must not keep a border that is gone.
    for task in tasks {
        db::assignments::withdraw(&mut tx, task.id, now()).await?;
        publish::event(
            &mut tx,
            Event::Assignment(Assignment {
                withdrawn: true,
                ..task
            }),
        );
    }
    log::note(&mut tx, search.id, commander, what).await?;
    replace_sectors(&mut tx, search.id, &before.plan.sectors, &sectors).await?;
    store(&mut tx, &search).await?;
    Ok(Some(tx))
}

pub async fn undo(
    state: &PlanningState,
    commander: UserId,
    id: SearchId,
    edit: EditId,
) -> Result<()> {
    for _ in 0..ATTEMPTS {
        let before = PlanSnapshot::of(&state.base.db, id).await?;
        let done = db::sectors::edit(&mut *state.base.db.read().await?, id, edit)
            .await?
            .ok_or_else(|| not_found("edit"))?;
        check_unchanged(
            &before.plan.sectors,
            done.after
                .iter()
                .map(|sector| (&sector.name, sector.revision)),
        )?;
        let undoing = Edit {
            before: done.after,
            after: done.before,
        };
        let others = before
            .plan
            .sectors
            .iter()
            .filter(|sector| undoing.before.iter().all(|made| made.name != sector.name));
        let sectors = others.chain(&undoing.after).cloned().collect();
        let entry = (
            commander,
            Happening::Undone {
                sectors: names(&undoing.before),
            },
        );
        let Some(mut tx) = put_in_place(state, &before, sectors, &undoing, entry).await? else {
            continue;
        };
        db::sectors::mark_undone(&mut tx, edit, now()).await?;
        return Ok(tx.commit().await?);
    }
    Err(changed_meanwhile())
}
