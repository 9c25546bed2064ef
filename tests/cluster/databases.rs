//! Databases as operators bring them: shared with another program, older, in another encoding or in
//! a schema with an awkward name. And backups and restores that are stopped half-way.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use sqlx::migrate::Migrator;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AnyConnection, AssertSqlSafe, ConnectOptions, Connection, Executor};
use tempfile::TempDir;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::support::cli::{Outcome, stopa_on};
use crate::support::postgres::Postgres;
use crate::support::server::{SERVE, Server};
use crate::support::{Process, eventually, project_root};

static SQLITE_MIGRATIONS: Migrator = sqlx::migrate!("../migrations/sqlite");
static POSTGRES_MIGRATIONS: Migrator = sqlx::migrate!("../migrations/postgres");

/// A new data folder and its database, which the test reaches past Stopa.
struct Installation {
    data: TempDir,
    /// None for SQLite.
    url: Option<String>,
    conn: AnyConnection,
}

impl Installation {
    async fn on(url: Option<String>) -> Self {
        sqlx::any::install_default_drivers();
        let data = tempfile::tempdir().unwrap();
        let file = SqliteConnectOptions::new()
            .filename(data.path().join("stopa.sqlite"))
            .create_if_missing(true);
        let address = url.clone().unwrap_or(file.to_url_lossy().into());
        let conn = AnyConnection::connect(&address).await.unwrap();
        Self { data, url, conn }
    }

    fn stopa(&self, line: &str) -> Command {
        stopa_on(self.url.as_deref(), self.data.path(), line)
    }

    async fn execute(&mut self, statements: &str) {
        self.conn
            .execute(AssertSqlSafe(statements.to_owned()))
            .await
            .unwrap();
    }

    async fn number(&mut self, select: &str) -> i64 {
        let query = sqlx::query_scalar::<_, i64>(AssertSqlSafe(select.to_owned()));
        query.fetch_all(&mut self.conn).await.unwrap()[0]
    }

    fn migrations(&self) -> &'static Migrator {
        if self.url.is_some() {
            &POSTGRES_MIGRATIONS
        } else {
            &SQLITE_MIGRATIONS
        }
    }

    /// Makes the tables as the first release did.
    async fn migrate_to_first_format(&mut self) {
        self.migrations()
            .run_direct(Some(1), &mut self.conn, false)
            .await
            .unwrap();
    }

    /// The state and the detail of the doctor's check of the database.
    fn diagnosis(&self) -> String {
        let output = self.stopa("doctor --json").output().unwrap();
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        let check = &report["checks"][0];
        assert_eq!(check["name"], "database");
        format!(
            "{}: {}",
            check["state"].as_str().unwrap(),
            check["detail"].as_str().unwrap()
        )
    }

    /// Checks that a first start, a restore and the doctor all fail with these words.
    fn assert_refused(&self, words: &str) {
        let diagnosis = self.diagnosis();
        assert!(diagnosis.starts_with("failed"), "{diagnosis}");
        for refusal in [
            diagnosis,
            self.stopa("restore").arg(first_backup()).fails(),
            self.stopa(SERVE).fails(),
        ] {
            assert!(refusal.contains(words), "{refusal}");
        }
    }
}

/// A backup by the first release, with people and a region.
fn first_backup() -> PathBuf {
    project_root().join("tests/stored/1/backup.zip")
}

fn manifest_of(backup: &Path) -> Value {
    let mut zip = ZipArchive::new(File::open(backup).unwrap()).unwrap();
    serde_json::from_reader(zip.by_name("backup.json").unwrap()).unwrap()
}

fn tables_in(backup: &Path) -> Vec<String> {
    let tables: Vec<(String, usize)> =
        serde_json::from_value(manifest_of(backup)["tables"].take()).unwrap();
    tables.into_iter().map(|(table, _rows)| table).collect()
}

/// Writes the first backup with these lines for a table, which then claims to have one row.
fn write_backup_with(table: &str, lines: &str, target: &Path) {
    let mut manifest = manifest_of(&first_backup());
    let tables = manifest["tables"].as_array_mut().unwrap();
    tables.retain(|entry| entry[0] != table);
    tables.push(json!([table, 1]));
    let table_file = format!("tables/{table}.jsonl");
    let mut source = ZipArchive::new(File::open(first_backup()).unwrap()).unwrap();
    let mut zip = ZipWriter::new(File::create(target).unwrap());
    for index in 0..source.len() {
        let entry = source.by_index(index).unwrap();
        let name = entry.enclosed_name().unwrap();
        if name != Path::new("backup.json") && name != Path::new(&table_file) {
            zip.raw_copy_file(entry).unwrap();
        }
    }
    zip.start_file(table_file, SimpleFileOptions::default())
        .unwrap();
    zip.write_all(lines.as_bytes()).unwrap();
    zip.start_file("backup.json", SimpleFileOptions::default())
        .unwrap();
    zip.write_all(manifest.to_string().as_bytes()).unwrap();
    zip.finish().unwrap();
}

