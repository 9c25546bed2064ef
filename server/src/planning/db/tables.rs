//! The unit's own version of the method's tables, which is one row of `settings`.

use stopa_domain::Tables;

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};
use crate::planning::db::cases;

stored_as_json!(Tables);

/// Returns the unit's tables, or else the method's, with the distances of the past cases.
pub async fn get(conn: &mut Conn) -> Result<Tables> {
    let row = sql!("SELECT body FROM settings WHERE name = 'tables'")
        .fetch_optional(&mut *conn)
        .await?;
    let distances: Vec<_> = cases::all(conn)
        .await?
        .iter()
        .filter_map(|case| Some((case.category, case.distance?)))
        .collect();
    let tables: Tables = match row {
        Some(row) => row.value("body")?,
        None => Tables::default(),
    };
    Ok(tables.with_cases(&distances))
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
