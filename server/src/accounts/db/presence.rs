//! The table `presence`: each user's status, last fix, last contact and radio terminal.

use std::time::Duration;

use sqlx::any::AnyRow;
use stopa_domain::radio::Rfsi;
use stopa_domain::{DeviceId, Fix, Status, Timestamp, UserId};
use stopa_protocol::Presence;

use crate::base::clock::now;
use crate::base::db::values::{Columns, for_all, sql};
use crate::base::db::{Conn, Result};

/// How much older than the last contact a battery's charge may be and still be shown. A browser in
/// the background cannot read it.
const MAX_BATTERY_AGE: Duration = Duration::from_mins(30);

/// The query whose rows [`from_row`] reads, followed by `$rest`.
macro_rules! select {
    ($rest:literal) => {
        concat!(
            // A guest is gone once their search is closed, unless they have called for help and
            // have had no answer.
            r#"SELECT p.*, u.name, u.phone, u.kind,
                CASE WHEN u.kind <> 'guest' THEN 0
                    WHEN EXISTS (SELECT 1 FROM pages g JOIN searches s ON s.id = g.search_id
                        WHERE g.user_id = u.id AND s.closed_at IS NULL) THEN 0
                    WHEN EXISTS (SELECT 1 FROM messages m WHERE m.from_id = u.id
                        AND m.body LIKE '%"mark":{"kind":"sos"%"acknowledged":null%') THEN 0
                    ELSE 1 END AS is_gone
                FROM presence p JOIN users u ON u.id = p.user_id "#,
            $rest
        )
    };
}

/// Reads a presence as others may see it now. A guest who is gone shows no phone number, fix or
/// last contact.
fn from_row(row: &AnyRow) -> Result<Presence> {
    let fix = |at| {
        Ok::<_, sqlx::Error>(Fix {
            position: row.position()?,
            accuracy: row.optional("accuracy")?,
            at,
        })
    };
    // The phone ends a time of unavailability too, but it may be asleep.
    let is_back = row
        .optional("unavailable_until")?
        .is_some_and(|end: Timestamp| end <= now());
    let presence = Presence {
        user: row.value("user_id")?,
        name: row.value("name")?,
        phone: row.value("phone")?,
        kind: row.value("kind")?,
        status: if is_back {
            Status::Standby
        } else {
            row.value("status")?
        },
        last_fix: row.optional("fix_at")?.map(fix).transpose()?,
        last_contact: row.optional("last_contact")?,
        call_sign: row.optional("call_sign")?.unwrap_or_default(),
        battery: battery(row)?,
    };

    if row.value("is_gone")? {
        return Ok(Presence {
            phone: String::new(),
            status: Status::Unavailable,
            last_fix: None,
            last_contact: None,
            battery: None,
            ..presence
        });
    }
    Ok(presence)
}

/// Reads the battery's charge, unless the phone has been heard from for long without it.
fn battery(row: &AnyRow) -> Result<Option<u8>> {
    let reported_at: Option<Timestamp> = row.optional("battery_at")?;
    let last_contact: Option<Timestamp> = row.optional("last_contact")?;
    let is_current = last_contact
        .zip(reported_at)
        .is_some_and(|(contact, reported)| contact.since(reported) <= MAX_BATTERY_AGE);
    let percent: Option<u32> = row.optional("battery")?;
    Ok(percent
        .filter(|_| is_current)
        .and_then(|percent| percent.try_into().ok()))
}

/// Adds the row of a new user, with the default status.
pub async fn insert(conn: &mut Conn, user: UserId) -> Result<()> {
    sql!(
        "INSERT INTO presence (user_id, status) VALUES ($1, $2)",
        user,
        Status::default()
    )
    .execute(conn)
    .await
    .map(drop)
}

/// Returns the presence of a user, who must exist.
pub async fn of(conn: &mut Conn, user: UserId) -> Result<Presence> {
    let query = sql!(select!("WHERE p.user_id = $1"), user);
    from_row(&query.fetch_one(conn).await?)
}

/// Returns the presences of these users, in no particular order.
pub async fn of_users(conn: &mut Conn, users: &[UserId]) -> Result<Vec<Presence>> {
    let select = select!("WHERE p.user_id IN ({})");
    let rows = for_all!(conn, select, users, |user| [user]);
    rows.iter().map(from_row).collect()
}