fn names_in(folder: &Path) -> Vec<String> {
    std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn another_programs_table_is_neither_emptied_nor_filled_nor_saved() {
    let postgres = Postgres::start("-c fsync=off");
    let folder = tempfile::tempdir().unwrap();
    // The first release saved every table that it found.
    let earlier = folder.path().join("earlier.zip");
    write_backup_with("invoices", "[\"amount\"]\n[5]\n", &earlier);

    for url in [None, Some(postgres.database("shared"))] {
        let mut installation = Installation::on(url).await;
        installation
            .execute("CREATE TABLE invoices (amount BIGINT, due DATE)")
            .await;
        installation
            .execute("INSERT INTO invoices VALUES (700, '2026-01-31')")
            .await;
        let printed = installation.stopa("restore").arg(&earlier).succeeds();
        assert!(
            printed.contains("not Stopa's tables: invoices"),
            "{printed}"
        );
        assert_eq!(
            installation.number("SELECT COUNT(*) FROM invoices").await,
            1
        );
        assert_eq!(
            installation.number("SELECT amount FROM invoices").await,
            700
        );

        let later = folder.path().join("later.zip");
        installation.stopa("backup").arg(&later).succeeds();
        let saved = tables_in(&later);
        assert!(saved.starts_with(&tables_in(&first_backup())), "{saved:?}");
        assert!(!saved.iter().any(|table| table == "invoices"), "{saved:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn another_programs_table_with_a_name_that_stopa_needs_is_named_and_stays_whole() {
    let postgres = Postgres::start("-c fsync=off");
    for table in ["users", "settings", "_sqlx_migrations"] {
        for url in [None, Some(postgres.database(table))] {
            let bytes = if url.is_some() { "BYTEA" } else { "BLOB" };
            let mut installation = Installation::on(url).await;
            // The columns by which any program that uses sqlx notes its first migration.
            installation
                .execute(&format!(
                    "CREATE TABLE {table} (version BIGINT, checksum {bytes})"
                ))
                .await;
            let insert = AssertSqlSafe(format!("INSERT INTO {table} VALUES (1, $1)"));
            sqlx::query(insert)
                .bind(vec![7_u8; 48])
                .execute(&mut installation.conn)
                .await
                .unwrap();

            installation.assert_refused(&format!("the table {table} is another program's"));
            assert_eq!(
                installation
                    .number(&format!("SELECT COUNT(*) FROM {table}"))
                    .await,
                1
            );
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_database_of_the_first_format_is_saved_as_it_is_and_loads_where_a_newer_server_has_started()
 {
    let postgres = Postgres::start("-c fsync=off");
    let folder = tempfile::tempdir().unwrap();
    let backup = folder.path().join("old.zip");
    for is_on_postgres in [false, true] {
        let mut old = Installation::on(is_on_postgres.then(|| postgres.database("old"))).await;
        old.migrate_to_first_format().await;
        old.execute("INSERT INTO counters VALUES ('kept', 7)").await;
        old.stopa("backup").arg(&backup).succeeds();
        assert_eq!(manifest_of(&backup)["database_format"], 1);
        assert_eq!(tables_in(&backup), tables_in(&first_backup()));
        assert_eq!(
            old.number("SELECT MAX(version) FROM _sqlx_migrations")
                .await,
            1
        );

        // The Debian package starts a server as soon as it is installed.
        let mut new = Installation::on(is_on_postgres.then(|| postgres.database("new"))).await;
        drop(Server::run(&mut new.stopa(SERVE)));
        new.stopa("restore").arg(&backup).succeeds();
        let newest = new
            .migrations()
            .iter()
            .map(|migration| migration.version)
            .max()
            .unwrap();
        assert_eq!(
            new.number("SELECT MAX(version) FROM _sqlx_migrations")
                .await,
            newest
        );
        assert_eq!(
            new.number("SELECT last FROM counters WHERE name = 'kept'")
                .await,
            7
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_database_that_is_not_in_utf8_is_refused_unless_it_is_already_in_use() {
    let postgres = Postgres::start("-c fsync=off");
    let mut installation = Installation::on(Some(postgres.database_in("WIN1250", "czech"))).await;
    installation.assert_refused("its encoding is WIN1250");
    assert_eq!(
        installation
            .number("SELECT COUNT(*) FROM pg_tables WHERE schemaname = 'public'")
            .await,
        0
    );

    installation.migrate_to_first_format().await;
    let log = installation.data.path().join("log");
    let server = Server::run(
        installation
            .stopa(SERVE)
            .stderr(File::create(&log).unwrap()),
    );
    server.set_up().await;
    let logged = std::fs::read_to_string(log).unwrap();
    assert!(
        logged
            .lines()
            .any(|line| line.contains("WARN") && line.contains("WIN1250")),
        "{logged}"
    );
    let diagnosis = installation.diagnosis();
    assert!(
        diagnosis.starts_with("failed") && diagnosis.contains("--encoding=UTF8"),
        "{diagnosis}"
    );

    // The cure that the doctor gives.
    let backup = installation.data.path().join("czech.zip");
    installation.stopa("backup").arg(&backup).succeeds();
    let mut cured = Installation::on(Some(postgres.database("cured"))).await;
    cured.stopa("restore").arg(&backup).succeeds();
    assert_eq!(
        cured
            .number("SELECT COUNT(*) FROM users WHERE name = 'Správce'")
            .await,
        1
    );
    assert!(cured.diagnosis().starts_with("ok"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_schema_whose_name_needs_quotes_is_restored_into_served_analyzed_and_saved() {
    const SCHEMA: &str = r#""Horská ""služba"".1""#;
    let postgres = Postgres::start("-c fsync=off -c autovacuum=off");
    let mut installation = Installation::on(Some(postgres.database("quoted"))).await;
    installation
        .execute(&format!(
            "ALTER ROLE stopa SET search_path = {SCHEMA}; SET search_path = {SCHEMA}"
        ))
        .await;
    installation.assert_refused("its search_path names no schema");

    installation
        .execute(&format!("CREATE SCHEMA {SCHEMA}"))
        .await;
    installation
        .execute("CREATE TABLE invoices AS SELECT generate_series(1, 5000) AS amount")
        .await;
    installation.stopa("restore").arg(first_backup()).succeeds();
    installation
        .execute("INSERT INTO counters SELECT 'grown ' || amount, amount FROM invoices")
        .await;
    let server = Server::run(&mut installation.stopa(SERVE));
    server.log_in("anna", None).await;
    let is_analyzed = |table| {
        format!("SELECT COUNT(*) FROM pg_class WHERE relname = '{table}' AND reltuples >= 5000")
    };
    eventually("statistics of the grown table", async || {
        (installation.number(&is_analyzed("counters")).await == 1).then_some(())
    })
    .await;
    assert_eq!(installation.number(&is_analyzed("invoices")).await, 0);

    let diagnosis = installation.diagnosis();
    assert!(diagnosis.starts_with("ok"), "{diagnosis}");
    let backup = installation.data.path().join("quoted.zip");
    installation.stopa("backup").arg(&backup).succeeds();
    assert!(tables_in(&backup).starts_with(&tables_in(&first_backup())));
}

/// Runs the command until it waits for a table, with its files half written, and there sends it the
/// signal.
async fn interrupt(installation: &mut Installation, command: &mut Command, signal: &str) {
    installation.execute("BEGIN; LOCK TABLE trail_points").await;
    let mut process = Process::spawn(command);
    eventually("a wait for the table", async || {
        (installation
            .number("SELECT COUNT(*) FROM pg_locks WHERE NOT granted")
            .await
            > 0)
        .then_some(())
    })
    .await;
    process.signal(signal);
    let status = eventually("the end of the process", async || {
        process.0.try_wait().unwrap()
    })
    .await;
    assert!(!status.success(), "{signal}");
    installation.execute("ROLLBACK").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_restore_or_a_backup_that_is_stopped_leaves_no_file_and_can_be_run_again() {
    const SIGNALS: [&str; 3] = ["INT", "TERM", "KILL"];
    let postgres = Postgres::start("-c fsync=off");
    let mut installation = Installation::on(Some(postgres.database("stopped"))).await;
    installation.migrate_to_first_format().await;
    let mut restore = installation.stopa("restore");
    restore.arg(first_backup());
    for signal in SIGNALS {
        interrupt(&mut installation, &mut restore, signal).await;
        assert_eq!(names_in(installation.data.path()), [""; 0], "{signal}");
    }
    restore.succeeds();

    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("monday.zip");
    std::fs::write(&target, "last week's").unwrap();
    let mut backup = installation.stopa("backup");
    backup.arg(&target);
    for signal in SIGNALS {
        interrupt(&mut installation, &mut backup, signal).await;
        assert_eq!(names_in(folder.path()), ["monday.zip"], "{signal}");
        assert_eq!(std::fs::read_to_string(&target).unwrap(), "last week's");
    }
    backup.succeeds();
    assert_eq!(manifest_of(&target)["bundles"], json!(["regions/practice"]));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_restore_that_fails_leaves_nothing_and_clears_away_what_a_killed_one_left() {
    let postgres = Postgres::start("-c fsync=off");
    let mut installation = Installation::on(Some(postgres.database("failed"))).await;
    let folder = tempfile::tempdir().unwrap();
    let damaged = folder.path().join("damaged.zip");
    write_backup_with("trail_points", "no JSON\n", &damaged);
    // As a kill leaves it on a file system where every file has a name.
    let region = installation.data.path().join("regions/another");
    std::fs::create_dir_all(&region).unwrap();
    std::fs::write(region.join(".stopa-draft-killed"), "half").unwrap();

    let error = installation.stopa("restore").arg(&damaged).fails();
    assert!(
        error.contains("the table trail_points could not be loaded"),
        "{error}"
    );
    assert_eq!(
        names_in(&installation.data.path().join("regions")),
        ["another"]
    );
    assert_eq!(names_in(&region), [""; 0]);
    assert_eq!(
        installation
            .number("SELECT COUNT(*) FROM pg_tables WHERE schemaname = 'public'")
            .await,
        0
    );
}
