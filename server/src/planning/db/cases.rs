//! The table `cases`: the anonymous outcomes of past searches, imported or the unit's own.

use stopa_protocol::Case;

use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result, Tx};

stored_as_json!(Case);

/// Adds cases. `is_imported` is false for the outcome of one of the unit's own searches.
pub async fn insert(tx: &mut Tx, cases: &[Case], is_imported: bool) -> Result<()> {
    let insert = "INSERT INTO cases (imported, body) {}";
    for_all!(*tx, insert, cases, |case| [is_imported, case]);
    Ok(())
}

/// Deletes the cases that came from a file.
pub async fn delete_imported(conn: &mut Conn) -> Result<()> {
    sql!("DELETE FROM cases WHERE imported = 1")
        .execute(conn)
        .await
        .map(drop)
}

/// Returns all cases, imported or not.
pub async fn all(conn: &mut Conn) -> Result<Vec<Case>> {
    sql!("SELECT body FROM cases")
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("body"))
        .collect()
}
