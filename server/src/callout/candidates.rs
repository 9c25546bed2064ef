//! Who may be paged, and the list from which a commander chooses.

use std::collections::{HashMap, HashSet};

use stopa_domain::{
    CertificateKind, Date, Dog, Metres, PagingEligibility, SearchId, Timestamp, UserId,
};
use stopa_protocol::{Candidate, PersonDetails, Presence, ValidCertificate};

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

/// Returns everyone who may be paged, with their details, by name.
async fn everyone(conn: &mut Conn) -> Result<Vec<(Presence, PersonDetails)>> {
    let mut members: HashMap<_, _> = users::all(conn).await?.into_iter().collect();
    let ids: Vec<_> = members.keys().copied().collect();
    let mut ready = Vec::new();
    for presence in ready_among(conn, &ids).await? {
        if let Some(details) = members.remove(&presence.user) {
            ready.push((presence, details));
        }
    }
    ready.sort_by_cached_key(|(presence, _)| sort_key(&presence.name));
    Ok(ready)
}

/// Returns the handlers of area dogs who may be paged, with those dogs, by name.
pub async fn everyone_ready(
    state: &CalloutState,
    conn: &mut Conn,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let today = state.base.config.today();
    let mut ready = Vec::new();
    for (presence, details) in everyone(conn).await? {
        let dogs = area_dogs(&details, today);
        if !dogs.is_empty() {
            ready.push((presence, dogs));
        }
    }
    Ok(ready)
}

/// Returns those of `users` who may be paged. Only members may.
pub async fn ready_among(conn: &mut Conn, users: &[UserId]) -> Result<Vec<Presence>> {
    let members = users::active_members(conn, users).await?;
    let with_phone = sessions::phone_owners(conn, &members).await?;
    let mut ready = presence::of_users(conn, &members).await?;
    ready.retain(|presence| {
        let eligibility = PagingEligibility {
            status: presence.status,
            has_phone_logged_in: with_phone.contains(&presence.user),
            dogs: &[],
        };
        eligibility.may_be_paged()
    });
    Ok(ready)
}

/// Returns the member's dogs that are certified for area search.
fn area_dogs(member: &PersonDetails, today: Date) -> Vec<Dog> {
    let certified = member.dogs.iter().filter(|dog| dog.may_search_on(today));
    certified.cloned().collect()
}

/// Returns what each of the member's dogs is certified for.
fn valid_certificates(member: &PersonDetails, today: Date) -> Vec<ValidCertificate> {
    let mut valid = Vec::new();
    for dog in &member.dogs {
        for &kind in CertificateKind::ALL {
            let of_kind = dog.certificates.iter().filter(|held| held.kind == kind);
            let last_day = of_kind.map(|held| held.valid_until).max();
            if let Some(valid_until) = last_day.filter(|&day| today <= day) {
                valid.push(ValidCertificate {
                    dog: dog.name.clone(),
                    kind,
                    valid_until,
                });
            }
        }
    }
    valid
}

/// Returns the moment from which no certificate or skill brings the user onto a commander's list: 0
/// if they have neither, and `None` if they have a skill or the moment is beyond the calendar.
pub async fn certified_until(
    conn: &mut Conn,
    config: &Config,
    user: UserId,
) -> Result<Option<Timestamp>> {
    let member = users::member(conn, user).await?;
    let Some(member) = member.filter(|member| member.skills.is_empty()) else {
        return Ok(None);
    };
    let certificates = member.dogs.iter().flat_map(|dog| &dog.certificates);
    let Some(last_day) = certificates.map(|held| held.valid_until).max() else {
        return Ok(Some(Timestamp(0)));
    };
    let end = last_day
        .tomorrow()
        .and_then(|day| config.time_zone.0.to_timestamp(day.at(0, 0, 0, 0)));
    Ok(end.ok().map(|end| Timestamp(end.as_millisecond())))
}

/// Returns the members who may be paged and are within `radius` of the meeting point: the handlers
/// of area dogs, or with `wants_everyone` all. Those with no position are listed last, whatever the
/// radius: they may be next door.
pub async fn list(
    state: &CalloutState,
    search: SearchId,
    radius: Option<Metres>,
    order: Order,
    wants_everyone: bool,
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

    let today = state.base.config.today();
    let mut candidates = Vec::new();
    for (presence, member) in everyone(conn).await? {
        let dogs = area_dogs(&member, today);
        if dogs.is_empty() && !wants_everyone {
            continue;
        }
        candidates.push(Candidate {
            certified_until: dogs.iter().filter_map(Dog::certified_until).max(),
            dogs: dogs.into_iter().map(|dog| dog.name).collect(),
            distance: presence
                .last_fix
                .map(|fix| fix.position.distance_to(search.meeting_point())),
            arrival: estimator.arrival(&presence, now()),
            busy: busy.contains(&presence.user),
            has_push: with_push.contains(&presence.user),
            certificates: valid_certificates(&member, today),
            skills: member.skills,
            presence,
        });
    }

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
