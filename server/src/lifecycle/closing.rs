//! Closing a search. It is closed at once, and its teams are released a few at a time.

use stopa_domain::{Metres, SearchId, SearchKind, UserId};
use stopa_protocol::{Case, Closing, ErrorCode, Find, Happening, Search};

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::events::publish;
use crate::base::language;
use crate::callout::statuses;
use crate::delivery::schedule;
use crate::lifecycle::{LifecycleState, TEAMS_AT_ONCE};
use crate::planning::db::cases;
use crate::searches;
use crate::searches::db::chores;
use crate::searches::db::chores::{Chore, ChoreKind};
use crate::searches::log;

/// Closes a search, and releases its first few teams. The others are left to a chore.
///
/// The anonymous outcome of a real search is added to the past cases. The find is checked only if
/// `confirmed` is given, since a client that does not know of it could never confirm one.
pub async fn close(
    state: &LifecycleState,
    commander: UserId,
    id: SearchId,
    closing: Closing,
    confirmed: Option<bool>,
) -> Result<Search> {
    let find = closing.find;
    let mut tx = state.base.db.write().await?;
    let search = searches::find_open(&mut tx, id).await?;
    if let Some(find) = &find
        && let Some(is_confirmed) = confirmed
    {
        check_find(&search, find, is_confirmed)?;
    }
    let closed_at = now();
    let mut search = Search {
        closed_at: Some(closed_at),
        find,
        erase_at: Some(closed_at + state.base.config.erase_after_days.0),
        ..search
    };
    search.end_period(closed_at);
    log::note(&mut tx, id, commander, Happening::Closed { find }).await?;
    if search.details.kind == SearchKind::Real {
        cases::insert(&mut tx, &[anonymous_outcome(&search)], false).await?;
    }
    searches::store(&mut tx, &search).await?;
    release_next_teams(&mut tx, &search, None).await?;
    tx.commit().await?;
    Ok(search)
}

/// Refuses a find that cannot be right, and an unlikely one that has not been confirmed.
pub fn check_find(search: &Search, find: &Find, is_confirmed: bool) -> Result<()> {
    let mut doubts = find.doubts(search, now());
    doubts.retain(|doubt| !(is_confirmed && doubt.can_be_confirmed()));
    if doubts.is_empty() {
        return Ok(());
    }
    let reasons = language::current().find_doubts(&doubts);
    Err(refused(ErrorCode::Implausible, reasons))
}

/// Returns what is kept of a closed search once it has been erased.
pub fn anonymous_outcome(search: &Search) -> Case {
    let distance = search.find.map(|find| {
        let exact = stopa_geodata::cases::distance(search.last_seen, find.position);
        Metres(exact.0.round())
    });
    Case {
        category: search.plan.category,
        distance,
        circumstances: search
            .find
            .map(|find| find.circumstances)
            .unwrap_or_default(),
    }
}

/// Releases the next few teams after `last_user`, and tells them of the end. It is one step of
/// [`ChoreKind::Close`].
pub async fn release_next_teams(
    tx: &mut Tx,
    search: &Search,
    last_user: Option<UserId>,
) -> Result<()> {
    let chore = Chore {
        search: search.id,
        kind: ChoreKind::Close,
        last_user,
    };
    let pages = chores::next_pages(tx, chore, TEAMS_AT_ONCE).await?;
    for page in &pages {
        schedule::of_withdrawal(tx, page).await?;
        statuses::follow_searches(tx, page.user).await?;
        publish::access_changed(tx, page.user);
        publish::forget_position(tx, search.id, page.user).await?;
    }
    searches::tell_recipients(tx, search, pages).await
}
