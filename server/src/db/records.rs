//! Notes of the records that have come from phones, so that a repeat changes nothing. A fix needs none.

use std::collections::HashMap;

use stopa_domain::{DeviceId, Timestamp, UserId};
use stopa_protocol::Problem;

use super::values::{Columns, for_all};
use super::{Conn, Result};

/// Whose record it is, and its number on that device.
pub type Key = (UserId, DeviceId, i64);

/// What is remembered of a record.
pub struct Noted {
    pub key: Key,
    pub rejected: Option<Problem>,
    /// The JSON of one that was rejected.
    pub body: Option<String>,
}

/// Those that have arrived before, each with the reason if it was rejected.
pub async fn known(conn: &mut Conn, keys: &[Key]) -> Result<HashMap<Key, Option<Problem>>> {
    let select = "SELECT user_id, device_id, seq, problem FROM ({}) AS v CROSS JOIN device_records
                  WHERE user_id = column1 AND device_id = column2 AND seq = column3";
    let rows = for_all!(conn, select, keys, |(user, device, seq)| [
        user, device, seq
    ]);
    rows.iter()
        .map(|row| {
            Ok((
                (
                    row.value("user_id")?,
                    row.value("device_id")?,
                    row.value("seq")?,
                ),
                row.optional("problem")?,
            ))
        })
        .collect()
}

pub async fn insert(conn: &mut Conn, records: &[Noted], now: Timestamp) -> Result<()> {
    let insert = "INSERT INTO device_records (user_id, device_id, seq, problem, rejected_body, received_at) {}
                  ON CONFLICT DO NOTHING";
    for_all!(
        conn,
        insert,
        records,
        |Noted {
             key: (user, device, seq),
             rejected,
             body,
         }| [user, device, seq, rejected, body, now]
    );
    Ok(())
}
