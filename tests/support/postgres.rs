//! A PostgreSQL server of the tests' own, on loopback.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use super::cli::Outcome;

static SHARED: LazyLock<Postgres> =
    LazyLock::new(|| Postgres::start("-c fsync=off -c max_connections=300"));

/// The database of this data folder, when the whole suite runs on PostgreSQL.
pub fn url_for(data: &Path) -> Option<String> {
    std::env::var_os("STOPA_TEST_POSTGRES").map(|_| SHARED.database(data))
}

pub struct Postgres {
    folder: PathBuf,
    port: u16,
    /// Stops the server and removes its files when its input closes, however the tests end.
    keeper: Child,
}

/// A shell with the server's programs, for a user whom the server accepts.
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
        &format!("for own in /usr/lib/postgresql/*/bin; do PATH=$own:$PATH; done; {script}"),
    ]);
    command
}

impl Postgres {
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
        let mut keeper = shell(
            &folder,
            "read -r _; pg_ctl stop --mode=immediate; rm -r \"$PGDATA\"",
        );
        std::os::unix::process::CommandExt::process_group(&mut keeper, 0);
        Self {
            folder,
            port,
            keeper: keeper
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        }
    }

    /// As a crash would, with no checkpoint.
    pub fn crash(&self) {
        shell(&self.folder, "pg_ctl stop --mode=immediate").succeeds();
    }

    pub fn recover(&self) {
        shell(&self.folder, "pg_ctl restart --log=\"$PGDATA/log\"").succeeds();
    }

    /// The URL of the database that goes by this key. It is made if it is not there.
    pub fn database(&self, key: impl Hash) -> String {
        self.database_in("UTF8", key)
    }

    /// The same, in an encoding of the test's choice.
    pub fn database_in(&self, encoding: &str, key: impl Hash) -> String {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        let name = format!("stopa_{:x}", hasher.finish());
        let address = format!("-h 127.0.0.1 -p {} -U stopa", self.port);
        let create = format!(
            "LC_ALL=C createdb {address} --encoding={encoding} --template=template0 {name}"
        );
        let made = shell(&self.folder, &create).output().unwrap();
        let error = String::from_utf8_lossy(&made.stderr);
        assert!(
            made.status.success() || error.contains("already exists"),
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
        self.keeper.wait().unwrap();
    }
}