/// Returns the presence of every user, by name.
pub async fn all(conn: &mut Conn) -> Result<Vec<Presence>> {
    sql!(select!("ORDER BY u.name"))
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// Returns the presence of everyone but the guests and stand-ins of closed searches, by name.
pub async fn current(conn: &mut Conn) -> Result<Vec<Presence>> {
    let select = select!(
        "WHERE (u.kind <> 'guest' AND u.is_stand_in = 0)
             OR u.id IN (SELECT g.user_id FROM searches s JOIN pages g ON g.search_id = s.id
                         WHERE s.closed_at IS NULL)
         ORDER BY u.name"
    );
    sql!(select)
        .fetch_all(conn)
        .await?
        .iter()
        .map(from_row)
        .collect()
}

/// A user's status as it was set, even if its time has run out since.
pub struct StoredStatus {
    pub status: Status,
    /// When an unavailable user is back on standby.
    pub until: Option<Timestamp>,
    /// The phone that set it. `None` if the server did.
    pub set_by: Option<DeviceId>,
}

/// Returns the user's status as it was set.
pub async fn status(conn: &mut Conn, user: UserId) -> Result<StoredStatus> {
    let row = sql!("SELECT * FROM presence WHERE user_id = $1", user)
        .fetch_one(conn)
        .await?;
    Ok(StoredStatus {
        status: row.value("status")?,
        until: row.optional("unavailable_until")?,
        set_by: row.optional("status_device")?,
    })
}

/// Stores a status, when it ends, and the phone that set it.
pub async fn set_status(
    conn: &mut Conn,
    user: UserId,
    status: Status,
    until: Option<Timestamp>,
    device: Option<DeviceId>,
) -> Result<()> {
    let update = "UPDATE presence SET status = $2, unavailable_until = $3, status_device = $4
        WHERE user_id = $1";
    sql!(update, user, status, until, device)
        .execute(conn)
        .await
        .map(drop)
}

/// Notes that the user has just begun to search.
pub async fn set_in_action_now(conn: &mut Conn, user: UserId) -> Result<()> {
    let update = "UPDATE presence SET in_action_at = $2 WHERE user_id = $1";
    sql!(update, user, now()).execute(conn).await.map(drop)
}

/// Returns when each of these users last began to search, for those who ever have.
pub async fn last_in_action(conn: &mut Conn, users: &[UserId]) -> Result<Vec<(UserId, Timestamp)>> {
    let select = "SELECT user_id, in_action_at FROM presence
        WHERE in_action_at IS NOT NULL AND user_id IN ({})";
    for_all!(conn, select, users, |user| [user])
        .iter()
        .map(|row| Ok((row.value("user_id")?, row.value("in_action_at")?)))
        .collect()
}

/// Stores the charge of these users' phones, in percent.
pub async fn set_batteries(conn: &mut Conn, charges: &[(UserId, u32)]) -> Result<()> {
    let update = "UPDATE presence SET battery = column2, battery_at = column3
        FROM ({}) AS v WHERE user_id = column1";
    for_all!(conn, update, charges, |(user, percent)| [
        user,
        percent,
        now()
    ]);
    Ok(())
}

/// Deletes the user's last position.
pub async fn forget_fix(conn: &mut Conn, user: UserId) -> Result<()> {
    let update = "UPDATE presence SET lat = NULL, lon = NULL, accuracy = NULL, fix_at = NULL
        WHERE user_id = $1";
    sql!(update, user).execute(conn).await.map(drop)
}

/// A user's latest fix, with the device's number for it.
pub struct LatestFix {
    pub user: UserId,
    pub device: DeviceId,
    pub seq: i64,
    pub fix: Fix,
}

/// Stores users' last positions, of which `fixes` may have one for each user.
///
/// It does nothing for someone who is unavailable, or of whom a later fix is known. One device's
/// fixes are ordered by number, which no clock can upset.
pub async fn advance_fixes(conn: &mut Conn, fixes: &[LatestFix]) -> Result<()> {
    let update = "UPDATE presence SET fix_device = column2, fix_seq = column3, fix_at = column4,
            lat = column5, lon = column6, accuracy = column7
        FROM ({}) AS v
        WHERE user_id = column1 AND (status <> column8 OR unavailable_until <= column9)
            AND CASE WHEN fix_device = column2 THEN fix_seq < column3
                ELSE fix_at IS NULL OR fix_at < column4 END";
    for_all!(conn, update, fixes, |latest| [
        latest.user,
        latest.device,
        latest.seq,
        latest.fix.at,
        latest.fix.position.lat(),
        latest.fix.position.lon(),
        latest.fix.accuracy,
        Status::Unavailable,
        now()
    ]);
    Ok(())
}

/// Stores when these users were last heard from.
pub async fn set_last_contact(conn: &mut Conn, users: &[UserId], at: Timestamp) -> Result<()> {
    let update =
        "UPDATE presence SET last_contact = column2 FROM ({}) AS v WHERE user_id = column1";
    for_all!(conn, update, users, |user| [user, at]);
    Ok(())
}

/// Returns each radio terminal that someone holds, with its holder.
pub async fn terminal_holders(conn: &mut Conn) -> Result<Vec<(Rfsi, UserId)>> {
    let rows = sql!("SELECT terminal, user_id FROM presence WHERE terminal IS NOT NULL")
        .fetch_all(conn)
        .await?;
    rows.iter()
        .map(|row| Ok((row.value("terminal")?, row.value("user_id")?)))
        .collect()
}

/// Stores the address and call sign of the user's radio terminal. `None` takes it away.
pub async fn set_terminal(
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
