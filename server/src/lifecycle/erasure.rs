//! Erasing a closed search, on the server and on the phones, and whatever else has been kept long
//! enough. A search's anonymous outcome was set aside at closing.
//!
//! The search is gone for everyone with the first commit. Its rows then go in steps, each of which
//! can be done again.

use std::time::Duration;

use stopa_domain::{Participant, SearchId};
use stopa_protocol::ErrorCode;

use crate::accounts::db::{stand_ins, trackers, users};
use crate::attendance::{self, season};
use crate::base::clock::now;
use crate::base::db::actions::as_early_step;
use crate::base::db::deletion::in_steps;
use crate::base::db::{Tx, events, settings};
use crate::base::error::{Error, Result, refused};
use crate::base::events::{Audience, publish};
use crate::callout::statuses;
use crate::lifecycle::{LifecycleState, background, db};
use crate::people::invitations;
use crate::searches::db::chores::{Chore, ChoreKind};
use crate::searches::db::{chores, pages};
use crate::{searches, sync};

/// How often to look for what has been kept long enough.
const SWEEP_INTERVAL: Duration = Duration::from_hours(1);
/// How many teams' pages one transaction deletes.
const TEAMS_AT_ONCE: usize = 10;
/// How many events one transaction deletes.
const EVENTS_AT_ONCE: usize = 128;

/// Erases a closed search, and returns once nothing of it is left.
pub async fn erase(state: &LifecycleState, id: SearchId) -> Result<()> {
    // Its teams must have been told of the end.
    as_early_step(background::finish_chore(state, id, ChoreKind::Close)).await?;
    // This fails if the erasure has begun already, and is then not needed.
    let attendance = attendance::rows::measure(&state.attendance, id).await;
    let mut tx = state.base.db.write().await?;
    // A second request joins the erasure that is under way.
    if chores::get(&mut tx, id, ChoreKind::Erase).await?.is_none() {
        if searches::find(&mut tx, id).await?.is_open() {
            return Err(refused(
                ErrorCode::SearchOpen,
                "only a closed search can be erased",
            ));
        }
        season::set_aside(&mut tx, &attendance?).await?;
        settings::delete(&mut tx, &invitations::secret_name(id)).await?;
        db::begin_erasure(&mut tx, id).await?;
        let chore = Chore {
            search: id,
            kind: ChoreKind::Erase,
            last_user: None,
        };
        chores::save(&mut tx, chore).await?;
        publish::erased(&mut tx, Audience::Commanders, id);
    }
    tx.commit().await?;
    finish(state, id).await
}

/// Finishes an erasure that has been begun. It does nothing if the search has none under way.
pub async fn finish(state: &LifecycleState, id: SearchId) -> Result<()> {
    let _only_erasure = state.erasing.lock().await;
    let chore = chores::get(&mut *state.base.db.read().await?, id, ChoreKind::Erase).await?;
    if chore.is_none() {
        return Ok(());
    }
    // In the features' order, photos, cards and messages are gone before the long work on the
    // trails.
    for feature in state.features.iter() {
        feature.erase_search(id).await?;
    }
    in_steps!(state.base.db, |tx| erase_some_teams(&mut tx, id).await?);

    let events = events::about_search(&mut *state.base.db.read_bulk().await?, id).await?;
    for part in events.chunks(EVENTS_AT_ONCE) {
        let mut tx = state.base.db.write().await?;
        events::delete(&mut tx, part).await?;
        tx.commit().await?;
    }

    let mut tx = state.base.db.write().await?;
    db::finish_erasure(&mut tx, id).await?;
    tx.commit().await?;
    Ok(state.base.db.scrub().await?)
}

/// Deletes the pages of a few of the search's teams, and returns whether there were any. A guest or
/// a stand-in goes with the page, and a member's phones are told to erase the search.
async fn erase_some_teams(tx: &mut Tx, id: SearchId) -> Result<bool> {
    let pages = pages::some_of_search(tx, id, TEAMS_AT_ONCE).await?;
    for &(page, user) in &pages {
        let kind = users::kind(tx, user).await?;
        // A guest with many records takes several steps.
        if kind == Participant::Guest && !sync::db::delete_some_of_guest(tx, user).await? {
            break;
        }
        pages::delete(tx, page).await?;
        if kind == Participant::Guest || stand_ins::is_one(tx, user).await? {
            users::delete_guest(tx, user).await?;
            publish::access_changed(tx, user);
            continue;
        }
        publish::erased(tx, Audience::User(user), id);
        if kind.has_no_app() {
            trackers::forget_if_unused(tx, user).await?;
            statuses::announce(tx, user).await?;
        }
    }
    Ok(!pages.is_empty())
}

/// Erases what each feature has kept long enough, and then the searches that are due.
async fn erase_due(state: &LifecycleState) -> Result<()> {
    for feature in state.features.iter() {
        feature.erase_expired().await?;
    }
    let due = db::due_for_erasure(&mut *state.base.db.read().await?, now()).await?;
    for id in due {
        // One that fails is logged, and must not hold up the others.
        erase(state, id).await.map_err(Error::into_problem).ok();
    }
    Ok(state.base.db.scrub().await?)
}

/// Erases what is due, once an hour, for as long as the server runs.
pub async fn keep_erasing(state: LifecycleState) {
    loop {
        erase_due(&state).await.map_err(Error::into_problem).ok();
        tokio::time::sleep(SWEEP_INTERVAL).await;
    }
}
