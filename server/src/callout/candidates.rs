//! Who may be paged, and the list from which a commander chooses.

use std::collections::{HashMap, HashSet};

use stopa_domain::{Dog, Metres, PagingEligibility, SearchId, Timestamp, UserId};
use stopa_protocol::{Candidate, Presence};

use crate::accounts::collation::sort_key;
use crate::accounts::db::{presence, sessions, users};
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::callout::CalloutState;
use crate::callout::arrivals::ArrivalEstimator;
use crate::delivery::db::push_targets;
use crate::searches;
use crate::searches::db::pages;

/// The order of candidates: by their straight distance from the meeting point, or by their time of
/// arrival.
#[derive(Clone, Copy, Default, serde::Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Distance,
    Time,
}

/// Returns everyone who may be paged, with their certified dogs, by name.
pub async fn everyone_ready(
    state: &CalloutState,
    conn: &mut Conn,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let dogs = users::dogs(conn).await?;
    let mut ready = ready_among(state, conn, dogs).await?;
    ready.sort_by_cached_key(|(presence, _)| sort_key(&presence.name));
    Ok(ready)
}

/// Returns those owners of `dogs` who may be paged, each with their certified dogs.
pub async fn ready_among(
    state: &CalloutState,
    conn: &mut Conn,
    mut dogs: HashMap<UserId, Vec<Dog>>,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let owners: Vec<_> = dogs.keys().copied().collect();
    let with_phone = sessions::phone_owners(conn, &owners).await?;
    let today = state.base.config.today();

    let mut ready = Vec::new();
    for presence in presence::of_users(conn, &owners).await? {
        let Some(mut certified) = dogs.remove(&presence.user) else {
            continue;
        };
        certified.retain(|dog| dog.may_search_on(today));
        let eligibility = PagingEligibility {
            status: presence.status,
            has_phone_logged_in: with_phone.contains(&presence.user),
            dogs: &certified,
        };
        if eligibility.may_be_paged_on(today) {
            ready.push((presence, certified));
        }
    }
    Ok(ready)
}

/// Returns the moment at which the last area certificate of the user's dogs ends: 0 if there is
/// none, and `None` if it is beyond the calendar.
pub async fn certified_until(
    conn: &mut Conn,
    config: &Config,
    user: UserId,
) -> Result<Option<Timestamp>> {
    let dogs = users::dogs_of(conn, &[user]).await?;
    let last_days = dogs.values().flatten().filter_map(Dog::certified_until);
    let Some(last_day) = last_days.max() else {
        return Ok(Some(Timestamp(0)));
    };
    let end = last_day
        .tomorrow()
        .and_then(|day| config.time_zone.0.to_timestamp(day.at(0, 0, 0, 0)));
    Ok(end.ok().map(|end| Timestamp(end.as_millisecond())))
}

/// Returns the handlers who may be paged and are within `radius` of the meeting point. Those with
/// no position are listed last, whatever the radius: they may be next door.
pub async fn list(
    state: &CalloutState,
    search: SearchId,
    radius: Option<Metres>,
    order: Order,
) -> Result<Vec<Candidate>> {
    let search = searches::find(&mut *state.base.db.read().await?, search).await?;
    let estimator = ArrivalEstimator::to(state, search.meeting_point()).await;

    let conn = &mut *state.base.db.read().await?;
    let elsewhere = pages::of_open_searches(conn)
        .await?
        .into_iter()
        .filter(|page| page.search != search.id && page.state.has_joined());
    let busy: HashSet<_> = elsewhere.map(|page| page.user).collect();
    let targets = push_targets::all(conn)
        .await?
        .into_iter()
        .filter(|registered| {
            state
                .delivery
                .senders
                .is_set_up(registered.target.channel())
        });
    let with_push: HashSet<_> = targets.map(|registered| registered.user).collect();

    let candidate = |(presence, dogs): (Presence, Vec<Dog>)| Candidate {
        certified_until: dogs.iter().filter_map(Dog::certified_until).max(),
        dogs: dogs.into_iter().map(|dog| dog.name).collect(),
        distance: presence
            .last_fix
            .map(|fix| fix.position.distance_to(search.meeting_point())),
        arrival: estimator.arrival(&presence, now()),
        busy: busy.contains(&presence.user),
        has_push: with_push.contains(&presence.user),
        presence,
    };
    let mut candidates: Vec<_> = everyone_ready(state, conn)
        .await?
        .into_iter()
        .map(candidate)
        .collect();

    candidates.retain(|candidate| {
        candidate
            .distance
            .zip(radius)
            .is_none_or(|(distance, radius)| distance <= radius)
    });
    candidates.sort_by_key(|candidate| match order {
        Order::Distance => candidate
            .distance
            .map_or(i64::MAX, |distance| distance.0 as i64),
        Order::Time => candidate.arrival.map_or(i64::MAX, |arrival| arrival.at.0),
    });
    Ok(candidates)
}
