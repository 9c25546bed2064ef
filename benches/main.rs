//! Benchmarks of the whole system, on the tests' harness: `cargo xtask bench NAME [--json]`.
#![cfg(test)]

mod api;
mod console;
mod coverage;
mod load;
mod locator;
mod long_search;
mod memory;
mod paging;
mod phone;
mod readiness;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/mod.rs"]
mod support;
mod tasking;

use std::process::ExitCode;

use serde_json::json;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[tokio::main]
async fn main() -> ExitCode {
    let has = |word: &str| std::env::args().any(|argument| argument == word);
    let (figures, has_passed) = if has("sync") {
        let tally = support::simulation::run(1, 50, 2000).await;
        (json!(tally), tally.lost + tally.duplicated == 0)
    } else if has("paging") {
        let figures = paging::run().await;
        (json!(figures), figures.delivered == figures.phones)
    } else if has("load") {
        let sqlite = load::run(None).await;
        let postgres = load::run(Some(&support::postgres::Postgres::start(""))).await;
        // The worse of the two, and then each.
        let mut figures = json!(sqlite.worse(&postgres));
        let has_passed = figures["lost"] == 0 && figures["phones"] == load::PHONES;
        figures["sqlite"] = json!(sqlite);
        figures["postgres"] = json!(postgres);
        (figures, has_passed)
    } else if has("long-search") {
        long_search::run(has("--sqlite"), has("--postgres")).await
    } else if has("console") {
        (console::run(!has("--unpainted")).await, true)
    } else if has("api") {
        let has_passed = api::run().await;
        (json!({ "free_of_server_errors": has_passed }), has_passed)
    } else if has("coverage") {
        (json!(coverage::run().await), true)
    } else if has("locator") {
        (json!(locator::run(has("--generated"))), true)
    } else if has("readiness") {
        (json!(readiness::run(has("--roads"))), true)
    } else if has("tasking") {
        (json!(tasking::run()), true)
    } else {
        eprintln!(
            "Error: name a benchmark: sync, paging, load, long-search, api, console, coverage, tasking, locator or readiness."
        );
        return ExitCode::FAILURE;
    };
    if has("--json") {
        println!("{figures}");
    } else {
        figures
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(name, value)| println!("{name}: {value}"));
    }
    if has_passed {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
