//! Suspending and resuming a search, and handing its command over.
//!
//! Each of these also posts a message to the teams, which is how an app that knows nothing of
//! periods hears of it.

use std::time::Duration;

use stopa_domain::{MessageId, PageState, Participant, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{
    Account, Assignment, Contact, ErrorCode, Happening, NewCommander, NewMessage, Page, Resumption,
    Search, Suspension, Thread,
};
use stopa_texts::text;

use crate::accounts::db::presence;
use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::language::say;
use crate::base::random::new_id;
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::callout::{paging, statuses};
use crate::lifecycle::{LifecycleState, TEAMS_AT_ONCE};
use crate::messages;
use crate::planning::{self, assignments};
use crate::searches;
use crate::searches::db::chores::{self, Chore, ChoreKind};
use crate::searches::{log, standing, teams};

/// How long a team that was out has to come in before it is overdue.
const TIME_TO_COME_IN: Duration = Duration::from_hours(1);
/// How far ahead the end of a suspension may be planned.
const MAX_PAUSE_DAYS: u64 = 60;
/// How many periods a search may have. They travel with it to every console.
const MAX_PERIODS: usize = 200;
/// The digits of the shortest phone number, such as 158.
const MIN_PHONE_DIGITS: usize = 3;

/// Ends the running period, and brings the teams in. For a search that is suspended already, it
/// only sets the time at which work is planned to go on.
pub async fn suspend(
    state: &LifecycleState,
    author: &Account,
    id: SearchId,
    Suspension { resumes_at }: Suspension,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let mut search = searches::find_open(&mut tx, id).await?;
    let was_suspended = search.is_suspended();
    if was_suspended && (resumes_at.is_none() || resumes_at == search.resumes_at()) {
        return Ok(search);
    }
    if let Some(at) = resumes_at {
        check_time_to_resume(at)?;
    }

    search.end_period(now());
    if let Some(period) = search.periods.last_mut() {
        period.resumes_at = resumes_at;
    }
    let words = suspension_notice(state, was_suspended, resumes_at);
    let notice = tell_teams(state, &mut tx, author, id, words).await?;
    log::note(
        &mut tx,
        id,
        author.id,
        Happening::Suspended { resumes_at, notice },
    )
    .await?;
    if !was_suspended {
        leave_chore(&mut tx, id, ChoreKind::Suspend).await?;
    }
    searches::announce_and_commit(tx, search).await
}

fn check_time_to_resume(at: Timestamp) -> Result<()> {
    if at <= now() {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-resumes-in-past"),
        ));
    }
    if at > now() + Duration::from_hours(MAX_PAUSE_DAYS * 24) {
        let cause = say!("refusal-resumes-too-late", count = MAX_PAUSE_DAYS);
        return Err(refused(ErrorCode::BadRequest, cause));
    }
    Ok(())
}

/// Returns the message that tells the teams of a suspension, or only of its new end.
fn suspension_notice(
    state: &LifecycleState,
    was_suspended: bool,
    resumes_at: Option<Timestamp>,
) -> String {
    let config = &state.base.config;
    let mut sentences = Vec::new();
    if !was_suspended {
        sentences.push(text!(config.language, "tell-suspended"));
    }
    if let Some(at) = resumes_at {
        let local = at.local(&config.time_zone.0);
        let day = config.language.date(local.date());
        let time = format!("{day} {}:{:02}", local.hour(), local.minute());
        sentences.push(text!(config.language, "work-goes-on-at", time = time));
    }
    sentences.join(" ")
}

/// Starts the next period of a suspended search, under a new commander if one is named. A search
/// that is running stays so.
pub async fn resume(
    state: &LifecycleState,
    author: &Account,
    id: SearchId,
    resumption: Resumption,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let mut search = searches::find_open(&mut tx, id).await?;
    if let Some(new) = resumption.commander {
        change_commander(state, &mut tx, author, &mut search, new).await?;
    }
    if search.is_suspended() {
        start_period(&mut search)?;
        let words = text!(state.base.config.language, "tell-resumed");
        let notice = tell_teams(state, &mut tx, author, id, words).await?;
        let resumed = Happening::Resumed {
            period: search.periods.len(),
            commander: search.commander.clone(),
            notice,
        };
        log::note(&mut tx, id, author.id, resumed).await?;
        leave_chore(&mut tx, id, ChoreKind::Resume).await?;
    }
    searches::announce_and_commit(tx, search).await
}

