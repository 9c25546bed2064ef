//! The stored tables of readiness. Each is one row of `readiness_data`, with its content as JSON.

use stopa_domain::readiness::DataSet;
use stopa_protocol::{HeldData, ReadinessData};

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(ReadinessData);

/// Lists the stored tables, without their content.
pub async fn held(conn: &mut Conn) -> Result<Vec<HeldData>> {
    let rows = sql!("SELECT name, row_count, is_generated FROM readiness_data")
        .fetch_all(conn)
        .await?;
    rows.iter()
        .map(|row| {
            Ok(HeldData {
                set: row.value("name")?,
                rows: row.value("row_count")?,
                is_generated: row.value("is_generated")?,
            })
        })
        .collect()
}

/// Returns the content of all tables together.
pub async fn all(conn: &mut Conn) -> Result<ReadinessData> {
    let rows = sql!("SELECT body FROM readiness_data")
        .fetch_all(conn)
        .await?;
    let mut data = ReadinessData::default();
    for row in rows {
        data.add(row.value("body")?);
    }
    Ok(data)
}

/// Deletes one table, if it is there.
pub async fn delete(conn: &mut Conn, set: DataSet) -> Result<()> {
    sql!("DELETE FROM readiness_data WHERE name = $1", set)
        .execute(conn)
        .await
        .map(drop)
}

/// Stores one table, in place of any earlier one of its kind.
pub async fn replace(
    conn: &mut Conn,
    set: DataSet,
    data: &ReadinessData,
    is_generated: bool,
) -> Result<()> {
    delete(conn, set).await?;
    sql!(
        "INSERT INTO readiness_data (name, row_count, is_generated, body)
        VALUES ($1, $2, $3, $4)",
        set,
        data.rows(set),
        is_generated,
        data
    )
    .execute(conn)
    .await
    .map(drop)
}
