//! The linters and the tests.

use std::process::{Command, Stdio};
use std::thread::JoinHandle;

use anyhow::{Context, Result, anyhow, ensure};

use crate::lint::{build_without_warnings, with_clippy};
use crate::mobile;
use crate::setup::{self, Need};
use crate::shell::{Run, cargo, command};
use crate::web::{self, Profile};

/// The crates that are built for this machine. The UIs are tested in a browser. Every command names
/// the same crates, or cargo would build their dependencies again with other features.
const NATIVE: &str = "--locked --workspace --exclude stopa-ui --exclude stopa-console \
                      --exclude stopa-app-ui --exclude xtask --exclude xtask-apple";
/// This crate's tests run apart, with the dependencies that `cargo xtask` has already built.
const XTASK: &str = "--locked --package xtask";

/// The test of the app's download size, which holds only for the release build of the UIs.
const DOWNLOAD_SIZE_TEST: &str = "release_ui::";
/// The browser test that is run again on PostgreSQL and on the release build of the UIs.
const MAIN_PATH_TEST: &str = "main_path::from_the_last_sighting_to_a_whole_trail";

/// The same test on real terrain, which is run only once.
const REAL_MAIN_PATH_TEST: &str = "whole_trail_in_liechtenstein";

/// Tests that have no database, or try both kinds by themselves.
const NO_DATABASE_TESTS: [&str; 8] = [
    "architecture::",
    "cluster::",
    "downloads::",
    "first_hour::",
    "full_disk::",
    "import::",
    "newcomer::",
    "translations::",
];
/// Tests in a browser or a window, which show the same on either database. The forms' tests are not
/// among them, since they are the only ones to send some changes.
const SCREEN_TESTS: &[&str] = &[
    "_screens::",
    "::screens::",
    "paper::screen::",
    "night::eight_teams_search_in_liechtenstein",
    "people_screen::",
    "demo::",
    "desktop_app::",
    "offline::",
    "planning_desk::",
    REAL_MAIN_PATH_TEST,
    "guards::users_text_stays_text_on_screen_on_paper_and_in_every_export",
    "compatibility::an_app_that_is_too_old_says_so_and_still_sends_its_records",
    "readiness::screen::",
];

/// Runs the linters, and all tests on SQLite.
pub fn everything() -> Result<()> {
    let compiler = setup::prepare(Need::Tests)?;
    cargo("fmt --all --check").run()?;
    // These linters mostly keep to one core, so they fill the gaps of the builds and the tests.
    let other_languages = std::thread::spawn(lint_other_languages);

    build_without_warnings(web::cargo_build(&compiler, Profile::Quick))?;
    web::bundle(&compiler, Profile::Quick)?;
    build_without_warnings(cargo(&format!("build {XTASK} --tests")))?;
    build_without_warnings(cargo(&format!("build {NATIVE} --all-targets")))?;

    with_clippy(cargo(&format!("test {XTASK}"))).run()?;
    // The whole-system tests often wait for a timer, and the others use that time.
    let mut system_tests = test_command("--test system")?;
    let system_tests =
        std::thread::spawn(move || system_tests.args(["--skip", DOWNLOAD_SIZE_TEST]).run());
    let unit_tests = run_unit_tests();
    join(system_tests)?;
    unit_tests?;
    join(other_languages)
}

fn join(thread: JoinHandle<Result<()>>) -> Result<()> {
    thread
        .join()
        .map_err(|_| anyhow!("a thread has panicked"))?
}

/// Runs the libraries' own tests, and the examples in their docs.
fn run_unit_tests() -> Result<()> {
    test_command("--lib --bins")?.run()?;
    test_command("--doc")?.run()
}

fn lint_other_languages() -> Result<()> {
    command("npm run lint").run_quietly()?;
    command("shellcheck .ci/run packaging/debian/postinst packaging/debian/prerm")
        .arg("packaging/debian/stopa-admin")
        .run_quietly()?;
    mobile::check_without_cargo()
}

