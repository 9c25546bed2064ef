use std::collections::{HashMap, HashSet};

use stopa_domain::{Dog, Metres, Readiness, SearchId, UserId};
use stopa_protocol::{Candidate, Presence};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::Result;
use crate::callout::CalloutState;
use crate::callout::arrivals::Estimator;
use crate::delivery::db::push_targets;
use crate::searches::db::pages;
use crate::{accounts, searches};

#[derive(Clone, Copy, Default, serde::Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Distance,
    Time,
}

/// Everyone who may be paged, with their certified dogs.
pub async fn everyone_ready(
    state: &CalloutState,
    conn: &mut Conn,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let dogs = users::dogs(conn).await?;
    let mut ready = ready_among(state, conn, dogs).await?;
    ready.sort_by(|a, b| a.0.name.cmp(&b.0.name));
    Ok(ready)
}

pub async fn ready_among(
    state: &CalloutState,
    conn: &mut Conn,
    mut dogs: HashMap<UserId, Vec<Dog>>,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let owners: Vec<_> = dogs.keys().copied().collect();
    let with_phone = accounts::db::sessions::phone_owners(conn, &owners).await?;
    let today = state.base.config.today();
    let ready = presence::of_users(conn, &owners)
        .await?
        .into_iter()
        .filter_map(|presence| {
            let mut dogs = dogs.remove(&presence.user)?;
            dogs.retain(|dog| dog.may_search_on(today));
            let readiness = Readiness {
                status: presence.status,
                has_phone_logged_in: with_phone.contains(&presence.user),
                dogs: &dogs,
            };
            readiness.may_be_paged_on(today).then_some((presence, dogs))
        });
    Ok(ready.collect())
}

/// Those with no position are listed last, whatever the `radius`: they may be next door.
pub async fn list(
    state: &CalloutState,
    search: SearchId,
    radius: Option<Metres>,
    order: Order,
) -> Result<Vec<Candidate>> {
    let search = searches::find(&mut *state.base.db.read().await?, search).await?;
    let estimator = Estimator::to(state, search.meeting_point()).await;
    let conn = &mut *state.base.db.read().await?;
    let elsewhere = pages::of_open_searches(conn)
        .await?
        .into_iter()
        .filter(|p| p.search != search.id && p.state.has_joined());
    let busy: HashSet<_> = elsewhere.map(|page| page.user).collect();
    let targets = push_targets::all(conn)
        .await?
        .into_iter()
        .filter(|own| state.delivery.senders.is_set_up(own.target.channel()));
    let with_push: HashSet<_> = targets.map(|own| own.user).collect();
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
