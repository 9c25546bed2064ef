//! The harness that the whole-system tests and the benchmarks share.

pub mod accessibility;
pub mod browser;
pub mod browser_map;
pub mod busy;
pub mod cli;
pub mod desktop;
pub mod faults;
pub mod frames;
pub mod mock;
pub mod mutate;
pub mod network;
pub mod outside;
pub mod pictures;
pub mod postgres;
pub mod records;
pub mod register;
pub mod scene;
pub mod server;
pub mod simulation;
pub mod slow_link;
pub mod teams;
mod time_field;
pub mod tour;
pub mod unit;
pub mod variants;
pub mod walks;

use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::{Duration, Instant};

/// How long a test waits for something to happen. Only a failing test waits this long, since no
/// test measures speed.
const WAIT_TIMEOUT: Duration = Duration::from_secs(120);

/// Returns `WAIT_TIMEOUT`, or the seconds in `STOPA_TEST_WAIT` for someone who wants failures sooner.
fn patience() -> Duration {
    let seconds = std::env::var("STOPA_TEST_WAIT").ok();
    let seconds = seconds.and_then(|seconds| seconds.parse().ok());
    seconds.map_or(WAIT_TIMEOUT, Duration::from_secs)
}

/// Calls `ask` every 100 ms until it returns `Some`, and returns the value. After `WAIT_TIMEOUT` it
/// fails the test with a message that names `what`.
pub async fn eventually<T>(what: &str, mut ask: impl AsyncFnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(answer) = ask().await {
            return answer;
        }
        assert!(
            started.elapsed() < patience(),
            "this never happened: {what}"
        );
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
}

/// Returns the repository's top folder.
pub fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Returns the path of a real data file, in the folder that `STOPA_TEST_DATA` names.
pub fn real_data(file: &str) -> PathBuf {
    Path::new(&std::env::var_os("STOPA_TEST_DATA").expect("STOPA_TEST_DATA names no folder"))
        .join(file)
}

/// Returns the path of a real map or height file, in the `terrain` folder of the real data.
pub fn real_terrain(file: &str) -> PathBuf {
    real_data("terrain").join(file)
}

/// A program that is killed, with all that it started, when this is dropped.
pub struct Process(pub Child);

impl Process {
    /// Starts the command in a new process group.
    pub fn spawn(command: &mut Command) -> Self {
        std::os::unix::process::CommandExt::process_group(command, 0);
        Self(
            command
                .spawn()
                .unwrap_or_else(|error| panic!("{command:?}: {error}")),
        )
    }

    /// Sends the program a signal, such as `TERM` or `STOP`.
    pub fn signal(&self, name: &str) {
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {}", self.0.id())])
                .status()
                .unwrap()
                .success()
        );
    }

    /// Kills the whole process group and waits until it is gone, unless the program has already
    /// ended.
    pub fn kill(&mut self) {
        if self.0.try_wait().unwrap().is_none() {
            Command::new("sh")
                .args(["-c", &format!("kill -9 -{}", self.0.id())])
                .status()
                .unwrap();
            self.0.wait().unwrap();
            // A browser that is still dying holds the locks of its profile, which the next one
            // needs.
            let started = Instant::now();
            while has_living_members(self.0.id()) && started.elapsed() < WAIT_TIMEOUT {
                std::thread::sleep(Duration::from_millis(10));
            }
        }
    }
}

/// Returns whether the process group has any process that is not a zombie.
fn has_living_members(group: u32) -> bool {
    let folders = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    folders
        .filter_map(|folder| std::fs::read_to_string(folder.path().join("stat")).ok())
        .any(|line| {
            let fields: Vec<_> = line
                .rsplit(')')
                .next()
                .unwrap_or_default()
                .split_whitespace()
                .collect();
            matches!(fields[..], [state, _parent, process_group, ..]
                if state != "Z" && process_group == group.to_string())
        })
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}
