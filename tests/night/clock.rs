//! The night's clock. The real server runs under libfaketime, and its time stands still between
//! two settings, so every figure in the record is exact however slowly the test runs.

use std::path::{Path, PathBuf};
use std::process::Command;

use stopa_domain::Timestamp;

use crate::support::cli::stopa;
use crate::support::server::SERVE;

/// The midnight that ends Saturday, 14 November 2026, in Prague.
const MIDNIGHT: Timestamp = Timestamp(1_794_697_200_000);
/// The dynamic linker puts the machine's own folder of libraries in place of `$LIB`.
const LIBRARY: &str = "/usr/$LIB/faketime/libfaketimeMT.so.1";

/// Returns the moment of a time such as `21:40`. From noon on it is Saturday's, and else Sunday's.
pub fn at(time: &str) -> Timestamp {
    let (hours, minutes) = time.split_once(':').unwrap();
    let hours: i64 = hours.parse().unwrap();
    let hours = if hours >= 12 { hours - 24 } else { hours };
    MIDNIGHT.shifted((60 * hours + minutes.parse::<i64>().unwrap()) * 60_000)
}

/// Returns a script that sets a page's clock, which then runs on.
pub fn page_script(now: Timestamp) -> String {
    let now = now.0;
    format!(
        "void (start => Date.now = () => {now} + Math.round(performance.now() - start))(performance.now())"
    )
}

/// The file from which the server reads the time.
pub struct Clock {
    file: PathBuf,
    pub now: Timestamp,
}

impl Clock {
    pub fn new(folder: &Path, now: Timestamp) -> Self {
        let mut clock = Self {
            file: folder.join("clock"),
            now,
        };
        clock.set(now);
        clock
    }

    /// Moves the clock forward to a whole second.
    pub fn set(&mut self, now: Timestamp) {
        assert!(now >= self.now, "the night runs backwards");
        self.now = now;
        // The server reads the file at any moment, and must never find half of it.
        let draft = self.file.with_extension("new");
        std::fs::write(&draft, format!("{}\n", now.0 / 1000)).unwrap();
        std::fs::rename(draft, &self.file).unwrap();
    }

    /// Returns the command for a server on this clock. Its timers keep to real time.
    pub fn serve(&self, data: &Path) -> Command {
        let mut command = stopa(data, SERVE);
        command
            .env("LD_PRELOAD", LIBRARY)
            .env("FAKETIME_TIMESTAMP_FILE", &self.file)
            .env("FAKETIME_FMT", "%s")
            .env("FAKETIME_NO_CACHE", "1")
            .env("FAKETIME_DONT_FAKE_MONOTONIC", "1")
            .env("NO_FAKE_STAT", "1")
            .env("STOPA_MANUAL_DARK", "false");
        command
    }
}
