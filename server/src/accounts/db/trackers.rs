use stopa_domain::{Participant, Role, UserId};
use stopa_protocol::NewTracker;

use crate::accounts::db::presence;
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// With no password, so that nobody can log in as it.
pub async fn insert(
    conn: &mut Conn,
    id: UserId,
    new: &NewTracker,
    secret_hash: &str,
) -> Result<()> {
    let query = sql!(
        "INSERT INTO users
        (id, login, name, role, phone, password_hash, retired, kind, tracker_secret_hash)
        VALUES ($1, $1, $2, $3, '', '', 0, $4, $5)",
        id,
        new.name,
        Role::Handler,
        new.kind,
        secret_hash
    );
    query.execute(&mut *conn).await?;
    presence::insert(conn, id).await
}

pub async fn by_secret(
    conn: &mut Conn,
    secret_hash: &str,
) -> Result<Option<(UserId, Participant)>> {
    let found = sql!(
        "SELECT id, kind FROM users WHERE tracker_secret_hash = $1",
        secret_hash
    )
    .fetch_optional(conn)
    .await?;
    found
        .map(|row| Ok((row.value("id")?, row.value("kind")?)))
        .transpose()
}

/// None unless it is a tracker that is in use.
pub async fn kind(conn: &mut Conn, id: UserId) -> Result<Option<Participant>> {
    let query = sql!(
        "SELECT kind FROM users WHERE id = $1 AND tracker_secret_hash IS NOT NULL",
        id
    );
    query
        .fetch_optional(conn)
        .await?
        .map(|row| row.value("kind"))
        .transpose()
}

/// It stays in the records of past searches.
pub async fn retire(conn: &mut Conn, id: UserId) -> Result<()> {
    sql!(
        "UPDATE users SET retired = 1, tracker_secret_hash = NULL WHERE id = $1",
        id
    )
    .execute(conn)
    .await
    .map(drop)
}

/// A tracker may bear a volunteer's name. Once it is in no search's record, it loses its last position, and if it has
/// been removed, its name.
pub async fn forget_if_unused(conn: &mut Conn, id: UserId) -> Result<()> {
    if sql!("SELECT id FROM pages WHERE user_id = $1 LIMIT 1", id)
        .fetch_optional(&mut *conn)
        .await?
        .is_none()
    {
        sql!(
            "UPDATE users SET name = '' WHERE id = $1 AND retired = 1",
            id
        )
        .execute(&mut *conn)
        .await?;
        presence::forget_fix(conn, id).await?;
    }
    Ok(())
}