/// Runs the tests whose names hold `filter`. Their maps are painted, since someone will look at the
/// screenshots.
pub fn matching(filter: &str) -> Result<()> {
    if filter.starts_with(DOWNLOAD_SIZE_TEST.trim_end_matches(':')) {
        return release_ui();
    }
    build_for_tests()?;
    let is_in_xtask = has_test(XTASK, filter)?;
    let is_in_product = has_test(NATIVE, filter)?;
    ensure!(is_in_xtask || is_in_product, "no test matches \"{filter}\"");
    if is_in_xtask {
        with_clippy(cargo(&format!("test {XTASK} --")))
            .arg(filter)
            .run()?;
    }
    if is_in_product {
        run_matching(&[filter])?;
    }
    Ok(())
}

/// Runs the product's tests whose names hold any of `filters`. The UIs must have been built.
pub fn run_matching(filters: &[&str]) -> Result<()> {
    build_native()?;
    test_command("")?
        .args(filters)
        .args(["--skip", DOWNLOAD_SIZE_TEST])
        .env("STOPA_TEST_PAINT", "1")
        .run()
}

/// Runs the whole-system tests again on PostgreSQL: those that match `filters`, or else all but the
/// screens'.
pub fn on_postgres(filters: &[&str]) -> Result<()> {
    build_for_tests()?;
    let mut skipped = vec![DOWNLOAD_SIZE_TEST];
    skipped.extend(NO_DATABASE_TESTS);
    if filters.is_empty() {
        skipped.extend(SCREEN_TESTS);
    }
    test_command("--test system")?
        .args(filters)
        .args(skipped.iter().flat_map(|name| ["--skip", name]))
        .env("STOPA_TEST_POSTGRES", "1")
        .run()
}

/// Tests the UIs as a release builds them: their size, and the main path with its maps painted.
pub fn release_ui() -> Result<()> {
    web::build(&setup::prepare(Need::Tests)?, Profile::Release)?;
    test_command("--test system")?
        .args([
            DOWNLOAD_SIZE_TEST,
            MAIN_PATH_TEST,
            "--skip",
            REAL_MAIN_PATH_TEST,
        ])
        .env("STOPA_TEST_PAINT", "1")
        .run()
}

/// Builds the UIs and all that the tests need.
pub fn build_for_tests() -> Result<()> {
    let compiler = setup::prepare(Need::Tests)?;
    with_clippy(web::cargo_build(&compiler, Profile::Quick)).run()?;
    web::bundle(&compiler, Profile::Quick)?;
    build_native()
}

/// Tests start the Tauri shell and load its library, which `cargo test` alone would not build.
fn build_native() -> Result<()> {
    with_clippy(cargo(&format!("build {NATIVE} --lib --bins --tests"))).run()
}

/// Whether the name of any test in these crates holds `filter`.
fn has_test(crates: &str, filter: &str) -> Result<bool> {
    let mut list = with_clippy(cargo(&format!("test {crates} -- --list")));
    let listing = list
        .arg(filter)
        .stderr(Stdio::inherit())
        .output()
        .context("cargo")?;
    ensure!(listing.status.success(), "the tests could not be built");
    Ok(String::from_utf8_lossy(&listing.stdout)
        .lines()
        .any(|line| line.ends_with(": test")))
}

/// `cargo test` for the product's `targets`, or all of them. Further arguments go to the test
/// runner.
fn test_command(targets: &str) -> Result<Command> {
    // With no capture, a failure's cause stands beside its name and the servers' log lines.
    let mut command = with_clippy(cargo(&format!(
        "test {NATIVE} {targets} --no-fail-fast -- --nocapture"
    )));
    // The tests on real data are the ignored ones, which the test runner reports as skipped.
    if std::env::var_os("STOPA_TEST_DATA").is_some() {
        command.arg("--include-ignored");
    }
    // These only lead to screens that other tests check, for a person to look at.
    if std::env::var_os("STOPA_TEST_VARIANTS").is_none() {
        command.args(["--skip", "every_screen::"]);
    }
    if std::env::var_os("RUST_TEST_THREADS").is_none() {
        // More than the cores, since most tests spend part of their time waiting for a timer.
        let threads = std::thread::available_parallelism()?.get() + 4;
        command.env("RUST_TEST_THREADS", threads.to_string());
    }
    Ok(command)
}
