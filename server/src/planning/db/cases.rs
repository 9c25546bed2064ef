//! The table `cases`: the anonymous outcomes of past searches, imported or the unit's own.

use sqlx::any::AnyRow;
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

/// Deletes one of the unit's own cases that equals `case`, if there is one. A case has no key, so
/// that nothing ties it to its search.
pub async fn delete_own(tx: &mut Tx, case: &Case) -> Result<()> {
    let select = sql!("SELECT body FROM cases WHERE imported = 0");
    let rows = select.fetch_all(&mut **tx).await?;
    // An earlier release may have written the same case as another text.
    let is_equal = |row: &&AnyRow| {
        row.value::<Case>("body")
            .is_ok_and(|stored| stored == *case)
    };
    let Some(row) = rows.iter().find(is_equal) else {
        return Ok(());
    };
    let body: String = row.value("body")?;
    let delete = sql!("DELETE FROM cases WHERE imported = 0 AND body = $1", body);
    let deleted = delete.execute(&mut **tx).await?.rows_affected();
    let others: Vec<_> = (1..deleted).map(|_| *case).collect();
    insert(tx, &others, false).await
}
