//! Vehicles and people that report with other apps. In a search, a tracker is a team like any other.

use std::time::Duration;

use stopa_domain::{DeviceId, Fix, PageState, Participant, SearchId, Status, UserId};
use stopa_protocol::{ErrorCode, Event, NewTracker, Page, TrackerKey, Trail};

use super::accounts::digest;
use super::publish::publish;
use super::{LONGEST_LINE, paging, presence, searches, tidy};
use crate::app::{App, new_id, now, typable_secret};
use crate::db::trails::{self, NewPoint};
use crate::db::{self, Tx, pages, trackers};
use crate::error::{Result, not_found, refused};
use crate::formats::Report;

/// A tracker's times are the receiver's, which need not be the server's to the second.
const CLOCK_TOLERANCE: Duration = Duration::from_secs(60);

pub async fn create(app: &App, mut new: NewTracker) -> Result<TrackerKey> {
    tidy(&mut new.name, "name", LONGEST_LINE)?;
    if new.name.is_empty() {
        return Err(refused(ErrorCode::NameMissing, "a tracker needs a name"));
    } else if !new.kind.has_no_app() {
        return Err(refused(ErrorCode::BadRequest, "a tracker is a vehicle, a walker or a radio"));
    }
    let mut tx = app.db.write().await?;
    let key = insert(&mut tx, &new).await?;
    tx.commit().await?;
    Ok(key)
}

pub(super) async fn insert(tx: &mut Tx, new: &NewTracker) -> Result<TrackerKey> {
    let key = TrackerKey { id: new_id(), secret: typable_secret()? };
    trackers::insert(tx, key.id, new, &digest(&key.secret)).await?;
    settle_status(tx, key.id).await.map(|()| key)
}

pub async fn remove(app: &App, id: UserId) -> Result<()> {
    let mut tx = app.db.write().await?;
    trackers::kind(&mut tx, id).await?.ok_or_else(|| not_found("tracker"))?;
    for page in pages::of_user(&mut tx, id, None).await?.into_iter().filter(|page| page.state.has_joined()) {
        paging::move_on(&mut tx, page, PageState::Cancelled).await?;
    }
    trackers::retire(&mut tx, id).await?;
    db::erasure::tracker(&mut tx, id).await?;
    db::radio::set_held(&mut tx, id, None).await?;
    presence::set_status(&mut tx, id, Status::Unavailable, None, None).await?;
    presence::announce(&mut tx, id).await?;
    Ok(tx.commit().await?)
}

pub async fn join(app: &App, search: SearchId, id: UserId) -> Result<Page> {
    let mut tx = app.db.write().await?;
    searches::find_open(&mut tx, search).await?;
    trackers::kind(&mut tx, id).await?.ok_or_else(|| not_found("tracker"))?;
    let page = match pages::to_user(&mut tx, search, id).await? {
        Some(page) if page.state.has_joined() => page,
        earlier => paging::move_on(&mut tx, paging::next_round(earlier, search, id, now()), PageState::Arrived).await?,
    };
    tx.commit().await?;
    Ok(page)
}

/// A vehicle searches no ground by driving past it.
fn status_in_search(kind: Participant) -> Status {
    if kind == Participant::Vehicle { Status::OnDuty } else { Status::InAction }
}

/// A tracker has no screen to choose a status on, so its status follows its searches. Anyone else is left alone.
pub(super) async fn settle_status(tx: &mut Tx, user: UserId) -> Result<()> {
    let Some(kind) = trackers::kind(tx, user).await? else { return Ok(()) };
    let is_in_search = presence::is_in_a_search(tx, user).await?;
    presence::set_status(tx, user, if is_in_search { status_in_search(kind) } else { Status::Standby }, None, None)
        .await?;
    presence::announce(tx, user).await
}

/// With no `report`, it only shows that the tracker is alive.
pub async fn take(app: &App, secret: &str, report: Option<Report>) -> Result<()> {
    let hash = digest(&secret.trim().to_lowercase());
    let unknown = || refused(ErrorCode::LoggedOut, "no tracker has this secret");
    // Looked up twice, so that a stranger's requests never queue for the writer.
    let (user, _) = trackers::by_secret(&mut *app.db.read().await?, &hash).await?.ok_or_else(unknown)?;
    app.limits.admit_request(user)?;
    let (mut tx, received_at) = (app.db.write().await?, now());
    let (user, kind) = trackers::by_secret(&mut tx, &hash).await?.ok_or_else(unknown)?;
    if let Some(Report { position, accuracy, at }) = report {
        // One time in the future would pin the marker for good.
        let (taken_at, at) = (at.unwrap_or(received_at), at.unwrap_or(received_at).min(received_at));
        // It numbers nothing, so a fix's time orders it and tells a repeat.
        let (device, seq, fix) = (DeviceId::from(0), at.0, Fix { position, accuracy, at: taken_at });
        for page in pages::of_user(&mut tx, user, Some(at - CLOCK_TOLERANCE)).await? {
            if at + CLOCK_TOLERANCE >= page.first_sent_at && (page.state.has_joined() || at <= page.changed_at) {
                let (search, status) = (page.search, status_in_search(kind));
                let point = NewPoint { search, user, device, seq, status, fix, estimated_at: at, received_at };
                if trails::insert(&mut tx, std::slice::from_ref(&point)).await? > 0 {
                    publish(&mut tx, Event::Trail(Trail { search, user, points: vec![point.shown()] }));
                }
            }
        }
        db::presence::advance_fixes(&mut tx, &[db::presence::Latest { user, device, seq, fix: Fix { at, ..fix } }])
            .await?;
    }
    presence::note_contact(tx, &[user]).await
}
