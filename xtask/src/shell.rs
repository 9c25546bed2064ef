//! Running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// A command of words without spaces in them, to run in the project's root.
pub fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words).current_dir(root());
    // Cargo describes this crate in these, and build scripts that watch them would run again.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            command.env_remove(name);
        }
    }
    command
}

pub fn cargo(arguments: &str) -> Command {
    command(&format!("cargo {arguments}"))
}

/// The command as one would type it.
pub fn command_line(command: &Command) -> String {
    let words = [command.get_program()]
        .into_iter()
        .chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    words.join(" ")
}

/// Ways to run a command.
pub trait Run {
    /// Shows the command and its output, and fails if it does.
    fn run(&mut self) -> Result<()>;
    /// The same, but the output is held back and shown only with a failure. It is for commands that
    /// run beside others.
    fn run_quietly(&mut self) -> Result<()>;
    /// The standard output, or None if the program is missing or fails.
    fn read(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let line = command_line(self);
        eprintln!("$ {line}");
        let started = Instant::now();
        let status = self
            .status()
            .with_context(|| format!("`{line}` could not be started"))?;
        ensure!(status.success(), "`{line}` failed");
        if let seconds @ 10.. = started.elapsed().as_secs() {
            eprintln!("That took {seconds} s.");
        }
        Ok(())
    }

    fn run_quietly(&mut self) -> Result<()> {
        let line = command_line(self);
        let output = self
            .output()
            .with_context(|| format!("`{line}` could not be started"))?;
        let printed = [output.stdout, output.stderr].concat();
        ensure!(
            output.status.success(),
            "`{line}` failed:\n{}",
            String::from_utf8_lossy(&printed)
        );
        eprintln!("$ {line}");
        Ok(())
    }

    fn read(&mut self) -> Option<String> {
        let output = self
            .stderr(Stdio::null())
            .output()
            .ok()
            .filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}
