use stopa_domain::{DeviceId, UserId};
use stopa_protocol::{Envelope, Receipt};

use super::values::{Columns, sql};
use super::{Conn, Result};

/// The receipt that was given for this record before.
pub async fn receipt(conn: &mut Conn, user: UserId, device: DeviceId, seq: i64) -> Result<Option<Receipt>> {
    let query = sql!(
        "SELECT problem FROM device_records WHERE user_id = $1 AND device_id = $2 AND seq = $3",
        user,
        device,
        seq
    );
    query.fetch_optional(conn).await?.map(|row| Ok(Receipt { seq, rejected: row.optional("problem")? })).transpose()
}

pub async fn insert(conn: &mut Conn, user: UserId, device: DeviceId, sent: &Envelope, receipt: &Receipt) -> Result<()> {
    let body = receipt.rejected.as_ref().map(|_| sent.record.to_string());
    let query =
        sql!("INSERT INTO device_records VALUES ($1, $2, $3, $4, $5)", user, device, sent.seq, receipt.rejected, body);
    query.execute(conn).await.map(drop)
}
