//! `stopa coverage`: what the tracks in some files have missed of the sectors in another.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::ensure;
use geo::{LineString, Polygon};
use serde_json::json;
use stopa_coverage::{Area, Method, Source, Survey, Track};
use stopa_domain::{Timestamp, Unit};
use stopa_geodata::drawing::Drawing;
use stopa_geodata::{FileError, drawing};
use stopa_protocol::{SearchLine, Shape, Wind};
use stopa_texts::{Language, text};

use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::random::new_id;
use crate::cli;
use crate::cli::progress::Progress;
use crate::cli::{Output, track};

/// How far the sectors together may stretch, from west to east or from south to north.
const MAX_SPREAD_DEGREES: f64 = 5.0;

/// Measure what tracks have missed in each sector, and the probability of detection
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa coverage --sectors plan/sectors.geojson \
                  --unit dog bara.gpx argo.fit"
)]
pub struct Coverage {
    /// The sectors, as areas in GeoJSON or KML, or closed tracks in GPX
    #[arg(long, value_name = "FILE")]
    sectors: PathBuf,
    /// Who carried the receivers: dog, line, rider, quad, drone or helicopter
    #[arg(long, default_value = "dog")]
    unit: Unit,
    /// The two tracks are the flanks of a line of this many
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(2..=300))]
    heads: Option<u16>,
    /// Where the wind blew from, in degrees from north; it moves a dog's strip, as an estimate
    #[arg(long, value_name = "DEGREES", value_parser = clap::value_parser!(u16).range(0..=360))]
    wind_from: Option<u16>,
    #[arg(value_name = "TRACK", required = true)]
    tracks: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
}

/// Returns a drawing's polygons, or if it has none, those that its closed lines make.
fn polygons_of(drawing: &Drawing) -> Vec<Polygon> {
    let polygons = drawing.polygons();
    if !polygons.is_empty() {
        return polygons;
    }
    drawing
        .lines()
        .into_iter()
        .filter(LineString::is_closed)
        .map(|ring| Polygon::new(ring, Vec::new()))
        .collect()
}

/// Returns the name and the shape of the sector that a drawing shows, if it has an area. An
/// attribute `id` goes before the drawing's own name.
fn named_shape(drawing: &Drawing) -> Option<(String, Shape)> {
    let polygons = polygons_of(drawing);
    if polygons.is_empty() {
        return None;
    }

    let rings = |polygon| {
        stopa_planner::lattice::rings(polygon)
            .map(|ring| ring.coords().map(|point| [point.x, point.y]).collect())
            .collect()
    };
    let shape = Shape(polygons.iter().map(rings).collect());
    let name = drawing
        .attributes
        .iter()
        .find(|(key, _)| key == "id")
        .map_or(&drawing.name, |(_, id)| id);
    Some((name.clone(), shape))
}

/// Reads the names and the shapes of a file's sectors.
fn read_sectors(file: &Path) -> Result<Vec<(String, Shape)>, FileError> {
    let drawings = drawing::read_file(file)?;
    let sectors: Vec<_> = drawings.iter().filter_map(named_shape).collect();
    if sectors.is_empty() {
        return Err(FileError::new(file, "it holds no areas"));
    }
    if let Some(bounds) = drawing::bounds(&drawings)
        && bounds.width().max(bounds.height()) > MAX_SPREAD_DEGREES
    {
        let cause = format!("its areas are spread over more than {MAX_SPREAD_DEGREES}°");
        return Err(FileError::new(file, cause));
    }
    Ok(sectors)
}

impl Coverage {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let progress = Progress::new("Measuring");
        let unit = self.unit;
        let sectors = read_sectors(&self.sectors)?;
        let reaches = cli::load_tables(config).await?.coverage;
        ensure!(
            reaches.contains_key(&unit),
            "the coverage table has no distance for \"{unit}\""
        );

        let (tracks, mut warnings) = self.read_tracks()?;
        ensure!(
            self.heads.is_none() || tracks.len() == 2,
            "--heads needs two tracks, and there are {}",
            tracks.len()
        );
        if unit != Unit::Dog {
            warnings.push(text!(Language::English, "sweep-width-assumed"));
        }

        let method = Method {
            reaches,
            winds: vec![Wind {
                since: Timestamp(i64::MIN),
                from: self.wind_from,
            }],
            lines: Vec::from_iter(self.search_line()),
        };
        let areas = sectors.iter().map(|(name, shape)| Area {
            name,
            shape,
            is_line: false,
        });
        let mut survey = Survey::default();
        survey.update(areas, &[], &tracks, &method, None);
        let measured = survey.coverage(new_id()).sectors;
        drop(progress);

        let mut rows = Vec::new();
        let mut lines = Vec::new();
        for sector in &measured {
            rows.push(json!({
                "id": sector.name,
                "missed_ha": sector.missed_ha,
                "pod": sector.pod,
            }));
            lines.push(format!(
                "{:<10} {:>7.2} ha missed, POD {:>3.0} %",
                sector.name,
                sector.missed_ha,
                100.0 * sector.pod
            ));
        }
        lines.extend_from_slice(&warnings);
        let result = json!({ "sectors": rows, "warnings": warnings });
        self.output.print(&result, &lines.join("\n"));
        Ok(())
    }

    /// Reads the tracks of all files, and the warnings about them. A track that comes twice counts
    /// once, and each track's id is its index.
    fn read_tracks(&self) -> Result<(Vec<Track>, Vec<String>), FileError> {
        let mut tracks = Vec::<Track>::new();
        let mut warnings = Vec::new();
        for file in &self.tracks {
            let (recordings, file_warnings) = track::read(file)?;
            warnings.extend(file_warnings);
            for recording in recordings {
                let segments = Arc::new(recording.segments);
                if tracks.iter().all(|known| known.segments != segments) {
                    tracks.push(Track {
                        id: tracks.len().to_string(),
                        team: None,
                        unit: self.unit,
                        source: Source::File,
                        segments,
                        known_at: now(),
                    });
                }
            }
        }
        Ok((tracks, warnings))
    }

    /// Returns the line that `--heads` describes, whose flanks are the two tracks.
    fn search_line(&self) -> Option<SearchLine> {
        self.heads.map(|heads| SearchLine {
            flanks: ["0".into(), "1".into()],
            heads,
            unit: self.unit,
            from: None,
            until: None,
        })
    }
}
