//! The table `sessions`, which has a row for each token.

use std::collections::HashSet;

use sqlx::any::AnyRow;
use stopa_domain::{DeviceId, SessionId, Timestamp, UserId};
use stopa_protocol::Account;

use crate::accounts::db::users;
use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result, counters};

/// One login of a user, without its token.
#[derive(Debug, Clone)]
pub struct StoredSession {
    pub id: SessionId,
    pub user: UserId,
    /// The phone that has logged in. `None` for a console.
    pub device: Option<DeviceId>,
    pub since: Timestamp,
    /// The phone's number for the request that opened the session.
    pub attempt: Option<i64>,
    /// The system and the browser that have logged in. It may be empty.
    pub device_name: String,
    pub last_contact: Option<Timestamp>,
}

fn from_row(row: &AnyRow) -> Result<StoredSession> {
    Ok(StoredSession {
        id: row.value("id")?,
        user: row.value("user_id")?,
        device: row.optional("device_id")?,
        since: row.value("created_at")?,
        attempt: row.optional("attempt")?,
        device_name: row.value("device_name")?,
        last_contact: row.optional("last_contact")?,
    })
}

/// Adds a session. A phone's gets a series of its own for the numbers of casualty cards.
pub async fn insert(conn: &mut Conn, new: StoredSession, token_hash: &str) -> Result<()> {
    let series = if new.device.is_some() {
        counters::next(conn, "card-series").await?
    } else {
        0
    };
    let query = sql!(
        "INSERT INTO sessions
             (id, user_id, token_hash, device_id, created_at, attempt, card_series, cards_issued,
              device_name, last_contact)
         VALUES ($1, $2, $3, $4, $5, $6, $7, 0, $8, $9)",
        new.id,
        new.user,
        token_hash,
        new.device,
        new.since,
        new.attempt,
        series,
        new.device_name,
        new.last_contact
    );
    query.execute(conn).await.map(drop)
}

/// Returns the session whose token has this hash, with its user's account.
pub async fn by_token(
    conn: &mut Conn,
    token_hash: &str,
) -> Result<Option<(StoredSession, Account)>> {
    let select = "SELECT s.*, u.name, u.role, u.kind FROM sessions s
        JOIN users u ON u.id = s.user_id
        WHERE s.token_hash = $1";
    sql!(select, token_hash)
        .fetch_optional(conn)
        .await?
        .map(|row| Ok((from_row(&row)?, users::account_from_row(&row)?)))
        .transpose()
}

/// Returns all of the user's sessions.
pub async fn of(conn: &mut Conn, user: UserId) -> Result<Vec<StoredSession>> {
    sql!("SELECT * FROM sessions WHERE user_id = $1", user)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns those of `ids` that have not been ended.
pub async fn alive(conn: &mut Conn, ids: &[SessionId]) -> Result<HashSet<SessionId>> {
    let select = "SELECT id FROM sessions WHERE id IN ({})";
    let rows = for_all!(conn, select, ids, |id| [id]);
    rows.iter().map(|row| row.value("id")).collect()
}

/// Returns the sessions of all users, the oldest first.
pub async fn all(conn: &mut Conn) -> Result<Vec<StoredSession>> {
    sql!("SELECT * FROM sessions ORDER BY created_at")
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Stores when a session was last used.
pub async fn set_last_contact(conn: &mut Conn, id: SessionId, at: Timestamp) -> Result<()> {
    sql!(
        "UPDATE sessions SET last_contact = $2 WHERE id = $1",
        id,
        at
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Deletes a session, so that its token no longer works.
pub async fn delete(conn: &mut Conn, id: SessionId) -> Result<()> {
    sql!("DELETE FROM sessions WHERE id = $1", id)
        .execute(conn)
        .await
        .map(drop)
}

/// Returns those of `users` who are logged in on a phone.
pub async fn phone_owners(conn: &mut Conn, users: &[UserId]) -> Result<HashSet<UserId>> {
    let select = "SELECT user_id FROM sessions WHERE device_id IS NOT NULL AND user_id IN ({})";
    let rows = for_all!(conn, select, users, |user| [user]);
    rows.iter().map(|row| row.value("user_id")).collect()
}

/// Returns a session's series of casualty cards, and the highest count that has arrived in it.
pub async fn card_series(conn: &mut Conn, session: SessionId) -> Result<Option<(u32, u32)>> {
    let row = sql!("SELECT * FROM sessions WHERE id = $1", session)
        .fetch_optional(conn)
        .await?;
    row.map(|row| Ok((row.value("card_series")?, row.value("cards_issued")?)))
        .transpose()
}

/// Raises the highest count in the session's series of casualty cards to `count`.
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
