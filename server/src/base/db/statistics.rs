//! Keeps the statistics of PostgreSQL's planner up to date for tables that grow fast.
//!
//! Autovacuum looks once a minute. Until then, a plan that was made for a small table, or with no
//! statistics, reads the whole table for each batch. That is the state of a new or restored
//! database, and of a quiet one when a large search starts.

use std::sync::Arc;

use sqlx::{AnyPool, AssertSqlSafe, Executor};
use tokio::sync::Notify;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Result, schema};

/// The number of writes between two checks of the tables' sizes.
pub const WRITES_PER_CHECK: usize = 32;

/// Analyses the tables that have grown, each time that `is_due` is notified. It does not use the
/// writer, so no page waits for it.
pub async fn keep_fresh(readers: AnyPool, is_due: Arc<Notify>) {
    loop {
        is_due.notified().await;
        // The relay reports an outage, and autovacuum comes in any case.
        analyze_doubled(&readers).await.ok();
    }
}

/// Runs `ANALYZE` on each of Stopa's tables that has doubled in size since its statistics were
/// taken. That also has every connection of every server plan its statements again.
async fn analyze_doubled(readers: &AnyPool) -> Result<()> {
    let select = "SELECT CAST(relname AS TEXT) AS name FROM pg_class
                  WHERE relkind = 'r'
                  AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
                  AND pg_has_role(relowner, 'USAGE')
                  AND pg_relation_size(oid) / CAST(current_setting('block_size') AS BIGINT)
                      > 2 * relpages + 2";
    let tables = schema::postgres_tables();
    for row in sql!(select).fetch_all(readers).await? {
        let table: String = row.value("name")?;
        if tables.contains(&table.as_str()) {
            readers
                .execute(AssertSqlSafe(format!("ANALYZE (SKIP_LOCKED) {table}")))
                .await?;
        }
    }
    Ok(())
}
