//! `stopa addresses`, `stopa outlines` and `stopa codes`: the locator's data.
//!
//! Each import replaces its file only once it has succeeded.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use stopa_domain::{CodeKind, CodeSystem, PlaceKind};
use stopa_geodata::places;
use stopa_geodata::places::{codes, outlines, ruian};
use stopa_locator::Gazetteer;
use stopa_protocol::UNKNOWN_CODE;

use crate::base::config::Config;
use crate::base::folder::PLACES;
use crate::cli::Output;
use crate::cli::progress::Progress;
use crate::maps::places::LocatorFolder;
use crate::maps::sharing;

/// The most bad rows that the text lists. The JSON has them all.
const MAX_BAD_ROWS_SHOWN: usize = 50;

#[derive(clap::Subcommand)]
pub enum Addresses {
    /// Replace the addresses with those of these files
    #[command(
        after_help = "Example:\n  stopa addresses import 20260131_OB_579581_ADR.csv \
                      20260131_OB_579742_ADR.csv"
    )]
    Import {
        /// RÚIAN address CSV files, or zips of them
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Subcommand)]
pub enum Outlines {
    /// Replace the outlines of each kind that these files hold
    #[command(after_help = "Example:\n  stopa outlines import --kind district okresy.geojson")]
    Import {
        /// GeoJSON with named areas, in WGS 84 or S-JTSK
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// What they are, if their attributes do not say
        #[arg(long, value_parser = outline_kind_parser())]
        kind: Option<PlaceKind>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Subcommand)]
pub enum Codes {
    /// Replace the table with that of these files
    #[command(after_help = "Example:\n  stopa codes import okresy.csv objekty.csv")]
    Import {
        /// CSV with the columns "Kód okresu" and "NUTS4", or "Kód ADM" and "IDOB"
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Print a code's counterpart, or "unknown"
    #[command(after_help = "Example:\n  stopa codes convert district CZ0525 --to register")]
    Convert {
        /// district or house
        kind: CodeKind,
        code: String,
        /// gis or register
        #[arg(long)]
        to: CodeSystem,
        #[command(flatten)]
        output: Output,
    },
}

/// Returns a parser that takes, and lists in the help, only the kinds of place that have outlines.
fn outline_kind_parser() -> impl TypedValueParser<Value = PlaceKind> {
    let words = outlines::KINDS.map(|(kind, _)| kind.as_str());
    PossibleValuesParser::new(words).try_map(|word| word.parse::<PlaceKind>())
}

/// Passes one of the locator's files on to the other servers, if the database is shared.
async fn share_file(config: &Config, file: &Path) -> anyhow::Result<()> {
    let name = file.file_name().unwrap_or_default();
    let bundle = format!("{PLACES}/{}", name.display());
    sharing::publish(config, &[bundle]).await
}

/// Replaces the locator's file for one kind of place, and shares it.
async fn save_gazetteer(
    config: &Config,
    kind: PlaceKind,
    gazetteer: Gazetteer,
) -> anyhow::Result<()> {
    let file = LocatorFolder::of(&config.data).file(kind);
    places::replace(&file, &Gazetteer::write(&[gazetteer]))?;
    share_file(config, &file).await
}

impl Addresses {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let Self::Import { files, output } = self;
        let progress = Progress::new("Reading");
        let ruian::Register {
            gazetteer,
            without_coordinates,
            bad_rows,
        } = ruian::read(&files, &|step| progress.step(step))?;
        let count = gazetteer.address_count();
        let municipalities = gazetteer.count_of(PlaceKind::Municipality);
        save_gazetteer(config, PlaceKind::Address, gazetteer).await?;
        drop(progress);

        let mut lines: Vec<_> = bad_rows.iter().take(MAX_BAD_ROWS_SHOWN).cloned().collect();
        if bad_rows.len() > MAX_BAD_ROWS_SHOWN {
            lines.push(format!(
                "{} rows are bad in all; --json lists them.",
                bad_rows.len()
            ));
        }
        lines.push(format!(
            "Addresses: {count}. Municipalities: {municipalities}. \
             With no coordinates, and placed at their street or part: {without_coordinates}."
        ));
        let result = json!({
            "addresses": count,
            "municipalities": municipalities,
            "without_coordinates": without_coordinates,
            "warnings": bad_rows,
        });
        output.print(&result, &lines.join("\n"));
        Ok(())
    }
}

impl Outlines {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let Self::Import {
            files,
            kind,
            output,
        } = self;
        let progress = Progress::new("Reading");
        let mut counts = std::collections::BTreeMap::new();
        for (kind, gazetteer) in outlines::read(&files, kind)? {
            counts.insert(kind, gazetteer.count_of(kind));
            save_gazetteer(config, kind, gazetteer).await?;
        }
        drop(progress);

        let lines: Vec<_> = counts
            .iter()
            .map(|(kind, count)| format!("Outlines of the kind {kind}: {count}."))
            .collect();
        output.print(&json!({ "outlines": counts }), &lines.join("\n"));
        Ok(())
    }
}

impl Codes {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let table = LocatorFolder::of(&config.data).codes();
        match self {
            Self::Import { files, output } => {
                let progress = Progress::new("Reading");
                let count = codes::import(&files, &table)?;
                share_file(config, &table).await?;
                drop(progress);
                output.print(
                    &json!({ "pairs": count }),
                    &format!("Pairs of codes: {count}."),
                );
            }
            Self::Convert {
                kind,
                code,
                to,
                output,
            } => {
                let code =
                    codes::convert(&table, kind, &code, to)?.unwrap_or_else(|| UNKNOWN_CODE.into());
                output.print(&json!({ "code": code }), &code);
            }
        }
        Ok(())
    }
}
