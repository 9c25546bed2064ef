use std::collections::HashMap;

use stopa_domain::{DeviceId, UserId};
use stopa_protocol::{Envelope, Problem};

use super::values::{Columns, for_all};
use super::{Conn, Result};

/// Whose record it is, and its number on that device.
pub type Key = (UserId, DeviceId, i64);

/// Those that have arrived before, each with the reason if it was rejected.
pub async fn known(conn: &mut Conn, keys: &[Key]) -> Result<HashMap<Key, Option<Problem>>> {
    let select = "SELECT user_id, device_id, seq, problem FROM ({}) AS v CROSS JOIN device_records
                  WHERE user_id = column1 AND device_id = column2 AND seq = column3";
    let rows = for_all!(conn, select, keys, |(user, device, seq)| [user, device, seq]);
    rows.iter()
        .map(|row| Ok(((row.value("user_id")?, row.value("device_id")?, row.value("seq")?), row.optional("problem")?)))
        .collect()
}

pub async fn insert(conn: &mut Conn, records: &[(Key, &Envelope, &Option<Problem>)]) -> Result<()> {
    for_all!(conn, "INSERT INTO device_records {}", records, |((user, device, seq), sent, rejected)| [
        user,
        device,
        seq,
        rejected,
        rejected.as_ref().map(|_| sent.record.to_string())
    ]);
    Ok(())
}