/// Names a new commander, who becomes the teams' contact too.
pub async fn hand_over(
    state: &LifecycleState,
    author: &Account,
    id: SearchId,
    new: NewCommander,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let mut search = searches::find_open(&mut tx, id).await?;
    change_commander(state, &mut tx, author, &mut search, new).await?;
    searches::announce_and_commit(tx, search).await
}

/// Puts `new` in command of `search`, for the caller to store. If work is running, another person
/// starts another period.
async fn change_commander(
    state: &LifecycleState,
    tx: &mut Tx,
    author: &Account,
    search: &mut Search,
    new: NewCommander,
) -> Result<()> {
    let NewCommander {
        name,
        phone,
        replaces,
    } = validate(new)?;
    let details = &search.details;
    if search.commander == name && details.contact_name == name && details.contact_phone == phone {
        return Ok(());
    }
    if replaces.is_some_and(|seen| seen != search.commander) {
        let cause = say!("refusal-other-commander", name = search.commander.as_str());
        return Err(refused(ErrorCode::Conflict, cause));
    }

    let old_name = std::mem::replace(&mut search.commander, name.clone());
    let old_phone = std::mem::replace(&mut search.details.contact_phone, phone.clone());
    search.details.contact_name.clone_from(&name);
    if old_name != name && !search.is_suspended() {
        start_period(search)?;
    }

    let language = state.base.config.language;
    let words = text!(
        language,
        "tell-new-commander",
        name = name.as_str(),
        phone = phone.as_str()
    );
    let notice = tell_teams(state, tx, author, search.id, words).await?;
    let handed_over = Happening::HandedOver {
        old_name,
        old_phone,
        name,
        phone,
        notice,
    };
    log::note(tx, search.id, author.id, handed_over).await
}

/// Returns the request with its texts cleaned. It refuses one that would leave the teams with nobody
/// to phone.
fn validate(mut new: NewCommander) -> Result<NewCommander> {
    sanitize(&mut new.name, "commander's name", MAX_LINE_CHARS)?;
    sanitize(&mut new.phone, "commander's phone", MAX_LINE_CHARS)?;
    if new.name.is_empty() {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-commander-name"),
        ));
    }
    if new.phone.chars().filter(char::is_ascii_digit).count() < MIN_PHONE_DIGITS {
        return Err(refused(
            ErrorCode::BadRequest,
            say!("refusal-commander-phone"),
        ));
    }
    Ok(new)
}

/// Starts a period now, unless the search has too many.
pub fn start_period(search: &mut Search) -> Result<()> {
    if search.periods.len() >= MAX_PERIODS {
        let cause = say!("refusal-too-many-periods", count = MAX_PERIODS);
        return Err(refused(ErrorCode::TooMany, cause));
    }
    search.start_period(now());
    Ok(())
}

/// Posts a commander's message to all teams of the search, and returns its id.
pub async fn tell_teams(
    state: &LifecycleState,
    tx: &mut Tx,
    author: &Account,
    search: SearchId,
    text: String,
) -> Result<MessageId> {
    let from = Contact {
        id: author.id,
        name: author.name.clone(),
    };
    let new = NewMessage::plain(new_id(), Thread::Search(search), text);
    let message = new.written(from, String::new(), now());
    Ok(messages::posting::post(&state.messages, tx, message)
        .await?
        .id)
}

/// Stores a chore that begins with the search's first team.
pub async fn leave_chore(tx: &mut Tx, search: SearchId, kind: ChoreKind) -> Result<()> {
    let chore = Chore {
        search,
        kind,
        last_user: None,
    };
    Ok(chores::save(tx, chore).await?)
}

