use sqlx::any::AnyRow;
use stopa_domain::{AssignmentId, SearchId, Timestamp, UserId};
use stopa_protocol::Assignment;

use super::values::{Columns, sql};
use super::{Conn, Result};

fn assignment(row: &AnyRow) -> Result<Assignment> {
    Ok(Assignment {
        id: row.value("id")?,
        search: row.value("search_id")?,
        user: row.value("user_id")?,
        sector: row.value("body")?,
        assigned_at: row.value("assigned_at")?,
        withdrawn: row.optional::<Timestamp>("withdrawn_at")?.is_some(),
        progress: row.value("progress")?,
    })
}

pub async fn insert(conn: &mut Conn, new: &Assignment, by: UserId) -> Result<()> {
    let insert = "INSERT INTO assignments VALUES ($1, $2, $3, $4, $5, $6, NULL, $7)";
    sql!(insert, new.id, new.search, new.user, new.sector.name, by, new.assigned_at, new.progress)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn withdraw(conn: &mut Conn, id: AssignmentId, at: Timestamp) -> Result<()> {
    sql!("UPDATE assignments SET withdrawn_at = $2 WHERE id = $1", id, at).execute(conn).await.map(drop)
}

pub async fn set_progress(conn: &mut Conn, task: &Assignment) -> Result<()> {
    sql!("UPDATE assignments SET progress = $2 WHERE id = $1", task.id, task.progress).execute(conn).await.map(drop)
}

/// The withdrawn ones too.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Assignment>> {
    let select =
        "SELECT a.*, s.body FROM assignments a JOIN search_sectors s ON s.search_id = a.search_id AND s.name = a.sector
                  WHERE a.search_id = $1 ORDER BY a.assigned_at";
    sql!(select, search).fetch_all(conn).await?.iter().map(assignment).collect()
}
