//! Says where the two UIs are, which the binary embeds. `cargo xtask` builds them into `dist/`. A
//! release build that finds none there, as under `cargo install`, builds them itself.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// What cargo tells this script must not steer the build inside it.
fn is_inherited(name: &str) -> bool {
    let prefixes = [
        "CARGO_CFG_",
        "CARGO_PKG_",
        "CARGO_MANIFEST_",
        "CARGO_BUILD_",
    ];
    prefixes.iter().any(|prefix| name.starts_with(prefix))
        || [
            "CARGO_ENCODED_RUSTFLAGS",
            "RUSTFLAGS",
            "RUSTC_WORKSPACE_WRAPPER",
            "RUSTC",
        ]
        .contains(&name)
}

fn build_screens(root: &Path, out: &Path) -> Result<PathBuf, String> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .args([
            "run",
            "--quiet",
            "--locked",
            "--package",
            "xtask",
            "--",
            "web",
            "--into",
        ])
        .arg(out)
        .current_dir(root);
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_inherited)) {
        cargo.env_remove(name);
    }
    let output = cargo
        .env("CARGO_TARGET_DIR", out.join("target"))
        .output()
        .map_err(|error| error.to_string())?;
    if output.status.success() {
        Ok(out.join("dist"))
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into_owned())
    }
}

fn main() -> ExitCode {
    let [server, out] = ["CARGO_MANIFEST_DIR", "OUT_DIR"]
        .map(|name| PathBuf::from(env::var_os(name).unwrap_or_default()));
    let root = server.with_file_name("");
    let mut screens = root.join("dist");
    // Macros embed these, and cargo would not notice new files.
    println!("cargo::rerun-if-changed=../migrations");
    // A debug build reads the UIs from disk instead.
    if env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        println!("cargo::rerun-if-changed=../dist");
        // The tests and the demo leave UIs that are larger than a release should send to phones.
        let is_ready =
            screens.join("console/index.html").exists() && !screens.join("quick-build").exists();
        match (!is_ready).then(|| build_screens(&root, &out)) {
            None => {}
            Some(Ok(built)) => screens = built,
            // Cargo marks its own checkouts. An install must be whole; a developer may want only
            // the command line.
            Some(Err(output)) if root.join(".cargo-ok").exists() => {
                eprintln!("The console and the app could not be built.\n{output}");
                return ExitCode::FAILURE;
            }
            Some(Err(output)) => {
                println!(
                    "cargo::warning=No console or app. {}",
                    output.lines().last().unwrap_or_default()
                )
            }
        }
    }
    println!("cargo::rustc-env=STOPA_WEB={}", screens.display());
    ExitCode::SUCCESS
}
