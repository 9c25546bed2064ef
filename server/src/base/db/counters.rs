//! Counters that never give a number twice.

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// Returns a number that the counter of this name has never given. A new counter starts at 1.
pub async fn next(conn: &mut Conn, counter: &str) -> Result<u32> {
    let increment = "INSERT INTO counters (name, last) VALUES ($1, 1)
                     ON CONFLICT (name) DO UPDATE SET last = counters.last + 1";
    sql!(increment, counter).execute(&mut *conn).await?;
    sql!("SELECT last FROM counters WHERE name = $1", counter)
        .fetch_one(conn)
        .await?
        .value("last")
}
