use std::path::PathBuf;

use anyhow::Context;
use stopa_domain::Metres;
use stopa_geodata::practice;
use stopa_geodata::region::Catalogue;

use crate::app::App;
use crate::base::config::Config;
use crate::base::{error, folder};
use crate::cli::progress::Progress;
use crate::cli::region::{Clipping, import};
use crate::cli::say;
use crate::cli::serve::{Listen, start_log, until_stopped};
use crate::demo;
use crate::demo::{ADMINISTRATOR, COMMANDER, HANDLER, PASSWORD};
use crate::readiness::data;

const PRACTICE_SIDE: Metres = Metres(9000.0);

/// Try Stopa on a made-up region with simulated handlers; nothing is kept, and --data is not touched
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  stopa demo\n  stopa demo --osm liechtenstein.osm.pbf --dem N47E009.hgt"
)]
pub struct Demo {
    #[command(flatten)]
    listen: Listen,
    /// Use real terrain from this OpenStreetMap file
    #[arg(long, value_name = "FILE", requires = "dem")]
    osm: Option<PathBuf>,
    /// The elevation model for --osm; repeat it for several tiles
    #[arg(long, value_name = "FILE", requires = "osm")]
    dem: Vec<PathBuf>,
    #[command(flatten)]
    clipping: Clipping,
}

impl Demo {
    #[tokio::main]
    pub async fn run(self) -> anyhow::Result<()> {
        let folder = tempfile::Builder::new()
            .prefix("stopa-demo-")
            .tempdir()
            .context("cannot make a temporary folder")?;
        let data = folder.path();
        let mut config = Config::usual(folder.path());
        let (listener, url) = self.listen.bind(&mut config).await?;
        start_log(&config, tracing::Level::WARN);
        let (name, sources) = match self.osm {
            Some(osm) => (
                "Demo",
                self.clipping.sources(Some(osm), self.dem, data).await?,
            ),
            None => {
                let _progress = Progress::new("Making up a region");
                (
                    "Stopařovsko",
                    practice::generate(&data.join("sources"), PRACTICE_SIDE)?,
                )
            }
        };
        import(data, name, &sources)?
            .warnings
            .iter()
            .for_each(|warning| say(warning));
        let middle = Catalogue::open(&folder::regions(data))
            .regions
            .iter()
            .find_map(|region| region.middle());
        let middle = middle.context("the region cannot be opened")?;

        let app = App::open(config, Some(demo::info(middle))).await?;
        let phones = demo::populate(&app.people, middle)
            .await
            .map_err(error::Error::into_cause)?;
        // Real terrain may have no municipalities, and the rest of the demo needs none.
        data::generate(
            &app.readiness,
            stopa_domain::readiness::SampleKind::Ambulance,
        )
        .await
        .ok();
        let pin = app.base.identity.as_ref().and_then(|own| own.pin.clone());
        let playing = async {
            let _running = demo::start_phones(phones, (&url, pin), data).await?;
            say(&format!(
                "The demo is running. Its people and their phones are made up. Stop it with Ctrl+C.\n\n\
                 Console:       {url}/      log in as \"{COMMANDER}\", or as \"{ADMINISTRATOR}\" to manage people\n\
                 Handlers' app: {url}/app/  log in as \"{HANDLER}\", in a second window\n\
                 Password:      {PASSWORD}"
            ));
            std::future::pending().await
        };
        tokio::select! {
            stopped = until_stopped(listener, app) => stopped,
            failed = playing => failed,
        }
    }
}
