use sqlx::any::AnyRow;
use stopa_domain::{PageId, SearchId, Timestamp, UserId};
use stopa_protocol::Page;

use super::values::{Columns, insert_all, sql};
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
    let conflict =
        "ON CONFLICT (id) DO UPDATE SET state = excluded.state, round = excluded.round, sent_at = excluded.sent_at,
                    changed_at = excluded.changed_at, expires_at = excluded.expires_at";
    insert_all!(tx, "pages", conflict, pages, |p| [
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
    insert_all!(tx, "page_changes", "", pages, |p| [p.id, p.round, p.state, p.changed_at]);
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

/// In open searches, and with `closed_since` also in those closed after that.
pub async fn of_user(conn: &mut Conn, user: UserId, closed_since: Option<Timestamp>) -> Result<Vec<Page>> {
    let query = sql!(select!("p.user_id = $1 AND (s.closed_at IS NULL OR s.closed_at > $2)"), user, closed_since);
    query.fetch_all(conn).await?.iter().map(page).collect()
}
