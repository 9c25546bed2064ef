use stopa_protocol::Case;

use crate::base::db::values::{Columns, for_all, sql, stored_as_json};
use crate::base::db::{Conn, Result, Tx};

stored_as_json!(Case);

pub async fn insert(tx: &mut Tx, cases: &[Case], is_imported: bool) -> Result<()> {
    for_all!(
        *tx,
        "INSERT INTO cases (imported, body) {}",
        cases,
        |case| [is_imported, case]
    );
    Ok(())
}

pub async fn delete_imported(conn: &mut Conn) -> Result<()> {
    sql!("DELETE FROM cases WHERE imported = 1")
        .execute(conn)
        .await
        .map(drop)
}

pub async fn all(conn: &mut Conn) -> Result<Vec<Case>> {
    sql!("SELECT body FROM cases")
        .fetch_all(conn)
        .await?
        .iter()
        .map(|row| row.value("body"))
        .collect()
}
