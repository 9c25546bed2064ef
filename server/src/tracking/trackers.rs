//! Vehicles and people that report with other apps. In a search, a tracker is a team like any other.

use std::time::Duration;

use sha2::{Digest, Sha256};
use stopa_domain::{
    DeviceId, Fix, MarkKind, MessageId, PageState, Participant, SearchId, Status, UserId,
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
use crate::searches::db::pages;
use crate::searches::standing;
use crate::tracking::db::trails::NewPoint;
use crate::tracking::protocols::{Report, Sos};
use crate::tracking::{TrackingState, db};
use crate::{messages, searches};

/// A tracker's times are the receiver's, which need not be the server's to the second.
const CLOCK_TOLERANCE: Duration = Duration::from_secs(60);
/// How long the same SOS, sent again, counts as a repeat while no commander has acknowledged it.
const SOS_REPEAT_WINDOW: Duration = Duration::from_hours(1);
/// The same for an acknowledged one. It is short, because a new press of the button may carry the same old fix.
const ACKNOWLEDGED_SOS_REPEAT_WINDOW: Duration = Duration::from_secs(60);

pub async fn create(state: &TrackingState, mut new: NewTracker) -> Result<TrackerKey> {
    sanitize(&mut new.name, "name", MAX_LINE_CHARS)?;
    if new.name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a tracker needs a name"));
    } else if !new.kind.has_no_app() {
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

pub async fn insert(tx: &mut Tx, new: &NewTracker) -> Result<TrackerKey> {
    let key = TrackerKey {
        id: new_id(),
        secret: typable_secret()?,
    };
    trackers::insert(tx, key.id, new, &digest(&key.secret)).await?;
    settle_tracker_status(tx, key.id).await.map(|()| key)
}

pub async fn remove(state: &TrackingState, id: UserId) -> Result<()> {
    let mut tx = state.base.db.write().await?;
    trackers::kind(&mut tx, id)
        .await?
        .ok_or_else(|| not_found("tracker"))?;
    for page in pages::of_user(&mut tx, id, None)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined())
    {
        paging::set_state(&mut tx, page, PageState::Cancelled).await?;
    }
    trackers::retire(&mut tx, id).await?;
    trackers::forget_if_unused(&mut tx, id).await?;
    presence::set_terminal(&mut tx, id, None).await?;
    statuses::set_status(&mut tx, id, Status::Unavailable, None, None).await?;
    statuses::announce(&mut tx, id).await?;
    Ok(tx.commit().await?)
}

pub async fn join(state: &TrackingState, search: SearchId, id: UserId) -> Result<Page> {
    let mut tx = state.base.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    trackers::kind(&mut tx, id)
        .await?
        .ok_or_else(|| not_found("tracker"))?;
    let page = match pages::to_user(&mut tx, search, id).await? {
        Some(page) if page.state.has_joined() => page,
        earlier => {
            paging::set_state(
                &mut tx,
                paging::next_round(earlier, search, id, now()),
                PageState::Arrived,
            )
            .await?
        }
    };
    tx.commit().await?;
    Ok(page)
}

async fn by_secret(conn: &mut Conn, secret: &str) -> Result<(UserId, Participant)> {
    let found = trackers::by_secret(conn, &digest(&secret.trim().to_lowercase())).await?;
    found.ok_or_else(|| refused(ErrorCode::LoggedOut, "no tracker has this secret"))
}

/// The tracker that has this secret. It only reads, so that a stranger's requests never queue for the writer.
pub async fn authenticate(state: &TrackingState, secret: &str) -> Result<UserId> {
    let mut conn = state.base.db.read_urgent().await?;
    let (user, _) = by_secret(&mut conn, secret).await?;
    Ok(user)
}

/// Raises a tracker's SOS, whatever the rate limit says, and then takes its fix as any other.
pub async fn take_sos(state: &TrackingState, secret: &str, sos: Sos) -> Result<()> {
    let user = authenticate(state, secret).await?;
    let mut tx = state.base.db.write_urgent().await?;
    raise_sos(state, &mut tx, user, sos).await?;
    statuses::note_contact(tx, &[user]).await?;
    // The SOS has committed, so the tracker is told of success even if its trail misses this point.
    if let Err(error) = take(state, secret, sos.report).await {
        let cause = error.into_problem();
        tracing::warn!(%cause, "the fix of a tracker's SOS is not in its trail");
    }
    Ok(())
}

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
    let fix = match sos.report {
        Some(Report {
            position,
            accuracy,
            at,
        }) => Some(Fix {
            position,
            accuracy,
            at: at.map_or_else(now, |at| at.min(now())),
        }),
        None => page.and_then(|page| statuses::teammate(&page, tracker).presence.last_fix),
    };
    let mark = Some(Mark {
        kind: MarkKind::Sos,
        fix,
    });
    let message = NewMessage {
        mark,
        ..NewMessage::plain(id, thread, String::new())
    };
    posting::post(
        &state.messages,
        tx,
        message.written(from, String::new(), now()),
    )
    .await
    .map(drop)
}

/// The id for the message of an SOS, or None if it repeats one. A tracker numbers nothing, so the id is a hash of what
/// it has sent, and of how often that has raised an SOS before.
async fn new_sos_id(
    conn: &mut Conn,
    user: UserId,
    thread: Thread,
    sos: Sos,
) -> Result<Option<MessageId>> {
    let time = sos.at.map(|at| at.0.to_string()).unwrap_or_default();
    let place = sos
        .report
        .map(|report| report.position.to_string())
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

fn is_in_repeat_window(sos: &Message) -> bool {
    let window = if sos.acknowledged.is_some() {
        ACKNOWLEDGED_SOS_REPEAT_WINDOW
    } else {
        SOS_REPEAT_WINDOW
    };
    now().since(sos.written_at) < window
}

/// With no `report`, it only shows that the tracker is alive.
pub async fn take(state: &TrackingState, secret: &str, report: Option<Report>) -> Result<()> {
    state
        .base
        .limits
        .admit_request(authenticate(state, secret).await?)?;
    let mut tx = state.base.db.write().await?;
    let received_at = now();
    // The tracker may have been removed meanwhile.
    let (user, kind) = by_secret(&mut tx, secret).await?;
    if let Some(Report {
        position,
        accuracy,
        at,
    }) = report
    {
        // One time in the future would pin the marker for good.
        let taken_at = at.unwrap_or(received_at);
        let at = at.unwrap_or(received_at).min(received_at);
        // It numbers nothing, so a fix's time orders it and tells a repeat.
        let device = DeviceId::from(0);
        let seq = at.0;
        let fix = Fix {
            position,
            accuracy,
            at: taken_at,
        };
        for page in pages::of_user(&mut tx, user, Some(at - CLOCK_TOLERANCE)).await? {
            if at + CLOCK_TOLERANCE >= page.first_sent_at
                && (page.state.has_joined() || at <= page.changed_at)
            {
                let search = page.search;
                let status = tracker_status_in_search(kind);
                let point = NewPoint {
                    search,
                    user,
                    device,
                    seq,
                    status,
                    fix,
                    estimated_at: at,
                    received_at,
                };
                db::trails::insert(&mut tx, &[point]).await?;
            }
        }
        presence::advance_fixes(
            &mut tx,
            &[presence::Latest {
                user,
                device,
                seq,
                fix: Fix { at, ..fix },
            }],
        )
        .await?;
    }
    statuses::note_contact(tx, &[user]).await
}
