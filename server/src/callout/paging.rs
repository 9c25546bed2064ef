//! Paging handlers, withdrawing pages, and taking the answers.

use std::collections::HashMap;

use stopa_domain::{
    PAGE_LIFETIME, PageId, PageReport, PageState, Participant, SearchId, Timestamp, UserId,
};
use stopa_protocol::{Account, Call, Event, Happening, Page, Paging, PagingResult, Search, Team};

use crate::accounts::db::{presence, users};
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::db::actions::as_early_step;
use crate::base::error::{Result, not_found};
use crate::base::events::publish;
use crate::base::random::new_id;
use crate::callout::candidates::ready_among;
use crate::callout::statuses::{follow_searches, teammate};
use crate::callout::{CalloutState, later};
use crate::delivery::schedule;
use crate::planning::assignments;
use crate::searches;
use crate::searches::db::{log as log_rows, pages};
use crate::searches::{log, standing, teams};

/// How many pages [`thank`] withdraws in one transaction.
const THANKS_PER_TRANSACTION: usize = 20;

/// Pages those of the recipients who may be paged, and returns the others as refused. Whoever has
/// joined the search already is left alone, unless they are resting or the page is for a later hour.
///
/// Every app sounds only for a page that awaits its answer, so one who is resting must answer anew.
/// Their team stays meanwhile, with its tasks and its time to be back.
pub async fn page(
    state: &CalloutState,
    commander: UserId,
    search: SearchId,
    paging: Paging,
) -> Result<PagingResult> {
    let Paging {
        mut recipients,
        needed_at,
    } = paging;
    let config = &state.base.config;
    if let Some(hour) = needed_at {
        later::check(config, hour)?;
    }
    recipients.sort();
    recipients.dedup();
    let mut tx = state.base.db.write_urgent().await?;
    let mut search = searches::find_open(&mut tx, search).await?;
    // Once handlers are driving to it, it must not move with the next sighting.
    if search.details.meeting_point.is_none() {
        search.details.meeting_point = Some(search.meeting_point());
        searches::store(&mut tx, &search).await?;
    }

    let ready = ready_among(&mut tx, &recipients).await?;
    let ready: HashMap<_, _> = ready.into_iter().map(|one| (one.user, one)).collect();
    let (recipients, refused): (Vec<_>, _) = recipients
        .into_iter()
        .partition(|user| ready.contains_key(user));

    let earlier = pages::of_users(&mut tx, &recipients)
        .await?
        .into_iter()
        .filter(|page| page.search == search.id);
    let mut earlier: HashMap<_, _> = earlier.map(|page| (page.user, page)).collect();
    let mut paged = Vec::new();
    let mut joined = Vec::new();
    let mut woken = Vec::new();
    let at = now();
    for user in recipients {
        let presence = &ready[&user];
        match earlier.remove(&user) {
            Some(page) if needed_at.is_none() && page.is_resting(&search, presence.status, at) => {
                let page = next_round(Some(page), search.id, user, at);
                woken.push(teammate(&page, presence.clone()));
                paged.push(page);
            }
            Some(page) if page.state.has_joined() => joined.push(page),
            other => paged.push(next_round(other, search.id, user, at)),
        }
    }

    let count = paged.len();
    let mut asked = Vec::new();
    let mut log_entry = Happening::Paged { count };
    if let Some(needed_at) = needed_at {
        for page in &mut paged {
            later::postpone(config, page, needed_at);
        }
        (asked, joined) = later::ask_teams(state, &mut tx, &search, joined, needed_at).await?;
        log_entry = Happening::PagedForLater {
            count: count + asked.len(),
            needed_at,
        };
    }
    log_rows::append(&mut tx, search.id, at, Some(commander), &log_entry).await?;
    store_and_announce(&mut tx, &search, Participant::Member, &paged).await?;
    for team in woken {
        publish::access_changed(&mut tx, team.presence.user);
        publish::event(&mut tx, Event::Teammate(team));
    }
    schedule::of_pages(&state.delivery, &mut tx, &search, &paged).await?;
    tx.commit().await?;

    paged.extend(asked);
    Ok(PagingResult {
        paged,
        left_alone: joined,
        refused,
    })
}

