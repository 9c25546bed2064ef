use sqlx::any::AnyRow;
use stopa_domain::{DeviceId, SessionId, UserId};
use stopa_protocol::PushTarget;

use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(PushTarget);

pub struct Registered {
    pub user: UserId,
    pub device: DeviceId,
    pub target: PushTarget,
    pub language: String,
}

macro_rules! select {
    ($rest:literal) => {
        concat!(
            "SELECT s.user_id, s.device_id, t.target, t.language FROM push_targets t JOIN sessions s ON s.id = t.session_id ",
            $rest
        )
    };
}

fn registered(row: &AnyRow) -> Result<Registered> {
    Ok(Registered {
        user: row.value("user_id")?,
        device: row.value("device_id")?,
        target: row.value("target")?,
        language: row.value("language")?,
    })
}

/// Whoever had the address before has lost the phone to this login.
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
        "INSERT INTO push_targets (session_id, address, target, language)
        VALUES ($1, $2, $3, $4)",
        session,
        target.address(),
        target,
        language
    )
    .execute(conn)
    .await
    .map(drop)
}

pub async fn forget(conn: &mut Conn, target: &PushTarget) -> Result<()> {
    sql!(
        "DELETE FROM push_targets WHERE address = $1",
        target.address()
    )
    .execute(conn)
    .await
    .map(drop)
}

pub async fn of(conn: &mut Conn, user: UserId) -> Result<Vec<Registered>> {
    sql!(select!("WHERE s.user_id = $1"), user)
        .fetch_all(conn)
        .await?
        .iter()
        .map(registered)
        .collect()
}

pub async fn of_users(conn: &mut Conn, users: &[UserId]) -> Result<Vec<Registered>> {
    for_all!(conn, select!("WHERE s.user_id IN ({})"), users, |user| [
        user
    ])
    .iter()
    .map(registered)
    .collect()
}

pub async fn all(conn: &mut Conn) -> Result<Vec<Registered>> {
    sql!(select!(""))
        .fetch_all(conn)
        .await?
        .iter()
        .map(registered)
        .collect()
}
