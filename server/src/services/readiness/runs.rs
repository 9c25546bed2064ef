//! Questions that are being worked on. They are kept in memory, one for each commander.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use stopa_domain::{RunId, SearchKind, UserId};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{Obstacle, ReadinessAnswer, ReadinessQuery, Run, Station};
use stopa_readiness::Watch;

use super::Inputs;
use crate::app::{App, Workers, new_id, now};
use crate::db::{readiness, searches};
use crate::error::{Result, not_found};
use crate::services::paging::everyone_ready;
use crate::services::regions::unreadable;

#[derive(Clone)]
struct Work {
    id: RunId,
    watch: Watch,
    answer: Arc<OnceLock<ReadinessAnswer>>,
}

pub struct Runs {
    by_user: Mutex<HashMap<UserId, Work>>,
    /// Its own, and only one, so that no search waits for it.
    worker: Workers,
}

impl Default for Runs {
    fn default() -> Self {
        Self { by_user: Mutex::default(), worker: Workers::new(1) }
    }
}

impl Runs {
    fn all(&self) -> MutexGuard<'_, HashMap<UserId, Work>> {
        self.by_user.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, user: UserId, id: RunId) -> Result<Work> {
        self.all().get(&user).filter(|work| work.id == id).cloned().ok_or_else(|| not_found("run"))
    }

    pub fn get(&self, user: UserId, id: RunId) -> Result<Run> {
        self.find(user, id).map(|work| Run { id, progress: work.watch.progress(), answer: work.answer.get().cloned() })
    }

    pub fn cancel(&self, user: UserId, id: RunId) -> Result<()> {
        let work = self.find(user, id)?;
        work.watch.cancel();
        work.answer.get_or_init(|| ReadinessAnswer::Impossible { obstacle: Obstacle::Cancelled });
        Ok(())
    }
}

async fn work_out(app: App, query: ReadinessQuery, watch: Watch) -> Result<ReadinessAnswer> {
    let mut conn = app.db.read().await?;
    let (data, past) = (readiness::all(&mut conn).await?, searches::recent(&mut conn, i64::MAX).await?);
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
    let searches = past.iter().filter(|own| own.details.kind == SearchKind::Real).map(|own| own.last_seen).collect();
    let own = app.clone();
    let working = app.runs.worker.run(move || {
        let regions = Catalogue::open(&own.regions.folder()).regions;
        let inputs = Inputs { regions: &regions, config: &own.config, data, handlers, searches, now: now() };
        // The planner's threads stay free for a search.
        rayon::ThreadPoolBuilder::new().build()?.install(|| inputs.answer(&query, &watch)).map_err(unreadable)
    });
    working.await?
}

/// It cancels the user's earlier one.
pub fn start(app: &App, user: UserId, query: ReadinessQuery) -> Run {
    let work = Work { id: new_id(), watch: Watch::default(), answer: Arc::default() };
    app.runs.all().insert(user, work.clone()).into_iter().for_each(|earlier| earlier.watch.cancel());
    let working = work_out(app.clone(), query, work.watch);
    tokio::spawn(async move {
        let answer = working.await.unwrap_or_else(|error| ReadinessAnswer::Failed { problem: error.into_problem() });
        work.answer.get_or_init(|| answer);
    });
    Run { id: work.id, progress: 0.0, answer: None }
}
