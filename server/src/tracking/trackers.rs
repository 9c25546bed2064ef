//! Trackers: vehicles and people that report with other apps. In a search, a tracker is a team like
//! any other.

use std::time::Duration;

use sha2::{Digest, Sha256};
use stopa_domain::{
    DeviceId, Fix, MarkKind, MessageId, PageState, Participant, SearchId, Status, Timestamp, UserId,
};
use stopa_protocol::{
    Contact, ErrorCode, Mark, Message, NewMessage, NewTracker, Page, Thread, TrackerKey,
};

use crate::accounts::db::{presence, trackers};
use crate::base::clock::now;
use crate::base::db::{Conn, Tx};
use crate::base::error::{Result, not_found, refused};
use crate::base::random::{digest, new_id, typable_secret};
use crate::base::text::{MAX_LINE_CHARS, sanitize};
use crate::callout::statuses::{settle_tracker_status, tracker_status_in_search};
use crate::callout::{paging, statuses};
use crate::messages::posting;
use crate::searches::db::{pages, rows};
use crate::searches::standing;
use crate::tracking::db::trails::NewPoint;
use crate::tracking::protocols::{Sos, TrackerFix};
use crate::tracking::{TrackingState, db};
use crate::{messages, searches};

/// How far a tracker's time may be behind the server's. Its times are the receiver's, which need
/// not agree with the server's to the second.
const CLOCK_TOLERANCE: Duration = Duration::from_secs(60);
/// How long the same SOS, sent again, counts as a repeat while no commander has acknowledged it.
const SOS_REPEAT_WINDOW: Duration = Duration::from_hours(1);
/// How long an SOS that has been acknowledged counts as a repeat. It is short, because a new press
/// of the button may carry the same old fix.
const ACKNOWLEDGED_SOS_REPEAT_WINDOW: Duration = Duration::from_secs(60);

/// Validates and adds a tracker, and returns its id and secret.
pub async fn create(state: &TrackingState, mut new: NewTracker) -> Result<TrackerKey> {
    sanitize(&mut new.name, "name", MAX_LINE_CHARS)?;
    if new.name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a tracker needs a name"));
    }
    if !new.kind.has_no_app() {
        return Err(refused(
            ErrorCode::BadRequest,
            "a tracker is a vehicle, a walker or a radio",
        ));
    }
    let mut tx = state.base.db.write().await?;
    let key = insert(&mut tx, &new).await?;
    tx.commit().await?;
    Ok(key)
}

/// Adds a tracker within the caller's transaction. Only a hash of its secret is stored.
pub async fn insert(tx: &mut Tx, new: &NewTracker) -> Result<TrackerKey> {
    let key = TrackerKey {
        id: new_id(),
        secret: typable_secret()?,
    };
    trackers::insert(tx, key.id, new, &digest(&key.secret)).await?;
    settle_tracker_status(tx, key.id).await.map(|()| key)
}

/// Retires a tracker: it leaves its open searches, gives up its radio terminal, and its secret
/// stops working.
pub async fn remove(state: &TrackingState, id: UserId) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    trackers::kind(&mut tx, id)
        .await?
        .ok_or_else(|| not_found("tracker"))?;
    for page in standing::joined_pages(&mut tx, id).await? {
        paging::set_state(&mut tx, page, PageState::Cancelled).await?;
    }
    trackers::retire(&mut tx, id).await?;
    trackers::forget_if_unused(&mut tx, id).await?;
    presence::set_terminal(&mut tx, id, None).await?;
    statuses::set_status(&mut tx, id, Status::Unavailable, None, None).await?;
    statuses::announce(&mut tx, id).await?;
    Ok(tx.commit().await?)
}

/// Makes a tracker one of an open search's teams, as if it had been paged and had arrived.
pub async fn join(state: &TrackingState, search: SearchId, id: UserId) -> Result<Page> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    trackers::kind(&mut tx, id)
        .await?
        .ok_or_else(|| not_found("tracker"))?;
    let page = match pages::to_user(&mut tx, search, id).await? {
        Some(page) if page.state.has_joined() => page,
        earlier => {
            let page = paging::next_round(earlier, search, id, now());
            paging::set_state(&mut tx, page, PageState::Arrived).await?
        }
    };
    tx.commit().await?;
    Ok(page)
}

/// Returns the id and the kind of the tracker with this secret, whatever its letter case.
async fn find_by_secret(conn: &mut Conn, secret: &str) -> Result<(UserId, Participant)> {
    let found = trackers::by_secret(conn, &digest(&secret.trim().to_lowercase())).await?;
    found.ok_or_else(|| refused(ErrorCode::LoggedOut, "no tracker has this secret"))
}

/// Returns the tracker that has this secret. It only reads, so that a stranger's requests never
/// queue for the writer.
pub async fn authenticate(state: &TrackingState, secret: &str) -> Result<UserId> {
    let mut conn = state.base.db.read_urgent().await?;
    let (user, _) = find_by_secret(&mut conn, secret).await?;
    Ok(user)
}