/// Tells those who have not answered that there are enough teams, and returns their pages. Pages
/// for now and for later are thanked apart, since enough for tonight says nothing of the morning.
pub async fn thank(
    state: &CalloutState,
    commander: UserId,
    search: SearchId,
    is_for_later: bool,
) -> Result<Vec<Page>> {
    let mut unanswered = pages::of_search(&mut *state.base.db.read().await?, search).await?;
    unanswered.retain(|page| page.state.awaits_answer() && page.is_ahead(now()) == is_for_later);
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    let count = unanswered.len();

    let mut thanked = Vec::new();
    for (index, seen) in unanswered.into_iter().enumerate() {
        // If this is cut short, a repeat of the request thanks the rest.
        if index > 0 && index.is_multiple_of(THANKS_PER_TRANSACTION) {
            as_early_step(tx.commit()).await?;
            tx = state.base.db.write().await?;
        }
        // It may have been answered or sent again since it was read.
        if let Some(page) = pages::get(&mut tx, seen.id).await?
            && page.state.awaits_answer()
            && page.round == seen.round
        {
            thanked.push(set_state(&mut tx, page, PageState::Thanked).await?);
        }
    }
    // In the last part, so that a repeat does not log it twice.
    log::note(&mut tx, search, commander, Happening::Thanked { count }).await?;
    tx.commit().await?;
    Ok(thanked)
}

/// Cancels a page, which stops it from sounding or stands its team down. A closed search allows
/// that while its teams may be on their way back.
pub async fn cancel(
    state: &CalloutState,
    commander: UserId,
    search: SearchId,
    page: PageId,
) -> Result<Page> {
    let mut tx = state.base.db.write_urgent().await?;
    if !searches::find(&mut tx, search)
        .await?
        .may_have_teams_out(now())
    {
        searches::find_open(&mut tx, search).await?;
    }
    let page = pages::get(&mut tx, page)
        .await?
        .filter(|page| page.search == search)
        .ok_or_else(|| not_found("page"))?;
    let team = presence::of(&mut tx, page.user).await?.label();
    log::note(&mut tx, search, commander, Happening::StoodDown { team }).await?;
    let page = set_state(&mut tx, page, PageState::Cancelled).await?;
    tx.commit().await?;
    Ok(page)
}

/// Takes a phone's receipt or answer for one of its owner's pages. An answer counts even after the
/// page has expired, since the commander must know of anyone who is on the way.
pub async fn take_report(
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
        return Err(standing::no_longer_in_search());
    }
    // A late yes to the morning must not silence the alarm for now.
    let is_overtaken = report == PageReport::Accepted && round < page.round && !page.is_for_later();
    if is_overtaken && pages::was_for_later(tx, page.id, round).await? {
        return Ok(());
    }
    apply_report(tx, page, round, report).await
}

/// Gives the page the state that follows a report on `round`, if that is a new one.
pub async fn apply_report(tx: &mut Tx, page: Page, round: i64, report: PageReport) -> Result<()> {
    let state = page.after(round, report);
    if state != page.state {
        set_state(tx, page, state).await?;
    }
    Ok(())
}

/// Stores a page in a new state, and tells all whom that concerns. A team that leaves an open
/// search loses its tasks and its trackers.
pub async fn set_state(tx: &mut Tx, page: Page, state: PageState) -> Result<Page> {
    let had_joined = page.state.has_joined();
    let was_waiting = page.state.awaits_answer();
    let page = store_state(tx, page, state).await?;
    if had_joined == state.has_joined() {
        // The team of someone who was paged from home has stayed only until their answer.
        let has_ended = was_waiting && !state.awaits_answer();
        if !has_ended || !has_team_in_search(tx, &page).await? {
            return Ok(page);
        }
        follow_searches(tx, page.user).await?;
    }

    let team = teams::follow_page(tx, &page).await?;
    if state.has_joined() && team.is_stand_in {
        bring_back_stand_in(tx, page.search, team.user()).await?;
    }
    if team.has_left && searches::find(tx, page.search).await?.is_open() {
        // A sector whose team has left must not look covered.
        assignments::withdraw_from_team(tx, page.search, team.user()).await?;
        for tracker in teams::joined_sources(tx, &team).await? {
            store_state(tx, tracker.page, PageState::Cancelled).await?;
        }
    }
    Ok(page)
}

