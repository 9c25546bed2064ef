//! Who can come, calling them, and their answers.

use std::collections::{HashMap, HashSet};

use stopa_domain::{Dog, Metres, PAGE_LIFETIME, PageId, PageReport, PageState, Readiness, SearchId, Timestamp, UserId};
use stopa_protocol::{Call, Candidate, Event, Happening, Page, PagingResult, Presence, Search};

use super::arrivals::Estimator;
use super::presence::{follow_searches, teammate};
use super::publish::{self, publish};
use super::{assignments, deliveries, log, searches};
use crate::app::{App, new_id, now};
use crate::db::{Conn, Tx, pages, presence, push_targets, sessions, users};
use crate::error::{Result, not_found};

#[derive(Clone, Copy, Default, serde::Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    #[default]
    Distance,
    Time,
}

/// Everyone who may be paged, with their certified dogs.
pub(super) async fn everyone_ready(app: &App, conn: &mut Conn) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let (mut dogs, with_phone, today) = (users::dogs(conn).await?, sessions::phone_owners(conn).await?, app.today());
    let ready = presence::all(conn).await?.into_iter().filter_map(|presence| {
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
pub async fn candidates(app: &App, search: SearchId, radius: Option<Metres>, order: Order) -> Result<Vec<Candidate>> {
    let search = searches::find(&mut *app.db.read().await?, search).await?;
    let estimator = Estimator::to(app, search.meeting_point()).await;
    let conn = &mut *app.db.read().await?;
    let elsewhere =
        pages::of_open_searches(conn).await?.into_iter().filter(|p| p.search != search.id && p.state.has_joined());
    let busy: HashSet<_> = elsewhere.map(|page| page.user).collect();
    let targets = push_targets::all(conn).await?.into_iter().filter(|own| app.carriers.is_set_up(own.target.channel()));
    let with_push: HashSet<_> = targets.map(|own| own.user).collect();
    let candidate = |(presence, dogs): (Presence, Vec<Dog>)| Candidate {
        certified_until: dogs.iter().filter_map(Dog::certified_until).max(),
        dogs: dogs.into_iter().map(|dog| dog.name).collect(),
        distance: presence.last_fix.map(|fix| fix.position.distance_to(search.meeting_point())),
        arrival: estimator.arrival(&presence, now()),
        busy: busy.contains(&presence.user),
        has_push: with_push.contains(&presence.user),
        presence,
    };
    let mut candidates: Vec<_> = everyone_ready(app, conn).await?.into_iter().map(candidate).collect();
    candidates.retain(|candidate| candidate.distance.zip(radius).is_none_or(|(distance, radius)| distance <= radius));
    candidates.sort_by_key(|candidate| match order {
        Order::Distance => candidate.distance.map_or(i64::MAX, |distance| distance.0 as i64),
        Order::Time => candidate.arrival.map_or(i64::MAX, |arrival| arrival.at.0),
    });
    Ok(candidates)
}

/// The `earlier` page in its next round, or a first one.
pub(super) fn next_round(earlier: Option<Page>, search: SearchId, user: UserId, at: Timestamp) -> Page {
    let (state, expires_at) = (PageState::Sent, at + PAGE_LIFETIME);
    let first = || Page {
        id: new_id(),
        search,
        user,
        state,
        round: 0,
        sent_at: at,
        first_sent_at: at,
        changed_at: at,
        expires_at,
    };
    let page = earlier.unwrap_or_else(first);
    let sent_at = if page.state.awaits_answer() && !page.has_expired(at) { page.sent_at } else { at };
    Page { state, round: page.round + 1, sent_at, changed_at: at, expires_at, ..page }
}

pub async fn page(app: &App, commander: UserId, search: SearchId, mut recipients: Vec<UserId>) -> Result<PagingResult> {
    recipients.sort();
    recipients.dedup();
    let mut tx = app.db.write().await?;
    let mut search = searches::find_open(&mut tx, search).await?;
    // Once handlers are driving to it, it must not move with the next sighting.
    if search.details.meeting_point.is_none() {
        search.details.meeting_point = Some(search.last_seen);
        searches::store(&mut tx, &search).await?;
    }
    let ready: HashSet<_> = everyone_ready(app, &mut tx).await?.iter().map(|(presence, _)| presence.user).collect();
    let (recipients, refused): (Vec<_>, _) = recipients.into_iter().partition(|user| ready.contains(user));
    let mut earlier: HashMap<_, _> =
        pages::of_search(&mut tx, search.id).await?.into_iter().map(|page| (page.user, page)).collect();
    let (mut paged, mut joined, at) = (Vec::new(), Vec::new(), now());
    for user in recipients {
        match earlier.remove(&user) {
            Some(page) if page.state.has_joined() => joined.push(page),
            other => paged.push(next_round(other, search.id, user, at)),
        }
    }
    crate::db::log::append(&mut tx, search.id, at, Some(commander), &Happening::Paged { count: paged.len() }).await?;
    announce(&mut tx, &search, &paged).await?;
    deliveries::of_pages(app, &mut tx, &search, &paged).await?;
    tx.commit().await?;
    paged.extend(joined);
    Ok(PagingResult { paged, refused })
}

/// "Enough teams, thank you", to all who have not answered.
pub async fn thank(app: &App, commander: UserId, search: SearchId) -> Result<Vec<Page>> {
    let (mut tx, mut thanked) = (app.db.write().await?, Vec::new());
    searches::find_open(&mut tx, search).await?;
    for page in pages::of_search(&mut tx, search).await?.into_iter().filter(|page| page.state.awaits_answer()) {
        thanked.push(move_on(&mut tx, page, PageState::Thanked).await?);
    }
    log::note(&mut tx, search, commander, Happening::Thanked { count: thanked.len() }).await?;
    tx.commit().await?;
    Ok(thanked)
}

/// Stops a page from sounding, or stands a team down.
pub async fn cancel(app: &App, commander: UserId, search: SearchId, page: PageId) -> Result<Page> {
    let mut tx = app.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    let page =
        pages::get(&mut tx, page).await?.filter(|page| page.search == search).ok_or_else(|| not_found("page"))?;
    let team = presence::of(&mut tx, page.user).await?.label();
    log::note(&mut tx, search, commander, Happening::StoodDown { team }).await?;
    let page = move_on(&mut tx, page, PageState::Cancelled).await?;
    tx.commit().await?;
    Ok(page)
}

/// An answer counts even after the page has expired: whoever is on the way, the commander must know of.
pub(super) async fn take_report(tx: &mut Tx, user: UserId, page: PageId, round: i64, report: PageReport) -> Result<()> {
    let page = pages::get(tx, page).await?.filter(|page| page.user == user).ok_or_else(|| not_found("page"))?;
    let state = page.after(round, report);
    if state != page.state {
        move_on(tx, page, state).await?;
    }
    Ok(())
}

pub(super) async fn move_on(tx: &mut Tx, page: Page, state: PageState) -> Result<Page> {
    let (had_joined, search) = (page.state.has_joined(), searches::find(tx, page.search).await?);
    if state.is_withdrawn() {
        deliveries::of_withdrawal(tx, &page).await?;
    }
    let page = Page { state, changed_at: now(), ..page };
    announce(tx, &search, std::slice::from_ref(&page)).await?;
    if search.is_open() && had_joined != state.has_joined() {
        publish::access_changed(tx, page.user);
        follow_searches(tx, page.user).await?;
        let presence = presence::of(tx, page.user).await?;
        publish(tx, Event::Teammate(teammate(&page, presence)));
        // A sector whose team has left must not look covered.
        if had_joined {
            assignments::withdraw_where(tx, None, page.search, |task| task.user == page.user).await?;
        }
    }
    Ok(page)
}

/// Stores the pages, and tells their recipients and the commanders.
async fn announce(tx: &mut Tx, search: &Search, changed: &[Page]) -> Result<()> {
    pages::save(tx, changed).await?;
    for page in changed {
        publish(tx, Event::Call(Call::new(page.clone(), search.clone())));
        publish(tx, Event::Page(page.clone()));
    }
    Ok(())
}
