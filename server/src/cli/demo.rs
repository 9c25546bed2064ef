//! `stopa demo`: a server in a temporary folder, with made-up people and simulated phones.

use std::path::{Path, PathBuf};

use anyhow::Context;
use stopa_domain::readiness::SampleKind;
use stopa_domain::{Metres, Position};
use stopa_geodata::practice;
use stopa_geodata::region::{Catalogue, Region};

use crate::app::App;
use crate::base::config::Config;
use crate::base::{error, folder};
use crate::cli::print_line;
use crate::cli::progress::Progress;
use crate::cli::region::{Clipping, import};
use crate::cli::serve::{Listen, serve_until_signal, start_log};
use crate::demo;
use crate::demo::{ADMINISTRATOR, COMMANDER, HANDLER, PASSWORD, night};
use crate::readiness::data;

/// The length of a side of the made-up region.
const PRACTICE_SIDE: Metres = Metres(9000.0);

/// Try Stopa on a made-up region with simulated handlers; nothing is kept, and --data is not touched
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  stopa demo\n  stopa demo --night\n  \
                  stopa demo --osm liechtenstein.osm.pbf --dem N47E009.hgt")]
pub struct Demo {
    #[command(flatten)]
    listen: Listen,
    /// Open in the middle of a night's search, with eight teams of all kinds at work
    #[arg(long)]
    night: bool,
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
        let is_night = self.night;
        let region = self.build_region(data).await?;
        let middle = region.middle().context("the region cannot be opened")?;
        let house = nearest_village(&region, middle);
        if is_night {
            night::begin(house)?;
        }

        let app = App::open(config, Some(demo::info(middle))).await?;
        let mut handlers = demo::populate(&app.people, middle)
            .await
            .map_err(error::Error::into_cause)?;
        // Real terrain may have no municipalities, and the rest of the demo needs none.
        data::generate(&app.readiness, SampleKind::Ambulance)
            .await
            .ok();

        let identity = app.base.identity.as_ref();
        let pin = identity.and_then(|identity| identity.pin.clone());
        let router = app.router();
        let playing = async {
            if is_night {
                let played = night::play(&router, house, &mut handlers).await;
                played.context("the night cannot be played")?;
            }
            let _running = demo::start_phones(handlers, &url, pin.as_deref(), data).await?;
            print_line(&format!(
                "The demo is running. Its people and their phones are made up. \
                 Stop it with Ctrl+C.\n\n\
                 Console:       {url}/      log in as \"{COMMANDER}\", \
                 or as \"{ADMINISTRATOR}\" to manage people\n\
                 Handlers' app: {url}/app/  log in as \"{HANDLER}\", in a second window\n\
                 Password:      {PASSWORD}"
            ));
            if !is_night {
                print_line("To open in the middle of a busy search, add --night.");
            }
            std::future::pending().await
        };
        tokio::select! {
            stopped = serve_until_signal(listener, app) => stopped,
            failed = playing => failed,
        }
    }

    /// Builds the demo's region in the data folder, from real terrain or made up.
    async fn build_region(self, data: &Path) -> anyhow::Result<Region> {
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

        let mut regions = Catalogue::open(&folder::regions(data)).regions;
        regions.pop().context("the region cannot be opened")
    }
}

/// Returns the middle of the village that is nearest to `place`, or `place` if there is none.
fn nearest_village(region: &Region, place: Position) -> Position {
    let villages = region.municipalities().unwrap_or_default();
    let distance = |village: &Position| village.distance_to(place).0;
    let places = villages.into_iter().map(|village| village.position);
    places
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(place)
}
