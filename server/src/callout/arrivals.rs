//! Estimating when a handler can be at the meeting point.

use std::collections::HashMap;
use std::sync::Arc;

use moka::future::Cache;
use moka::policy::EvictionPolicy;
use stopa_domain::{PageState, Position, SearchId, SectorState, Status, TaskProgress, Timestamp};
use stopa_geodata::region::RoadTimes;
use stopa_protocol::{Arrival, Presence, Problem};
use tokio::sync::Mutex;

use crate::accounts::db::presence;
use crate::base::error::{Error, Result};
use crate::callout::CalloutState;
use crate::planning::db::assignments;
use crate::searches;
use crate::searches::db::pages;

/// For how many meeting points the driving times are kept. It is more than the searches that one
/// server runs at a time.
const MAX_CACHED_GOALS: u64 = 16;

/// Returns the arrivals of those who have accepted, and have neither said that they are there nor
/// begun to search.
pub async fn of_search(state: &CalloutState, search: SearchId) -> Result<Vec<Arrival>> {
    let search = searches::find(&mut *state.base.db.read().await?, search).await?;
    let estimator = ArrivalEstimator::to(state, search.meeting_point()).await;

    let conn = &mut *state.base.db.read().await?;
    let mut accepted_at = HashMap::new();
    let mut needed_at = HashMap::new();
    for page in pages::of_search(conn, search.id).await? {
        if search.is_open() && page.state == PageState::Accepted {
            accepted_at.insert(page.user, page.changed_at);
            needed_at.insert(page.user, page.needed_at);
        }
    }
    let users: Vec<_> = accepted_at.keys().copied().collect();
    // A team that rests between two sectors is on duty again, but has long since come.
    for (user, began_at) in presence::last_in_action(conn, &users).await? {
        if accepted_at.get(&user).is_some_and(|&at| at <= began_at) {
            accepted_at.remove(&user);
        }
    }
    for task in assignments::of_search(conn, search.id).await? {
        let is_worked = task.progress != TaskProgress::Assigned
            || (task.sector.state == SectorState::Finished && !task.withdrawn);
        let is_since_accepting = accepted_at
            .get(&task.user)
            .is_some_and(|&at| at <= task.assigned_at);
        if is_worked && is_since_accepting {
            accepted_at.remove(&task.user);
        }
    }

    let teams = presence::of_users(conn, &users).await?;
    let driving = teams.iter().filter(|team| team.status != Status::InAction);
    let arrival_of = |team: &Presence| {
        let mut arrival = estimator.arrival(team, *accepted_at.get(&team.user)?)?;
        // Whoever is asked for the morning does not set out at night.
        if let Some(&Some(hour)) = needed_at.get(&team.user) {
            arrival.at = arrival.at.max(hour);
        }
        Some(arrival)
    };
    Ok(driving.filter_map(arrival_of).collect())
}

/// Estimates times of arrival at one goal: by road where it can, and otherwise by the straight
/// line.
pub struct ArrivalEstimator<'a> {
    state: &'a CalloutState,
    goal: Position,
    /// The driving times to the goal. `None` if there are no roads to go by.
    times: Option<Arc<RoadTimes>>,
}

impl<'a> ArrivalEstimator<'a> {
    /// Makes the estimator for `goal`. It cannot fail, since roads that cannot be read must not
    /// stop a call-out.
    pub async fn to(state: &'a CalloutState, goal: Position) -> Self {
        // Turning an error into a problem logs it.
        let times = road_times(state, goal).await.map_err(Error::into_problem);
        Self {
            state,
            goal,
            times: times.ok().flatten(),
        }
    }

    /// Estimates the arrival of someone who got the call at `called_at`, or gives `None` if they
    /// have no position. A fix from after the time to get going is taken to be on the way.
    pub fn arrival(&self, presence: &Presence, called_at: Timestamp) -> Option<Arrival> {
        let fix = presence.last_fix?;
        let travel = &self.state.base.config.travel;
        let by_road = self
            .times
            .as_ref()
            .and_then(|times| times.seconds_from(fix.position));
        let seconds = by_road
            .unwrap_or_else(|| travel.straight_line_seconds(fix.position.distance_to(self.goal)));
        let leaves_at = fix.at.max(called_at + travel.getting_going());
        let at = travel.arrival(leaves_at, seconds, &self.state.base.config.time_zone.0);
        Some(Arrival {
            user: presence.user,
            at,
            is_by_road: by_road.is_some(),
        })
    }
}

/// The driving times to the latest meeting points. One pass over a region's roads serves every
/// handler.
#[derive(Clone)]
pub struct RoadTimeCache {
    times: Cache<Goal, Option<Arc<RoadTimes>>>,
    /// Held while routing, since each pass has a whole region's roads in memory.
    routing: Arc<Mutex<()>>,
}

impl Default for RoadTimeCache {
    fn default() -> Self {
        let cache = Cache::builder()
            .max_capacity(MAX_CACHED_GOALS)
            .eviction_policy(EvictionPolicy::lru());
        Self {
            times: cache.build(),
            routing: Arc::default(),
        }
    }
}

/// What the driving times depend on.
#[derive(PartialEq, Eq, Hash)]
struct Goal {
    /// The bits of the meeting point's latitude and longitude.
    position: [u64; 2],
    region_builds: Vec<String>,
}

/// Returns the driving times to `goal`, from the cache if it has them. `None` outside every region.
async fn road_times(state: &CalloutState, goal: Position) -> Result<Option<Arc<RoadTimes>>> {
    let regions = &state.maps.regions;
    let infos = regions.infos().await?;
    let key = Goal {
        position: [goal.lat(), goal.lon()].map(f64::to_bits),
        region_builds: infos.iter().map(|region| region.build.clone()).collect(),
    };
    let routing = async {
        let _only_pass = state.road_times.routing.lock().await;
        let times = regions
            .road_times(goal, state.base.config.travel.clone())
            .await;
        Ok::<_, Problem>(times.map_err(Error::into_problem)?.map(Arc::new))
    };
    let times = state.road_times.times.try_get_with(key, routing).await;
    times.map_err(|problem| Error::Refused(Arc::unwrap_or_clone(problem)))
}
