//! Erasing a closed search, on the server and on the phones, and whatever else has had its time. A search's anonymous
//! outcome was set aside at closing.
//!
//! The search is gone for everyone with the first commit. Its rows then go in steps, each of which can be done again.

use std::time::Duration;

use stopa_domain::{Participant, SearchId, Timestamp};
use stopa_protocol::ErrorCode;

use super::{invitations, presence, publish, searches};
use crate::app::{App, now};
use crate::db::chores::{self, Chore, ChoreKind};
use crate::db::{Tx, erasure, messages, runs, secrets, users};
use crate::error::{Error, Result, refused};
use crate::hub::Audience;

const LOOK_EVERY: Duration = Duration::from_hours(1);
const TEAMS_AT_ONCE: usize = 10;
const MESSAGES_AT_ONCE: usize = 10;
const ROWS_AT_ONCE: usize = 128;

/// Returns once nothing of the search is left.
pub async fn erase(app: &App, id: SearchId) -> Result<()> {
    // Its teams must have been told of the end.
    super::chores::finish(app, id, ChoreKind::Close).await?;
    let mut tx = app.db.write().await?;
    // A second press joins the first.
    if chores::get(&mut tx, id, ChoreKind::Erase).await?.is_none() {
        if searches::find(&mut tx, id).await?.is_open() {
            return Err(refused(
                ErrorCode::SearchOpen,
                "only a closed search can be erased",
            ));
        }
        secrets::forget(&mut tx, &invitations::secret_name(id)).await?;
        erasure::begin(&mut tx, id).await?;
        chores::save(
            &mut tx,
            Chore {
                search: id,
                kind: ChoreKind::Erase,
                last_user: None,
            },
        )
        .await?;
        publish::erased(&mut tx, Audience::Commanders, id);
    }
    tx.commit().await?;
    carry_on(app, id).await
}

/// Commits `step` again and again, until it says that nothing was left.
macro_rules! in_steps {
    ($app:expr, |$tx:ident| $step:expr) => {
        loop {
            let mut $tx = $app.db.write().await?;
            if !$step {
                break;
            }
            $tx.commit().await?;
            $app.db.rest().await?;
        }
    };
}

/// Finishes an erasure that has been begun.
pub(super) async fn carry_on(app: &App, id: SearchId) -> Result<()> {
    let _alone = app.erasing.lock().await;
    if chores::get(&mut *app.db.read().await?, id, ChoreKind::Erase)
        .await?
        .is_none()
    {
        return Ok(());
    }
    app.surveys.forget(id);
    app.trails.forget(id);
    let mut tables_done = 0;
    in_steps!(app, |tx| erasure::delete_some_content(
        &mut tx,
        id,
        &mut tables_done
    )
    .await?);
    let mut arrival = 0;
    in_steps!(app, |tx| erasure::delete_some_points(
        &mut tx,
        id,
        &mut arrival
    )
    .await?);
    in_steps!(app, |tx| erase_some_teams(&mut tx, id).await?);
    let events = erasure::events_about(&mut *app.db.read_bulk().await?, id).await?;
    for part in events.chunks(ROWS_AT_ONCE) {
        let mut tx = app.db.write().await?;
        erasure::events(&mut tx, part).await?;
        tx.commit().await?;
    }
    let records = erasure::rejected_records_about(&mut *app.db.read_bulk().await?, id).await?;
    for part in records.chunks(ROWS_AT_ONCE) {
        let mut tx = app.db.write().await?;
        erasure::records(&mut tx, part).await?;
        tx.commit().await?;
    }
    let mut tx = app.db.write().await?;
    erasure::finish(&mut tx, id).await?;
    tx.commit().await?;
    Ok(app.db.scrub().await?)
}

/// Whether there were any.
async fn erase_some_teams(tx: &mut Tx, id: SearchId) -> Result<bool> {
    let pages = erasure::some_pages(tx, id, TEAMS_AT_ONCE).await?;
    for &(page, user) in &pages {
        let kind = users::kind(tx, user).await?;
        if kind == Participant::Guest && !erasure::records_of_guest(tx, user).await? {
            break;
        }
        erasure::page(tx, page).await?;
        if kind == Participant::Guest {
            erasure::guest(tx, user).await?;
            publish::access_changed(tx, user);
            continue;
        }
        publish::erased(tx, Audience::User(user), id);
        if kind.has_no_app() {
            erasure::tracker(tx, user).await?;
            presence::announce(tx, user).await?;
        }
    }
    Ok(!pages.is_empty())
}

/// Direct messages and notices from before `time`. Whether there were any.
async fn erase_some_messages(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    let old = messages::outside_searches(tx, time, MESSAGES_AT_ONCE).await?;
    for message in &old {
        publish::forget_message(tx, message).await?;
        erasure::message(tx, message.id).await?;
    }
    Ok(!old.is_empty())
}

async fn erase_due(app: &App) -> Result<()> {
    let kept_since = now() - app.config.erase_after_days.0;
    in_steps!(app, |tx| erase_some_messages(&mut tx, kept_since).await?);
    in_steps!(app, |tx| erasure::some_old_records(&mut tx, kept_since)
        .await?);
    in_steps!(app, |tx| erasure::some_old_audit(
        &mut tx,
        now() - app.config.keep_audit_days.0
    )
    .await?);
    let mut tx = app.db.write().await?;
    // Their answers may show where handlers live.
    runs::forget_before(&mut tx, now() - LOOK_EVERY).await?;
    tx.commit().await?;
    let due = erasure::due(&mut *app.db.read().await?, now()).await?;
    for id in due {
        // One that fails must not keep the others.
        erase(app, id).await.map_err(Error::into_problem).ok();
    }
    Ok(app.db.scrub().await?)
}

pub async fn keep_erasing(app: App) {
    loop {
        erase_due(&app).await.map_err(Error::into_problem).ok();
        tokio::time::sleep(LOOK_EVERY).await;
    }
}
