//! Keeps PostgreSQL's planner abreast of tables that grow fast.
//!
//! Autovacuum looks once a minute. Until then, plans that were made for a small table, or with no statistics, read all
//! of it for each batch. That is the state of a new or restored database, and of a quiet one when a large search starts.

use std::sync::Arc;

use sqlx::{AnyPool, AssertSqlSafe, Executor};
use tokio::sync::Notify;

use crate::base::db::values::{Columns, sql};
use crate::base::db::{Result, schema};

pub const WRITES_PER_LOOK: usize = 32;

/// Beside the writer, so that no page waits for it.
pub async fn keep_fresh(readers: AnyPool, is_due: Arc<Notify>) {
    loop {
        is_due.notified().await;
        // The relay reports an outage, and autovacuum comes in any case.
        analyze_doubled(&readers).await.ok();
    }
}

/// `ANALYZE` also has every connection of every server plan its statements again.
async fn analyze_doubled(readers: &AnyPool) -> Result<()> {
    let select = "SELECT CAST(relname AS TEXT) AS name FROM pg_class
                  WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
                  AND pg_has_role(relowner, 'USAGE')
                  AND pg_relation_size(oid) / CAST(current_setting('block_size') AS BIGINT) > 2 * relpages + 2";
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
