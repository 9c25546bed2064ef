//! The table `pages`, with a row for each user who was called to a search, and its history in
//! `page_changes`.

use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{PageId, Participant, SearchId, Timestamp, UserId};
use stopa_protocol::{Page, Period};

use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result, Tx};

/// The query for the pages that meet a condition, in the order of sending. It leaves out searches
/// that are being erased.
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT p.* FROM pages p
             JOIN searches s ON s.id = p.search_id
             WHERE s.is_erasing = 0 AND ",
            $condition,
            " ORDER BY p.sent_at"
        )
    };
}

fn from_row(row: &AnyRow) -> Result<Page> {
    Ok(Page {
        id: row.value("id")?,
        search: row.value("search_id")?,
        user: row.value("user_id")?,
        state: row.value("state")?,
        round: row.value("round")?,
        sent_at: row.value("sent_at")?,
        first_sent_at: row.value("first_sent_at")?,
        changed_at: row.value("changed_at")?,
        expires_at: row.value("expires_at")?,
        needed_at: row.optional("needed_at")?,
        notice: row.value("notice")?,
        promised_at: row.optional("promised_at")?,
        is_asked_again: row.value("is_asked_again")?,
    })
}

/// Adds or updates the pages, and adds each one's state to its history.
pub async fn save(tx: &mut Tx, pages: &[Page]) -> Result<()> {
    let upsert = "INSERT INTO pages
            (id, search_id, user_id, state, round, sent_at, changed_at, expires_at,
            first_sent_at, needed_at, notice, promised_at, is_asked_again) {}
        ON CONFLICT (id)
        DO UPDATE SET state = excluded.state, round = excluded.round, sent_at = excluded.sent_at,
            changed_at = excluded.changed_at, expires_at = excluded.expires_at,
            needed_at = excluded.needed_at, notice = excluded.notice,
            promised_at = excluded.promised_at, is_asked_again = excluded.is_asked_again";
    for_all!(*tx, upsert, pages, |page| [
        page.id,
        page.search,
        page.user,
        page.state,
        page.round,
        page.sent_at,
        page.changed_at,
        page.expires_at,
        page.first_sent_at,
        page.needed_at,
        page.notice,
        page.promised_at,
        page.is_asked_again
    ]);

    add_to_history(tx, pages).await
}

/// Adds each page's state to its history, and leaves the page itself as it is.
pub async fn add_to_history(tx: &mut Tx, pages: &[Page]) -> Result<()> {
    let insert = "INSERT INTO page_changes (page_id, round, state, changed_at, needed_at) {}";
    for_all!(*tx, insert, pages, |page| [
        page.id,
        page.round,
        page.state,
        page.changed_at,
        page.needed_at
    ]);
    Ok(())
}

