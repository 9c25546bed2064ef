//! Questions that are being worked on, one for each commander. The server that was asked works, and stores its
//! progress, so that any server can report on it or cancel it.

use std::time::Duration;

use stopa_domain::{RunId, SearchKind, UserId};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{ErrorCode, Obstacle, Problem, ReadinessAnswer, ReadinessQuery, Run, Station};
use stopa_readiness::Watch;

use crate::base::clock::now;
use crate::base::error::{Error, Result, not_found};
use crate::base::random::new_id;
use crate::callout::candidates::everyone_ready;
use crate::maps::regions::unreadable;
use crate::readiness::db::tables;
use crate::readiness::inputs::Inputs;
use crate::readiness::{ReadinessState, db};
use crate::searches;

const REPORT_EVERY: Duration = Duration::from_millis(500);
/// After it, the server that was working is taken to have stopped.
const LONGEST_SILENCE: Duration = Duration::from_secs(60);

pub async fn get(state: &ReadinessState, user: UserId, id: RunId) -> Result<Run> {
    let (run, touched_at) = db::runs::get(&mut *state.base.db.read().await?, user, id)
        .await?
        .ok_or_else(|| not_found("run"))?;
    let lost = (now().since(touched_at) > LONGEST_SILENCE).then(|| ReadinessAnswer::Failed {
        problem: Problem::new(ErrorCode::Internal, "the server has stopped meanwhile"),
    });
    Ok(Run {
        answer: run.answer.or(lost),
        ..run
    })
}

pub async fn cancel(state: &ReadinessState, user: UserId, id: RunId) -> Result<()> {
    let answer = Some(ReadinessAnswer::Impossible {
        obstacle: Obstacle::Cancelled,
    });
    store(
        state,
        &Run {
            answer,
            ..get(state, user, id).await?
        },
    )
    .await
    .map(drop)
}

/// False if it has been cancelled or replaced.
async fn store(state: &ReadinessState, run: &Run) -> Result<bool> {
    let mut tx = state.base.db.write().await?;
    let is_wanted = db::runs::update(&mut tx, run, now()).await?;
    Ok(tx.commit().await.map(|()| is_wanted)?)
}

async fn work_out(
    state: ReadinessState,
    query: ReadinessQuery,
    watch: Watch,
) -> Result<ReadinessAnswer> {
    let mut conn = state.base.db.read().await?;
    let data = tables::all(&mut conn).await?;
    let past = searches::db::rows::recent(&mut conn, i64::MAX).await?;
    let ready = everyone_ready(&state.callout, &mut conn).await?.into_iter();
    drop(conn);
    let handlers = ready
        .filter_map(|(own, _)| {
            Some(Station {
                position: own.last_fix?.position,
                name: own.name,
                crew: String::new(),
                has_physician: false,
            })
        })
        .collect();
    let searches = past
        .iter()
        .filter(|own| own.details.kind == SearchKind::Real)
        .map(|own| own.last_seen)
        .collect();
    let own = state.clone();
    let working = state.worker.run(move || {
        let regions = Catalogue::open(&own.maps.regions.folder()).regions;
        let inputs = Inputs {
            regions: &regions,
            config: &own.base.config,
            data,
            handlers,
            searches,
            now: now(),
        };
        // The planner's threads stay free for a search.
        rayon::ThreadPoolBuilder::new()
            .build()?
            .install(|| inputs.answer(&query, &watch))
            .map_err(unreadable)
    });
    working.await?
}

/// It cancels the user's earlier one.
pub async fn start(state: &ReadinessState, user: UserId, query: ReadinessQuery) -> Result<Run> {
    let id = new_id();
    let mut tx = state.base.db.write().await?;
    let state = state.clone();
    db::runs::insert(&mut tx, user, id, now()).await?;
    tx.commit().await?;
    tokio::spawn(async move {
        let watch = Watch::default();
        let mut working = tokio::spawn(work_out(state.clone(), query, watch.clone()));
        loop {
            let outcome = tokio::time::timeout(REPORT_EVERY, &mut working)
                .await
                .ok()
                .map(|joined| joined?);
            let failed = |error: Error| ReadinessAnswer::Failed {
                problem: error.into_problem(),
            };
            let run = Run {
                id,
                progress: watch.progress(),
                answer: outcome.map(|own| own.unwrap_or_else(failed)),
            };
            let is_wanted = store(&state, &run)
                .await
                .map_err(Error::into_problem)
                .unwrap_or(true);
            if run.answer.is_some() || !is_wanted {
                return watch.cancel();
            }
        }
    });
    Ok(Run {
        id,
        progress: 0.0,
        answer: None,
    })
}
