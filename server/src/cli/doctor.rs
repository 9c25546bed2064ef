//! `stopa doctor`: checks an installation, and changes nothing.

use std::time::Duration;

use anyhow::{Context, bail, ensure};
use serde_json::json;
use sqlx::Connection;
use stopa_domain::{Channel, Tables};
use stopa_geodata::region::{Catalogue, History, Region};
use stopa_geodata::{InFile, TileArchive, TileSet};
use stopa_protocol::PlanInput;

use crate::app::assets;
use crate::base::config::Config;
use crate::base::db::{ConnectionMode, Location, events};
use crate::base::folder;
use crate::base::http::tls::Identity;
use crate::cli::Output;
use crate::cli::progress::Progress;
use crate::cli::region::NO_SYMBOLS;
use crate::delivery::channels::{Senders, web_push};
use crate::maps::places::{LoadedLocator, LocatorFolder};

/// The free space that the data folder's disk must have.
const MIN_FREE_MB: u64 = 500;
/// The time that the service of one channel gets to answer.
const CHANNEL_TIMEOUT: Duration = Duration::from_secs(15);

/// Check the database, the regions, the disk, the certificate and each channel; nothing is changed or sent
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa doctor")]
pub struct Doctor {
    #[command(flatten)]
    output: Output,
}

