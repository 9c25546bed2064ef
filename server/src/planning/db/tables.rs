//! The unit's own version of the method's tables, which is one row of `settings`.

use stopa_domain::Tables;

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};
use crate::planning::db::cases;

stored_as_json!(Tables);

/// Returns the unit's tables, or else the method's, with the distances of the past cases.
pub async fn get(conn: &mut Conn) -> Result<Tables> {
    let tables = without_cases(conn).await?;
    let distances: Vec<_> = cases::all(conn)
        .await?
        .iter()
        .filter_map(|case| Some((case.category, case.distance?)))
        .collect();
    Ok(tables.with_cases(&distances))
}

/// Like [`get`], but does not read the past cases, so that their study is not up to date.
pub async fn without_cases(conn: &mut Conn) -> Result<Tables> {
    let row = sql!("SELECT body FROM settings WHERE name = 'tables'")
        .fetch_optional(conn)
        .await?;
    row.map_or_else(|| Ok(Tables::default()), |row| row.value("body"))
}

/// Stores the unit's tables. `None` goes back to the method's.
pub async fn set(conn: &mut Conn, tables: Option<&Tables>) -> Result<()> {
    let upsert = "INSERT INTO settings (name, body) VALUES ('tables', $1)
        ON CONFLICT (name) DO UPDATE SET body = $1";
    let query = match tables {
        Some(tables) => sql!(upsert, tables),
        None => sql!("DELETE FROM settings WHERE name = 'tables'"),
    };
    query.execute(conn).await.map(drop)
}
