//! Notes of the records that have come from phones, so that a repeat changes nothing. A fix that is
//! accepted needs none.

use std::collections::HashMap;

use sqlx::any::AnyRow;
use stopa_domain::{SearchId, Timestamp, UserId};
use stopa_protocol::Problem;

use crate::base::db::deletion::{Rows, delete_some};
use crate::base::db::values::{Columns, Store, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result, Tx};
use crate::base::records::RecordKey;

stored_as_json!(Problem);

/// The notes of one user's records.
const RECORDS_OF_GUEST: Rows = Rows {
    table: "device_records",
    condition: "user_id = $1",
    batch_size: 500,
};
/// The notes of the records that arrived before a time.
const OLD_RECORDS: Rows = Rows {
    table: "device_records",
    condition: "received_at < $1",
    batch_size: 500,
};

/// What is remembered of a record.
pub struct RecordNote {
    pub key: RecordKey,
    /// Why the record was rejected, if it was.
    pub rejected: Option<Problem>,
    /// The JSON of a rejected record, if it is kept.
    pub body: Option<String>,
}

/// Reads the key of a record from a row.
fn record_key(row: &AnyRow) -> Result<RecordKey> {
    Ok((
        row.value("user_id")?,
        row.value("device_id")?,
        row.value("seq")?,
    ))
}

/// Returns those of the records that have arrived before, each with the reason if it was rejected.
pub async fn known(
    conn: &mut Conn,
    keys: &[RecordKey],
) -> Result<HashMap<RecordKey, Option<Problem>>> {
    let select = "SELECT user_id, device_id, seq, problem FROM ({}) AS v CROSS JOIN device_records
        WHERE user_id = column1 AND device_id = column2 AND seq = column3";
    let rows = for_all!(conn, select, keys, |(user, device, seq)| [
        user, device, seq
    ]);
    rows.iter()
        .map(|row| Ok((record_key(row)?, row.optional("problem")?)))
        .collect()
}

/// Stores the notes, and leaves one that is there already as it is.
pub async fn insert(conn: &mut Conn, records: &[RecordNote], now: Timestamp) -> Result<()> {
    let insert = "INSERT INTO device_records
        (user_id, device_id, seq, problem, rejected_body, received_at) {} ON CONFLICT DO NOTHING";
    for_all!(
        conn,
        insert,
        records,
        |RecordNote {
             key: (user, device, seq),
             rejected,
             body,
         }| [user, device, seq, rejected, body, now]
    );
    Ok(())
}

/// Deletes some notes of a guest's records, and returns whether all of them are gone now.
pub async fn delete_some_of_guest(tx: &mut Tx, id: UserId) -> Result<bool> {
    Ok(delete_some(tx, &RECORDS_OF_GUEST, id.store()).await? < RECORDS_OF_GUEST.batch_size)
}

/// Returns the rejected records that mention the search. It reads through all that are kept.
pub async fn rejected_about(conn: &mut Conn, id: SearchId) -> Result<Vec<RecordKey>> {
    // The first release also kept pieces of photos, which name no search.
    let select = "SELECT user_id, device_id, seq FROM device_records
        WHERE rejected_body IS NOT NULL
        AND (rejected_body LIKE '%' || $1 || '%' OR rejected_body LIKE '%photo-piece%')";
    let rows = sql!(select, id).fetch_all(conn).await?;
    rows.iter().map(record_key).collect()
}

/// Deletes the notes of these records.
pub async fn delete_records(conn: &mut Conn, keys: &[RecordKey]) -> Result<()> {
    for (user, device, seq) in keys {
        let delete =
            "DELETE FROM device_records WHERE user_id = $1 AND device_id = $2 AND seq = $3";
        sql!(delete, user, device, seq).execute(&mut *conn).await?;
    }
    Ok(())
}

/// Deletes some notes of records from before `time`, and returns whether there were any.
pub async fn delete_some_before(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    Ok(delete_some(tx, &OLD_RECORDS, time.0).await? > 0)
}
