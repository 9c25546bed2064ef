//! The table of runs, which has at most one row for each user.

use stopa_domain::{RunId, Timestamp, UserId};
use stopa_protocol::{ReadinessAnswer, Run};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(ReadinessAnswer);

/// Inserts a run with no progress yet, in place of the user's last one.
pub async fn insert(conn: &mut Conn, user: UserId, id: RunId, now: Timestamp) -> Result<()> {
    let upsert = "INSERT INTO runs (user_id, id, progress, touched_at, answer)
        VALUES ($1, $2, 0, $3, NULL)
        ON CONFLICT (user_id) DO UPDATE SET id = $2, progress = 0, touched_at = $3, answer = NULL";
    sql!(upsert, user, id, now).execute(conn).await.map(drop)
}

/// Stores a run's progress and answer. Returns `false` if it has an answer already, or has been
/// replaced.
pub async fn update(conn: &mut Conn, run: &Run, now: Timestamp) -> Result<bool> {
    let update = "UPDATE runs SET progress = $2, answer = $3, touched_at = $4
        WHERE id = $1 AND answer IS NULL";
    let outcome = sql!(update, run.id, run.progress, run.answer, now)
        .execute(conn)
        .await?;
    Ok(outcome.rows_affected() > 0)
}

/// Returns the user's run with this id, and the time of its last change.
pub async fn get(conn: &mut Conn, user: UserId, id: RunId) -> Result<Option<(Run, Timestamp)>> {
    let select = "SELECT * FROM runs WHERE user_id = $1 AND id = $2";
    let Some(row) = sql!(select, user, id).fetch_optional(conn).await? else {
        return Ok(None);
    };
    let run = Run {
        id,
        progress: row.value("progress")?,
        answer: row.optional("answer")?,
    };
    Ok(Some((run, row.value("touched_at")?)))
}

/// Deletes the runs that last changed before `at`.
pub async fn delete_before(conn: &mut Conn, at: Timestamp) -> Result<()> {
    sql!("DELETE FROM runs WHERE touched_at < $1", at)
        .execute(conn)
        .await
        .map(drop)
}
