//! The table `invitations`, which holds the hash of at most one code for each member.

use stopa_domain::{DeviceId, Timestamp, UserId};

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Deletes the member's invitation, if they have one.
pub async fn delete_invitation(conn: &mut Conn, user: UserId) -> Result<()> {
    sql!("DELETE FROM invitations WHERE user_id = $1", user)
        .execute(conn)
        .await
        .map(drop)
}

/// Stores a new invitation in place of the member's earlier one.
pub async fn replace_invitation(
    conn: &mut Conn,
    user: UserId,
    code_hash: &str,
    expires_at: Timestamp,
) -> Result<()> {
    delete_invitation(conn, user).await?;
    sql!(
        "INSERT INTO invitations (user_id, code_hash, expires_at, device_id)
         VALUES ($1, $2, $3, NULL)",
        user,
        code_hash,
        expires_at
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Uses a code, and returns whom it invites, or `None` if it is not valid. Its first use ties it to
/// `device`, which may use it again until `grace_ends`.
pub async fn redeem_invitation(
    conn: &mut Conn,
    code_hash: &str,
    device: DeviceId,
    now: Timestamp,
    grace_ends: Timestamp,
) -> Result<Option<UserId>> {
    let update = "UPDATE invitations SET device_id = $2,
            expires_at = CASE WHEN device_id IS NULL THEN $4 ELSE expires_at END
        WHERE code_hash = $1 AND expires_at > $3 AND (device_id IS NULL OR device_id = $2)
        RETURNING user_id";
    sql!(update, code_hash, device, now, grace_ends)
        .fetch_all(conn)
        .await?
        .first()
        .map(|row| row.value("user_id"))
        .transpose()
}
