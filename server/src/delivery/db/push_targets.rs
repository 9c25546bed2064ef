//! The table `push_targets`: where a push service reaches the phone of each session.

use sqlx::any::AnyRow;
use stopa_domain::{DeviceId, SessionId, UserId};
use stopa_protocol::PushTarget;

use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(PushTarget);

/// A push target, and whose phone it reaches.
pub struct RegisteredTarget {
    pub user: UserId,
    pub device: DeviceId,
    pub target: PushTarget,
    /// The code of the language in which the phone wants its pushes.
    pub language: String,
}

/// The query whose rows [`from_row`] reads, followed by `$rest`.
macro_rules! select {
    ($rest:literal) => {
        concat!(
            "SELECT s.user_id, s.device_id, t.target, t.language FROM push_targets t
             JOIN sessions s ON s.id = t.session_id ",
            $rest
        )
    };
}

fn from_row(row: &AnyRow) -> Result<RegisteredTarget> {
    Ok(RegisteredTarget {
        user: row.value("user_id")?,
        device: row.value("device_id")?,
        target: row.value("target")?,
        language: row.value("language")?,
    })
}

/// Replaces the session's push target. Any other session with that address loses it, since the
/// phone now belongs to this login.
pub async fn set(
    conn: &mut Conn,
    session: SessionId,
    target: &PushTarget,
    language: &str,
) -> Result<()> {
    sql!(
        "DELETE FROM push_targets WHERE session_id = $1 OR address = $2",
        session,
        target.address()
    )
    .execute(&mut *conn)
    .await?;
    sql!(
        "INSERT INTO push_targets (session_id, address, target, language) VALUES ($1, $2, $3, $4)",
        session,
        target.address(),
        target,
        language
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Deletes a target that its push service no longer knows.
pub async fn forget(conn: &mut Conn, target: &PushTarget) -> Result<()> {
    sql!(
        "DELETE FROM push_targets WHERE address = $1",
        target.address()
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the targets of the user's phones.
pub async fn of(conn: &mut Conn, user: UserId) -> Result<Vec<RegisteredTarget>> {
    sql!(select!("WHERE s.user_id = $1"), user)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns the targets of these users' phones.
pub async fn of_users(conn: &mut Conn, users: &[UserId]) -> Result<Vec<RegisteredTarget>> {
    let select = select!("WHERE s.user_id IN ({})");
    let rows = for_all!(conn, select, users, |user| [user]);
    rows.iter().map(from_row).collect()
}

/// Returns the targets of all phones.
pub async fn all(conn: &mut Conn) -> Result<Vec<RegisteredTarget>> {
    sql!(select!(""))
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}
