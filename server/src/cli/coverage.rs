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

const WIDEST_DEGREES: f64 = 5.0;

/// Measure what tracks have missed in each sector, and the probability of detection
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa coverage --sectors plan/sectors.geojson --unit dog bara.gpx argo.fit"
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

fn named_shape(drawing: &Drawing) -> Option<(String, Shape)> {
    let closed = drawing
        .lines()
        .into_iter()
        .filter(LineString::is_closed)
        .map(|ring| Polygon::new(ring, Vec::new()));
    let polygons = Some(drawing.polygons())
        .filter(|own| !own.is_empty())
        .unwrap_or_else(|| closed.collect());
    let rings = |polygon| {
        stopa_planner::lattice::rings(polygon)
            .map(|ring| ring.coords().map(|c| [c.x, c.y]).collect())
            .collect()
    };
    let id = drawing
        .attributes
        .iter()
        .find(|(key, _)| key == "id")
        .map_or(&drawing.name, |(_, id)| id);
    (!polygons.is_empty()).then(|| (id.clone(), Shape(polygons.iter().map(rings).collect())))
}

fn sectors(file: &Path) -> Result<Vec<(String, Shape)>, FileError> {
    let drawings = drawing::read_file(file)?;
    let sectors: Vec<_> = drawings.iter().filter_map(named_shape).collect();
    match drawing::bounds(&drawings) {
        _ if sectors.is_empty() => Err(FileError::new(file, "it holds no areas")),
        Some(area) if area.width().max(area.height()) > WIDEST_DEGREES => Err(FileError::new(
            file,
            format!("its areas are spread over more than {WIDEST_DEGREES}°"),
        )),
        _ => Ok(sectors),
    }
}

impl Coverage {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let progress = Progress::new("Measuring");
        let unit = self.unit;
        let sectors = sectors(&self.sectors)?;
        let reaches = cli::tables_of(config).await?.coverage;
        ensure!(
            reaches.contains_key(&unit),
            "the coverage table has no distance for \"{unit}\""
        );
        let mut tracks = Vec::<Track>::new();
        let mut warnings = Vec::new();
        for file in &self.tracks {
            let (recordings, doubts) = track::read(file)?;
            warnings.extend(doubts);
            for segments in recordings
                .into_iter()
                .map(|recording| Arc::new(recording.segments))
            {
                let is_new = tracks.iter().all(|known| known.segments != segments);
                let id = tracks.len().to_string();
                tracks.extend(is_new.then(|| Track {
                    id,
                    team: None,
                    unit,
                    source: Source::File,
                    segments,
                    known_at: now(),
                }));
            }
        }
        ensure!(
            self.heads.is_none() || tracks.len() == 2,
            "--heads needs two tracks, and there are {}",
            tracks.len()
        );
        warnings
            .extend((unit != Unit::Dog).then(|| text!(Language::English, "sweep-width-assumed")));
        let lines = self.heads.map(|heads| SearchLine {
            flanks: ["0".into(), "1".into()],
            heads,
            unit,
            from: None,
            until: None,
        });
        let method = Method {
            reaches,
            winds: vec![Wind {
                since: Timestamp(i64::MIN),
                from: self.wind_from,
            }],
            lines: Vec::from_iter(lines),
        };
        let mut survey = Survey::default();
        survey.update(
            sectors.iter().map(|(name, shape)| Area {
                name,
                shape,
                is_line: false,
            }),
            &[],
            &tracks,
            &method,
            None,
        );
        let found = survey.coverage(new_id()).sectors;
        drop(progress);
        let listed: Vec<_> = found
            .iter()
            .map(|own| json!({ "id": own.name, "missed_ha": own.missed_ha, "pod": own.pod }))
            .collect();
        let lines = found.iter().map(|own| {
            format!(
                "{:<10} {:>7.2} ha missed, POD {:>3.0} %",
                own.name,
                own.missed_ha,
                100.0 * own.pod
            )
        });
        let text = lines
            .chain(warnings.iter().cloned())
            .collect::<Vec<_>>()
            .join("\n");
        self.output
            .print(&json!({ "sectors": listed, "warnings": warnings }), &text);
        Ok(())
    }
}