/// Stores the hour that a page asks for, and the one that its recipient has promised. Its state and
/// its history stay as they are.
pub async fn set_hours(conn: &mut Conn, page: &Page) -> Result<()> {
    let update = "UPDATE pages SET round = $2, expires_at = $3, needed_at = $4, notice = $5,
            promised_at = $6, is_asked_again = $7
        WHERE id = $1";
    sql!(
        update,
        page.id,
        page.round,
        page.expires_at,
        page.needed_at,
        page.notice,
        page.promised_at,
        page.is_asked_again
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Notes that the page's recipient is on duty at `at`, unless they have been since `suspended_at`.
pub async fn note_back_on_duty(
    conn: &mut Conn,
    id: PageId,
    suspended_at: Timestamp,
    at: Timestamp,
) -> Result<()> {
    let update = "UPDATE pages SET back_on_duty_at = $3
        WHERE id = $1 AND (back_on_duty_at IS NULL OR back_on_duty_at < $2)";
    sql!(update, id, suspended_at, at)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns whether this round of the page was for a later hour.
pub async fn was_for_later(conn: &mut Conn, id: PageId, round: i64) -> Result<bool> {
    let select = "SELECT round FROM page_changes
        WHERE page_id = $1 AND round = $2 AND needed_at IS NOT NULL LIMIT 1";
    Ok(sql!(select, id, round)
        .fetch_optional(conn)
        .await?
        .is_some())
}

/// Returns the page with this id.
pub async fn get(conn: &mut Conn, id: PageId) -> Result<Option<Page>> {
    sql!(select!("p.id = $1"), id)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Returns the page by which the user was called to the search.
pub async fn to_user(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Option<Page>> {
    sql!(select!("s.id = $1 AND p.user_id = $2"), search, user)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Returns all of the search's pages, in the order of sending.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Page>> {
    sql!(select!("s.id = $1"), search)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns up to `limit` of the search's pages that follow `last_user`, in the order of their
/// recipients' ids.
pub async fn following(
    conn: &mut Conn,
    search: SearchId,
    last_user: Option<UserId>,
    limit: usize,
) -> Result<Vec<Page>> {
    let select =
        "SELECT * FROM pages WHERE search_id = $1 AND user_id > $2 ORDER BY user_id LIMIT $3";
    let last_user = last_user.map(|user| user.to_string()).unwrap_or_default();
    sql!(select, search, last_user, limit)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns how many pages the search has, in whatever state.
pub async fn count(conn: &mut Conn, search: SearchId) -> Result<usize> {
    sql!(
        "SELECT COUNT(*) AS pages FROM pages WHERE search_id = $1",
        search
    )
    .fetch_one(conn)
    .await?
    .value("pages")
}

/// Returns the pages of all open searches.
pub async fn of_open_searches(conn: &mut Conn) -> Result<Vec<Page>> {
    sql!(select!("s.closed_at IS NULL"))
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns these users' pages in open searches.
pub async fn of_users(conn: &mut Conn, users: &[UserId]) -> Result<Vec<Page>> {
    let select = "SELECT p.* FROM ({}) AS v
        CROSS JOIN pages p
        CROSS JOIN searches s
        WHERE p.user_id = v.column1 AND s.id = p.search_id AND s.closed_at IS NULL";
    for_all!(conn, select, users, |user| [user])
        .iter()
        .map(from_row)
        .collect()
}

/// A page, with what else decides whether its recipient's fixes belong to the search.
pub struct PageContext {
    pub page: Page,
    pub is_guest: bool,
    /// When the search was closed.
    pub closed_at: Option<Timestamp>,
    pub periods: Vec<Period>,
    /// When the recipient went on duty again during a suspension.
    pub back_on_duty_at: Option<Timestamp>,
}

/// Looks up each pair of a search and a user, and returns those in which the user was called to the
/// search.
pub async fn called(
    conn: &mut Conn,
    pairs: &[(SearchId, UserId)],
) -> Result<HashMap<(SearchId, UserId), PageContext>> {
    let select = "SELECT p.*, s.closed_at, s.periods, u.kind FROM ({}) AS v
        CROSS JOIN pages p
        CROSS JOIN searches s
        CROSS JOIN users u
        WHERE p.search_id = v.column1 AND p.user_id = v.column2 AND s.id = p.search_id
            AND s.is_erasing = 0 AND u.id = p.user_id";
    let entry = |row: &AnyRow| {
        let page = from_row(row)?;
        let key = (page.search, page.user);
        let is_guest = row.value::<Participant>("kind")? == Participant::Guest;
        let closed_at = row.optional("closed_at")?;
        Ok((
            key,
            PageContext {
                page,
                is_guest,
                closed_at,
                periods: row.value("periods")?,
                back_on_duty_at: row.optional("back_on_duty_at")?,
            },
        ))
    };
    for_all!(conn, select, pairs, |(search, user)| [search, user])
        .iter()
        .map(entry)
        .collect()
}

/// Returns the user's pages in open searches, and with `closed_since` also in those that were
/// closed after that.
pub async fn of_user(
    conn: &mut Conn,
    user: UserId,
    closed_since: Option<Timestamp>,
) -> Result<Vec<Page>> {
    let query = sql!(
        select!("p.user_id = $1 AND (s.closed_at IS NULL OR s.closed_at > $2)"),
        user,
        closed_since
    );
    query.fetch_all(conn).await?.iter().map(from_row).collect()
}

/// Returns the id and the recipient of up to `limit` of the search's pages, even while it is being
/// erased.
pub async fn some_of_search(
    conn: &mut Conn,
    id: SearchId,
    limit: usize,
) -> Result<Vec<(PageId, UserId)>> {
    let rows = sql!(
        "SELECT id, user_id FROM pages WHERE search_id = $1 LIMIT $2",
        id,
        limit
    )
    .fetch_all(conn)
    .await?;
    rows.iter()
        .map(|row| Ok((row.value("id")?, row.value("user_id")?)))
        .collect()
}

/// Deletes a page and its history.
pub async fn delete(conn: &mut Conn, id: PageId) -> Result<()> {
    sql!("DELETE FROM page_changes WHERE page_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM pages WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}
