//! All that CI checks.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::setup::{self, Need};
use crate::shell::{Run, cargo, command};
use crate::web;

/// The UIs are tested in a browser. Every command names the same crates, or cargo would build their dependencies again
/// with other features.
const NATIVE: &str = "--locked --workspace --exclude stopa-ui --exclude stopa-console --exclude stopa-app-ui --exclude xtask --exclude xtask-apple";
/// This crate's tests run apart, with the dependencies that `cargo xtask` has already built.
const XTASK: &str = "--locked --package xtask";

pub fn everything() -> Result<()> {
    let compiler = setup::prepare(Need::Tests)?;
    cargo("fmt --all --check").run()?;
    command("npm run lint").run()?;
    command("shellcheck .ci/run packaging/debian/postinst packaging/debian/prerm packaging/debian/stopa-admin")
        .run()?;
    web::build(&compiler)?;
    compiler
        .cargo("clippy")
        .args([
            "--package",
            "stopa-ui",
            "--all-targets",
            "--",
            "-D",
            "warnings",
        ])
        .run()?;
    cargo(&format!("clippy {NATIVE} --all-targets -- -D warnings")).run()?;
    cargo("clippy --locked --package xtask --package xtask-apple --all-targets -- -D warnings")
        .run()?;
    cargo(&format!("test {XTASK}")).run()?;
    crate::mobile::check()?;
    run_tests("")
}

pub fn matching(filter: &str) -> Result<()> {
    web::build(&setup::prepare(Need::Tests)?)?;
    let is_in_xtask = has_test(XTASK, filter)?;
    let is_in_product = has_test(NATIVE, filter)?;
    ensure!(is_in_xtask || is_in_product, "no test matches \"{filter}\"");
    if is_in_xtask {
        cargo(&format!("test {XTASK} --")).arg(filter).run()?;
    }
    if is_in_product {
        run_tests(filter)?;
    }
    Ok(())
}

/// Whether the name of any test in these crates holds `filter`.
fn has_test(crates: &str, filter: &str) -> Result<bool> {
    let listing = cargo(&format!("test {crates} -- --list"))
        .arg(filter)
        .stderr(Stdio::inherit())
        .output()
        .context("cargo")?;
    ensure!(listing.status.success(), "the tests could not be built");
    Ok(String::from_utf8_lossy(&listing.stdout)
        .lines()
        .any(|line| line.ends_with(": test")))
}

/// These have no database, or try both kinds by themselves.
const ONCE: [&str; 7] = [
    "architecture::",
    "cluster::",
    "downloads::",
    "full_disk::",
    "import::",
    "newcomer::",
    "translations::",
];

pub fn on_postgres(filters: &[&str]) -> Result<()> {
    web::build(&setup::prepare(Need::Tests)?)?;
    tests("--test system")?
        .args(filters)
        .args(ONCE.iter().flat_map(|name| ["--skip", name]))
        .env("STOPA_TEST_POSTGRES", "1")
        .run()
}

pub fn run_tests(filter: &str) -> Result<()> {
    tests("")?
        .args(Some(filter).filter(|word| !word.is_empty()))
        .run()
}

fn tests(which: &str) -> Result<Command> {
    // Tests start the Tauri shell and load its library, which `cargo test` alone would not build.
    cargo(&format!("build {NATIVE} --lib --bins --tests")).run()?;
    // The tests on real data are the ignored ones, which the test runner reports as skipped.
    let real_data = std::env::var_os("STOPA_TEST_DATA").map(|_| "--include-ignored");
    // With no capture, a failure's cause stands beside its name and the servers' log lines.
    let mut command = cargo(&format!(
        "test {NATIVE} {which} --no-fail-fast -- --nocapture"
    ));
    command.args(real_data);
    // One more than the cores, since a browser test holds its thread while it waits for its turn.
    let threads = std::thread::available_parallelism()?.get() + 1;
    command.env(
        "RUST_TEST_THREADS",
        std::env::var("RUST_TEST_THREADS").unwrap_or(threads.to_string()),
    );
    Ok(command)
}