/// Raises a tracker's SOS, whatever the rate limit says, and then takes its fix as any other.
pub async fn take_sos(state: &TrackingState, secret: &str, sos: Sos) -> Result<()> {
    let user = authenticate(state, secret).await?;
    let mut tx = state.base.db.write_urgent().await?;
    raise_sos(state, &mut tx, user, sos).await?;
    statuses::note_contact(tx, &[user]).await?;
    // The SOS has committed, so the tracker is told of success even if its trail misses this point.
    if let Err(error) = take_fix(state, secret, sos.fix).await {
        let cause = error.into_problem();
        tracing::warn!(%cause, "the fix of a tracker's SOS is not in its trail");
    }
    Ok(())
}

/// Posts a tracker's SOS to its search, or to the fallback thread if it is in none. A repeat is
/// dropped.
async fn raise_sos(state: &TrackingState, tx: &mut Tx, user: UserId, sos: Sos) -> Result<()> {
    let page = standing::current_page(tx, user).await?;
    let thread = match &page {
        Some(page) => Thread::Search(page.search),
        None => posting::fallback_thread(tx).await?,
    };
    let Some(id) = new_sos_id(tx, user, thread, sos).await? else {
        return Ok(());
    };

    let tracker = presence::of(tx, user).await?;
    let from = Contact {
        id: user,
        name: tracker.label(),
    };
    let fix = match sos.fix {
        Some(sent) => Some(Fix {
            position: sent.position,
            accuracy: sent.accuracy,
            at: sent.at.map_or_else(now, |at| at.min(now())),
        }),
        None => page.and_then(|page| statuses::teammate(&page, tracker).presence.last_fix),
    };
    let new = NewMessage {
        mark: Some(Mark {
            kind: MarkKind::Sos,
            fix,
        }),
        ..NewMessage::plain(id, thread, String::new())
    };
    let message = new.written(from, String::new(), now());
    posting::post(&state.messages, tx, message).await.map(drop)
}

/// Returns the id for the message of an SOS, or `None` if the SOS repeats an earlier one.
///
/// A tracker numbers nothing, so the id is a hash of what it has sent, and of how often that has
/// raised an SOS before.
async fn new_sos_id(
    conn: &mut Conn,
    user: UserId,
    thread: Thread,
    sos: Sos,
) -> Result<Option<MessageId>> {
    let time = sos.at.map(|at| at.0.to_string()).unwrap_or_default();
    let place = sos
        .fix
        .map(|fix| fix.position.to_string())
        .unwrap_or_default();
    let mut count = 0_u32;
    loop {
        let hash = Sha256::digest(format!("{user}/{time}/{place}/{count}"));
        let id = MessageId::from(uuid::Uuid::from_slice(&hash[..16])?);
        match messages::db::get(conn, id).await? {
            None => return Ok(Some(id)),
            Some(earlier) if earlier.to == thread && is_in_repeat_window(&earlier) => {
                return Ok(None);
            }
            Some(_) => count += 1,
        }
    }
}

/// Returns whether the same SOS, sent again now, would be a repeat of this one.
fn is_in_repeat_window(sos: &Message) -> bool {
    let window = if sos.acknowledged.is_some() {
        ACKNOWLEDGED_SOS_REPEAT_WINDOW
    } else {
        SOS_REPEAT_WINDOW
    };
    now().since(sos.written_at) < window
}

/// Stores a tracker's fix. With no fix, it only notes that the tracker is alive.
pub async fn take_fix(state: &TrackingState, secret: &str, fix: Option<TrackerFix>) -> Result<()> {
    let tracker = authenticate(state, secret).await?;
    state.base.limits.admit_request(tracker)?;

    let mut tx = state.base.db.write().await?;
    let received_at = now();
    // The tracker may have been removed meanwhile.
    let (user, kind) = find_by_secret(&mut tx, secret).await?;
    if let Some(fix) = fix {
        store_fix(&mut tx, user, kind, fix, received_at).await?;
    }
    statuses::note_contact(tx, &[user]).await
}

/// Adds a fix to the trail of each search that the tracker was in at the time, and moves its latest
/// position on.
async fn store_fix(
    tx: &mut Tx,
    user: UserId,
    kind: Participant,
    sent: TrackerFix,
    received_at: Timestamp,
) -> Result<()> {
    let fix = Fix {
        position: sent.position,
        accuracy: sent.accuracy,
        at: sent.at.unwrap_or(received_at),
    };
    // One time in the future would pin the marker for good.
    let at = fix.at.min(received_at);
    // A tracker numbers nothing, so a fix's time orders it and tells a repeat.
    let device = DeviceId::from(0);
    let seq = at.0;

    for page in pages::of_user(tx, user, Some(at - CLOCK_TOLERANCE)).await? {
        let was_in_search = at + CLOCK_TOLERANCE >= page.first_sent_at
            && (page.state.has_joined() || at <= page.changed_at);
        // A tracker cannot be told of a suspension, and would record its way home.
        let search = rows::get(tx, page.search).await?;
        if was_in_search && search.is_some_and(|search| !search.is_paused_at(at)) {
            let point = NewPoint {
                search: page.search,
                user,
                device,
                seq,
                status: tracker_status_in_search(kind),
                fix,
                estimated_at: at,
                received_at,
            };
            db::trails::insert(tx, &[point]).await?;
        }
    }

    let latest = presence::LatestFix {
        user,
        device,
        seq,
        fix: Fix { at, ..fix },
    };
    presence::advance_fixes(tx, &[latest]).await?;
    Ok(())
}
