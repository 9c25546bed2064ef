//! `stopa region`: builds, lists and removes regions.

use std::path::{Path, PathBuf};

use serde_json::json;
use stopa_domain::Position;
use stopa_geodata::region::{Catalogue, Clip, Sources};
use stopa_geodata::zabaged::Layer;
use stopa_geodata::{FileError, drawing, region};

use crate::base::config::Config;
use crate::base::folder;
use crate::cli::progress::Progress;
use crate::cli::{Output, download};
use crate::maps::db::geopackage;
use crate::maps::sharing;

/// What an operator is told of a region that an earlier release imported.
pub const NO_SYMBOLS: &str =
    "a new import would add the hiking symbols, house numbers and all colours of shared trails";

#[derive(clap::Subcommand)]
pub enum RegionCommand {
    Import(Import),
    List(List),
    Remove(Remove),
}

/// Build a region from OpenStreetMap and an elevation model, or replace one of the same name
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa region import krkonose --osm czechia.osm.pbf \
                  --dem N50E015.hgt --bbox 15.35,50.58,15.95,50.82"
)]
pub struct Import {
    name: String,
    /// An .osm.pbf, .osm or .osm.gz file, or its URL
    #[arg(long, value_name = "FILE", required_unless_present = "layer")]
    osm: Option<PathBuf>,
    /// GeoJSON or a GeoPackage with ZABAGED class codes, in S-JTSK or WGS 84; repeat it for several
    #[arg(long, value_name = "FILE")]
    layer: Vec<PathBuf>,
    /// A GeoTIFF, or an SRTM .hgt file or a zip of them, or its URL; repeat it for several tiles
    #[arg(long, value_name = "FILE", required = true)]
    dem: Vec<PathBuf>,
    #[command(flatten)]
    clipping: Clipping,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Clipping {
    /// Clip to a box in degrees
    #[arg(
        long,
        value_name = "WEST,SOUTH,EAST,NORTH",
        value_parser = parse_box,
        allow_hyphen_values = true
    )]
    bbox: Option<geo::Rect>,
    /// Clip to the polygons of a GeoJSON or KML file
    #[arg(long, value_name = "FILE")]
    outline: Option<PathBuf>,
}

/// List the regions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa region list --json")]
pub struct List {
    #[command(flatten)]
    output: Output,
}

/// Remove a region; searches keep their sectors, but lose their map
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa region remove krkonose")]
pub struct Remove {
    name: String,
    #[command(flatten)]
    output: Output,
}

/// Parses `WEST,SOUTH,EAST,NORTH`.
fn parse_box(text: &str) -> Result<geo::Rect, String> {
    let numbers: Result<Vec<f64>, _> = text
        .split(',')
        .map(|number| number.trim().parse())
        .collect();
    match numbers.as_deref() {
        Ok(&[west, south, east, north]) if west < east && south < north => {
            Position::new(south, west).map_err(|error| error.to_string())?;
            Position::new(north, east).map_err(|error| error.to_string())?;
            Ok(geo::Rect::new((west, south), (east, north)))
        }
        _ => Err("give the west, south, east and north edges in degrees, \
                  such as 15.35,50.58,15.95,50.82"
            .into()),
    }
}

impl Clipping {
    /// Returns a region's sources with this clipping. What is given as a URL is downloaded into
    /// `data`.
    pub async fn sources(
        self,
        osm: Option<PathBuf>,
        dems: Vec<PathBuf>,
        data: &Path,
    ) -> anyhow::Result<Sources> {
        let clip = self.bbox.map(Clip::Box).or(self.outline.map(Clip::Outline));
        let mut sources = Sources {
            osm: None,
            layers: Vec::new(),
            dems: Vec::new(),
            clip,
            fictional: false,
        };
        for dem in dems {
            sources.dems.push(download::fetch_if_url(dem, data).await?);
        }
        if let Some(osm) = osm {
            sources.osm = Some(download::fetch_if_url(osm, data).await?);
        }
        Ok(sources)
    }
}

