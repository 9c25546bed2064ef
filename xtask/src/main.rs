//! Set-up, build and test commands: `cargo xtask <command>`.

mod brotli;
mod dependencies;
mod icon;
mod lint;
mod mobile;
mod notices;
mod phone_packages;
mod pictures;
mod server_packages;
mod setup;
mod shell;
mod sprite;
mod test;
mod web;

use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::setup::Need;
use crate::shell::{Run, cargo};
use crate::web::Profile;

const USAGE: &str = "\
cargo xtask demo [OPTIONS]      Build and run `stopa demo`, which takes the options
cargo xtask test [FILTER]       Run the linters and the tests, or only the tests whose names hold FILTER
cargo xtask test --postgres     Run the whole-system tests on PostgreSQL
cargo xtask test --release-ui   Build the UIs as a release does, and test their size and the main path
cargo xtask check-dependencies  Check the dependencies' licences and sources, and look for unused ones
cargo xtask check-mobile        Check the Android and iOS code as far as is possible with no SDK;
                                with --native, only the Rust for Android and the Swift, which `test` leaves out
cargo xtask bench NAME          Run a benchmark of docs/performance.md; --json prints one object
cargo xtask pictures            Make the pictures in docs/pictures anew; it needs STOPA_TEST_DATA
cargo xtask build               Build target/release/stopa, with both UIs inside
cargo xtask package             Build the server's tarball and .deb into target/packages
cargo xtask app                 Build and run the handler's app as a desktop window
cargo xtask android [OPTS]      Build the Android packages; the options are those of `tauri android build`
cargo xtask ios [OPTS]          Build the iOS package
cargo xtask web [--quick]       Build the two UIs into dist/, for a release or in less time

Each first installs what is missing, and says so.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("Error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["demo", options @ ..] => demo(options),
        ["test"] => test::everything(),
        ["test", "--postgres", filters @ ..] => test::on_postgres(filters),
        ["test", "--release-ui"] => test::release_ui(),
        ["test", filter] => test::matching(filter),
        ["check-dependencies"] => dependencies::check(),
        ["check-mobile", "--native"] => mobile::check_with_cargo(),
        ["check-mobile"] => {
            web::build(&setup::prepare(Need::Tests)?, Profile::Quick)?;
            mobile::check_without_cargo()?;
            mobile::check_with_cargo()?;
            test::run_matching(&["no_window"])
        }
        ["bench", name, options @ ..] => bench(name, options),
        ["android", options @ ..] => phone_packages::android(options),
        ["ios", options @ ..] => phone_packages::ios(options),
        ["pictures"] => pictures::make(),
        ["build"] => build_release(),
        ["package"] => build_release().and_then(|()| server_packages::build()),
        ["app"] => {
            web::build(&setup::prepare(Need::DesktopApp)?, Profile::Quick)?;
            cargo("run --locked --package stopa-app").run()
        }
        ["web"] => web::build(&setup::prepare(Need::Server)?, Profile::Release),
        ["web", "--quick"] => web::build(&setup::prepare(Need::Server)?, Profile::Quick),
        ["web", "--into", folder] => {
            let compiler = setup::prepare_apart(folder.as_ref())?;
            web::build_into(&compiler, Profile::Release, folder.as_ref())
        }
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("that is not one of these:\n\n{USAGE}"),
    }
}

/// Runs the demo on a debug build, whose slow parts are optimised. A release build takes much
/// longer to make.
fn demo(options: &[&str]) -> Result<()> {
    web::build(&setup::prepare(Need::Server)?, Profile::Quick)?;
    cargo("build --locked --package stopa").run()?;
    // From the caller's folder, so that the options' paths mean what the caller meant.
    let mut stopa = std::process::Command::new(shell::target().join("debug/stopa"));
    stopa.arg("demo").args(options).run()
}

fn bench(name: &str, options: &[&str]) -> Result<()> {
    web::build(&setup::prepare(Need::Server)?, Profile::Release)?;
    match name {
        "load" | "long-search" => setup::postgres()?,
        "console" => setup::prepare(Need::Tests).map(drop)?,
        "api" => setup::schemathesis()?,
        _ => {}
    }
    cargo("bench --locked --package stopa --bench system --")
        .arg(name)
        .args(options)
        .run()
}

fn build_release() -> Result<()> {
    web::build(&setup::prepare(Need::Server)?, Profile::Release)?;
    cargo("build --locked --release --package stopa").run()
}
