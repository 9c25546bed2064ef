use stopa_domain::{DeviceId, Timestamp, UserId};

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

pub async fn delete(conn: &mut Conn, user: UserId) -> Result<()> {
    sql!("DELETE FROM invitations WHERE user_id = $1", user)
        .execute(conn)
        .await
        .map(drop)
}

pub async fn replace(
    conn: &mut Conn,
    user: UserId,
    code_hash: &str,
    expires_at: Timestamp,
) -> Result<()> {
    delete(conn, user).await?;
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

/// Whom it invites. Its first use ties it to `device`, which may use it again until `grace_ends`.
pub async fn redeem(
    conn: &mut Conn,
    code_hash: &str,
    device: DeviceId,
    now: Timestamp,
    grace_ends: Timestamp,
) -> Result<Option<UserId>> {
    let update = "UPDATE invitations SET device_id = $2, expires_at = CASE WHEN device_id IS NULL THEN $4 ELSE expires_at END
                  WHERE code_hash = $1 AND expires_at > $3 AND (device_id IS NULL OR device_id = $2) RETURNING user_id";
    sql!(update, code_hash, device, now, grace_ends)
        .fetch_all(conn)
        .await?
        .first()
        .map(|row| row.value("user_id"))
        .transpose()
}
