use stopa_domain::UserId;
use stopa_domain::radio::Rfsi;
use stopa_protocol::RadioSettings;

use super::values::{Columns, sql};
use super::{Conn, Result};

pub async fn settings(conn: &mut Conn) -> Result<RadioSettings> {
    let row = sql!("SELECT body FROM settings WHERE name = 'radio'")
        .fetch_optional(conn)
        .await?;
    row.map_or_else(|| Ok(RadioSettings::default()), |row| row.value("body"))
}

pub async fn set_settings(conn: &mut Conn, new: &RadioSettings) -> Result<()> {
    sql!(
        "INSERT INTO settings VALUES ('radio', $1) ON CONFLICT (name) DO UPDATE SET body = $1",
        new
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Every terminal that someone holds.
pub async fn holders(conn: &mut Conn) -> Result<Vec<(Rfsi, UserId)>> {
    let rows = sql!("SELECT terminal, user_id FROM presence WHERE terminal IS NOT NULL")
        .fetch_all(conn)
        .await?;
    rows.iter()
        .map(|row| Ok((row.value("terminal")?, row.value("user_id")?)))
        .collect()
}

pub async fn set_held(
    conn: &mut Conn,
    user: UserId,
    terminal: Option<(Rfsi, String)>,
) -> Result<()> {
    let (address, call_sign) = terminal.unzip();
    sql!(
        "UPDATE presence SET terminal = $2, call_sign = $3 WHERE user_id = $1",
        user,
        address,
        call_sign
    )
    .execute(conn)
    .await
    .map(drop)
}