async fn has_team_in_search(tx: &mut Tx, page: &Page) -> Result<bool> {
    let team = teams::of_source(tx, page.search, page.user).await?;
    Ok(team.is_some_and(|team| !team.has_left))
}

/// Cancels the unanswered pages of a team's sources, who have been paged from home.
pub async fn cancel_unanswered(tx: &mut Tx, team: &Team) -> Result<()> {
    for &user in &team.sources {
        let page = pages::to_user(tx, team.search, user).await?;
        if let Some(page) = page.filter(|page| page.state.awaits_answer()) {
            set_state(tx, page, PageState::Cancelled).await?;
        }
    }
    Ok(())
}

/// Puts a stand-in back into the search, after one of its team's devices has returned. Without it
/// the team would be on no other phone's map, and could not spare that device.
async fn bring_back_stand_in(tx: &mut Tx, search: SearchId, stand_in: UserId) -> Result<()> {
    let earlier = pages::to_user(tx, search, stand_in).await?;
    if !earlier.as_ref().is_some_and(|page| page.state.has_joined()) {
        let page = next_round(earlier, search, stand_in, now());
        store_state(tx, page, PageState::Arrived).await?;
    }
    Ok(())
}

/// Does the part of [`set_state`] that concerns the recipient alone, and not their team.
async fn store_state(tx: &mut Tx, page: Page, state: PageState) -> Result<Page> {
    let had_joined = page.state.has_joined();
    let search = searches::find(tx, page.search).await?;
    if state.is_withdrawn() {
        schedule::of_withdrawal(tx, &page).await?;
    }
    let page = Page {
        state,
        changed_at: now(),
        promised_at: later::promise_in(&page, state),
        ..page
    };
    let kind = users::kind(tx, page.user).await?;
    store_and_announce(tx, &search, kind, std::slice::from_ref(&page)).await?;

    if search.is_open() && had_joined != state.has_joined() {
        if had_joined {
            publish::access_changed(tx, page.user);
        } else {
            publish::joined(tx, page.user);
        }
        follow_searches(tx, page.user).await?;
        let presence = presence::of(tx, page.user).await?;
        publish::event(tx, Event::Teammate(teammate(&page, presence)));
    } else if had_joined && !state.has_joined() && search.may_have_teams_out(now()) {
        // The team has kept the conversation for its way back.
        publish::access_changed(tx, page.user);
    }
    Ok(page)
}

/// Stores the pages, and tells their recipients and the commanders.
async fn store_and_announce(
    tx: &mut Tx,
    search: &Search,
    recipient_kind: Participant,
    changed: &[Page],
) -> Result<()> {
    pages::save(tx, changed).await?;
    for page in changed {
        let call = Call::to(recipient_kind, page.clone(), search);
        publish::event(tx, Event::Call(call));
        publish::event(tx, Event::Page(page.clone()));
    }
    Ok(())
}

/// Returns the `earlier` page in its next round, or else a first page. One that still awaits its
/// answer, has not expired and was not for a later hour keeps its `sent_at`.
pub fn next_round(earlier: Option<Page>, search: SearchId, user: UserId, at: Timestamp) -> Page {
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
        needed_at: None,
        notice: String::new(),
        promised_at: None,
        is_asked_again: false,
    };
    let page = earlier.unwrap_or_else(first);
    let is_sounding = page.state.awaits_answer() && at < page.expires_at;
    let sent_at = if is_sounding { page.sent_at } else { at };
    Page {
        state,
        round: page.round + 1,
        sent_at,
        changed_at: at,
        expires_at,
        needed_at: None,
        notice: String::new(),
        promised_at: None,
        is_asked_again: false,
        ..page
    }
}
