//! When a handler can be at the meeting point.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use stopa_domain::{PageState, Position, SearchId, Status, Timestamp};
use stopa_geodata::region::RoadTimes;
use stopa_protocol::{Arrival, Presence, RegionInfo};
use tokio::sync::Mutex;

use super::searches;
use crate::app::App;
use crate::db::{pages, presence};
use crate::error::{Error, Result};

/// More than the searches that one server runs at a time.
const GOALS_KEPT: usize = 16;

/// The times to the latest meeting points. One pass over a region's roads serves every handler.
#[derive(Default)]
pub struct Routes(Mutex<VecDeque<Known>>);

struct Known {
    goal: Position,
    regions: Arc<Vec<RegionInfo>>,
    times: Option<Arc<RoadTimes>>,
}

pub(super) struct Estimator<'a> {
    app: &'a App,
    goal: Position,
    times: Option<Arc<RoadTimes>>,
}

async fn road_times(app: &App, goal: Position) -> Result<Option<Arc<RoadTimes>>> {
    let regions = app.regions.infos().await?;
    let mut known = app.routes.0.lock().await;
    if let Some(found) = known
        .iter()
        .find(|own| own.goal == goal && Arc::ptr_eq(&own.regions, &regions))
    {
        return Ok(found.times.clone());
    }
    let times = app
        .regions
        .road_times(goal, app.config.travel.clone())
        .await?
        .map(Arc::new);
    known.truncate(GOALS_KEPT - 1);
    known.push_front(Known {
        goal,
        regions,
        times: times.clone(),
    });
    Ok(times)
}

impl<'a> Estimator<'a> {
    /// Roads that cannot be read must not stop a call-out.
    pub async fn to(app: &'a App, goal: Position) -> Self {
        Self {
            app,
            goal,
            times: road_times(app, goal)
                .await
                .map_err(Error::into_problem)
                .ok()
                .flatten(),
        }
    }

    /// For someone who got the call at `called_at`. A fix from after the time to get going is taken to be on the way.
    pub fn arrival(&self, presence: &Presence, called_at: Timestamp) -> Option<Arrival> {
        let fix = presence.last_fix?;
        let travel = &self.app.config.travel;
        let by_road = self
            .times
            .as_ref()
            .and_then(|times| times.seconds_from(fix.position));
        let seconds = by_road
            .unwrap_or_else(|| travel.straight_line_seconds(fix.position.distance_to(self.goal)));
        let at = travel.arrival(
            fix.at.max(called_at + travel.getting_going()),
            seconds,
            &self.app.config.time_zone.0,
        );
        Some(Arrival {
            user: presence.user,
            at,
            is_by_road: by_road.is_some(),
        })
    }
}

/// Of those who have accepted and have neither said that they are there nor begun to search.
pub async fn of_search(app: &App, search: SearchId) -> Result<Vec<Arrival>> {
    let search = searches::find(&mut *app.db.read().await?, search).await?;
    let estimator = Estimator::to(app, search.meeting_point()).await;
    let conn = &mut *app.db.read().await?;
    let coming = pages::of_search(conn, search.id)
        .await?
        .into_iter()
        .filter(|page| page.state == PageState::Accepted);
    let accepted_at: HashMap<_, _> = coming
        .filter(|_| search.is_open())
        .map(|page| (page.user, page.changed_at))
        .collect();
    let everyone =
        presence::of_users(conn, &accepted_at.keys().copied().collect::<Vec<_>>()).await?;
    let driving = everyone.iter().filter(|own| own.status != Status::InAction);
    Ok(driving
        .filter_map(|own| estimator.arrival(own, *accepted_at.get(&own.user)?))
        .collect())
}
