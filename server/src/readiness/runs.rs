//! Runs: the questions that are being worked on, one for each commander.
//!
//! The server that was asked does the work and stores its progress, so that any server can report
//! on it or cancel it.

use std::collections::HashSet;
use std::time::Duration;

use stopa_domain::{RunId, SearchKind, Status, UserId};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{
    Basis, ErrorCode, Obstacle, Problem, ReadinessAnswer, ReadinessQuery, Run, Station,
};
use stopa_readiness::ProgressHandle;

use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::{Error, Result, not_found};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::callout::candidates::everyone_ready;
use crate::maps::regions::unreadable;
use crate::readiness::db::tables;
use crate::readiness::inputs::Inputs;
use crate::readiness::{ReadinessState, db, region};
use crate::searches::db::{pages, rows};

/// How often a run's progress is stored.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(500);
/// How long a run may store no progress before its server is taken to have stopped.
const SILENCE_TIMEOUT: Duration = Duration::from_secs(60);

/// Returns the user's run. One whose server seems to have stopped is given as failed.
pub async fn get(state: &ReadinessState, user: UserId, id: RunId) -> Result<Run> {
    let (mut run, touched_at) = db::runs::get(&mut *state.base.db.read().await?, user, id)
        .await?
        .ok_or_else(|| not_found("run"))?;
    if run.answer.is_none() && now().since(touched_at) > SILENCE_TIMEOUT {
        let problem = Problem::new(ErrorCode::Internal, say!("refusal-run-stopped"));
        run.answer = Some(ReadinessAnswer::Failed { problem });
    }
    Ok(run)
}

/// Cancels the user's run, unless it has its answer. The work stops when it next stores its
/// progress.
pub async fn cancel(state: &ReadinessState, user: UserId, id: RunId) -> Result<()> {
    let mut run = get(state, user, id).await?;
    run.answer = Some(ReadinessAnswer::Impossible {
        obstacle: Obstacle::Cancelled,
    });
    store(state, &run).await.map(drop)
}

/// Stores a run's progress and answer. Returns `false` if the run has been answered, cancelled or
/// replaced.
async fn store(state: &ReadinessState, run: &Run) -> Result<bool> {
    let mut tx = state.base.db.write().await?;
    let is_wanted = db::runs::update(&mut tx, run, now()).await?;
    tx.commit().await?;
    Ok(is_wanted)
}

/// Returns the handlers who could leave for a new call, and the counts of those who are left out.
async fn free_handlers(state: &ReadinessState, conn: &mut Conn) -> Result<(Vec<Station>, Basis)> {
    let in_searches: HashSet<_> = pages::of_open_searches(conn)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined())
        .map(|page| page.user)
        .collect();

    let mut handlers = Vec::new();
    let mut basis = Basis::default();
    for (handler, _) in everyone_ready(&state.callout, conn).await? {
        if in_searches.contains(&handler.user) || handler.status == Status::InAction {
            basis.handlers_on_duty += 1;
        } else if let Some(fix) = handler.last_fix {
            handlers.push(Station {
                name: handler.name,
                position: fix.position,
                crew: String::new(),
                has_physician: false,
            });
        } else {
            basis.handlers_unlocated += 1;
        }
    }
    Ok((handlers, basis))
}

/// Reads the inputs, and answers the question on this feature's own worker.
async fn work_out(
    state: ReadinessState,
    region: Option<String>,
    query: ReadinessQuery,
    progress: ProgressHandle,
) -> Result<ReadinessAnswer> {
    let mut conn = state.base.db.read().await?;
    let data = tables::all(&mut conn).await?;
    let all_searches = rows::recent(&mut conn, i64::MAX).await?;
    let (handlers, basis) = free_handlers(&state, &mut conn).await?;
    drop(conn);

    let searches = all_searches
        .iter()
        .filter(|search| search.details.kind == SearchKind::Real)
        .map(|search| search.last_seen)
        .collect();

    let worker = state.worker.clone();
    let working = worker.run(move || {
        let regions = Catalogue::open(&state.maps.regions.folder()).regions;
        let region = region
            .map(|name| region::named(&regions, &name).ok_or_else(|| not_found("region")))
            .transpose()?;
        let inputs = Inputs {
            regions: &regions,
            config: &state.base.config,
            data,
            handlers,
            searches,
            now: now(),
            basis,
        };
        // In a pool of its own, so that the planner's threads stay free for a search.
        rayon::ThreadPoolBuilder::new()
            .build()?
            .install(|| inputs.answer(region, &query, &progress))
            .map_err(unreadable)
    });
    working.await?
}

/// Starts the work on a run, and stores its progress until it has an answer or is no longer wanted.
async fn supervise(
    state: ReadinessState,
    id: RunId,
    region: Option<String>,
    query: ReadinessQuery,
) {
    let progress = ProgressHandle::default();
    let mut working = tokio::spawn(work_out(state.clone(), region, query, progress.clone()));
    loop {
        let outcome = tokio::time::timeout(PROGRESS_INTERVAL, &mut working)
            .await
            .ok()
            .map(|joined| joined?);
        let failed = |error: Error| ReadinessAnswer::Failed {
            problem: error.into_problem(),
        };
        let run = Run {
            id,
            progress: progress.progress(),
            answer: outcome.map(|result| result.unwrap_or_else(failed)),
        };
        // A failure to store is logged, and the work goes on.
        let is_wanted = store(&state, &run)
            .await
            .map_err(Error::into_problem)
            .unwrap_or(true);
        if run.answer.is_some() || !is_wanted {
            progress.cancel();
            return;
        }
    }
}

/// Starts a run in the background. It replaces the user's earlier one, which is thereby cancelled.
pub async fn start(
    state: &ReadinessState,
    user: UserId,
    region: Option<String>,
    query: ReadinessQuery,
) -> Result<Run> {
    if let Some(name) = &region {
        let regions = state.maps.regions.infos().await?;
        if regions.iter().all(|known| known.name != *name) {
            return Err(not_found("region"));
        }
    }

    let id = new_id();
    let mut tx = state.base.db.write().await?;
    db::runs::insert(&mut tx, user, id, now()).await?;
    tx.commit().await?;

    tokio::spawn(supervise(state.clone(), id, region, query));
    Ok(Run {
        id,
        progress: 0.0,
        answer: None,
    })
}
