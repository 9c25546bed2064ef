//! Questions that are being worked on, one for each commander. The server that was asked works, and stores its
//! progress, so that any server can report on it or cancel it.

use std::time::Duration;

use stopa_domain::{RunId, SearchKind, UserId};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{ErrorCode, Obstacle, Problem, ReadinessAnswer, ReadinessQuery, Run, Station};
use stopa_readiness::Watch;

use super::Inputs;
use crate::app::{App, new_id, now};
use crate::db::{readiness, runs, searches};
use crate::error::{Error, Result, not_found};
use crate::services::paging::everyone_ready;
use crate::services::regions::unreadable;

const REPORT_EVERY: Duration = Duration::from_millis(500);
/// After it, the server that was working is taken to have stopped.
const LONGEST_SILENCE: Duration = Duration::from_secs(60);

pub async fn get(app: &App, user: UserId, id: RunId) -> Result<Run> {
    let (run, touched_at) = runs::get(&mut *app.db.read().await?, user, id)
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

pub async fn cancel(app: &App, user: UserId, id: RunId) -> Result<()> {
    let answer = Some(ReadinessAnswer::Impossible {
        obstacle: Obstacle::Cancelled,
    });
    store(
        app,
        &Run {
            answer,
            ..get(app, user, id).await?
        },
    )
    .await
    .map(drop)
}

/// False if it has been cancelled or replaced.
async fn store(app: &App, run: &Run) -> Result<bool> {
    let mut tx = app.db.write().await?;
    let is_wanted = runs::update(&mut tx, run, now()).await?;
    Ok(tx.commit().await.map(|()| is_wanted)?)
}

async fn work_out(app: App, query: ReadinessQuery, watch: Watch) -> Result<ReadinessAnswer> {
    let mut conn = app.db.read().await?;
    let data = readiness::all(&mut conn).await?;
    let past = searches::recent(&mut conn, i64::MAX).await?;
    let ready = everyone_ready(&app, &mut conn).await?.into_iter();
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
    let own = app.clone();
    let working = app.readiness.run(move || {
        let regions = Catalogue::open(&own.regions.folder()).regions;
        let inputs = Inputs {
            regions: &regions,
            config: &own.config,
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
pub async fn start(app: &App, user: UserId, query: ReadinessQuery) -> Result<Run> {
    let id = new_id();
    let mut tx = app.db.write().await?;
    let app = app.clone();
    runs::insert(&mut tx, user, id, now()).await?;
    tx.commit().await?;
    tokio::spawn(async move {
        let watch = Watch::default();
        let mut working = tokio::spawn(work_out(app.clone(), query, watch.clone()));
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
            let is_wanted = store(&app, &run)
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
