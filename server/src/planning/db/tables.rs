//! The unit's own version of the method's tables.

use stopa_domain::Tables;

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};
use crate::planning::db::cases;

stored_as_json!(Tables);

pub async fn get(conn: &mut Conn) -> Result<Tables> {
    let row = sql!("SELECT body FROM settings WHERE name = 'tables'")
        .fetch_optional(&mut *conn)
        .await?;
    let found: Vec<_> = cases::all(conn)
        .await?
        .iter()
        .filter_map(|case| Some((case.category, case.distance?)))
        .collect();
    Ok(row
        .map_or_else(|| Ok(Tables::default()), |row| row.value("body"))?
        .with_cases(&found))
}

/// None goes back to the method's.
pub async fn set(conn: &mut Conn, tables: Option<&Tables>) -> Result<()> {
    let query = match tables {
        Some(tables) => {
            sql!(
                "INSERT INTO settings (name, body) VALUES ('tables', $1) ON CONFLICT (name) DO UPDATE SET body = $1",
                tables
            )
        }
        None => sql!("DELETE FROM settings WHERE name = 'tables'"),
    };
    query.execute(conn).await.map(drop)
}
