//! Correcting a closed search's outcome, and taking its closing back.

use stopa_domain::{PageState, SearchId, SearchKind, UserId};
use stopa_protocol::{Account, ClosingCorrection, ErrorCode, Happening, Page, Search};
use stopa_texts::text;

use crate::base::clock::now;
use crate::base::db::Tx;
use crate::base::error::{Result, refused};
use crate::base::events::publish;
use crate::base::language::say;
use crate::callout::{paging, statuses};
use crate::lifecycle::closing::{anonymous_outcome, check_find};
use crate::lifecycle::{LifecycleState, TEAMS_AT_ONCE, periods};
use crate::planning::db::cases;
use crate::searches;
use crate::searches::db::chores::{self, Chore, ChoreKind};
use crate::searches::{log, standing};

/// Replaces the outcome of a closed search, and its past case with it. The times of its closing and
/// its erasure stay.
pub async fn correct(
    state: &LifecycleState,
    commander: UserId,
    id: SearchId,
    correction: ClosingCorrection,
    is_confirmed: bool,
) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let mut search = searches::find(&mut tx, id).await?;
    if search.is_open() {
        return Err(refused(ErrorCode::Conflict, say!("refusal-not-closed")));
    }
    if search.find == correction.find {
        return Ok(search);
    }
    if search.find != correction.replaces {
        return Err(refused(ErrorCode::Conflict, say!("refusal-other-outcome")));
    }
    if let Some(find) = &correction.find {
        check_find(&search, find, is_confirmed)?;
    }

    forget_case(&mut tx, &search).await?;
    let corrected = Happening::ClosingCorrected {
        before: search.find,
        after: correction.find,
    };
    log::note(&mut tx, id, commander, corrected).await?;
    search.find = correction.find;
    if search.details.kind == SearchKind::Real {
        cases::insert(&mut tx, &[anonymous_outcome(&search)], false).await?;
    }
    searches::store(&mut tx, &search).await?;
    tx.commit().await?;
    Ok(search)
}

/// Opens a closed search again, in a new period. One that is open stays as it is.
pub async fn reopen(state: &LifecycleState, author: &Account, id: SearchId) -> Result<Search> {
    let mut tx = state.base.db.write().await?;
    let mut search = searches::find(&mut tx, id).await?;
    if search.is_open() {
        return Ok(search);
    }
    forget_case(&mut tx, &search).await?;

    let teams_carry_on = search.can_carry_on(now());
    let find = search.find.take();
    search.closed_at = None;
    search.erase_at = None;
    periods::start_period(&mut search)?;
    if let Some(period) = search.periods.last_mut() {
        period.is_reopening = true;
    }
    searches::store(&mut tx, &search).await?;

    let notice = if teams_carry_on {
        let words = text!(state.base.config.language, "tell-reopened");
        Some(periods::tell_teams(state, &mut tx, author, id, words).await?)
    } else {
        None
    };
    log::note(&mut tx, id, author.id, Happening::Reopened { find, notice }).await?;
    let chore = Chore {
        search: id,
        kind: ChoreKind::Reopen,
        last_user: None,
    };
    recall_next_teams(&mut tx, &search, chore).await?;
    tx.commit().await?;
    Ok(search)
}

/// Removes the past case that the search's closing has added.
async fn forget_case(tx: &mut Tx, search: &Search) -> Result<()> {
    if search.details.kind == SearchKind::Real {
        cases::delete_own(tx, &anonymous_outcome(search)).await?;
    }
    Ok(())
}

/// Does one step of [`ChoreKind::Reopen`]: the next few teams carry on, or are stood down.
pub async fn recall_next_teams(tx: &mut Tx, search: &Search, chore: Chore) -> Result<()> {
    let pages = chores::next_pages(tx, chore, TEAMS_AT_ONCE).await?;
    // The search may have been closed again meanwhile.
    let Some(reopening) = search.last_reopening().filter(|_| search.is_open()) else {
        return Ok(());
    };
    for page in pages {
        // A page that has been sent since is none of the closing's business.
        if page.state.is_withdrawn() || page.sent_at >= reopening.at {
            continue;
        }
        let user = page.user;
        let has_joined = page.state.has_joined();
        let carries_on = has_joined && reopening.teams_carry_on && !is_elsewhere(tx, &page).await?;
        if carries_on {
            publish::joined(tx, user);
            statuses::follow_searches(tx, user).await?;
            statuses::announce(tx, user).await?;
            searches::tell_recipients(tx, search, vec![page]).await?;
        } else if has_joined || page.state.awaits_answer() {
            // An unanswered page would otherwise sound again.
            paging::set_state(tx, page, PageState::Cancelled).await?;
        } else {
            searches::tell_recipients(tx, search, vec![page]).await?;
        }
    }
    Ok(())
}

/// Returns whether the page's recipient has joined another open search.
async fn is_elsewhere(tx: &mut Tx, page: &Page) -> Result<bool> {
    let joined = standing::joined_pages(tx, page.user).await?;
    Ok(joined.iter().any(|other| other.search != page.search))
}
