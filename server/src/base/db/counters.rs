//! Counters that never give a number twice.

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// A number that this counter has never given.
pub async fn next(conn: &mut Conn, counter: &str) -> Result<u32> {
    let count = "INSERT INTO counters (name, last) VALUES ($1, 1) ON CONFLICT (name) DO UPDATE SET last = counters.last + 1";
    sql!(count, counter).execute(&mut *conn).await?;
    sql!("SELECT last FROM counters WHERE name = $1", counter)
        .fetch_one(conn)
        .await?
        .value("last")
}
