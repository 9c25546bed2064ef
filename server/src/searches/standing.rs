//! Where a user stands in a search, and so what their phone may still bring to it.

use stopa_domain::{Participant, SearchId, Timestamp, UserId};
use stopa_protocol::{Account, ErrorCode, Page, WAY_BACK_LIMIT};

use crate::base::clock::now;
use crate::base::db::Conn;
use crate::base::error::{Error, Result, refused};
use crate::searches;
use crate::searches::db::pages;

/// Who gets to see a record that a phone has made for a search.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reach {
    /// The record is passed on like that of any team in the search.
    Everyone,
    /// The record is kept for the commanders, but sounds no phone and declares nothing.
    Commanders,
}

/// Returns the refusal for a guest who is no longer in the search.
pub fn no_longer_in_search() -> Error {
    refused(
        ErrorCode::NotInSearch,
        "this team is no longer in the search",
    )
}

/// Decides who gets to see a record that `author` made at `made_at`, or refuses it.
///
/// A team with no signal does not know that it is out, so all that a member makes still reaches the
/// commanders, and what is urgent reaches everyone. Anyone can be a guest, and set a phone's clock,
/// so nothing of a guest who is out reaches the teams, and what they make from then on is taken
/// only if it is urgent.
pub async fn reach(
    conn: &mut Conn,
    author: &Account,
    search: SearchId,
    made_at: Timestamp,
    is_urgent: bool,
) -> Result<Reach> {
    let page = pages::to_user(conn, search, author.id).await?;
    let page = page.ok_or_else(|| {
        refused(
            ErrorCode::NotInSearch,
            "this handler was not called to the search",
        )
    })?;

    if author.kind != Participant::Guest {
        let was_out = page.state.is_withdrawn() && made_at >= page.changed_at;
        return Ok(if was_out && !is_urgent {
            Reach::Commanders
        } else {
            Reach::Everyone
        });
    }

    let closed_at = searches::find(conn, search).await?.closed_at;
    let was_out = guest_out_since(&page, closed_at).is_some_and(|end| made_at >= end);
    if was_out && !is_urgent {
        return Err(no_longer_in_search());
    }
    Ok(if was_out || !page.state.has_joined() {
        Reach::Commanders
    } else {
        Reach::Everyone
    })
}

/// Returns when a guest left or was stood down, or when the search was closed, whichever came
/// first. `None` while they are in it.
pub fn guest_out_since(page: &Page, closed_at: Option<Timestamp>) -> Option<Timestamp> {
    let left_at = (!page.state.has_joined()).then_some(page.changed_at);
    left_at.into_iter().chain(closed_at).min()
}

/// Returns the user's pages in the open searches that they have joined.
pub async fn joined_pages(conn: &mut Conn, user: UserId) -> Result<Vec<Page>> {
    let mut pages = pages::of_user(conn, user, None).await?;
    pages.retain(|page| page.state.has_joined());
    Ok(pages)
}

/// Returns whether the user has joined an open search that is not suspended.
pub async fn is_in_a_running_search(conn: &mut Conn, user: UserId) -> Result<bool> {
    for page in joined_pages(conn, user).await? {
        if !searches::find(conn, page.search).await?.is_suspended() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Returns the searches whose conversation the user hears: the open ones that they have joined, and
/// those that they may be on the way back from.
pub async fn heard_searches(conn: &mut Conn, user: UserId) -> Result<Vec<SearchId>> {
    let pages = pages::of_user(conn, user, Some(now() - WAY_BACK_LIMIT)).await?;
    let joined = pages.iter().filter(|page| page.state.has_joined());
    Ok(joined.map(|page| page.search).collect())
}

/// Returns whether the search has closed lately, with the user as one of its teams.
pub async fn is_on_way_back(conn: &mut Conn, user: UserId, search: SearchId) -> Result<bool> {
    let called = pages::called(conn, &[(search, user)]).await?;
    Ok(called.values().any(|called| {
        let is_recent = |end| now().since(end) < WAY_BACK_LIMIT;
        called.page.state.has_joined() && called.closed_at.is_some_and(is_recent)
    }))
}

/// Returns the latest of the user's [`joined_pages`], by when they were called.
pub async fn current_page(conn: &mut Conn, user: UserId) -> Result<Option<Page>> {
    let joined = joined_pages(conn, user).await?;
    Ok(joined.into_iter().max_by_key(|page| page.sent_at))
}
