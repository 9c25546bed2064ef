use stopa_protocol::RadioSettings;

use crate::base::db::values::{Columns, sql, stored_as_json};
use crate::base::db::{Conn, Result};

stored_as_json!(RadioSettings);

pub async fn settings(conn: &mut Conn) -> Result<RadioSettings> {
    let row = sql!("SELECT body FROM settings WHERE name = 'radio'")
        .fetch_optional(conn)
        .await?;
    row.map_or_else(|| Ok(RadioSettings::default()), |row| row.value("body"))
}

pub async fn set_settings(conn: &mut Conn, new: &RadioSettings) -> Result<()> {
    sql!("INSERT INTO settings (name, body) VALUES ('radio', $1) ON CONFLICT (name) DO UPDATE SET body = $1", new)
        .execute(conn)
        .await
        .map(drop)
}
