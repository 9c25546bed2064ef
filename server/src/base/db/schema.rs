//! Which tables are Stopa's, and whether a database can take them.
//!
//! A database may hold another program's tables too, so Stopa's are read from its migrations and
//! not from the catalogue.

use anyhow::{anyhow, bail, ensure};
use sqlx::migrate::Migrator;
use sqlx::{AssertSqlSafe, Executor, Row};

use crate::base::db::location::{Location, NEWER_FORMAT, POSTGRES_MIGRATIONS};
use crate::base::db::values::{Columns, sql};
use crate::base::db::{Conn, Result};

/// The table in which sqlx notes the migrations that it has run.
const MIGRATIONS_TABLE: &str = "_sqlx_migrations";
/// What the operator is told to do when another program has a table of the same name.
const NAME_CLASH_ADVICE: &str = "give Stopa a database or a schema to itself";

/// Returns the names that follow `statement` at the start of a line, in the migrations up to
/// `format`.
fn created_by(migrator: &'static Migrator, statement: &str, format: i64) -> Vec<&'static str> {
    let migrations = migrator
        .iter()
        .filter(|migration| migration.version <= format);
    let lines = migrations.flat_map(|migration| migration.sql.as_str().lines());
    lines
        .filter_map(|line| {
            line.trim_start()
                .strip_prefix(statement)?
                .split([' ', '('])
                .next()
        })
        .collect()
}

/// Returns Stopa's tables in a PostgreSQL database of the newest format.
pub fn postgres_tables() -> Vec<&'static str> {
    created_by(&POSTGRES_MIGRATIONS, "CREATE TABLE ", i64::MAX)
}

