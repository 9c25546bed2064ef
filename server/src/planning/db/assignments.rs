//! The table `assignments`. Each is read together with its sector as that stands now.

use sqlx::any::AnyRow;
use stopa_domain::{AssignmentId, SearchId, TaskProgress, Timestamp, UserId};
use stopa_protocol::Assignment;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// The query for the assignments of the search `$1` that meet a further condition, the oldest
/// first.
macro_rules! select {
    ($condition:literal) => {
        concat!(
            "SELECT a.*, s.body FROM assignments a
             JOIN search_sectors s ON s.search_id = a.search_id AND s.name = a.sector
             WHERE a.search_id = $1",
            $condition,
            " ORDER BY a.assigned_at"
        )
    };
}

fn from_row(row: &AnyRow) -> Result<Assignment> {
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

/// Adds an assignment that the commander `by` has made.
pub async fn insert(conn: &mut Conn, new: &Assignment, by: UserId) -> Result<()> {
    let insert = "INSERT INTO assignments
            (id, search_id, user_id, sector, assigned_by, assigned_at, withdrawn_at, progress)
        VALUES ($1, $2, $3, $4, $5, $6, NULL, $7)";
    sql!(
        insert,
        new.id,
        new.search,
        new.user,
        new.sector.name,
        by,
        new.assigned_at,
        new.progress
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Marks an assignment as taken back. Its row stays.
pub async fn withdraw(conn: &mut Conn, id: AssignmentId, at: Timestamp) -> Result<()> {
    sql!(
        "UPDATE assignments SET withdrawn_at = $2 WHERE id = $1",
        id,
        at
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Stores the assignment's progress.
pub async fn set_progress(conn: &mut Conn, task: &Assignment) -> Result<()> {
    sql!(
        "UPDATE assignments SET progress = $2 WHERE id = $1",
        task.id,
        task.progress
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns one of the search's assignments, withdrawn or not.
pub async fn get(
    conn: &mut Conn,
    search: SearchId,
    id: AssignmentId,
) -> Result<Option<Assignment>> {
    sql!(select!(" AND a.id = $2"), search, id)
        .fetch_optional(conn)
        .await?
        .as_ref()
        .map(from_row)
        .transpose()
}

/// Returns all of the search's assignments, the withdrawn ones too.
pub async fn of_search(conn: &mut Conn, search: SearchId) -> Result<Vec<Assignment>> {
    sql!(select!(""), search)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns the team's assignments that have not been withdrawn.
pub async fn of_team(conn: &mut Conn, search: SearchId, user: UserId) -> Result<Vec<Assignment>> {
    let query = sql!(
        select!(" AND a.user_id = $2 AND a.withdrawn_at IS NULL"),
        search,
        user
    );
    query.fetch_all(conn).await?.iter().map(from_row).collect()
}

/// Returns the sector's assignments that have not been withdrawn.
pub async fn of_sector(conn: &mut Conn, search: SearchId, sector: &str) -> Result<Vec<Assignment>> {
    let query = sql!(
        select!(" AND a.sector = $2 AND a.withdrawn_at IS NULL"),
        search,
        sector
    );
    query.fetch_all(conn).await?.iter().map(from_row).collect()
}

/// Returns the team and the sector's name of each assignment that is neither withdrawn nor reported
/// as finished.
pub async fn unfinished(conn: &mut Conn, search: SearchId) -> Result<Vec<(UserId, String)>> {
    let select = "SELECT user_id, sector FROM assignments
        WHERE search_id = $1 AND withdrawn_at IS NULL AND progress <> $2";
    let rows = sql!(select, search, TaskProgress::Finished)
        .fetch_all(conn)
        .await?;
    rows.iter()
        .map(|row| Ok((row.value("user_id")?, row.value("sector")?)))
        .collect()
}
