use sqlx::any::AnyRow;
use stopa_domain::{PageId, SearchId, Timestamp, UserId};
use stopa_protocol::Page;

use super::values::{Columns, sql};
use super::{Conn, Result};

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

pub async fn save(conn: &mut Conn, page: &Page) -> Result<()> {
    let Page { id, search, user, state, round, sent_at, changed_at, expires_at, first_sent_at } = page;
    let upsert = "INSERT INTO pages VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
                  ON CONFLICT (id) DO UPDATE SET state = $4, round = $5, sent_at = $6, changed_at = $7, expires_at = $8";
    sql!(upsert, id, search, user, state, round, sent_at, changed_at, expires_at, first_sent_at)
        .execute(&mut *conn)
        .await?;
    sql!("INSERT INTO page_changes VALUES ($1, $2, $3, $4)", id, round, state, changed_at).execute(conn).await.map(drop)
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
