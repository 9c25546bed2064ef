//! The command line. Each subcommand has a module, with its arguments and a method `run`.
//!
//! The doc comments on clap's items are the text of `--help`.

mod backup;
mod coverage;
mod demo;
mod doctor;
mod download;
mod first_hour;
mod locate;
mod password;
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
use stopa_domain::Tables;

use crate::base::config::Config;
use crate::planning;

/// Finding missing people with search dogs.
#[derive(Parser)]
#[command(version, after_help = "Example:\n  stopa demo")]
struct Arguments {
    /// The folder for the database and the regions
    #[arg(
        long,
        value_name = "DIR",
        env = "STOPA_DATA",
        default_value = "stopa-data",
        global = true
    )]
    data: PathBuf,
    /// The configuration, in place of stopa.toml in the data folder
    #[arg(long, value_name = "FILE", env = "STOPA_CONFIG", global = true)]
    config: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(demo::Demo),
    Serve(serve::Serve),
    Doctor(doctor::Doctor),
    Backup(backup::Backup),
    Restore(backup::Restore),
    ResetPassword(password::ResetPassword),
    /// Build, list and remove the regions that searches are planned in
    #[command(subcommand, after_help = "Example:\n  stopa region list")]
    Region(region::RegionCommand),
    Plan(plan::Plan),
    WalkCost(walk_cost::WalkCost),
    Locate(locate::Locate),
    /// Give the locator the Czech address register
    #[command(
        subcommand,
        after_help = "Example:\n  stopa addresses import 20260131_OB_ADR_csv.zip"
    )]
    Addresses(places::Addresses),
    /// Give the locator the outlines of districts and regions
    #[command(
        subcommand,
        after_help = "Example:\n  stopa outlines import okresy.geojson kraje.geojson"
    )]
    Outlines(places::Outlines),
    /// Convert between the address register's codes and the fire service's
    #[command(
        subcommand,
        after_help = "Example:\n  stopa codes convert district 3610 --to gis"
    )]
    Codes(places::Codes),
    Track(track::Track),
    Coverage(coverage::Coverage),
    /// Who can be where in time, and where units should be based
    #[command(
        subcommand,
        after_help = "Example:\n  stopa readiness now --stations stations.csv --within 20"
    )]
    Readiness(readiness::ReadinessCommand),
}

#[derive(clap::Args)]
pub struct Output {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
}

impl Output {
    /// Prints a command's result in the form that was asked for.
    fn print(&self, json: &serde_json::Value, text: &str) {
        if self.json {
            print_line(&json.to_string());
        } else {
            print_line(text);
        }
    }
}

/// Prints a line on standard output. Unlike `println!`, it does not panic if the reader has gone.
pub fn print_line(text: &str) {
    writeln!(std::io::stdout(), "{text}").ok();
}

/// Returns the unit's planning tables, or the default ones if no server has stored any.
pub async fn load_tables(config: &Config) -> anyhow::Result<Tables> {
    let Some(mut conn) = config.database().connect_if_used().await? else {
        return Ok(Tables::default());
    };
    Ok(planning::db::tables::get(&mut conn).await?)
}

/// Runs the command that the process's arguments name.
pub fn run() -> anyhow::Result<()> {
    let Arguments {
        data,
        config,
        command,
    } = Arguments::parse();
    let config = || Config::read(&data, config.as_deref());
    match command {
        Command::Demo(demo) => demo.run(),
        Command::Serve(serve) => serve.run(config()?),
        Command::Doctor(doctor) => doctor.run(&config()?),
        Command::Backup(backup) => backup.run(&config()?),
        Command::Restore(restore) => restore.run(&config()?),
        Command::ResetPassword(reset) => reset.run(&config()?),
        Command::Region(region) => region.run(&config()?),
        Command::Plan(plan) => plan.run(&config()?),
        Command::WalkCost(walk_cost) => walk_cost.run(),
        Command::Locate(locate) => locate.run(&config()?),
        Command::Addresses(addresses) => addresses.run(&config()?),
        Command::Outlines(outlines) => outlines.run(&config()?),
        Command::Codes(codes) => codes.run(&config()?),
        Command::Track(track) => track.run(),
        Command::Coverage(coverage) => coverage.run(&config()?),
        Command::Readiness(readiness) => readiness.run(config()?),
    }
}
