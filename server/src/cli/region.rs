use std::path::{Path, PathBuf};

use serde_json::json;
use stopa_domain::Position;
use stopa_geodata::region::{self, Catalogue, Clip, Sources};

use super::Output;
use super::progress::Progress;
use crate::app::regions_folder;

#[derive(clap::Subcommand)]
pub enum Command {
    Import(Import),
    List(List),
}

/// Build a region from OpenStreetMap and an elevation model, or replace one of the same name
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa region import krkonose --osm czechia.osm.pbf --dem N50E015.hgt --bbox 15.35,50.58,15.95,50.82"
)]
pub struct Import {
    name: String,
    /// An .osm.pbf, .osm or .osm.gz file
    #[arg(long, value_name = "FILE")]
    osm: PathBuf,
    /// A GeoTIFF, or an SRTM .hgt file or a zip of them; repeat it for several tiles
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
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", value_parser = parse_box, allow_hyphen_values = true)]
    bbox: Option<geo::Rect>,
    /// Clip to the polygons of a GeoJSON file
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

fn parse_box(text: &str) -> Result<geo::Rect, String> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|number| number.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[west, south, east, north]) if west < east && south < north => {
            Position::new(south, west).and(Position::new(north, east)).map_err(|error| error.to_string())?;
            Ok(geo::Rect::new((west, south), (east, north)))
        }
        _ => Err("give the west, south, east and north edges in degrees, such as 15.35,50.58,15.95,50.82".into()),
    }
}

impl Clipping {
    pub fn sources(self, osm: PathBuf, dems: Vec<PathBuf>) -> Sources {
        Sources { osm, dems, clip: self.bbox.map(Clip::Box).or(self.outline.map(Clip::Outline)), fictional: false }
    }
}

impl Command {
    pub fn run(self, data: &Path) -> anyhow::Result<()> {
        match self {
            Self::Import(import) => import.run(data),
            Self::List(list) => {
                list.run(data);
                Ok(())
            }
        }
    }
}

pub fn import(data: &Path, name: &str, sources: &Sources) -> anyhow::Result<region::Imported> {
    let progress = Progress::new("Starting");
    Ok(region::import(&regions_folder(data), name, sources, &|step| progress.step(step))?)
}

impl Import {
    fn run(self, data: &Path) -> anyhow::Result<()> {
        let region::Imported { area_km2, sectors, warnings } =
            import(data, &self.name, &self.clipping.sources(self.osm, self.dem))?;
        let summary = format!("The region \"{}\" is ready: {area_km2:.0} km² in {sectors} sectors.", self.name);
        let result = json!({ "name": self.name, "area_km2": area_km2, "sectors": sectors, "warnings": warnings });
        self.output.print(&result, &[warnings, vec![summary]].concat().join("\n"));
        Ok(())
    }
}

impl List {
    fn run(self, data: &Path) {
        let catalogue = Catalogue::open(&regions_folder(data));
        let boxes =
            catalogue.regions.iter().map(|region| (region.name(), region.info().outline.bounds().unwrap_or_default()));
        let (regions, mut lines): (Vec<_>, Vec<_>) = boxes
            .map(|(name, bbox @ [west, south, east, north])| {
                (
                    json!({ "name": name, "bbox": bbox }),
                    format!("{name}: latitudes {south:.3} to {north:.3}, longitudes {west:.3} to {east:.3}"),
                )
            })
            .unzip();
        let warnings: Vec<_> = catalogue.unreadable.iter().map(ToString::to_string).collect();
        lines.extend(warnings.clone());
        if lines.is_empty() {
            lines.push(format!("There is no region in {}. Build one with `stopa region import`.", data.display()));
        }
        self.output.print(&json!({ "regions": regions, "warnings": warnings }), &lines.join("\n"));
    }
}
