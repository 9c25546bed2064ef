//! What a phone may still bring to a search, by where its owner stands in it.

use stopa_domain::{Participant, SearchId, Timestamp, UserId};
use stopa_protocol::{Account, ErrorCode, Page};

use crate::base::db::Conn;
use crate::base::error::{Error, Result, refused};
use crate::searches;
use crate::searches::db::pages;

/// How far a record that was made for a search may reach.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reach {
    /// As any team's.
    Everyone,
    /// It is kept and the commanders see it, but it sounds no phone and declares nothing.
    Commanders,
}

pub fn put_out() -> Error {
    refused(
        ErrorCode::NotInSearch,
        "this team is no longer in the search",
    )
}

/// A team with no signal does not know that it is out, so all that a member makes still reaches the commanders, and
/// what is urgent reaches everyone. Anyone can be a guest, and set a phone's clock, so nothing of a guest who is out
/// reaches the teams, and what they make from then on is taken only if it is urgent.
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
    let was_out = guest_out_since(&page, searches::find(conn, search).await?.closed_at)
        .is_some_and(|end| made_at >= end);
    if was_out && !is_urgent {
        return Err(put_out());
    }
    Ok(if was_out || !page.state.has_joined() {
        Reach::Commanders
    } else {
        Reach::Everyone
    })
}

/// When a guest left, was stood down, or had the search closed under them, whichever came first.
pub fn guest_out_since(page: &Page, closed_at: Option<Timestamp>) -> Option<Timestamp> {
    let left_at = (!page.state.has_joined()).then_some(page.changed_at);
    left_at.into_iter().chain(closed_at).min()
}

/// The user's pages in open searches.
pub async fn joined_pages(conn: &mut Conn, user: UserId) -> Result<Vec<Page>> {
    Ok(pages::of_user(conn, user, None)
        .await?
        .into_iter()
        .filter(|page| page.state.has_joined())
        .collect())
}

/// The page of the open search that the user has been called to last, of those that they have joined.
pub async fn current_page(conn: &mut Conn, user: UserId) -> Result<Option<Page>> {
    Ok(joined_pages(conn, user)
        .await?
        .into_iter()
        .max_by_key(|page| page.sent_at))
}
