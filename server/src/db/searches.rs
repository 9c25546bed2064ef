use sqlx::any::AnyRow;
use stopa_domain::{SearchId, UserId};
use stopa_protocol::{Plan, Search, Sector};

use super::values::{Columns, sql};
use super::{Conn, Result};

fn search(row: &AnyRow) -> Result<Search> {
    Ok(Search {
        id: row.value("id")?,
        details: row.value("details")?,
        plan: row.value("plan_input")?,
        plan_revision: row.value("plan_revision")?,
        opened_at: row.value("opened_at")?,
        closed_at: row.optional("closed_at")?,
    })
}

pub async fn insert(conn: &mut Conn, new: &Search, opened_by: UserId) -> Result<()> {
    let insert = "INSERT INTO searches VALUES ($1, $2, $3, $4, $5, $6, NULL)";
    sql!(insert, new.id, new.details, new.plan, new.plan_revision, opened_by, new.opened_at)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn update(conn: &mut Conn, to: &Search) -> Result<()> {
    let update = "UPDATE searches SET details = $2, plan_input = $3, plan_revision = $4, closed_at = $5 WHERE id = $1";
    sql!(update, to.id, to.details, to.plan, to.plan_revision, to.closed_at).execute(conn).await.map(drop)
}

pub async fn get(conn: &mut Conn, id: SearchId) -> Result<Option<Search>> {
    sql!("SELECT * FROM searches WHERE id = $1", id).fetch_optional(conn).await?.as_ref().map(search).transpose()
}

/// The open searches and the latest closed ones, the newest first.
pub async fn recent(conn: &mut Conn, closed: i64) -> Result<Vec<Search>> {
    let select = "SELECT * FROM searches WHERE closed_at IS NULL
                  OR id IN (SELECT id FROM searches WHERE closed_at IS NOT NULL ORDER BY closed_at DESC LIMIT $1)
                  ORDER BY opened_at DESC";
    sql!(select, closed).fetch_all(conn).await?.iter().map(search).collect()
}

pub async fn plan(conn: &mut Conn, id: SearchId) -> Result<Option<Plan>> {
    let Some(row) = sql!("SELECT body FROM plans WHERE search_id = $1", id).fetch_optional(&mut *conn).await? else {
        return Ok(None);
    };
    let sectors =
        sql!("SELECT body FROM search_sectors WHERE search_id = $1 ORDER BY ordinal", id).fetch_all(conn).await?;
    Ok(Some(Plan {
        sectors: sectors.iter().map(|row| row.value("body")).collect::<Result<_>>()?,
        ..row.value("body")?
    }))
}

pub async fn sector(conn: &mut Conn, id: SearchId, name: &str) -> Result<Option<Sector>> {
    let query = sql!("SELECT body FROM search_sectors WHERE search_id = $1 AND name = $2", id, name);
    query.fetch_optional(conn).await?.map(|row| row.value("body")).transpose()
}

/// `plan` must hold every sector that was ever assigned.
pub async fn set_plan(conn: &mut Conn, id: SearchId, mut plan: Plan) -> Result<()> {
    let delete = "DELETE FROM search_sectors WHERE search_id = $1 AND name NOT IN (SELECT sector FROM assignments WHERE search_id = $1)";
    sql!(delete, id).execute(&mut *conn).await?;
    for (ordinal, sector) in std::mem::take(&mut plan.sectors).into_iter().enumerate() {
        let upsert = "INSERT INTO search_sectors VALUES ($1, $2, $3, $4)
                      ON CONFLICT (search_id, name) DO UPDATE SET ordinal = $3, body = $4";
        sql!(upsert, id, sector.name, ordinal, sector).execute(&mut *conn).await?;
    }
    sql!("INSERT INTO plans VALUES ($1, $2) ON CONFLICT (search_id) DO UPDATE SET body = $2", id, plan)
        .execute(conn)
        .await
        .map(drop)
}
