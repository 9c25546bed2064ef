use stopa_domain::{RunId, Timestamp, UserId};
use stopa_protocol::{ReadinessAnswer, Run};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(ReadinessAnswer);

/// In place of the user's last.
pub async fn insert(conn: &mut Conn, user: UserId, id: RunId, now: Timestamp) -> Result<()> {
    let upsert = "INSERT INTO runs (user_id, id, progress, touched_at, answer)
        VALUES ($1, $2, 0, $3, NULL)
                  ON CONFLICT (user_id) DO UPDATE SET id = $2, progress = 0, touched_at = $3, answer = NULL";
    sql!(upsert, user, id, now).execute(conn).await.map(drop)
}

/// False if it has an answer already, or has been replaced.
pub async fn update(conn: &mut Conn, run: &Run, now: Timestamp) -> Result<bool> {
    let update = "UPDATE runs SET progress = $2, answer = $3, touched_at = $4 WHERE id = $1 AND answer IS NULL";
    Ok(sql!(update, run.id, run.progress, run.answer, now)
        .execute(conn)
        .await?
        .rows_affected()
        > 0)
}

/// With the time of its last change.
pub async fn get(conn: &mut Conn, user: UserId, id: RunId) -> Result<Option<(Run, Timestamp)>> {
    let row = sql!(
        "SELECT * FROM runs WHERE user_id = $1 AND id = $2",
        user,
        id
    )
    .fetch_optional(conn)
    .await?;
    row.map(|row| {
        Ok((
            Run {
                id,
                progress: row.value("progress")?,
                answer: row.optional("answer")?,
            },
            row.value("touched_at")?,
        ))
    })
    .transpose()
}

pub async fn forget_before(conn: &mut Conn, at: Timestamp) -> Result<()> {
    sql!("DELETE FROM runs WHERE touched_at < $1", at)
        .execute(conn)
        .await
        .map(drop)
}
