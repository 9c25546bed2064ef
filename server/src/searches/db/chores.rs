//! The table `chores`: work on a search that is too large for one transaction, and so goes in
//! steps. Any server can take it up after a crash.

use stopa_domain::{SearchId, UserId};
use stopa_protocol::Page;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result, Tx};
use crate::searches::db::pages;

/// What is being done to a search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChoreKind {
    /// Telling each recipient of a change to the search.
    Announce,
    /// Bringing in each team of a search that has been suspended.
    Suspend,
    /// Putting each tracker of a resumed search back to work.
    Resume,
    /// Recalling or standing down each team of a search whose closing has been taken back.
    Reopen,
    /// Releasing each team of a search that has been closed.
    Close,
    /// Deleting all that is stored of a search.
    Erase,
}

impl ChoreKind {
    /// Returns the text that the column `kind` holds.
    fn as_str(self) -> &'static str {
        match self {
            Self::Announce => "announce",
            Self::Suspend => "suspend",
            Self::Resume => "resume",
            Self::Reopen => "reopen",
            Self::Close => "close",
            Self::Erase => "erase",
        }
    }
}

/// An unfinished piece of work on a search, and how far it has got.
#[derive(Debug, Clone, Copy)]
pub struct Chore {
    pub search: SearchId,
    pub kind: ChoreKind,
    /// The last team that has been dealt with, in the order of their ids. `None` before the first.
    pub last_user: Option<UserId>,
}

/// Stores a chore in place of the search's one of the same kind. The commit wakes the task that
/// carries out chores.
pub async fn save(tx: &mut Tx, chore: Chore) -> Result<()> {
    let upsert = "INSERT INTO chores (search_id, kind, last_user) VALUES ($1, $2, $3)
        ON CONFLICT (search_id, kind) DO UPDATE SET last_user = $3";
    let last_user = chore
        .last_user
        .map(|user| user.to_string())
        .unwrap_or_default();
    tx.wake_chore_worker();
    sql!(upsert, chore.search, chore.kind.as_str(), last_user)
        .execute(&mut **tx)
        .await
        .map(drop)
}

/// Returns up to `limit` pages for the chore's next step. It moves the chore on past them, or ends
/// it if they are the last.
pub async fn next_pages(tx: &mut Tx, chore: Chore, limit: usize) -> Result<Vec<Page>> {
    let pages = pages::following(tx, chore.search, chore.last_user, limit).await?;
    match pages.last() {
        Some(last) if pages.len() == limit => {
            let last_user = Some(last.user);
            save(tx, Chore { last_user, ..chore }).await?;
        }
        _ => remove(tx, chore.search, chore.kind).await?,
    }
    Ok(pages)
}

async fn remove(conn: &mut Conn, search: SearchId, kind: ChoreKind) -> Result<()> {
    sql!(
        "DELETE FROM chores WHERE search_id = $1 AND kind = $2",
        search,
        kind.as_str()
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the search's unfinished chore of this kind.
pub async fn get(conn: &mut Conn, search: SearchId, kind: ChoreKind) -> Result<Option<Chore>> {
    let query = sql!(
        "SELECT last_user FROM chores WHERE search_id = $1 AND kind = $2",
        search,
        kind.as_str()
    );
    let Some(row) = query.fetch_optional(conn).await? else {
        return Ok(None);
    };
    Ok(Some(Chore {
        search,
        kind,
        last_user: row.value::<String>("last_user")?.parse().ok(),
    }))
}

/// Returns the searches that have a chore of this kind.
pub async fn searches_with(conn: &mut Conn, kind: ChoreKind) -> Result<Vec<SearchId>> {
    let rows = sql!(
        "SELECT search_id FROM chores WHERE kind = $1",
        kind.as_str()
    )
    .fetch_all(conn)
    .await?;
    rows.iter().map(|row| row.value("search_id")).collect()
}
