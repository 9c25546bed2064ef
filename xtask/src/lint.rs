//! Runs clippy as part of a build.
//!
//! `cargo clippy` would go through every dependency a second time, since cargo shares nothing
//! between a check and a build. Here cargo compiles the workspace's own crates with clippy's
//! driver, which is what `cargo clippy` calls too.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::command_line;

/// Has a cargo command compile the workspace's crates with clippy. Commands share a build only if
/// all of them do.
pub fn with_clippy(mut cargo: Command) -> Command {
    cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver");
    cargo
}

/// Runs a `cargo build` with clippy, and fails on any warning. Cargo repeats the warnings of crates
/// that it has built before, so a second run fails too.
pub fn build_without_warnings(cargo: Command) -> Result<()> {
    let mut cargo = with_clippy(cargo);
    let line = command_line(&cargo);
    eprintln!("$ {line}, with clippy");
    let started = Instant::now();
    cargo.arg("--message-format=json").stdout(Stdio::piped());
    let mut child = cargo
        .spawn()
        .with_context(|| format!("`{line}` could not be started"))?;

    let mut findings = 0;
    for message in BufReader::new(child.stdout.take().context("cargo's output")?).lines() {
        if let Some(finding) = finding(&message?) {
            eprint!("{finding}");
            findings += 1;
        }
    }
    ensure!(child.wait()?.success(), "`{line}` failed");
    ensure!(
        findings == 0,
        "clippy or the compiler has {findings} warnings"
    );
    eprintln!("That took {} s.", started.elapsed().as_secs());
    Ok(())
}

/// The text of the warning or error in a line of cargo's JSON output, if that is one.
fn finding(line: &str) -> Option<String> {
    let parsed: Value = serde_json::from_str(line).ok()?;
    if parsed["reason"] != "compiler-message" {
        return None;
    }
    parsed["message"]["rendered"].as_str().map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::{cargo, target};

    /// Builds a crate of one file, and gives the error if there is one.
    fn build(source: &str) -> Option<String> {
        let folder = target().join("tmp/linted");
        let manifest =
            "package = { name = 'linted', edition = '2024' }\nlib.path = 'lib.rs'\n[workspace]";
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        if std::fs::read_to_string(folder.join("lib.rs"))
            .ok()
            .as_deref()
            != Some(source)
        {
            std::fs::write(folder.join("lib.rs"), source).unwrap();
        }
        let mut command = cargo("build --offline --target-dir target");
        command.current_dir(folder);
        build_without_warnings(command)
            .err()
            .map(|error| error.to_string())
    }

    #[test]
    fn a_lint_that_only_clippy_knows_fails_the_build_each_time() {
        assert_eq!(
            build("pub fn is_blank(text: &str) -> bool { text.is_empty() }"),
            None
        );
        for _ in 0..2 {
            let error = build("pub fn is_blank(text: &str) -> bool { text.len() == 0 }");
            assert_eq!(
                error.as_deref(),
                Some("clippy or the compiler has 1 warnings")
            );
        }
    }
}
