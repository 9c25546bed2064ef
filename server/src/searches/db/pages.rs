use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{PageId, Participant, SearchId, Timestamp, UserId};
use stopa_protocol::Page;

use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result, Tx};

macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT p.* FROM pages p JOIN searches s ON s.id = p.search_id WHERE s.is_erasing = 0 AND ",
            $condition,
            " ORDER BY p.sent_at"
        )
    };
}

fn page(row: &AnyRow) -> Result<Page> {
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
    })
}

pub async fn save(tx: &mut Tx, pages: &[Page]) -> Result<()> {
    let upsert = "INSERT INTO pages
        (id, search_id, user_id, state, round, sent_at, changed_at, expires_at, first_sent_at)
        {} ON CONFLICT (id) DO UPDATE SET state = excluded.state, round = excluded.round, sent_at = excluded.sent_at,
                    changed_at = excluded.changed_at, expires_at = excluded.expires_at";
    for_all!(*tx, upsert, pages, |p| [
        p.id,
        p.search,
        p.user,
        p.state,
        p.round,
        p.sent_at,
        p.changed_at,
        p.expires_at,
        p.first_sent_at
    ]);
    for_all!(
        *tx,
        "INSERT INTO page_changes (page_id, round, state, changed_at)
        {}",
        pages,
        |p| [p.id, p.round, p.state, p.changed_at]
    );
    Ok(())
}

pub async fn get(conn: &mut Conn, id: PageId) -> Result<Option<Page>> {
    sql!(select!("p.id = $1"), id)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(page)
        .transpose()
}

pub async fn to_user(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Option<Page>> {
    sql!(select!("s.id = $1 AND p.user_id = $2"), search, user)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(page)
        .transpose()
}

pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Page>> {
    sql!(select!("s.id = $1"), search)
        .fetch_all(conn)
        .await?
        .iter()
        .map(page)
        .collect()
}

/// The next `most` in the order of their recipients' ids.
pub async fn following(
    conn: &mut Conn,
    search: SearchId,
    last_user: Option<UserId>,
    most: usize,
) -> Result<Vec<Page>> {
    let select =
        "SELECT * FROM pages WHERE search_id = $1 AND user_id > $2 ORDER BY user_id LIMIT $3";
    let last_user = last_user.map(|user| user.to_string()).unwrap_or_default();
    sql!(select, search, last_user, most)
        .fetch_all(conn)
        .await?
        .iter()
        .map(page)
        .collect()
}

pub async fn count(conn: &mut Conn, search: SearchId) -> Result<usize> {
    sql!(
        "SELECT COUNT(*) AS pages FROM pages WHERE search_id = $1",
        search
    )
    .fetch_one(conn)
    .await?
    .value("pages")
}

pub async fn of_open_searches(conn: &mut Conn) -> Result<Vec<Page>> {
    sql!(select!("s.closed_at IS NULL"))
        .fetch_all(conn)
        .await?
        .iter()
        .map(page)
        .collect()
}

/// In open searches.
pub async fn of_users(conn: &mut Conn, users: &[UserId]) -> Result<Vec<Page>> {
    let select = "SELECT p.* FROM ({}) AS v CROSS JOIN pages p CROSS JOIN searches s
                  WHERE p.user_id = v.column1 AND s.id = p.search_id AND s.closed_at IS NULL";
    for_all!(conn, select, users, |user| [user])
        .iter()
        .map(page)
        .collect()
}

/// A page, with what else decides whether its recipient's fixes belong to the search.
pub struct Called {
    pub page: Page,
    pub is_guest: bool,
    pub closed_at: Option<Timestamp>,
}

/// Of these pairs, those in which the user was called to the search.
pub async fn called(
    conn: &mut Conn,
    pairs: &[(SearchId, UserId)],
) -> Result<HashMap<(SearchId, UserId), Called>> {
    let select = "SELECT p.*, s.closed_at, u.kind FROM ({}) AS v CROSS JOIN pages p CROSS JOIN searches s CROSS JOIN users u
                  WHERE p.search_id = v.column1 AND p.user_id = v.column2 AND s.id = p.search_id AND s.is_erasing = 0
                  AND u.id = p.user_id";
    let called = |row: &AnyRow| {
        let page = page(row)?;
        let is_guest = row.value::<Participant>("kind")? == Participant::Guest;
        Ok((
            (page.search, page.user),
            Called {
                page,
                is_guest,
                closed_at: row.optional("closed_at")?,
            },
        ))
    };
    for_all!(conn, select, pairs, |(search, user)| [search, user])
        .iter()
        .map(called)
        .collect()
}

/// In open searches, and with `closed_since` also in those closed after that.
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
    query.fetch_all(conn).await?.iter().map(page).collect()
}

/// A few of the search's pages, each with its recipient.
pub async fn some_of_search(
    conn: &mut Conn,
    id: SearchId,
    most: usize,
) -> Result<Vec<(PageId, UserId)>> {
    let rows = sql!(
        "SELECT id, user_id FROM pages WHERE search_id = $1 LIMIT $2",
        id,
        most
    )
    .fetch_all(conn)
    .await?;
    rows.iter()
        .map(|row| Ok((row.value("id")?, row.value("user_id")?)))
        .collect()
}

pub async fn delete(conn: &mut Conn, id: PageId) -> Result<()> {
    sql!("DELETE FROM page_changes WHERE page_id = $1", id)
        .execute(&mut *conn)
        .await?;
    sql!("DELETE FROM pages WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}
