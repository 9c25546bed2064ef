//! The table `audit`.

use sqlx::any::AnyRow;
use stopa_domain::Timestamp;
use stopa_protocol::{AuditAct, AuditEntry};

use crate::base::db::deletion::{Rows, delete_some};
use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result, Tx};

stored_as_json!(AuditAct);

const OLD_ENTRIES: Rows = Rows {
    table: "audit",
    condition: "made_at < $1",
    batch_size: 500,
};

fn from_row(row: &AnyRow) -> Result<AuditEntry> {
    Ok(AuditEntry {
        ordinal: row.value("ordinal")?,
        at: row.value("made_at")?,
        user: row.value("user_id")?,
        name: row.value("name")?,
        address: row.value("address")?,
        deed: row.value("deed")?,
        matter: row.value("matter")?,
        route: row.value("route")?,
        act: row.optional("act")?,
        subject: row.value("subject")?,
    })
}

/// Adds an entry under the next ordinal, whatever its own `ordinal` says.
pub async fn append(conn: &mut Conn, entry: &AuditEntry) -> Result<()> {
    let insert = "INSERT INTO audit
            (ordinal, made_at, user_id, name, address, deed, matter, route, act, subject)
        VALUES ((SELECT COALESCE(MAX(ordinal), 0) + 1 FROM audit),
            $1, $2, $3, $4, $5, $6, $7, $8, $9)";
    sql!(
        insert,
        entry.at,
        entry.user,
        entry.name,
        entry.address,
        entry.deed,
        entry.matter,
        entry.route,
        entry.act,
        entry.subject
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns up to `limit` entries from before `ordinal`, the newest first.
pub async fn before(conn: &mut Conn, ordinal: i64, limit: usize) -> Result<Vec<AuditEntry>> {
    let select = "SELECT * FROM audit WHERE ordinal < $1 ORDER BY ordinal DESC LIMIT $2";
    let rows = sql!(select, ordinal, limit).fetch_all(conn).await?;
    rows.iter().map(from_row).collect()
}

/// Deletes some of the entries from before `time`, and returns whether there were any.
pub async fn delete_some_before(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    Ok(delete_some(tx, &OLD_ENTRIES, time.0).await? > 0)
}
