//! The `stopa` command. Calls go one way: `cli` -> `routes` -> `services` -> `db` and `channels`.

mod app;
mod backup;
mod channels;
mod cli;
mod config;
mod db;
mod demo;
mod error;
mod folder;
mod formats;
mod http;
mod hub;
mod limits;
mod metrics;
mod routes;
mod services;
mod tls;

use std::process::ExitCode;

/// Paging many phones makes many small values on several threads, where the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match cli::run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("Error: {error:#}.");
            ExitCode::FAILURE
        }
    }
}