/// Does one step of [`ChoreKind::Suspend`]: it takes back the next few teams' tasks, and stops their
/// tracking. They stay in the search, and so keep its conversation and their SOS. A page to come
/// now that is still unanswered is taken back.
pub async fn bring_in_next_teams(tx: &mut Tx, search: &Search, chore: Chore) -> Result<()> {
    let pages = chores::next_pages(tx, chore, TEAMS_AT_ONCE).await?;
    // The search may have been resumed or closed meanwhile.
    let Some(suspended_at) = search.suspended_at() else {
        return Ok(());
    };
    for page in pages {
        expect_back(tx, &page, suspended_at + TIME_TO_COME_IN).await?;
        assignments::take_back_in_hand(tx, search.id, page.user).await?;
        let is_call_to_come_now = page.needed_at.is_none() && page.sent_at <= suspended_at;
        if page.state.has_joined() {
            stop_tracking(tx, &page).await?;
        } else if page.state.awaits_answer() && is_call_to_come_now {
            paging::set_state(tx, page, PageState::Cancelled).await?;
        }
    }
    Ok(())
}

async fn has_phone_in_action(tx: &mut Tx, page: &Page) -> Result<bool> {
    let known = presence::of(tx, page.user).await?;
    Ok(page.state.has_joined() && known.status == Status::InAction && !known.kind.has_no_app())
}

/// Gives the team of the page's recipient a time to be back, if it is out. With no task and no
/// trail, nothing else would tell that it has not come out of the forest. An earlier time and the
/// wait for a check-in stand, so that a team that is overdue stays so.
async fn expect_back(tx: &mut Tx, page: &Page, by: Timestamp) -> Result<()> {
    let Some(mut team) = teams::of_source(tx, page.search, page.user).await? else {
        return Ok(());
    };
    let mut tasks = planning::db::assignments::of_team(tx, page.search, page.user).await?;
    tasks.retain(Assignment::is_in_hand);
    let is_in_action = has_phone_in_action(tx, page).await?;
    let out_since = tasks
        .iter()
        .map(|task| task.assigned_at)
        .chain(team.back_by_set_at)
        .chain(is_in_action.then_some(team.joined_at))
        .min();
    if out_since.is_none() {
        return Ok(());
    }

    let times_of_tasks = tasks.iter().filter_map(|task| task.back_by);
    team.back_by = times_of_tasks.chain(team.back_by).chain([by]).min();
    team.back_by_set_at = out_since;
    teams::save(tx, &team).await
}

/// Gives the page's recipient a status in which no trail is kept. Every released app adopts a
/// status that the server sets.
async fn stop_tracking(tx: &mut Tx, page: &Page) -> Result<()> {
    let user = page.user;
    let known = presence::of(tx, user).await?;
    let resting = match known.kind {
        Participant::Member => Status::Standby,
        Participant::Guest => Status::Unavailable,
        _ => return statuses::settle_tracker_status(tx, user).await,
    };
    if known.status.is_deployed()
        && !standing::is_in_a_running_search(tx, user).await?
        && !has_called_for_help(tx, page.search, user).await?
    {
        statuses::set_status(tx, user, resting, None, None).await?;
        statuses::announce(tx, user).await?;
    }
    Ok(())
}

/// Returns whether the user has an SOS that nobody has answered. Their position is needed then.
async fn has_called_for_help(tx: &mut Tx, search: SearchId, user: UserId) -> Result<bool> {
    let sent = messages::db::of_author(tx, search, user).await?;
    Ok(sent
        .iter()
        .any(|message| message.is_sos() && message.acknowledged.is_none()))
}

/// Does one step of [`ChoreKind::Resume`]: it puts the next few trackers back to work. A phone may
/// be at home by now, so only its owner starts its trail again.
pub async fn send_out_next_trackers(tx: &mut Tx, chore: Chore) -> Result<()> {
    for page in chores::next_pages(tx, chore, TEAMS_AT_ONCE).await? {
        if page.state.has_joined() {
            statuses::settle_tracker_status(tx, page.user).await?;
        }
    }
    Ok(())
}