impl Location {
    /// Returns Stopa's tables at `format`. They come in the order of their making, which their
    /// foreign keys allow.
    pub fn tables(&self, format: i64) -> Vec<&'static str> {
        created_by(self.migrator(), "CREATE TABLE ", format)
    }

    /// Returns the names that a new table cannot have, whichever program has taken them.
    async fn taken_names(&self, conn: &mut Conn) -> Result<Vec<String>> {
        let select = match self {
            // SQLite ignores the case of names.
            Self::Sqlite(_) => {
                "SELECT lower(name) AS name FROM sqlite_master WHERE type <> 'trigger'"
            }
            Self::Postgres(_) => {
                "SELECT CAST(relname AS TEXT) AS name FROM pg_class
                 WHERE relnamespace =
                     (SELECT oid FROM pg_namespace WHERE nspname = current_schema())"
            }
        };
        sql!(select)
            .fetch_all(conn)
            .await?
            .iter()
            .map(|row| row.value("name"))
            .collect()
    }

    /// Returns the number of the database's last migration, or 0. It fails if that is a newer
    /// Stopa's, or another program's.
    pub async fn format(&self, conn: &mut Conn) -> anyhow::Result<i64> {
        self.read_format(conn)
            .await
            .map_err(|error| anyhow!("{self}: {error}"))
    }

    /// Does the work of [`Self::format`], with errors that do not name the database.
    async fn read_format(&self, conn: &mut Conn) -> anyhow::Result<i64> {
        let taken = self.taken_names(conn).await?;
        if !taken.iter().any(|name| name == MIGRATIONS_TABLE) {
            return Ok(0);
        }
        let rows = sql!("SELECT version, checksum FROM _sqlx_migrations ORDER BY version")
            .fetch_all(conn)
            .await?;
        let Some((first, last)) = rows.first().zip(rows.last()) else {
            return Ok(0);
        };

        let checksum: Vec<u8> = first.try_get("checksum")?;
        let is_stopas = self
            .migrator()
            .iter()
            .any(|migration| migration.checksum[..] == checksum[..]);
        ensure!(
            is_stopas,
            "the table {MIGRATIONS_TABLE} is another program's; {NAME_CLASH_ADVICE}"
        );

        let format: i64 = last.value("version")?;
        ensure!(format <= self.newest_format(), "{NEWER_FORMAT}");
        Ok(format)
    }

    /// Fails if the tables that the database still lacks cannot be made in it.
    pub async fn check_table_names(&self, conn: &mut Conn) -> anyhow::Result<()> {
        self.ensure_names_are_free(conn)
            .await
            .map_err(|error| anyhow!("{self}: {error}"))
    }

    /// Does the work of [`Self::check_table_names`], with errors that do not name the database.
    async fn ensure_names_are_free(&self, conn: &mut Conn) -> anyhow::Result<()> {
        if self.is_shared() {
            let row = sql!("SELECT CAST(current_schema() AS TEXT) AS name")
                .fetch_one(&mut *conn)
                .await?;
            ensure!(
                row.optional::<String>("name")?.is_some(),
                "its search_path names no schema that this user may use; \
                 a name with capitals needs double quotes"
            );
        }

        // The names are read before the format, so that the tables which another server is making
        // just now count as Stopa's.
        let taken = self.taken_names(conn).await?;
        let made = self.tables(self.read_format(conn).await?);
        for table in self.tables(self.newest_format()) {
            if !made.contains(&table) && taken.iter().any(|name| name == table) {
                bail!(
                    "the table {table} is another program's, and Stopa needs that name; \
                     {NAME_CLASH_ADVICE}"
                );
            }
        }
        Ok(())
    }

    /// Fails unless the database can hold any text. SQLite always can.
    pub async fn check_encoding(&self, conn: &mut Conn) -> anyhow::Result<()> {
        if !self.is_shared() {
            return Ok(());
        }
        let row = sql!("SELECT current_setting('server_encoding') AS name")
            .fetch_one(conn)
            .await?;
        let encoding: String = row.value("name")?;
        ensure!(
            encoding == "UTF8",
            "{self}: its encoding is {encoding}, and Stopa needs UTF8 \
             to store every name and message; \
             make a database with `createdb --encoding=UTF8 --template=template0`, \
             and move any data to it with `stopa backup` and `stopa restore`"
        );
        Ok(())
    }

    /// Removes all that the migrations up to `format` have made, and the note of them.
    pub async fn drop_tables(&self, conn: &mut Conn, format: i64) -> Result<()> {
        let mut statements = vec![format!("DROP TABLE {MIGRATIONS_TABLE}")];
        for table in self.tables(format).into_iter().rev() {
            statements.push(format!("DROP TABLE {table}"));
        }
        for function in created_by(self.migrator(), "CREATE FUNCTION ", format) {
            statements.push(format!("DROP FUNCTION {function}"));
        }
        conn.execute(AssertSqlSafe(statements.join("; ")))
            .await
            .map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::db::ConnectionMode;

    /// A migration that makes, drops or renames a table in a way that `created_by` misses fails
    /// here.
    #[tokio::test]
    async fn the_tables_read_from_the_migrations_are_those_that_they_make() {
        let folder = tempfile::tempdir().unwrap();
        let location = Location::Sqlite(folder.path().join("stopa.sqlite"));
        let mut conn = location.connect(ConnectionMode::Writing).await.unwrap();
        for format in 1..=location.newest_format() {
            location.migrate(&mut conn, format).await.unwrap();
            let select =
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name <> $1 ORDER BY rowid";
            let rows = sql!(select, MIGRATIONS_TABLE)
                .fetch_all(&mut conn)
                .await
                .unwrap();
            let made: Vec<String> = rows.iter().map(|row| row.value("name").unwrap()).collect();
            assert_eq!(made, location.tables(format));

            let mut on_postgres = created_by(&POSTGRES_MIGRATIONS, "CREATE TABLE ", format);
            on_postgres.retain(|table| !["bundles", "bundle_pieces"].contains(table));
            assert_eq!(made, on_postgres);
        }
        location
            .drop_tables(&mut conn, location.newest_format())
            .await
            .unwrap();
        assert_eq!(location.taken_names(&mut conn).await.unwrap(), [""; 0]);
    }
}
