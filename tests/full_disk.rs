//! A SQLite server on a small disk of its own, which the test fills.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use stopa_protocol::*;

use crate::support::cli::{Outcome, PRACTICE};
use crate::support::records::{Verdict, mark, numbered, wander};
use crate::support::server::{SERVE, Server};
use crate::support::unit::Unit;
use crate::support::walks::{Team, now};
use crate::support::{Process, eventually};

/// A file system in a namespace of its own, which needs no privileges.
struct Disk {
    namespace_holder: Process,
    folder: PathBuf,
}

impl Disk {
    fn mount(folder: PathBuf) -> Self {
        std::fs::create_dir(&folder).unwrap();
        let script = r#"mount -t tmpfs -o size=120m none "$0" && ln -s "$1" "$0/regions" && echo && exec sleep 3600"#;
        let mut namespace_holder = Command::new("unshare");
        namespace_holder
            .args(["--map-root-user", "--mount", "sh", "-c", script])
            .arg(&folder)
            .arg(PRACTICE.data.join("regions"));
        let mut namespace_holder = Process::spawn(namespace_holder.stdout(Stdio::piped()));
        let mounted =
            std::io::Read::read_exact(namespace_holder.0.stdout.as_mut().unwrap(), &mut [0]);
        mounted.expect("this system allows no user namespaces");
        Self {
            namespace_holder,
            folder,
        }
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new("nsenter");
        command.args([
            "--target",
            &self.namespace_holder.0.id().to_string(),
            "--user",
            "--mount",
            "--preserve-credentials",
            program,
        ]);
        command
    }

    fn shell(&self, script: &str) -> String {
        self.command("sh")
            .args(["-c", &format!(r#"cd "$0" && {script}"#)])
            .arg(&self.folder)
            .succeeds()
    }

    fn fill(&self) {
        self.shell("cat /dev/zero >> filler; true");
    }

    fn database_bytes(&self) -> u64 {
        self.shell("cat stopa.sqlite stopa.sqlite-wal | wc -c")
            .trim()
            .parse()
            .unwrap()
    }

    fn serve(&self) -> Server {
        let mut stopa = self.command(env!("CARGO_BIN_EXE_stopa"));
        Server::run(
            stopa
                .env_remove("STOPA_DATABASE_URL")
                .arg("--data")
                .arg(&self.folder)
                .args(SERVE.split(' ')),
        )
    }
}

async fn health(unit: &Unit) -> Result<Health, Problem> {
    unit.server.nobody().call("GET", "/health", &()).await
}

#[tokio::test(flavor = "multi_thread")]
async fn a_killed_server_starts_says_so_takes_an_sos_and_frees_room_by_erasing() {
    let data = tempfile::tempdir().unwrap();
    let disk = Disk::mount(data.path().join("disk"));
    let mut unit = Unit::served_by(disk.serve(), data, PRACTICE.place).await;
    let old = unit.open_search().await;
    let live = unit.open_search().await;
    let mut anna = Team::join(&unit, &live, "Anna").await;
    unit.guests(old.id, 1).await[0]
        .send_all(wander(old.id, unit.place, 15_000, now(), 1))
        .await;
    unit.close(&old).await;
    health(&unit).await.unwrap();

    unit.server.process.kill();
    disk.fill();
    unit.server = disk.serve();
    for api in [&mut unit.commander, &mut unit.administrator, &mut anna.api] {
        api.url.clone_from(&unit.server.url);
    }
    assert!(
        health(&unit)
            .await
            .unwrap_err()
            .message
            .contains("the disk is full")
    );
    let batch = numbered([mark(live.id, "sos", "")].into_iter().chain(wander(
        live.id,
        unit.place,
        1,
        now(),
        1,
    )));
    assert_eq!(
        anna.api.deliver(&batch).await,
        [Verdict::Taken, Verdict::NoReceipt]
    );
    let before = disk.database_bytes();
    unit.erase(&old).await;
    let after = disk.database_bytes();
    assert!(
        before > 5_000_000 && after < 2_000_000,
        "from {before} to {after}"
    );

    disk.shell("rm filler");
    eventually("health", async || health(&unit).await.ok()).await;
    assert_eq!(anna.api.deliver(&batch).await, [Verdict::Taken; 2]);
    // And under a running server.
    disk.fill();
    eventually("the warning", async || {
        health(&unit)
            .await
            .err()
            .filter(|problem| problem.message.contains("the disk is full"))
    })
    .await;
    anna.api.send_all([mark(live.id, "sos", "")]).await;
}
