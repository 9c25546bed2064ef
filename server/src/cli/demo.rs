//! `stopa demo`: a server in a temporary folder, with made-up people and simulated phones.

use std::path::{Path, PathBuf};

use anyhow::Context;
use stopa_domain::readiness::SampleKind;
use stopa_domain::{Metres, Position};
use stopa_geodata::practice;
use stopa_geodata::region::Catalogue;

use crate::app::App;
use crate::base::config::Config;
use crate::base::{error, folder};
use crate::cli::print_line;
use crate::cli::progress::Progress;
use crate::cli::region::{Clipping, import};
use crate::cli::serve::{Listen, serve_until_signal, start_log};
use crate::demo;
use crate::demo::{ADMINISTRATOR, COMMANDER, HANDLER, PASSWORD};
use crate::readiness::data;

/// The length of a side of the made-up region.
const PRACTICE_SIDE: Metres = Metres(9000.0);

/// Try Stopa on a made-up region with simulated handlers; nothing is kept, and --data is not touched
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  stopa demo\n  \
                  stopa demo --osm liechtenstein.osm.pbf --dem N47E009.hgt")]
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
        let temporary = tempfile::Builder::new()
            .prefix("stopa-demo-")
            .tempdir()
            .context("cannot make a temporary folder")?;
        let data = temporary.path();
        let mut config = Config::defaults(data);
        let (listener, url) = self.listen.bind(&mut config).await?;
        start_log(&config, tracing::Level::WARN);
        let middle = self.build_region(data).await?;

        let app = App::open(config, Some(demo::info(middle))).await?;
        let handlers = demo::populate(&app.people, middle)
            .await
            .map_err(error::Error::into_cause)?;
        // Real terrain may have no municipalities, and the rest of the demo needs none.
        data::generate(&app.readiness, SampleKind::Ambulance)
            .await
            .ok();

        let identity = app.base.identity.as_ref();
        let pin = identity.and_then(|identity| identity.pin.clone());
        let playing = async {
            let _running = demo::start_phones(handlers, &url, pin.as_deref(), data).await?;
            print_line(&format!(
                "The demo is running. Its people and their phones are made up. \
                 Stop it with Ctrl+C.\n\n\
                 Console:       {url}/      log in as \"{COMMANDER}\", \
                 or as \"{ADMINISTRATOR}\" to manage people\n\
                 Handlers' app: {url}/app/  log in as \"{HANDLER}\", in a second window\n\
                 Password:      {PASSWORD}"
            ));
            std::future::pending().await
        };
        tokio::select! {
            stopped = serve_until_signal(listener, app) => stopped,
            failed = playing => failed,
        }
    }

    /// Builds the demo's region in the data folder, from real terrain or made up. Returns its
    /// middle.
    async fn build_region(self, data: &Path) -> anyhow::Result<Position> {
        let (name, sources) = match self.osm {
            Some(osm) => {
                let sources = self.clipping.sources(Some(osm), self.dem, data).await?;
                ("Demo", sources)
            }
            None => {
                let _progress = Progress::new("Making up a region");
                let sources = practice::generate(&data.join("sources"), PRACTICE_SIDE)?;
                ("Stopařovsko", sources)
            }
        };
        for warning in import(data, name, &sources)?.warnings {
            print_line(&warning);
        }

        let regions = Catalogue::open(&folder::regions(data)).regions;
        let middle = regions.iter().find_map(|region| region.middle());
        middle.context("the region cannot be opened")
    }
}
