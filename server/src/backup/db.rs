//! Whole tables as lines of JSON, which either database can load: the columns' names, and then each row's values.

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

/// A server makes these anew. The bundles are backed up as files.
const NOT_KEPT: [&str; 6] = [
    "bundles",
    "bundle_pieces",
    "earlier_logs",
    "event_log",
    "events",
    "runs",
];
const ROWS_AT_ONCE: usize = 40;
const BYTES_AT_ONCE: usize = 1_000_000;

/// The tables that a backup of this format holds, in the order of loading.
pub fn tables(location: &Location, format: i64) -> Vec<&'static str> {
    location
        .tables(format)
        .into_iter()
        .filter(|name| !NOT_KEPT.contains(name))
        .collect()
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn cell(row: &AnyRow, index: usize) -> sqlx::Result<Value> {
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

/// Returns the count of rows.
pub async fn write(conn: &mut Conn, table: &str, mut out: impl Write) -> anyhow::Result<usize> {
    let mut rows =
        sqlx::query(AssertSqlSafe(format!("SELECT * FROM {}", quoted(table)))).fetch(conn);
    let mut count = 0;
    while let Some(row) = rows.try_next().await? {
        if count == 0 {
            writeln!(
                out,
                "{}",
                json!(row.columns().iter().map(Column::name).collect::<Vec<_>>())
            )?;
        }
        writeln!(
            out,
            "{}",
            (0..row.len())
                .map(|index| cell(&row, index))
                .collect::<sqlx::Result<Value>>()?
        )?;
        count += 1;
    }
    out.flush()?;
    Ok(count)
}

/// Leaves Stopa's tables empty and at `format`, in a database that is new or that a server has only started on.
pub async fn make_room(location: &Location, conn: &mut Conn, format: i64) -> anyhow::Result<()> {
    let found = location.format(conn).await?;
    if found > format {
        // The rows of an older backup have to go through the later migrations.
        location.drop_tables(conn, found).await?;
    }
    location.migrate(conn, format).await?;
    let of_log = location
        .tables(format)
        .into_iter()
        .filter(|name| ["earlier_logs", "events"].contains(name));
    for table in tables(location, format).into_iter().rev().chain(of_log) {
        sqlx::query(AssertSqlSafe(format!("DELETE FROM {}", quoted(table))))
            .execute(&mut *conn)
            .await?;
    }
    Ok(())
}

/// Returns the count of rows.
pub async fn load(conn: &mut Conn, table: &str, file: impl BufRead) -> anyhow::Result<usize> {
    let mut lines = file.lines();
    let Some(heading) = lines.next() else {
        return Ok(0);
    };
    let columns: Vec<_> = serde_json::from_str::<Vec<String>>(&heading?)?
        .iter()
        .map(|name| quoted(name))
        .collect();
    let head = format!(
        "INSERT INTO {} ({}) VALUES",
        quoted(table),
        columns.join(", ")
    );
    let mut rows = Vec::<Vec<Value>>::new();
    let mut bytes = 0;
    let mut count = 0;
    for line in lines {
        let line = line?;
        rows.push(serde_json::from_str(&line)?);
        bytes += line.len();
        count += 1;
        ensure!(
            rows.last().is_some_and(|row| row.len() == columns.len()),
            "row {count} has the wrong number of values"
        );
        if rows.len() == ROWS_AT_ONCE || bytes > BYTES_AT_ONCE {
            insert(conn, &head, std::mem::take(&mut rows)).await?;
            bytes = 0;
        }
    }
    if !rows.is_empty() {
        insert(conn, &head, rows).await?;
    }
    Ok(count)
}

async fn insert(conn: &mut Conn, head: &str, rows: Vec<Vec<Value>>) -> anyhow::Result<()> {
    let mut numbers = 1..;
    // Spelled out, since PostgreSQL wants to know a bound NULL's type.
    let mut place = |value: &Value| {
        if value.is_null() {
            "NULL".into()
        } else {
            format!("${}", numbers.next().unwrap_or(0))
        }
    };
    let places: Vec<_> = rows
        .iter()
        .map(|row| {
            row.iter()
                .map(&mut place)
                .collect::<Vec<String>>()
                .join(", ")
        })
        .collect();
    let mut query = sqlx::query(AssertSqlSafe(format!("{head} ({})", places.join("), ("))));
    for value in rows.into_iter().flatten() {
        query = match value {
            Value::Null => query,
            Value::Number(number) if number.is_i64() => query.bind(number.as_i64()),
            Value::Number(number) => query.bind(number.as_f64()),
            Value::String(text) => query.bind(text),
            Value::Array(own) => query.bind(
                BASE64_STANDARD.decode(own.first().and_then(Value::as_str).context("no bytes")?)?,
            ),
            _ => bail!("a value is of no known kind"),
        };
    }
    Ok(query.execute(conn).await.map(drop)?)
}

pub async fn finish_loading(conn: &mut Conn) -> sqlx::Result<()> {
    events::start_log(conn, true).await?;
    skip_card_numbers(conn).await
}

/// A backup does not know the series and the numbers that were given after it, and their cards may hang on people.
pub async fn skip_card_numbers(conn: &mut Conn) -> Result<()> {
    let skip = "INSERT INTO counters (name, last) VALUES ('card-series', 500), ('cards', 500) ON CONFLICT (name) DO UPDATE SET last = counters.last + 500";
    sql!(skip).execute(conn).await.map(drop)
}
