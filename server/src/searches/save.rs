//! Storing a changed search, and telling the commanders and those who were called.

use stopa_domain::{Participant, UserId};
use stopa_protocol::{Call, Event, Page, Search};

use crate::accounts::db::users;
use crate::base::db::Tx;
use crate::base::error::Result;
use crate::base::events::publish;
use crate::searches::db::chores::{Chore, ChoreKind};
use crate::searches::db::{chores, rows};

/// How many recipients one transaction tells of a change.
const RECIPIENTS_PER_STEP: usize = 100;

/// Stores the search and tells the commanders.
pub async fn store(tx: &mut Tx, search: &Search) -> Result<()> {
    rows::update(tx, search).await?;
    publish::event(tx, Event::Search(search.clone()));
    Ok(())
}

/// Stores the search, and tells those who were called too. In a large search, most are told just
/// after the commit.
pub async fn announce(tx: &mut Tx, search: &Search) -> Result<()> {
    store(tx, search).await?;
    tell_next_recipients(tx, search, None).await
}

/// Calls [`announce`], commits, and hands the search back.
pub async fn announce_and_commit(mut tx: Tx, search: Search) -> Result<Search> {
    announce(&mut tx, &search).await?;
    tx.commit().await?;
    Ok(search)
}

/// Does one step of [`ChoreKind::Announce`]: it tells the recipients who follow `last_user`, and
/// leaves a chore if there may be more.
pub async fn tell_next_recipients(
    tx: &mut Tx,
    search: &Search,
    last_user: Option<UserId>,
) -> Result<()> {
    let chore = Chore {
        search: search.id,
        kind: ChoreKind::Announce,
        last_user,
    };
    let mut pages = chores::next_pages(tx, chore, RECIPIENTS_PER_STEP).await?;
    // A withdrawn call shows nothing that can have changed.
    pages.retain(|page| !page.state.is_withdrawn());
    tell_recipients(tx, search, pages).await
}

/// Sends the recipient of each page their call, with the search as it now stands.
pub async fn tell_recipients(tx: &mut Tx, search: &Search, pages: Vec<Page>) -> Result<()> {
    let users: Vec<_> = pages.iter().map(|page| page.user).collect();
    let kinds = users::kinds(tx, &users).await?;
    for page in pages {
        let kind = kinds.get(&page.user).copied().unwrap_or(Participant::Guest);
        publish::event(tx, Event::Call(Call::to(kind, page, search)));
    }
    Ok(())
}
