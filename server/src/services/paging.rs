//! Who can come, calling them, and their answers.

use std::collections::{HashMap, HashSet};

use stopa_domain::{
    Dog, Metres, PAGE_LIFETIME, PageId, PageReport, PageState, Participant, Readiness, SearchId,
    Timestamp, UserId,
};
use stopa_protocol::{
    Account, Call, Candidate, Event, Happening, Page, PagingResult, Presence, Search,
};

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

/// A transaction thanks at most so many.
const THANKED_AT_ONCE: usize = 20;

/// Everyone who may be paged, with their certified dogs.
pub(super) async fn everyone_ready(
    app: &App,
    conn: &mut Conn,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let dogs = users::dogs(conn).await?;
    let mut ready = ready_among(app, conn, dogs).await?;
    ready.sort_by(|a, b| a.0.name.cmp(&b.0.name));
    Ok(ready)
}

async fn ready_among(
    app: &App,
    conn: &mut Conn,
    mut dogs: HashMap<UserId, Vec<Dog>>,
) -> Result<Vec<(Presence, Vec<Dog>)>> {
    let owners: Vec<_> = dogs.keys().copied().collect();
    let with_phone = sessions::phone_owners(conn, &owners).await?;
    let today = app.today();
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
pub async fn candidates(
    app: &App,
    search: SearchId,
    radius: Option<Metres>,
    order: Order,
) -> Result<Vec<Candidate>> {
    let search = searches::find(&mut *app.db.read().await?, search).await?;
    let estimator = Estimator::to(app, search.meeting_point()).await;
    let conn = &mut *app.db.read().await?;
    let elsewhere = pages::of_open_searches(conn)
        .await?
        .into_iter()
        .filter(|p| p.search != search.id && p.state.has_joined());
    let busy: HashSet<_> = elsewhere.map(|page| page.user).collect();
    let targets = push_targets::all(conn)
        .await?
        .into_iter()
        .filter(|own| app.carriers.is_set_up(own.target.channel()));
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
    let mut candidates: Vec<_> = everyone_ready(app, conn)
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

/// The `earlier` page in its next round, or a first one.
pub(super) fn next_round(
    earlier: Option<Page>,
    search: SearchId,
    user: UserId,
    at: Timestamp,
) -> Page {
    let state = PageState::Sent;
    let expires_at = at + PAGE_LIFETIME;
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
    let sent_at = if page.state.awaits_answer() && !page.has_expired(at) {
        page.sent_at
    } else {
        at
    };
    Page {
        state,
        round: page.round + 1,
        sent_at,
        changed_at: at,
        expires_at,
        ..page
    }
}

pub async fn page(
    app: &App,
    commander: UserId,
    search: SearchId,
    mut recipients: Vec<UserId>,
) -> Result<PagingResult> {
    recipients.sort();
    recipients.dedup();
    let mut tx = app.db.write_urgent().await?;
    let mut search = searches::find_open(&mut tx, search).await?;
    // Once handlers are driving to it, it must not move with the next sighting.
    if search.details.meeting_point.is_none() {
        search.details.meeting_point = Some(search.last_seen);
        searches::store(&mut tx, &search).await?;
    }
    let dogs = users::dogs_of(&mut tx, &recipients).await?;
    let ready: HashSet<_> = ready_among(app, &mut tx, dogs)
        .await?
        .iter()
        .map(|(presence, _)| presence.user)
        .collect();
    let (recipients, refused): (Vec<_>, _) = recipients
        .into_iter()
        .partition(|user| ready.contains(user));
    let earlier = pages::of_users(&mut tx, &recipients)
        .await?
        .into_iter()
        .filter(|page| page.search == search.id);
    let mut earlier: HashMap<_, _> = earlier.map(|page| (page.user, page)).collect();
    let mut paged = Vec::new();
    let mut joined = Vec::new();
    let at = now();
    for user in recipients {
        match earlier.remove(&user) {
            Some(page) if page.state.has_joined() => joined.push(page),
            other => paged.push(next_round(other, search.id, user, at)),
        }
    }
    crate::db::log::append(
        &mut tx,
        search.id,
        at,
        Some(commander),
        &Happening::Paged { count: paged.len() },
    )
    .await?;
    announce(&mut tx, &search, Participant::Member, &paged).await?;
    deliveries::of_pages(app, &mut tx, &search, &paged).await?;
    tx.commit().await?;
    paged.extend(joined);
    Ok(PagingResult { paged, refused })
}

/// "Enough teams, thank you", to all who have not answered.
pub async fn thank(app: &App, commander: UserId, search: SearchId) -> Result<Vec<Page>> {
    let mut unanswered = pages::of_search(&mut *app.db.read().await?, search).await?;
    unanswered.retain(|page| page.state.awaits_answer());
    let mut tx = app.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    log::note(
        &mut tx,
        search,
        commander,
        Happening::Thanked {
            count: unanswered.len(),
        },
    )
    .await?;
    let mut thanked = Vec::new();
    for (index, seen) in unanswered.into_iter().enumerate() {
        // If this is cut short, the console still offers to thank the rest.
        if index > 0 && index.is_multiple_of(THANKED_AT_ONCE) {
            tx.commit().await?;
            tx = app.db.write().await?;
        }
        let page = pages::get(&mut tx, seen.id).await?;
        if let Some(page) =
            page.filter(|page| page.state.awaits_answer() && page.round == seen.round)
        {
            thanked.push(move_on(&mut tx, page, PageState::Thanked).await?);
        }
    }
    tx.commit().await?;
    Ok(thanked)
}

/// Stops a page from sounding, or stands a team down.
pub async fn cancel(app: &App, commander: UserId, search: SearchId, page: PageId) -> Result<Page> {
    let mut tx = app.db.write_urgent().await?;
    searches::find_open(&mut tx, search).await?;
    let page = pages::get(&mut tx, page)
        .await?
        .filter(|page| page.search == search)
        .ok_or_else(|| not_found("page"))?;
    let team = presence::of(&mut tx, page.user).await?.label();
    log::note(&mut tx, search, commander, Happening::StoodDown { team }).await?;
    let page = move_on(&mut tx, page, PageState::Cancelled).await?;
    tx.commit().await?;
    Ok(page)
}

/// An answer counts even after the page has expired: whoever is on the way, the commander must know of.
pub(super) async fn take_report(
    tx: &mut Tx,
    from: &Account,
    page: PageId,
    round: i64,
    report: PageReport,
) -> Result<()> {
    let page = pages::get(tx, page)
        .await?
        .filter(|page| page.user == from.id)
        .ok_or_else(|| not_found("page"))?;
    // A guest comes back only by the search's code, which the commander may have renewed.
    if from.kind == Participant::Guest && !page.state.has_joined() {
        return Err(super::standing::put_out());
    }
    apply_report(tx, page, round, report).await
}

pub(super) async fn apply_report(
    tx: &mut Tx,
    page: Page,
    round: i64,
    report: PageReport,
) -> Result<()> {
    let state = page.after(round, report);
    if state != page.state {
        move_on(tx, page, state).await?;
    }
    Ok(())
}

pub(super) async fn move_on(tx: &mut Tx, page: Page, state: PageState) -> Result<Page> {
    let had_joined = page.state.has_joined();
    let search = searches::find(tx, page.search).await?;
    if state.is_withdrawn() {
        deliveries::of_withdrawal(tx, &page).await?;
    }
    let page = Page {
        state,
        changed_at: now(),
        ..page
    };
    let kind = users::kind(tx, page.user).await?;
    announce(tx, &search, kind, std::slice::from_ref(&page)).await?;
    if search.is_open() && had_joined != state.has_joined() {
        if had_joined {
            publish::access_changed(tx, page.user);
        } else {
            publish::joined(tx, page.user);
        }
        follow_searches(tx, page.user).await?;
        let presence = presence::of(tx, page.user).await?;
        publish(tx, Event::Teammate(teammate(&page, presence)));
        // A sector whose team has left must not look covered.
        if had_joined {
            assignments::withdraw_from_team(tx, page.search, page.user).await?;
        }
    }
    Ok(page)
}

/// Stores the pages, and tells their recipients and the commanders.
async fn announce(
    tx: &mut Tx,
    search: &Search,
    recipients: Participant,
    changed: &[Page],
) -> Result<()> {
    pages::save(tx, changed).await?;
    for page in changed {
        publish(tx, Event::Call(Call::to(recipients, page.clone(), search)));
        publish(tx, Event::Page(page.clone()));
    }
    Ok(())
}
