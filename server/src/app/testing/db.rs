//! Looks at a test's SQLite database as a whole.

use std::collections::BTreeMap;

use sqlx::AssertSqlSafe;

use crate::base::db::Conn;

/// Each table's rows as JSON text, by the table's name. Binary columns are left out.
pub async fn all_rows(conn: &mut Conn) -> BTreeMap<String, String> {
    let select = "SELECT t.name, group_concat('\"' || c.name || '\"')
        FROM sqlite_master t, pragma_table_info(t.name) c
        WHERE t.type = 'table' AND c.type <> 'BLOB' GROUP BY t.name";
    let tables: Vec<(String, String)> = sqlx::query_as(select).fetch_all(&mut *conn).await.unwrap();
    let mut rows = BTreeMap::new();
    for (table, columns) in tables {
        let select = AssertSqlSafe(format!(
            "SELECT json_group_array(json_array({columns})) FROM {table}"
        ));
        rows.insert(
            table,
            sqlx::query_scalar(select)
                .fetch_one(&mut *conn)
                .await
                .unwrap(),
        );
    }
    rows
}

/// The names of the tables that have this column.
pub async fn tables_with_column(conn: &mut Conn, column: &str) -> Vec<String> {
    let select = "SELECT t.name FROM sqlite_master t, pragma_table_info(t.name) c
        WHERE t.type = 'table' AND c.name = $1";
    sqlx::query_scalar(select)
        .bind(column)
        .fetch_all(conn)
        .await
        .unwrap()
}
