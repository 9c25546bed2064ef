//! Pages for a later hour, which ask for an answer and sound no alarm, and handlers' promises of
//! when they will come.
//!
//! Released apps know nothing of such pages, and must stay quiet too. An app sounds only for a page whose
//! `expires_at` is still to come, so such a page has 0 there. Its hour reaches those apps as a
//! sentence at the head of the search's description.

use std::time::Duration;

use stopa_domain::{PageId, PageState, Participant, Timestamp};
use stopa_protocol::{Account, Call, ErrorCode, Event, Page, Search};
use stopa_texts::{Language, text};

use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::db::Tx;
use crate::base::error::{Result, not_found, refused};
use crate::base::events::publish;
use crate::base::language::{self, say};
use crate::callout::CalloutState;
use crate::delivery::schedule;
use crate::searches;
use crate::searches::db::pages;

/// How many days ahead a page may be set. A later time is a slip in the date.
const MAX_DAYS_AHEAD: u64 = 7;

/// Refuses an hour that has passed, or is too far ahead.
pub fn check(config: &Config, hour: Timestamp) -> Result<()> {
    let time = in_words(config, language::current(), hour);
    let cause = if hour <= now() {
        say!("refusal-hour-past", time = time)
    } else if hour > now() + Duration::from_hours(24 * MAX_DAYS_AHEAD) {
        say!("refusal-hour-far", time = time, days = MAX_DAYS_AHEAD)
    } else {
        return Ok(());
    };
    Err(refused(ErrorCode::BadRequest, cause))
}

/// Turns a page that is about to be sent into one for `hour`.
pub fn postpone(config: &Config, page: &mut Page, hour: Timestamp) {
    let time = in_words(config, config.language, hour);
    page.needed_at = Some(hour);
    page.notice = if page.state.has_joined() {
        text!(config.language, "notice-again-later", time = time)
    } else {
        text!(config.language, "notice-for-later", time = time)
    };
    page.expires_at = Timestamp(0);
    page.promised_at = None;
}

/// Asks members who have joined the search to come again at `hour`. They stay its teams, since they
/// may still be on their way out of the field, and need their SOS. One who has promised that hour
/// already is left alone. Returns the pages that were sent, and those that were not.
pub async fn ask_teams(
    state: &CalloutState,
    tx: &mut Tx,
    search: &Search,
    joined: Vec<Page>,
    hour: Timestamp,
) -> Result<(Vec<Page>, Vec<Page>)> {
    let (promised, mut asked): (Vec<_>, Vec<_>) = joined
        .into_iter()
        .partition(|page| page.needed_at == Some(hour) && page.promised_at.is_some());
    for page in &mut asked {
        page.round += 1;
        page.is_asked_again = !page.is_yet_to_come(now());
        postpone(&state.base.config, page, hour);
        store_and_announce(tx, search, Participant::Member, page).await?;
    }
    let as_sent = |page: &Page| Page {
        state: PageState::Sent,
        changed_at: now(),
        ..page.clone()
    };
    pages::add_to_history(tx, &Vec::from_iter(asked.iter().map(as_sent))).await?;
    schedule::of_pages(&state.delivery, tx, search, &asked).await?;
    Ok((asked, promised))
}

/// Takes a handler's word of when they will be at the meeting point: `at`, or else the hour that the
/// page asks for. It counts for nothing from someone who has left, or is there and stays.
pub async fn take_promise(
    tx: &mut Tx,
    from: &Account,
    page: PageId,
    round: i64,
    at: Option<Timestamp>,
) -> Result<()> {
    let mut page = pages::get(tx, page)
        .await?
        .filter(|page| page.user == from.id)
        .ok_or_else(|| not_found("page"))?;
    let is_expected = match page.state {
        PageState::Accepted => true,
        PageState::Arrived => page.is_for_later(),
        // It may have overtaken the answer that it belongs to.
        state => state.awaits_answer(),
    };
    let promised_at = page.promise(round, at, now());
    if !is_expected || promised_at.is_none() {
        return Ok(());
    }
    let search = searches::find(tx, page.search).await?;
    page.promised_at = promised_at;
    store_and_announce(tx, &search, from.kind, &page).await
}

/// Returns what stands as promised once the page is in `state`. To accept a page for a later hour
/// is to promise that hour.
pub fn promise_in(page: &Page, state: PageState) -> Option<Timestamp> {
    if state.has_joined() && !page.state.has_joined() {
        page.promised_at.or(page.needed_at)
    } else {
        page.promised_at
            .filter(|_| state.has_joined() || state.awaits_answer())
    }
}

/// Stores a page's hours, and tells its recipient and the commanders.
async fn store_and_announce(
    tx: &mut Tx,
    search: &Search,
    recipient_kind: Participant,
    page: &Page,
) -> Result<()> {
    pages::set_hours(tx, page).await?;
    publish::event(
        tx,
        Event::Call(Call::to(recipient_kind, page.clone(), search)),
    );
    publish::event(tx, Event::Page(page.clone()));
    Ok(())
}

/// Writes a time with its date, in the unit's time zone.
pub fn in_words(config: &Config, language: Language, at: Timestamp) -> String {
    let local = at.local(&config.time_zone.0);
    // A hard space is not in the alphabet of a plain SMS.
    let date = language.date(local.date()).replace('\u{a0}', " ");
    format!("{date} {}:{:02}", local.hour(), local.minute())
}
