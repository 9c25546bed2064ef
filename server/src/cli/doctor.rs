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
use crate::base::db::{Location, Use, events};
use crate::base::folder;
use crate::base::http::tls::Identity;
use crate::cli::Output;
use crate::cli::progress::Progress;
use crate::delivery::channels::{Senders, web_push};
use crate::maps::places::{Loaded, Store};

const LEAST_FREE_MB: u64 = 500;
const PATIENCE: Duration = Duration::from_secs(15);

/// Check the database, the regions, the disk, the certificate and each channel; nothing is changed or sent
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa --data /var/lib/stopa doctor")]
pub struct Doctor {
    #[command(flatten)]
    output: Output,
}

enum Finding {
    Sound(String),
    /// The server runs without it.
    Absent(&'static str),
}

type Outcome = anyhow::Result<Finding>;

async fn database(config: &Config) -> Outcome {
    let location = config.database();
    let unused = Finding::Absent("the first start will make it");
    if matches!(&location, Location::Sqlite(file) if !file.exists()) {
        return Ok(unused);
    }
    let mut conn = location.connect(Use::Reading).await?;
    location.check_encoding(&mut conn).await?;
    location.check_room(&mut conn).await?;
    let format = location.format(&mut conn).await?;
    if format == 0 {
        return Ok(unused);
    }
    if let Some(damage) = location.damage(&mut conn).await? {
        bail!("{location} is damaged: {damage}");
    }
    let mut writer = location.connect(Use::Writing).await?;
    // It is rolled back.
    let writing = async { events::start_log(&mut *writer.begin().await?, true).await };
    writing
        .await
        .map_err(|error| anyhow::anyhow!("{location} takes no writes: {error}"))?;
    Ok(Finding::Sound(format!("{location}, format {format}")))
}

fn disk(config: &Config) -> Outcome {
    let data = std::path::absolute(&config.data)?;
    let folder = data.ancestors().find(|own| own.exists()).unwrap_or(&data);
    tempfile::tempfile_in(folder).in_file(folder)?;
    let free_mb = fs4::available_space(folder).in_file(folder)? / 1_000_000;
    ensure!(
        free_mb >= LEAST_FREE_MB,
        "only {free_mb} MB are free in {}",
        folder.display()
    );
    Ok(Finding::Sound(format!(
        "{:.1} GB are free in {}",
        free_mb as f64 / 1000.0,
        folder.display()
    )))
}

async fn region(config: &Config, region: Region) -> Outcome {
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
    region.road_times(middle, &config.travel, config.travel.call_out)?;
    Ok(Finding::Sound("a trial search could be planned".into()))
}

fn places(config: &Config, regions: &[Region]) -> Outcome {
    let files = Store::of(&config.data).sources(regions.iter().map(Region::places).collect());
    if let Some(error) = Loaded::from_files(&files).unreadable.first() {
        bail!("{error}");
    }
    Ok(if files.is_empty() {
        Finding::Absent("nothing has been imported")
    } else {
        Finding::Sound("all can be read".into())
    })
}

fn certificate(config: &Config) -> Outcome {
    Ok(match Identity::from_files(config)? {
        Some(_) => Finding::Sound("the key fits the certificate".into()),
        None if config.tls.own_certificate => Finding::Sound("the server's own certificate".into()),
        None => Finding::Absent("plain HTTP, so phones need an HTTPS proxy in front"),
    })
}

fn screens() -> Outcome {
    ensure!(
        assets::has_screens(),
        "this binary has none; build it with `cargo xtask build`"
    );
    Ok(Finding::Sound("the console and the app are inside".into()))
}

async fn channel(carriers: &Senders, channel: Channel) -> Outcome {
    let Some(carrier) = carriers.get(channel) else {
        return Ok(Finding::Absent("not set up"));
    };
    Ok(Finding::Sound(
        tokio::time::timeout(PATIENCE, carrier.check())
            .await
            .ok()
            .context("it does not answer")??
            .into(),
    ))
}

impl Doctor {
    #[tokio::main]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let progress = Progress::new("Checking");
        let catalogue = Catalogue::open(&folder::regions(&config.data));
        let mut checks = vec![
            ("database".to_owned(), database(config).await),
            ("disk".into(), disk(config)),
            ("screens".into(), screens()),
            ("tls".into(), certificate(config)),
            ("places".into(), places(config, &catalogue.regions)),
        ];
        let none = Finding::Absent("none yet; build one with `stopa region import`");
        checks.extend(
            catalogue
                .regions
                .is_empty()
                .then(|| ("regions".into(), Ok(none))),
        );
        checks.extend(
            catalogue
                .unreadable
                .into_iter()
                .map(|error| ("regions".into(), Err(error.into()))),
        );
        for own in catalogue.regions {
            checks.push((format!("region {}", own.name()), region(config, own).await));
        }
        match Senders::new(config, &web_push::new_key()?) {
            Ok(carriers) => {
                for &own in Channel::ALL.iter().filter(|&&own| own != Channel::Live) {
                    checks.push((own.to_string(), channel(&carriers, own).await));
                }
            }
            Err(error) => {
                checks.push(("channels".into(), Err(error.context(config.source.clone()))))
            }
        }
        drop(progress);

        let failed: Vec<_> = checks
            .iter()
            .filter(|(_, outcome)| outcome.is_err())
            .map(|(name, _)| name.clone())
            .collect();
        let (rows, lines): (Vec<_>, Vec<_>) = (checks.into_iter())
            .map(|(name, outcome)| {
                let (state, detail) = match outcome {
                    Ok(Finding::Sound(detail)) => ("ok", detail),
                    Ok(Finding::Absent(detail)) => ("note", detail.into()),
                    Err(error) => ("failed", format!("{error:#}")),
                };
                (
                    json!({ "name": name, "state": state, "detail": detail }),
                    format!("{state:<7}{name}: {detail}"),
                )
            })
            .unzip();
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
