use stopa_domain::{Participant, Role, UserId};
use stopa_protocol::NewTracker;

use super::values::{Columns, sql};
use super::{Conn, Result};

/// With no password, so that nobody can log in as it.
pub async fn insert(
    conn: &mut Conn,
    id: UserId,
    new: &NewTracker,
    secret_hash: &str,
) -> Result<()> {
    let query = sql!(
        "INSERT INTO users VALUES ($1, $1, $2, $3, '', '', 0, $4, $5)",
        id,
        new.name,
        Role::Handler,
        new.kind,
        secret_hash
    );
    query.execute(&mut *conn).await?;
    super::presence::insert(conn, id).await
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
