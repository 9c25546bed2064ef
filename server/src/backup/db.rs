//! Saves and loads whole tables as lines of JSON, which either database can load.
//!
//! The first line has the columns' names, and each later one a row's values.

use std::io::{BufRead, Write};

use anyhow::{Context, bail, ensure};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use futures::TryStreamExt;
use serde_json::{Value, json};
use sqlx::any::{AnyRow, AnyTypeInfoKind as Kind};
use sqlx::{AssertSqlSafe, Column, Row, ValueRef};

use crate::base::db::values::sql;
use crate::base::db::{Conn, Location, Result, events};

/// The tables that a backup leaves out. A server fills them anew, and the bundles are backed up as
/// files.
const SKIPPED_TABLES: [&str; 6] = [
    "bundles",
    "bundle_pieces",
    "earlier_logs",
    "event_log",
    "events",
    "runs",
];
/// The most rows that one `INSERT` loads.
const MAX_BATCH_ROWS: usize = 40;
/// The size of JSON above which a batch is inserted before it has all its rows.
const MAX_BATCH_BYTES: usize = 1_000_000;

/// Returns the tables that a backup of this format holds, in the order of loading.
pub fn tables(location: &Location, format: i64) -> Vec<&'static str> {
    location
        .tables(format)
        .into_iter()
        .filter(|name| !SKIPPED_TABLES.contains(name))
        .collect()
}

/// Quotes the name of a table or a column for SQL.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Returns one value of a row as JSON. A blob becomes an array of one Base64 string, so that it
/// cannot be taken for a text.
fn cell_to_json(row: &AnyRow, index: usize) -> sqlx::Result<Value> {
    Ok(match row.try_get_raw(index)?.type_info().kind() {
        Kind::Null => Value::Null,
        Kind::Bool | Kind::SmallInt | Kind::Integer | Kind::BigInt => {
            row.try_get::<Option<i64>, _>(index)?.into()
        }
        Kind::Real | Kind::Double => row.try_get::<Option<f64>, _>(index)?.into(),
        Kind::Text => row.try_get::<Option<String>, _>(index)?.into(),
        Kind::Blob => row
            .try_get::<Option<&[u8]>, _>(index)?
            .map(|bytes| json!([BASE64_STANDARD.encode(bytes)]))
            .into(),
    })
}

/// Writes a whole table to `out`, and returns its count of rows. An empty table has no lines.
pub async fn write(conn: &mut Conn, table: &str, mut out: impl Write) -> anyhow::Result<usize> {
    let select = format!("SELECT * FROM {}", quoted(table));
    let mut rows = sqlx::query(AssertSqlSafe(select)).fetch(conn);
    let mut count = 0;
    while let Some(row) = rows.try_next().await? {
        if count == 0 {
            let names: Vec<_> = row.columns().iter().map(Column::name).collect();
            writeln!(out, "{}", json!(names))?;
        }
        let values = (0..row.len())
            .map(|index| cell_to_json(&row, index))
            .collect::<sqlx::Result<Value>>()?;
        writeln!(out, "{values}")?;
        count += 1;
    }
    out.flush()?;
    Ok(count)
}

/// Leaves Stopa's tables empty and at `format`, in a database that is new or that a server has only
/// started on.
pub async fn prepare_for_loading(
    location: &Location,
    conn: &mut Conn,
    format: i64,
) -> anyhow::Result<()> {
    let found = location.format(conn).await?;
    if found > format {
        // The rows of an older backup have to go through the later migrations.
        location.drop_tables(conn, found).await?;
    }
    location.migrate(conn, format).await?;

    let log_tables = location
        .tables(format)
        .into_iter()
        .filter(|name| ["earlier_logs", "events"].contains(name));
    for table in tables(location, format).into_iter().rev().chain(log_tables) {
        sqlx::query(AssertSqlSafe(format!("DELETE FROM {}", quoted(table))))
            .execute(&mut *conn)
            .await?;
    }
    Ok(())
}

/// Inserts the rows that [`write()`] has saved, and returns their count.
pub async fn load(conn: &mut Conn, table: &str, file: impl BufRead) -> anyhow::Result<usize> {
    let mut lines = file.lines();
    let Some(heading) = lines.next() else {
        return Ok(0);
    };
    let names: Vec<String> = serde_json::from_str(&heading?)?;
    let columns: Vec<_> = names.iter().map(|name| quoted(name)).collect();
    let prefix = format!(
        "INSERT INTO {} ({}) VALUES",
        quoted(table),
        columns.join(", ")
    );

    let mut batch = Vec::new();
    let mut batch_bytes = 0;
    let mut count = 0;
    for line in lines {
        let line = line?;
        let row: Vec<Value> = serde_json::from_str(&line)?;
        count += 1;
        ensure!(
            row.len() == columns.len(),
            "row {count} has the wrong number of values"
        );

        batch.push(row);
        batch_bytes += line.len();
        if batch.len() == MAX_BATCH_ROWS || batch_bytes > MAX_BATCH_BYTES {
            insert(conn, &prefix, std::mem::take(&mut batch)).await?;
            batch_bytes = 0;
        }
    }
    if !batch.is_empty() {
        insert(conn, &prefix, batch).await?;
    }
    Ok(count)
}

/// Inserts `rows` with one statement. `prefix` is its text up to and with `VALUES`.
async fn insert(conn: &mut Conn, prefix: &str, rows: Vec<Vec<Value>>) -> anyhow::Result<()> {
    let statement = format!("{prefix} {}", placeholders(&rows));
    let mut query = sqlx::query(AssertSqlSafe(statement));
    for value in rows.into_iter().flatten() {
        query = match value {
            Value::Null => query,
            Value::Number(number) if number.is_i64() => query.bind(number.as_i64()),
            Value::Number(number) => query.bind(number.as_f64()),
            Value::String(text) => query.bind(text),
            Value::Array(blob) => {
                let encoded = blob.first().and_then(Value::as_str).context("no bytes")?;
                query.bind(BASE64_STANDARD.decode(encoded)?)
            }
            _ => bail!("a value is of no known kind"),
        };
    }
    query.execute(conn).await?;
    Ok(())
}

/// Returns the parameters for `rows`, such as `($1, NULL), ($2, $3)`. A NULL is spelled out, since
/// PostgreSQL would want to know a bound one's type.
fn placeholders(rows: &[Vec<Value>]) -> String {
    let mut number = 0;
    let mut lists = Vec::new();
    for row in rows {
        let mut list = Vec::new();
        for value in row {
            if value.is_null() {
                list.push("NULL".to_owned());
            } else {
                number += 1;
                list.push(format!("${number}"));
            }
        }
        lists.push(format!("({})", list.join(", ")));
    }
    lists.join(", ")
}

/// Readies the loaded tables for a server: the event log gets a new name, and card numbers jump.
pub async fn finish_loading(conn: &mut Conn) -> sqlx::Result<()> {
    events::start_log(conn, true).await?;
    skip_card_numbers(conn).await
}

/// Moves the counters of casualty cards on by 500. A backup does not know the series and the
/// numbers that were given after it, and their cards may hang on people.
async fn skip_card_numbers(conn: &mut Conn) -> Result<()> {
    let skip = "INSERT INTO counters (name, last) VALUES ('card-series', 500), ('cards', 500)
                ON CONFLICT (name) DO UPDATE SET last = counters.last + 500";
    sql!(skip).execute(conn).await.map(drop)
}
