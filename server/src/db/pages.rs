use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{PageId, SearchId, Timestamp, UserId};
use stopa_protocol::Page;

use super::values::{Columns, for_all, sql};
use super::{Conn, Result, Tx};

macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT p.* FROM pages p JOIN searches s ON s.id = p.search_id WHERE ",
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
    let upsert = "INSERT INTO pages {} ON CONFLICT (id) DO UPDATE SET state = excluded.state, round = excluded.round, sent_at = excluded.sent_at,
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
    for_all!(*tx, "INSERT INTO page_changes {}", pages, |p| [p.id, p.round, p.state, p.changed_at]);
    Ok(())
}

pub async fn get(conn: &mut Conn, id: PageId) -> Result<Option<Page>> {
    sql!(select!("p.id = $1"), id).fetch_optional(conn).await?.as_ref().map(page).transpose()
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
    sql!(select!("s.id = $1"), search).fetch_all(conn).await?.iter().map(page).collect()
}

pub async fn of_open_searches(conn: &mut Conn) -> Result<Vec<Page>> {
    sql!(select!("s.closed_at IS NULL")).fetch_all(conn).await?.iter().map(page).collect()
}

/// In open searches.
pub async fn of_users(conn: &mut Conn, users: &[UserId]) -> Result<Vec<Page>> {
    let select = "SELECT p.* FROM ({}) AS v CROSS JOIN pages p CROSS JOIN searches s
                  WHERE p.user_id = v.column1 AND s.id = p.search_id AND s.closed_at IS NULL";
    for_all!(conn, select, users, |user| [user]).iter().map(page).collect()
}

/// Of these pairs, those in which the user was called to the search, each with the search's end.
pub async fn called(
    conn: &mut Conn,
    pairs: &[(SearchId, UserId)],
) -> Result<HashMap<(SearchId, UserId), Option<Timestamp>>> {
    let select = "SELECT p.search_id, p.user_id, s.closed_at FROM ({}) AS v CROSS JOIN pages p CROSS JOIN searches s
                  WHERE p.search_id = v.column1 AND p.user_id = v.column2 AND s.id = p.search_id";
    let rows = for_all!(conn, select, pairs, |(search, user)| [search, user]);
    rows.iter().map(|row| Ok(((row.value("search_id")?, row.value("user_id")?), row.optional("closed_at")?))).collect()
}

/// In open searches, and with `closed_since` also in those closed after that.
pub async fn of_user(conn: &mut Conn, user: UserId, closed_since: Option<Timestamp>) -> Result<Vec<Page>> {
    let query = sql!(select!("p.user_id = $1 AND (s.closed_at IS NULL OR s.closed_at > $2)"), user, closed_since);
    query.fetch_all(conn).await?.iter().map(page).collect()
}