/// What a check that has not failed has found, with a detail for the operator.
enum Finding {
    /// The part is there, and works.
    Healthy(String),
    /// The part is missing, and the server runs without it.
    Absent(&'static str),
}

type CheckResult = anyhow::Result<Finding>;

/// One line of the report.
struct Check {
    name: String,
    result: CheckResult,
}

impl Check {
    fn new(name: impl Into<String>, result: CheckResult) -> Self {
        Self {
            name: name.into(),
            result,
        }
    }
}

/// Checks that the database can be opened, is not damaged, and takes writes.
async fn check_database(config: &Config) -> CheckResult {
    let location = config.database();
    let unused = Finding::Absent("the first start will make it");
    if matches!(&location, Location::Sqlite(file) if !file.exists()) {
        return Ok(unused);
    }

    let mut conn = location.connect(ConnectionMode::Reading).await?;
    location.check_encoding(&mut conn).await?;
    location.check_table_names(&mut conn).await?;
    let format = location.format(&mut conn).await?;
    if format == 0 {
        return Ok(unused);
    }
    if let Some(damage) = location.find_damage(&mut conn).await? {
        bail!("{location} is damaged: {damage}");
    }

    let mut writer = location.connect(ConnectionMode::Writing).await?;
    // The transaction is dropped, and so rolled back.
    let writing = async { events::start_log(&mut *writer.begin().await?, true).await };
    writing
        .await
        .map_err(|error| anyhow::anyhow!("{location} takes no writes: {error}"))?;
    Ok(Finding::Healthy(format!("{location}, format {format}")))
}

/// Checks that the data folder, or the nearest folder above it, takes a file and has free space.
fn check_disk(config: &Config) -> CheckResult {
    let data = std::path::absolute(&config.data)?;
    let folder = data.ancestors().find(|path| path.exists()).unwrap_or(&data);
    tempfile::tempfile_in(folder).in_file(folder)?;
    let free_mb = fs4::available_space(folder).in_file(folder)? / 1_000_000;
    ensure!(
        free_mb >= MIN_FREE_MB,
        "only {free_mb} MB are free in {}",
        folder.display()
    );
    Ok(Finding::Healthy(format!(
        "{:.1} GB are free in {}",
        free_mb as f64 / 1000.0,
        folder.display()
    )))
}

/// Checks that a region's files can be read, by planning a search in its middle.
async fn check_region(config: &Config, region: Region) -> CheckResult {
    region.files()?;
    for set in [TileSet::Map, TileSet::Terrain] {
        TileArchive::open(&region.tiles(set)).await?;
    }

    let middle = region.middle().context("it has no ground")?;
    region.plan(
        &PlanInput::new(middle, stopa_domain::Category::Dementia),
        Tables::default(),
        History::default(),
    )?;
    let has_symbols = region.has_symbols();
    region.road_times(middle, &config.travel, config.travel.call_out)?;
    let planned = "a trial search could be planned";
    Ok(Finding::Healthy(if has_symbols {
        planned.into()
    } else {
        format!("{planned}; {NO_SYMBOLS}")
    }))
}

/// Checks that the locator's files can be read.
fn check_places(config: &Config, regions: &[Region]) -> CheckResult {
    let files =
        LocatorFolder::of(&config.data).sources(regions.iter().map(Region::places).collect());
    if let Some(error) = LoadedLocator::from_files(&files).unreadable.first() {
        bail!("{error}");
    }
    Ok(if files.is_empty() {
        Finding::Absent("nothing has been imported")
    } else {
        Finding::Healthy("all can be read".into())
    })
}

fn check_certificate(config: &Config) -> CheckResult {
    Ok(match Identity::from_files(config)? {
        Some(_) => Finding::Healthy("the key fits the certificate".into()),
        None if config.tls.own_certificate => {
            Finding::Healthy("the server's own certificate".into())
        }
        None => Finding::Absent("plain HTTP, so phones need an HTTPS proxy in front"),
    })
}

fn check_screens() -> CheckResult {
    ensure!(
        assets::is_embedded(),
        "this binary has none; build it with `cargo xtask build`"
    );
    Ok(Finding::Healthy(
        "the console and the app are inside".into(),
    ))
}

/// Checks a channel's service as far as that is possible without sending anything.
async fn check_channel(senders: &Senders, channel: Channel) -> CheckResult {
    let Some(sender) = senders.get(channel) else {
        return Ok(Finding::Absent("not set up"));
    };
    let Ok(answer) = tokio::time::timeout(CHANNEL_TIMEOUT, sender.check()).await else {
        bail!("it does not answer");
    };
    Ok(Finding::Healthy(answer?.into()))
}

/// Runs all checks, in the order of the report.
async fn run_checks(config: &Config) -> anyhow::Result<Vec<Check>> {
    let catalogue = Catalogue::open(&folder::regions(&config.data));
    let mut checks = vec![
        Check::new("database", check_database(config).await),
        Check::new("disk", check_disk(config)),
        Check::new("screens", check_screens()),
        Check::new("tls", check_certificate(config)),
        Check::new("places", check_places(config, &catalogue.regions)),
    ];

    if catalogue.regions.is_empty() {
        let finding = Finding::Absent("none yet; build one with `stopa region import`");
        checks.push(Check::new("regions", Ok(finding)));
    }
    for error in catalogue.unreadable {
        checks.push(Check::new("regions", Err(error.into())));
    }
    for region in catalogue.regions {
        let name = format!("region {}", region.name());
        checks.push(Check::new(name, check_region(config, region).await));
    }

    match Senders::new(config, &web_push::new_key()?) {
        Ok(senders) => {
            for &channel in Channel::ALL {
                if channel != Channel::Live {
                    let result = check_channel(&senders, channel).await;
                    checks.push(Check::new(channel.to_string(), result));
                }
            }
        }
        Err(error) => {
            let error = error.context(config.source.clone());
            checks.push(Check::new("channels", Err(error)));
        }
    }
    Ok(checks)
}

impl Doctor {
    #[tokio::main]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let progress = Progress::new("Checking");
        let checks = run_checks(config).await?;
        drop(progress);

        let mut rows = Vec::new();
        let mut lines = Vec::new();
        let mut failed = Vec::new();
        for Check { name, result } in checks {
            if result.is_err() {
                failed.push(name.clone());
            }
            let (state, detail) = match result {
                Ok(Finding::Healthy(detail)) => ("ok", detail),
                Ok(Finding::Absent(detail)) => ("note", detail.into()),
                Err(error) => ("failed", format!("{error:#}")),
            };
            rows.push(json!({ "name": name, "state": state, "detail": detail }));
            lines.push(format!("{state:<7}{name}: {detail}"));
        }

        self.output
            .print(&json!({ "checks": rows }), &lines.join("\n"));
        ensure!(
            failed.is_empty(),
            "these checks failed: {}",
            failed.join(", ")
        );
        Ok(())
    }
}
