use std::collections::HashSet;

use sqlx::any::AnyRow;
use stopa_domain::{DeviceId, SessionId, Timestamp, UserId};
use stopa_protocol::Account;

use crate::accounts::db::users;
use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result, counters};

#[derive(Debug, Clone, Copy)]
pub struct Session {
    pub id: SessionId,
    pub user: UserId,
    pub device: Option<DeviceId>,
    pub since: Timestamp,
    /// The device's number for the request that opened it.
    pub attempt: Option<i64>,
}

fn session(row: &AnyRow) -> Result<Session> {
    Ok(Session {
        id: row.value("id")?,
        user: row.value("user_id")?,
        device: row.optional("device_id")?,
        since: row.value("created_at")?,
        attempt: row.optional("attempt")?,
    })
}

pub async fn insert(conn: &mut Conn, new: Session, token_hash: &str) -> Result<()> {
    let series = if new.device.is_some() {
        counters::next(conn, "card-series").await?
    } else {
        0
    };
    let query = sql!(
        "INSERT INTO sessions
        (id, user_id, token_hash, device_id, created_at, attempt, card_series, cards_issued)
        VALUES ($1, $2, $3, $4, $5, $6, $7, 0)",
        new.id,
        new.user,
        token_hash,
        new.device,
        new.since,
        new.attempt,
        series
    );
    query.execute(conn).await.map(drop)
}

pub async fn by_token(conn: &mut Conn, token_hash: &str) -> Result<Option<(Session, Account)>> {
    let select = "SELECT s.*, u.name, u.role, u.kind FROM sessions s JOIN users u ON u.id = s.user_id WHERE s.token_hash = $1";
    sql!(select, token_hash)
        .fetch_optional(conn)
        .await?
        .map(|row| Ok((session(&row)?, users::account(&row)?)))
        .transpose()
}

pub async fn of(conn: &mut Conn, user: UserId) -> Result<Vec<Session>> {
    sql!("SELECT * FROM sessions WHERE user_id = $1", user)
        .fetch_all(conn)
        .await?
        .iter()
        .map(session)
        .collect()
}

/// Those of `ids` that have not been ended.
pub async fn alive(conn: &mut Conn, ids: &[SessionId]) -> Result<HashSet<SessionId>> {
    for_all!(
        conn,
        "SELECT id FROM sessions WHERE id IN ({})",
        ids,
        |id| [id]
    )
    .iter()
    .map(|row| row.value("id"))
    .collect()
}

pub async fn all(conn: &mut Conn) -> Result<Vec<Session>> {
    sql!("SELECT * FROM sessions ORDER BY created_at")
        .fetch_all(conn)
        .await?
        .iter()
        .map(session)
        .collect()
}

pub async fn delete(conn: &mut Conn, id: SessionId) -> Result<()> {
    sql!("DELETE FROM sessions WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Those of `users` who are logged in on a phone.
pub async fn phone_owners(conn: &mut Conn, users: &[UserId]) -> Result<HashSet<UserId>> {
    let select = "SELECT user_id FROM sessions WHERE device_id IS NOT NULL AND user_id IN ({})";
    let rows = for_all!(conn, select, users, |user| [user]);
    rows.iter().map(|row| row.value("user_id")).collect()
}

/// A login's series, and the highest count that has arrived in it.
pub async fn card_series(conn: &mut Conn, session: SessionId) -> Result<Option<(u32, u32)>> {
    let row = sql!("SELECT * FROM sessions WHERE id = $1", session)
        .fetch_optional(conn)
        .await?;
    row.map(|row| Ok((row.value("card_series")?, row.value("cards_issued")?)))
        .transpose()
}

pub async fn note_card_issued(conn: &mut Conn, session: SessionId, count: u32) -> Result<()> {
    sql!(
        "UPDATE sessions SET cards_issued = $2 WHERE id = $1 AND cards_issued < $2",
        session,
        count
    )
    .execute(conn)
    .await
    .map(drop)
}
