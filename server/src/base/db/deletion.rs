//! Deleting many rows in short transactions, so that no alarm waits behind it.

use sqlx::AssertSqlSafe;
use stopa_domain::SearchId;

use crate::base::db::values::Store;
use crate::base::db::{Db, Result, Tx};

/// Some of a table's rows, and how many of them one transaction may delete.
pub struct Rows<'a> {
    pub table: &'static str,
    /// The `WHERE` condition, with one parameter `$1`. It may end with an `ORDER BY`.
    pub condition: &'a str,
    /// The most rows that one transaction may delete.
    pub batch_size: u64,
}

impl Rows<'static> {
    /// Selects the rows of `table` whose `search_id` is the parameter.
    pub const fn of_search(table: &'static str, batch_size: u64) -> Self {
        Self {
            table,
            condition: "search_id = $1",
            batch_size,
        }
    }
}

/// Runs `step` again and again, each time in a transaction of its own, until it gives false. That
/// last transaction is rolled back.
macro_rules! in_steps {
    ($db:expr, |$tx:ident| $step:expr) => {
        loop {
            let mut $tx = $db.write().await?;
            if !$step {
                break;
            }
            $crate::base::db::actions::as_early_step($tx.commit()).await?;
            $db.pause_between_steps().await?;
        }
    };
}
pub(crate) use in_steps;

/// Deletes a search's rows from each of `tables` in turn. Their order must be one that the foreign
/// keys allow.
pub async fn delete_search_rows(
    db: &Db,
    search: SearchId,
    tables: &[Rows<'_>],
) -> anyhow::Result<()> {
    for rows in tables {
        in_steps!(db, |tx| {
            let deleted = delete_some(&mut tx, rows, search.store()).await?;
            deleted > 0
        });
    }
    Ok(())
}

/// Deletes as many of `rows` as one transaction may, and returns their count.
pub async fn delete_some<Value>(tx: &mut Tx, rows: &Rows<'_>, parameter: Value) -> Result<u64>
where
    Value: for<'a> sqlx::Encode<'a, sqlx::Any> + sqlx::Type<sqlx::Any> + Send + 'static,
{
    let Rows {
        table,
        condition,
        batch_size,
    } = rows;
    // Neither database has DELETE with a LIMIT, and each has its own name for a row's address.
    let statement = if tx.is_shared {
        format!(
            "DELETE FROM {table}
             WHERE ctid = ANY (ARRAY(SELECT ctid FROM {table} WHERE {condition} LIMIT {batch_size}))"
        )
    } else {
        format!(
            "DELETE FROM {table}
             WHERE rowid IN (SELECT rowid FROM {table} WHERE {condition} LIMIT {batch_size})"
        )
    };
    let outcome = sqlx::query(AssertSqlSafe(statement))
        .persistent(false)
        .bind(parameter)
        .execute(&mut **tx)
        .await?;
    Ok(outcome.rows_affected())
}
