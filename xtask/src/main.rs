//! Set-up, build and test commands: `cargo xtask <command>`.

mod icon;
mod mobile;
mod phone_packages;
mod server_packages;
mod setup;
mod shell;
mod test;
mod web;

use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::setup::Need;
use crate::shell::{Run, cargo};

const USAGE: &str = "\
cargo xtask demo [OPTIONS]   Build and run `stopa demo`, which takes the options
cargo xtask test [FILTER]    Run the linters and all tests, or only the tests whose names hold FILTER
cargo xtask test --postgres  Run the whole-system tests on PostgreSQL
cargo xtask bench NAME       Run a benchmark of docs/performance.md; --json prints one object
cargo xtask build            Build target/release/stopa, with both UIs inside
cargo xtask package          Build the server's tarball and .deb into target/packages
cargo xtask app              Build and run the handler's app as a desktop window
cargo xtask check-mobile     Check the Android and iOS code as far as is possible with no SDK
cargo xtask android [OPTS]   Build the Android packages; the options are those of `tauri android build`
cargo xtask ios [OPTS]       Build the iOS package
cargo xtask web              Build the two UIs into dist/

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
        ["demo", options @ ..] => {
            build()?;
            // From the caller's folder, so that the options' paths mean what the caller meant.
            std::process::Command::new(shell::target().join("release/stopa"))
                .arg("demo")
                .args(options)
                .run()
        }
        ["test"] => test::everything(),
        ["test", "--postgres", filters @ ..] => test::on_postgres(filters),
        ["test", filter] => test::matching(filter),
        ["bench", name, options @ ..] => {
            web::build(&setup::prepare(Need::Server)?)?;
            match *name {
                "load" | "long-search" => setup::postgres()?,
                "console" => setup::prepare(Need::Tests).map(|_| ())?,
                "api" => setup::schemathesis()?,
                _ => {}
            }
            cargo("bench --locked --package stopa --bench system --")
                .arg(name)
                .args(options)
                .run()
        }
        ["check-mobile"] => {
            web::build(&setup::prepare(Need::Tests)?)?;
            mobile::check()?;
            test::run_tests("no_window")
        }
        ["android", options @ ..] => phone_packages::android(options),
        ["ios", options @ ..] => phone_packages::ios(options),
        ["build"] => build(),
        ["package"] => build().and_then(|()| server_packages::build()),
        ["web", "--into", folder] => {
            web::build_into(&setup::prepare_apart(folder.as_ref())?, folder.as_ref())
        }
        ["app"] => {
            web::build(&setup::prepare(Need::DesktopApp)?)?;
            cargo("run --locked --package stopa-app").run()
        }
        ["web"] => web::build(&setup::prepare(Need::Server)?),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("that is not one of these:\n\n{USAGE}"),
    }
}

fn build() -> Result<()> {
    web::build(&setup::prepare(Need::Server)?)?;
    cargo("build --locked --release --package stopa").run()
}
