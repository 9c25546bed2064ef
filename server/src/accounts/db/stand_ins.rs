//! Stand-ins, which are the rows of `users` that found the teams that have no device.

use stopa_domain::{Participant, Role, UserId};

use crate::accounts::db::presence;
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Adds a stand-in. It has neither a password nor a secret, so that nobody can act as it.
pub async fn insert(conn: &mut Conn, id: UserId, name: &str, phone: &str) -> Result<()> {
    let insert = "INSERT INTO users
            (id, login, name, role, phone, password_hash, retired, kind, is_stand_in)
        VALUES ($1, $1, $2, $3, $4, '', 0, $5, 1)";
    sql!(insert, id, name, Role::Handler, phone, Participant::Radio)
        .execute(&mut *conn)
        .await?;
    presence::insert(conn, id).await
}

/// Replaces a stand-in's name and phone number.
pub async fn update(conn: &mut Conn, id: UserId, name: &str, phone: &str) -> Result<()> {
    let update = "UPDATE users SET name = $2, phone = $3 WHERE id = $1 AND is_stand_in = 1";
    sql!(update, id, name, phone).execute(conn).await.map(drop)
}

/// Returns whether a user, who must exist, is a stand-in.
pub async fn is_one(conn: &mut Conn, id: UserId) -> Result<bool> {
    sql!("SELECT is_stand_in FROM users WHERE id = $1", id)
        .fetch_one(conn)
        .await?
        .value("is_stand_in")
}
