//! Checks the dependencies with cargo-deny and cargo-machete.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::setup::has_program;
use crate::shell::{Run, cargo, command, root, target};

/// Fails on a licence or a source that `deny.toml` does not allow, and on a dependency that is not
/// used.
pub fn check() -> Result<()> {
    Command::new(tool("cargo-deny")?)
        .args(["--locked", "--workspace", "check", "licenses", "sources"])
        .current_dir(root())
        .run()?;
    // Under `cargo xtask`, it would take its first argument for its own name.
    Command::new(tool("cargo-machete")?)
        .current_dir(root())
        .env_remove("CARGO")
        .run()
}

/// The path of a program, which is installed into `target/tools` if it is not on the PATH.
fn tool(name: &'static str) -> Result<PathBuf> {
    if has_program(name) {
        return Ok(name.into());
    }
    let folder = target().join("tools").join(name);
    let program = folder.join("bin").join(name);
    if !program.exists() {
        eprintln!("Installing {name} into {}.", folder.display());
        // conda-forge has it built already, which saves several minutes.
        if has_program("micromamba") {
            command("micromamba create --quiet --yes --channel conda-forge --prefix")
                .arg(&folder)
                .arg(name)
                .run()?;
        } else {
            cargo("install --locked --root")
                .arg(&folder)
                .arg(name)
                .run()?;
        }
    }
    Ok(program)
}
