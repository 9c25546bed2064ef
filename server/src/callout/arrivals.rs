//! When a handler can be at the meeting point.

use std::collections::HashMap;
use std::sync::Arc;

use moka::future::Cache;
use moka::policy::EvictionPolicy;
use stopa_domain::{PageState, Position, SearchId, Status, Timestamp};
use stopa_geodata::region::RoadTimes;
use stopa_protocol::{Arrival, Presence, Problem};

use crate::accounts::db::presence;
use crate::base::error::{Error, Result};
use crate::callout::CalloutState;
use crate::searches;
use crate::searches::db::pages;

/// More than the searches that one server runs at a time.
const GOALS_KEPT: u64 = 16;

/// The driving times to the latest meeting points. One pass over a region's roads serves every handler.
#[derive(Clone)]
pub struct RoadTimeCache(Cache<Goal, Option<Arc<RoadTimes>>>);

impl Default for RoadTimeCache {
    fn default() -> Self {
        let cache = Cache::builder()
            .max_capacity(GOALS_KEPT)
            .eviction_policy(EvictionPolicy::lru());
        Self(cache.build())
    }
}

/// What the driving times depend on.
#[derive(PartialEq, Eq, Hash)]
struct Goal {
    /// The bits of the meeting point's latitude and longitude.
    position: [u64; 2],
    region_builds: Vec<String>,
}

pub struct Estimator<'a> {
    state: &'a CalloutState,
    goal: Position,
    times: Option<Arc<RoadTimes>>,
}

/// The driving times to `goal`, or None outside every region.
async fn road_times(state: &CalloutState, goal: Position) -> Result<Option<Arc<RoadTimes>>> {
    let regions = &state.maps.regions;
    let key = Goal {
        position: [goal.lat(), goal.lon()].map(f64::to_bits),
        region_builds: regions
            .infos()
            .await?
            .iter()
            .map(|region| region.build.clone())
            .collect(),
    };
    let routing = async {
        let times = regions
            .road_times(goal, state.base.config.travel.clone())
            .await;
        Ok::<_, Problem>(times.map_err(Error::into_problem)?.map(Arc::new))
    };
    let times = state.road_times.0.try_get_with(key, routing).await;
    times.map_err(|problem| Error::Refused(Arc::unwrap_or_clone(problem)))
}

impl<'a> Estimator<'a> {
    /// Roads that cannot be read must not stop a call-out.
    pub async fn to(state: &'a CalloutState, goal: Position) -> Self {
        Self {
            state,
            goal,
            times: road_times(state, goal)
                .await
                .map_err(Error::into_problem)
                .ok()
                .flatten(),
        }
    }

    /// For someone who got the call at `called_at`. A fix from after the time to get going is taken to be on the way.
    pub fn arrival(&self, presence: &Presence, called_at: Timestamp) -> Option<Arrival> {
        let fix = presence.last_fix?;
        let travel = &self.state.base.config.travel;
        let by_road = self
            .times
            .as_ref()
            .and_then(|times| times.seconds_from(fix.position));
        let seconds = by_road
            .unwrap_or_else(|| travel.straight_line_seconds(fix.position.distance_to(self.goal)));
        let at = travel.arrival(
            fix.at.max(called_at + travel.getting_going()),
            seconds,
            &self.state.base.config.time_zone.0,
        );
        Some(Arrival {
            user: presence.user,
            at,
            is_by_road: by_road.is_some(),
        })
    }
}

/// Of those who have accepted and have neither said that they are there nor begun to search.
pub async fn of_search(state: &CalloutState, search: SearchId) -> Result<Vec<Arrival>> {
    let search = searches::find(&mut *state.base.db.read().await?, search).await?;
    let estimator = Estimator::to(state, search.meeting_point()).await;
    let conn = &mut *state.base.db.read().await?;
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
