//! Installs what a fresh machine lacks: by itself on Debian, and by naming it elsewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};

use crate::shell::{Run, cargo, command, root, target};

pub const WASM: &str = "wasm32-unknown-unknown";
pub const ANDROID: &str = "x86_64-linux-android";

/// What the machine is being prepared for. Each needs all that the ones before it do.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Need {
    Server,
    DesktopApp,
    Tests,
}

enum Probe {
    Program(&'static str),
    Library(&'static str),
}

/// The outside tools. Each has what needs it, how to detect it, its name, and Debian's packages.
const TOOLS: [(Need, Probe, &str, &str); 15] = [
    (
        Need::Server,
        Probe::Program("cc"),
        "a C compiler",
        "build-essential",
    ),
    (
        Need::Server,
        Probe::Library("openssl"),
        "OpenSSL with its headers",
        "pkg-config libssl-dev",
    ),
    (
        Need::Server,
        Probe::Program("npm"),
        "Node.js with npm",
        "nodejs npm",
    ),
    (
        Need::DesktopApp,
        Probe::Library("webkit2gtk-4.1"),
        "WebKitGTK 4.1 with its headers",
        "pkg-config libwebkit2gtk-4.1-dev fonts-dejavu-core",
    ),
    (
        Need::Tests,
        Probe::Program("chromium"),
        "Chromium, as `chromium`",
        "chromium",
    ),
    (
        Need::Tests,
        Probe::Program("chromedriver"),
        "ChromeDriver",
        "chromium-driver",
    ),
    (
        Need::Tests,
        Probe::Program("WebKitWebDriver"),
        "WebKitWebDriver",
        "webkit2gtk-driver",
    ),
    (
        Need::Tests,
        Probe::Program("Xvfb"),
        "Xvfb",
        "xvfb libgl1-mesa-dri",
    ),
    (
        Need::Tests,
        Probe::Program("gdal_translate"),
        "GDAL's programs, which check our files",
        "gdal-bin",
    ),
    (
        Need::Tests,
        Probe::Program("gpsbabel"),
        "GPSBabel",
        "gpsbabel",
    ),
    (
        Need::Tests,
        Probe::Program("pdftoppm"),
        "Poppler's programs",
        "poppler-utils",
    ),
    (
        Need::Tests,
        Probe::Program("java"),
        "Java, 17 or later",
        "default-jre-headless",
    ),
    (
        Need::Tests,
        Probe::Program("prlimit"),
        "prlimit",
        "util-linux",
    ),
    (
        Need::Tests,
        Probe::Program("faketime"),
        "libfaketime, which sets a server's clock",
        "faketime",
    ),
    (
        Need::Tests,
        Probe::Program("shellcheck"),
        "ShellCheck",
        "shellcheck",
    ),
];

/// What compiles for another target here.
pub enum CrossCompiler {
    Rustup,
    /// Where rustup cannot add the target, Debian's own compiler builds the standard library from
    /// source.
    Debian,
}

impl CrossCompiler {
    /// A cargo command for the target `triple`.
    pub fn cargo_for(&self, triple: &str, arguments: &str) -> Command {
        let arguments = format!("{arguments} --locked --target {triple}");
        let Self::Debian = self else {
            return cargo(&arguments);
        };
        let mut cargo = command(&format!(
            "/usr/bin/cargo {arguments} -Zbuild-std=std,panic_abort"
        ));
        // Without rustup's folder, or `cargo clippy` would find the other toolchain's.
        cargo
            .env("PATH", "/usr/bin:/bin")
            .env("RUSTC", "/usr/bin/rustc")
            .env("RUSTC_BOOTSTRAP", "1");
        cargo
            .env_remove("CARGO")
            .env_remove("LD_LIBRARY_PATH")
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22");
        cargo.env("CARGO_TARGET_DIR", target().join("debian"));
        cargo
    }

    /// The folder in which cargo leaves what it has built for the browser with this profile.
    pub fn wasm_output(&self, profile: &str) -> PathBuf {
        let folder = match self {
            Self::Rustup => target(),
            Self::Debian => target().join("debian"),
        };
        folder.join(WASM).join(profile)
    }
}

/// Whether a program of this name is on the PATH.
pub fn has_program(name: &'static str) -> bool {
    Probe::Program(name).is_met()
}

impl Probe {
    fn is_met(&self) -> bool {
        match self {
            Self::Program(name) => {
                std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
                    .any(|folder| folder.join(name).is_file())
            }
            // Other systems bring their own webview, and have their own ways to find libraries.
            Self::Library(name) => {
                !cfg!(target_os = "linux")
                    || command(&format!("pkg-config --exists {name}"))
                        .read()
                        .is_some()
            }
        }
    }
}

/// Installs what `need` calls for, and returns the compiler for WebAssembly.
pub fn prepare(need: Need) -> Result<CrossCompiler> {
    let missing = TOOLS
        .iter()
        .filter(|(needed_for, probe, ..)| *needed_for <= need && !probe.is_met());
    let (names, packages): (Vec<_>, Vec<_>) = missing
        .map(|&(_, _, name, packages)| (name, packages))
        .unzip();
    if !names.is_empty() {
        install(&names.join("; "), &packages.join(" "))?;
    }
    for (tool, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if need == Need::Tests && cargo(&format!("{tool} --version")).read().is_none() {
            eprintln!("Installing {component} with rustup.");
            command(&format!("rustup component add {component}")).run()?;
        }
    }
    if need == Need::Tests {
        postgres()?;
    }
    node_modules(root(), need)?;
    compiler_for(WASM)
}

/// Like [`prepare`], for a build script, which may write only to `folder` and must not ask for a
/// password. It names what is missing, and does not install it.
pub fn prepare_apart(folder: &Path) -> Result<CrossCompiler> {
    let compiler = available_compiler(WASM);
    let missing = TOOLS
        .iter()
        .filter(|(need, probe, ..)| *need == Need::Server && !probe.is_met());
    let mut missing: Vec<_> = missing
        .map(|(_, _, name, packages)| format!("{name} (on Debian: {packages})"))
        .collect();
    missing.extend(
        compiler
            .is_none()
            .then(|| format!("Rust's {WASM} target (rustup target add {WASM})")),
    );
    let Some(compiler) = compiler.filter(|_| missing.is_empty()) else {
        bail!(
            "install the following, then run this again: {}",
            missing.join("; ")
        );
    };
    for name in ["package.json", "package-lock.json"] {
        std::fs::copy(root().join(name), folder.join(name))?;
    }
    node_modules(folder, Need::Server).map(|()| compiler)
}

/// Installs PostgreSQL's server if it is missing. Debian keeps its programs off the PATH.
pub fn postgres() -> Result<()> {
    let mut versions = std::fs::read_dir("/usr/lib/postgresql")
        .into_iter()
        .flatten()
        .flatten();
    if Probe::Program("initdb").is_met()
        || versions.any(|version| version.path().join("bin/initdb").exists())
    {
        return Ok(());
    }
    install("PostgreSQL's server", "postgresql")
}

pub fn schemathesis() -> Result<()> {
    let folder = target().join("tmp/schemathesis");
    if !folder.join("bin/schemathesis").exists() {
        command("python3 -m venv").arg(&folder).run()?;
        Command::new(folder.join("bin/pip"))
            .args(["install", "--quiet", "schemathesis~=4.0"])
            .run()?;
    }
    Ok(())
}

fn install(what: &str, packages: &str) -> Result<()> {
    if !Path::new("/etc/debian_version").exists() {
        bail!("install the following, then run this again: {what}");
    }
    eprintln!("Missing: {what}.\nInstalling these Debian packages: {packages}");
    let sudo = if command("id -u").read().as_deref() == Some("0") {
        ""
    } else {
        "sudo"
    };
    command(&format!("{sudo} apt-get update")).run()?;
    command(&format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends {packages}")).run()
}

/// Installs MapLibre, the icons and the typeface, and for the tests the linters too.
fn node_modules(folder: &Path, need: Need) -> Result<()> {
    let lock = std::fs::read(folder.join("package-lock.json"))?;
    let stamp = folder.join("node_modules/.installed-from");
    let has_linters = folder.join("node_modules/eslint").exists();
    if std::fs::read(&stamp).is_ok_and(|installed| installed == lock)
        && (has_linters || need != Need::Tests)
    {
        return Ok(());
    }
    eprintln!("Installing the packages of package-lock.json into node_modules/.");
    let scope = if need == Need::Tests {
        "--include=dev"
    } else {
        "--omit=dev"
    };
    command(&format!("npm ci {scope} --ignore-scripts --loglevel=error"))
        .current_dir(folder)
        .run()?;
    Ok(std::fs::write(stamp, lock)?)
}

pub fn compiler_for(triple: &str) -> Result<CrossCompiler> {
    available_compiler(triple).map(Ok).unwrap_or_else(|| {
        let packages = "rustc-web cargo-web rust-web-src rust-web-clippy lld-22";
        install(&format!("Rust's {triple} target"), packages).map(|()| CrossCompiler::Debian)
    })
}

/// Finds a compiler for the target. It may have rustup add the target, which needs no privileges.
fn available_compiler(triple: &str) -> Option<CrossCompiler> {
    let has_target = || {
        command(&format!("rustc --print target-libdir --target {triple}"))
            .read()
            .is_some_and(|dir| Path::new(&dir).exists())
    };
    let has_debian = || {
        [
            "/usr/bin/cargo",
            "/usr/bin/cargo-clippy",
            "/usr/bin/wasm-ld-22",
        ]
        .iter()
        .all(|tool| Path::new(tool).exists())
    };
    if std::env::var_os("STOPA_DEBIAN_WASM").is_none() {
        if !has_target() {
            eprintln!("Adding Rust's {triple} target with rustup.");
            command(&format!("rustup target add {triple}")).run().ok();
        }
        if has_target() {
            return Some(CrossCompiler::Rustup);
        }
    }
    has_debian().then_some(CrossCompiler::Debian)
}
