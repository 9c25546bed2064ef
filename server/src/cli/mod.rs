//! The command line.

mod coverage;
mod demo;
mod download;
mod locate;
mod places;
mod plan;
mod progress;
mod readiness;
mod region;
mod serve;
mod track;
mod walk_cost;

use std::io::Write;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

/// Finding missing people with search dogs.
#[derive(Parser)]
#[command(version, after_help = "Example:\n  stopa demo")]
struct Arguments {
    /// The folder for the database and the regions
    #[arg(long, value_name = "DIR", env = "STOPA_DATA", default_value = "stopa-data", global = true)]
    data: PathBuf,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Demo),
    Serve(serve::Serve),
    /// Build and list the regions that searches are planned in
    #[command(subcommand, after_help = "Example:\n  stopa region list")]
    Region(region::Command),
    Plan(plan::Plan),
    WalkCost(walk_cost::WalkCost),
    Locate(locate::Locate),
    /// Give the locator the Czech address register
    #[command(subcommand, after_help = "Example:\n  stopa addresses import 20260131_OB_ADR_csv.zip")]
    Addresses(places::Addresses),
    /// Give the locator the outlines of districts and regions
    #[command(subcommand, after_help = "Example:\n  stopa outlines import okresy.geojson kraje.geojson")]
    Outlines(places::Outlines),
    /// Convert between the address register's codes and the fire service's
    #[command(subcommand, after_help = "Example:\n  stopa codes convert district 3610 --to gis")]
    Codes(places::Codes),
    Track(track::Track),
    Coverage(coverage::Coverage),
    /// Who can be where in time, and where units should be based
    #[command(subcommand, after_help = "Example:\n  stopa readiness now --stations stations.csv --within 20")]
    Readiness(readiness::Command),
}

#[derive(clap::Args)]
struct Output {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

impl Output {
    fn print(&self, for_programs: &serde_json::Value, for_people: &str) {
        say(&if self.json { for_programs.to_string() } else { for_people.to_owned() });
    }
}

/// Unlike `println!`, this survives a reader that has gone.
fn say(text: &str) {
    writeln!(std::io::stdout(), "{text}").ok();
}

pub fn run() -> anyhow::Result<()> {
    let Arguments { data, command } = Arguments::parse();
    match command {
        Command::Demo(demo) => demo.run(),
        Command::Serve(serve) => serve.run(&data),
        Command::Region(region) => region.run(&data),
        Command::Plan(plan) => plan.run(&data),
        Command::WalkCost(walk_cost) => walk_cost.run(),
        Command::Locate(locate) => locate.run(&data),
        Command::Addresses(addresses) => addresses.run(&data),
        Command::Outlines(outlines) => outlines.run(&data),
        Command::Codes(codes) => codes.run(&data),
        Command::Track(track) => track.run(),
        Command::Coverage(coverage) => coverage.run(&data),
        Command::Readiness(readiness) => readiness.run(&data),
    }
}
