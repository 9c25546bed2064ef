//! A PostgreSQL server of the tests' own, on loopback.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use super::cli::Outcome;

/// The server that all tests share when the whole suite runs on PostgreSQL.
static SHARED_SERVER: LazyLock<Postgres> =
    LazyLock::new(|| Postgres::start("-c fsync=off -c max_connections=300"));

/// Returns the URL of this data folder's PostgreSQL database, or `None` unless
/// `STOPA_TEST_POSTGRES` is set.
pub fn url_for(data: &Path) -> Option<String> {
    std::env::var_os("STOPA_TEST_POSTGRES").map(|_| SHARED_SERVER.database(data))
}

/// A temporary PostgreSQL server, which is stopped and removed when this is dropped.
pub struct Postgres {
    folder: PathBuf,
    port: u16,
    /// A shell that stops the server and removes its files when its input closes, however the tests
    /// end.
    watchdog: Child,
}

/// Returns a command that runs `script` with PostgreSQL's programs on its path. PostgreSQL refuses
/// root, so root runs it as `nobody`.
fn shell(folder: &Path, script: &str) -> Command {
    let is_root = tempfile::tempfile().unwrap().metadata().unwrap().uid() == 0;
    let mut command = Command::new(if is_root { "runuser" } else { "env" });
    command
        .args(
            is_root
                .then_some(["-u", "nobody", "--"])
                .into_iter()
                .flatten(),
        )
        .current_dir("/")
        .env("PGDATA", folder);
    command.args([
        "sh",
        "-c",
        &format!("for bin in /usr/lib/postgresql/*/bin; do PATH=$bin:$PATH; done; {script}"),
    ]);
    command
}

impl Postgres {
    /// Creates and starts a server on a free port, with these extra command-line options.
    pub fn start(options: &str) -> Self {
        // Not TMPDIR, which the server's user may be shut out of.
        let folder = Path::new("/tmp").join(format!("stopa-postgres-{}", uuid::Uuid::new_v4()));
        let port = std::net::TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap()
            .port();
        let start = format!(
            "initdb --no-sync --auth=trust --username=stopa --encoding=UTF8 --no-locale &&
             pg_ctl start --log=\"$PGDATA/log\" -o \"-h 127.0.0.1 -p {port} -k '' {options}\""
        );
        shell(&folder, &start).succeeds();
        let mut watchdog = shell(
            &folder,
            "read -r _; pg_ctl stop --mode=immediate; rm -r \"$PGDATA\"",
        );
        std::os::unix::process::CommandExt::process_group(&mut watchdog, 0);
        Self {
            folder,
            port,
            watchdog: watchdog
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        }
    }

    /// Stops the server as a crash would, with no checkpoint.
    pub fn crash(&self) {
        shell(&self.folder, "pg_ctl stop --mode=immediate").succeeds();
    }

    /// Starts the server again after `crash`.
    pub fn recover(&self) {
        shell(&self.folder, "pg_ctl restart --log=\"$PGDATA/log\"").succeeds();
    }

    /// Returns the URL of the database for this key, and creates the database if it is not there.
    pub fn database(&self, key: impl Hash) -> String {
        self.database_in("UTF8", key)
    }

    /// Does what `database` does, but creates the database in the given encoding.
    pub fn database_in(&self, encoding: &str, key: impl Hash) -> String {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        let name = format!("stopa_{:x}", hasher.finish());
        let address = format!("-h 127.0.0.1 -p {} -U stopa", self.port);
        let create = format!(
            "LC_ALL=C createdb {address} --encoding={encoding} --template=template0 {name}"
        );
        let created = shell(&self.folder, &create).output().unwrap();
        let error = String::from_utf8_lossy(&created.stderr);
        assert!(
            created.status.success() || error.contains("already exists"),
            "{error}"
        );
        format!(
            "postgres://stopa:tajne-heslo@127.0.0.1:{}/{name}",
            self.port
        )
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.watchdog.wait().unwrap();
    }
}
