//! Trackers, which are the rows of `users` that have a tracker's secret in place of a password.

use stopa_domain::{Participant, Role, UserId};
use stopa_protocol::NewTracker;

use crate::accounts::db::presence;
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Adds a tracker. It has no password, so that nobody can log in as it.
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

/// Returns the id and the kind of the tracker whose secret has this hash.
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

/// Returns the tracker's kind, or `None` unless `id` is a tracker that is in use.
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

/// Takes a tracker out of use. It stays in the records of past searches.
pub async fn retire(conn: &mut Conn, id: UserId) -> Result<()> {
    sql!(
        "UPDATE users SET retired = 1, tracker_secret_hash = NULL WHERE id = $1",
        id
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Deletes the last position of a tracker that is in no search's record, and its name too if it has
/// been retired. A tracker may bear a volunteer's name.
pub async fn forget_if_unused(conn: &mut Conn, id: UserId) -> Result<()> {
    let any_page = sql!("SELECT id FROM pages WHERE user_id = $1 LIMIT 1", id);
    if any_page.fetch_optional(&mut *conn).await?.is_some() {
        return Ok(());
    }

    let update = "UPDATE users SET name = '' WHERE id = $1 AND retired = 1";
    sql!(update, id).execute(&mut *conn).await?;
    presence::forget_fix(conn, id).await
}
