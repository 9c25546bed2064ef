use stopa_domain::Timestamp;
use stopa_protocol::AuditEntry;

use crate::base::db::deletion::{Rows, delete_some};
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result, Tx};

const OLD_AUDIT: Rows = Rows {
    table: "audit",
    condition: "made_at < $1",
    at_once: 500,
};

/// It numbers the entry itself.
pub async fn append(conn: &mut Conn, new: &AuditEntry) -> Result<()> {
    let insert = "INSERT INTO audit
        (ordinal, made_at, user_id, name, address, deed, matter, route)
        VALUES ((SELECT COALESCE(MAX(ordinal), 0) + 1 FROM audit), $1, $2, $3, $4, $5, $6, $7)";
    sql!(
        insert,
        new.at,
        new.user,
        new.name,
        new.address,
        new.deed,
        new.matter,
        new.route
    )
    .execute(conn)
    .await
    .map(drop)
}

/// The newest first.
pub async fn before(conn: &mut Conn, ordinal: i64, most: usize) -> Result<Vec<AuditEntry>> {
    let rows = sql!(
        "SELECT * FROM audit WHERE ordinal < $1 ORDER BY ordinal DESC LIMIT $2",
        ordinal,
        most
    );
    let entry = |row: &sqlx::any::AnyRow| {
        Ok(AuditEntry {
            ordinal: row.value("ordinal")?,
            at: row.value("made_at")?,
            user: row.value("user_id")?,
            name: row.value("name")?,
            address: row.value("address")?,
            deed: row.value("deed")?,
            matter: row.value("matter")?,
            route: row.value("route")?,
        })
    };
    rows.fetch_all(conn).await?.iter().map(entry).collect()
}

/// Deletes some of the audit trail from before `time`. Whether there was any.
pub async fn delete_some_before(tx: &mut Tx, time: Timestamp) -> Result<bool> {
    Ok(delete_some(tx, &OLD_AUDIT, time.0).await? > 0)
}
