//! Who can come, calling them, and their answers.

use std::collections::HashSet;

use stopa_domain::{Metres, PAGE_LIFETIME, PageId, PageReport, PageState, Readiness, SearchId, UserId};
use stopa_protocol::{Call, Candidate, Event, Page, PagingResult, Search};

use super::publish::publish;
use super::{assignments, presence::teammate, searches};
use crate::app::{App, new_id, now};
use crate::db::{Conn, Tx, pages, presence, sessions, users};
use crate::error::{Result, not_found};

/// Everyone who may be paged, the nearest first and those with no position last.
async fn everyone_ready(conn: &mut Conn, search: &Search) -> Result<Vec<Candidate>> {
    let (mut dogs, today) = (users::dogs(conn).await?, now().date());
    let with_phone: HashSet<_> =
        sessions::all(conn).await?.iter().filter(|s| s.device.is_some()).map(|s| s.user).collect();
    let elsewhere =
        pages::of_open_searches(conn).await?.into_iter().filter(|p| p.search != search.id && p.state.has_joined());
    let busy: HashSet<_> = elsewhere.map(|page| page.user).collect();
    let mut candidates = Vec::new();
    for presence in presence::all(conn).await? {
        let dogs = dogs.remove(&presence.user).unwrap_or_default();
        let readiness = Readiness {
            status: presence.status,
            has_phone_logged_in: with_phone.contains(&presence.user),
            dogs: &dogs,
        };
        if readiness.may_be_paged_on(today) {
            candidates.push(Candidate {
                dogs: dogs.into_iter().filter(|dog| dog.may_search_on(today)).map(|dog| dog.name).collect(),
                distance: presence.last_fix.map(|fix| fix.position.distance_to(search.meeting_point())),
                busy: busy.contains(&presence.user),
                presence,
            });
        }
    }
    let metres = |candidate: &Candidate| candidate.distance.map_or(f64::INFINITY, |distance| distance.0);
    candidates.sort_by(|a, b| metres(a).total_cmp(&metres(b)));
    Ok(candidates)
}

/// Those with no position are listed whatever the `radius`: they may be next door.
pub async fn candidates(app: &App, search: SearchId, radius: Option<Metres>) -> Result<Vec<Candidate>> {
    let conn = &mut *app.db.read().await?;
    let search = searches::find(conn, search).await?;
    let mut candidates = everyone_ready(conn, &search).await?;
    candidates.retain(|candidate| candidate.distance.zip(radius).is_none_or(|(distance, radius)| distance <= radius));
    Ok(candidates)
}

pub async fn page(app: &App, search: SearchId, mut recipients: Vec<UserId>) -> Result<PagingResult> {
    recipients.sort();
    recipients.dedup();
    let mut tx = app.db.write().await?;
    let mut search = searches::find_open(&mut tx, search).await?;
    // Once handlers are driving to it, it must not move with the next sighting.
    if search.details.meeting_point.is_none() {
        search.details.meeting_point = Some(search.last_seen);
        searches::store(&mut tx, &search).await?;
    }
    let ready: HashSet<_> = everyone_ready(&mut tx, &search).await?.iter().map(|ready| ready.presence.user).collect();
    let (recipients, refused): (Vec<_>, _) = recipients.into_iter().partition(|user| ready.contains(user));
    let (mut paged, at) = (Vec::new(), now());
    for user in recipients {
        let earlier = pages::to_user(&mut tx, search.id, user).await?;
        if let Some(joined) = earlier.clone().filter(|page| page.state.has_joined()) {
            paged.push(joined);
            continue;
        }
        let (state, expires_at) = (PageState::Sent, at + PAGE_LIFETIME);
        let page = match earlier {
            Some(page) if page.state.awaits_answer() && !page.has_expired(at) => {
                Page { round: page.round + 1, expires_at, ..page }
            }
            Some(page) => Page { round: page.round + 1, sent_at: at, expires_at, ..page },
            None => Page {
                id: new_id(),
                search: search.id,
                user,
                state,
                round: 1,
                sent_at: at,
                first_sent_at: at,
                changed_at: at,
                expires_at,
            },
        };
        paged.push(move_on(&mut tx, page, state).await?);
    }
    tx.commit().await?;
    Ok(PagingResult { paged, refused })
}

/// Stops a page from sounding, or stands a team down.
pub async fn cancel(app: &App, search: SearchId, page: PageId) -> Result<Page> {
    let mut tx = app.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    let page =
        pages::get(&mut tx, page).await?.filter(|page| page.search == search).ok_or_else(|| not_found("page"))?;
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
    let had_joined = page.state.has_joined();
    let page = Page { state, changed_at: now(), ..page };
    pages::save(tx, &page).await?;
    let search = searches::find(tx, page.search).await?;
    if search.is_open() && had_joined != state.has_joined() {
        let presence = presence::of(tx, page.user).await?;
        publish(tx, Event::Teammate(teammate(&page, presence))).await?;
        // A sector whose team has left must not look covered.
        if had_joined {
            assignments::withdraw_where(tx, page.search, |task| task.user == page.user).await?;
        }
    }
    publish(tx, Event::Page(page.clone())).await?;
    publish(tx, Event::Call(Call::new(page.clone(), search))).await?;
    Ok(page)
}