impl RegionCommand {
    pub fn run(self, config: &Config) -> anyhow::Result<()> {
        match self {
            Self::Import(import) => import.run(config),
            Self::Remove(remove) => remove.run(config),
            Self::List(list) => {
                list.run(&config.data);
                Ok(())
            }
        }
    }
}

/// Builds a region in the data folder, and shows the progress.
pub fn import(data: &Path, name: &str, sources: &Sources) -> anyhow::Result<region::Imported> {
    let progress = Progress::new("Starting");
    let regions = folder::regions(data);
    let imported = region::import(&regions, name, sources, &|step| progress.step(step))?;
    Ok(imported)
}

/// Reads the layers of a GeoPackage, or any other file as one layer.
async fn read_layers(file: PathBuf) -> Result<Vec<Layer>, FileError> {
    if stopa_geodata::head(&file)?.starts_with(b"SQLite format 3") {
        return geopackage::layers(&file).await;
    }
    let name = file
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    Ok(vec![Layer {
        name,
        drawings: drawing::read_file(&file)?,
        file,
    }])
}

impl Import {
    #[tokio::main(flavor = "current_thread")]
    async fn run(self, config: &Config) -> anyhow::Result<()> {
        let data = &config.data;
        let mut sources = self.clipping.sources(self.osm, self.dem, data).await?;
        for file in self.layer {
            let file = download::fetch_if_url(file, data).await?;
            sources.layers.extend(read_layers(file).await?);
        }

        let region::Imported {
            area_km2,
            sectors,
            warnings,
        } = import(data, &self.name, &sources)?;
        sharing::publish(config, &[format!("{}/{}", folder::REGIONS, self.name)]).await?;

        let result = json!({
            "name": self.name,
            "area_km2": area_km2,
            "sectors": sectors,
            "warnings": warnings,
        });
        let mut lines = warnings;
        lines.push(format!(
            "The region \"{}\" is ready: {area_km2:.0} km² in {sectors} sectors.",
            self.name
        ));
        self.output.print(&result, &lines.join("\n"));
        Ok(())
    }
}

impl Remove {
    #[tokio::main(flavor = "current_thread")]
    async fn run(self, config: &Config) -> anyhow::Result<()> {
        let regions = folder::regions(&config.data);
        let is_there = folder::entries(&regions).any(|entry| entry.file_name() == *self.name);
        anyhow::ensure!(
            is_there,
            "there is no region \"{}\" in {}",
            self.name,
            regions.display()
        );

        let bundle = format!("{}/{}", folder::REGIONS, self.name);
        folder::remove(&config.data, &bundle)?;
        sharing::publish(config, &[bundle]).await?;
        self.output.print(
            &json!({ "name": self.name }),
            &format!("The region \"{}\" has been removed.", self.name),
        );
        Ok(())
    }
}

impl List {
    fn run(self, data: &Path) {
        let catalogue = Catalogue::open(&folder::regions(data));
        let mut regions = Vec::new();
        let mut lines = Vec::new();
        for region in &catalogue.regions {
            let name = region.name();
            let bbox = region.info().outline.bounds().unwrap_or_default();
            let [west, south, east, north] = bbox;
            let has_symbols = region.has_symbols();
            regions.push(json!({ "name": name, "bbox": bbox, "has_symbols": has_symbols }));
            lines.push(format!(
                "{name}: latitudes {south:.3} to {north:.3}, longitudes {west:.3} to {east:.3}"
            ));
            if !has_symbols {
                lines.push(format!("{name}: {NO_SYMBOLS}"));
            }
        }

        let warnings: Vec<_> = catalogue
            .unreadable
            .iter()
            .map(ToString::to_string)
            .collect();
        lines.extend(warnings.clone());
        if lines.is_empty() {
            lines.push(format!(
                "There is no region in {}. Build one with `stopa region import`.",
                data.display()
            ));
        }
        self.output.print(
            &json!({ "regions": regions, "warnings": warnings }),
            &lines.join("\n"),
        );
    }
}
