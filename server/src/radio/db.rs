//! The unit's radio settings, which are one row of the table `settings`.

use stopa_protocol::RadioSettings;

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(RadioSettings);

/// Returns the radio settings, or the defaults if none have been stored.
pub async fn settings(conn: &mut Conn) -> Result<RadioSettings> {
    let row = sql!("SELECT body FROM settings WHERE name = 'radio'")
        .fetch_optional(conn)
        .await?;
    row.map_or_else(|| Ok(RadioSettings::default()), |row| row.value("body"))
}

/// Replaces the radio settings.
pub async fn set_settings(conn: &mut Conn, new: &RadioSettings) -> Result<()> {
    let upsert = "INSERT INTO settings (name, body) VALUES ('radio', $1)
        ON CONFLICT (name) DO UPDATE SET body = $1";
    sql!(upsert, new).execute(conn).await.map(drop)
}
