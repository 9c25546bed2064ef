//! The Readiness page's questions, asked of files.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use jiff::civil::DateTime;
use serde_json::json;
use stopa_domain::Timestamp;
use stopa_domain::readiness::{DataSet, DemandSource, Fleet, SampleKind};
use stopa_geodata::readiness::sample;
use stopa_geodata::region::{Catalogue, Region};
use stopa_geodata::{InFile, readiness};
use stopa_protocol::{
    PlacementQuery, Reach, ReadinessAnswer, ReadinessData, ReadinessQuery, SimulationQuery,
    Standard,
};
use stopa_readiness::Watch;
use stopa_texts::Language;

use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::folder;
use crate::cli::Output;
use crate::cli::progress::Progress;
use crate::readiness::inputs::{Inputs, municipalities};

const PROBLEMS_LISTED: usize = 10;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Count the units that can reach each municipality in time
    #[command(
        after_help = "Example:\n  stopa readiness now --stations stations.csv --within 20 --at 2027-01-11T07:30"
    )]
    Now {
        #[command(flatten)]
        basis: Basis,
        /// The local time of the call; by default, now
        #[arg(long, value_name = "TIME")]
        at: Option<DateTime>,
    },
    /// Place units so that the expected time to a call is least
    #[command(
        after_help = "Example:\n  stopa readiness place --stations stations.csv --units 5 --out proposed.csv"
    )]
    Place(Place),
    /// Play the dispatch records' calls, for one placement or two
    #[command(
        after_help = "Example:\n  stopa readiness simulate --records records.csv --stations stations.csv --compare proposed.csv"
    )]
    Simulate(Simulate),
    /// Write generated stations, hospitals and records for the regions
    #[command(after_help = "Example:\n  stopa readiness sample ambulance --out sample")]
    Sample {
        /// ambulance or dogs
        kind: SampleKind,
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(clap::Args)]
pub struct Basis {
    /// Today's units, as CSV
    #[arg(long, value_name = "FILE")]
    stations: Option<PathBuf>,
    /// They are handlers, who need time to get going
    #[arg(long)]
    handlers: bool,
    /// Municipalities with their inhabitants or calls, as CSV; by default, the regions' populations
    #[arg(long, value_name = "FILE")]
    demand: Option<PathBuf>,
    /// D: the time in which units should be there
    #[arg(long, value_name = "MINUTES", default_value_t = Standard::default().within_min)]
    within: f64,
    /// n: how many should
    #[arg(long, value_name = "N", default_value_t = 1)]
    needed: u16,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
pub struct Place {
    #[command(flatten)]
    basis: Basis,
    /// p; by default, as many as today
    #[arg(long, value_name = "N")]
    units: Option<u16>,
    /// Candidate sites with their least (f) and most (u) units, as CSV; by default, every municipality and station
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// q: that the first free unit is the nearest, the second nearest, and so on
    #[arg(
        long,
        value_name = "Q,Q",
        value_delimiter = ',',
        conflicts_with = "nearest"
    )]
    chances: Vec<f64>,
    /// r: how many count, with q from --records
    #[arg(long, value_name = "N", requires = "records")]
    nearest: Option<u16>,
    #[arg(long, value_name = "FILE", requires = "nearest")]
    records: Option<PathBuf>,
    /// m: the longest time allowed from a municipality's nearest unit
    #[arg(long, value_name = "MINUTES")]
    farthest: Option<f64>,
    /// B: the most people who may be left without
    #[arg(long, value_name = "PEOPLE")]
    left_out: Option<f64>,
    /// Write the proposed stations as CSV
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Simulate {
    #[arg(long, value_name = "FILE")]
    records: PathBuf,
    #[arg(long, value_name = "FILE")]
    stations: PathBuf,
    #[arg(long, value_name = "FILE")]
    hospitals: Option<PathBuf>,
    /// Other stations, to play the same calls on
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
    #[arg(long, value_name = "N", default_value_t = SimulationQuery::default().days)]
    days: u16,
    #[arg(long, value_name = "N", default_value_t = SimulationQuery::default().runs)]
    runs: u16,
    #[arg(long, value_name = "N", default_value_t = SimulationQuery::default().seed)]
    seed: u32,
    /// The response time that should be kept
    #[arg(long, value_name = "MINUTES", default_value_t = SimulationQuery::default().limit_min)]
    limit: f64,
    /// For a less urgent call, a crew with no physician is preferred if it is this near
    #[arg(long, value_name = "MINUTES", default_value_t = SimulationQuery::default().near_min)]
    near: f64,
    /// Of patients who go to hospital, from 0 to 1; by default, the records'
    #[arg(long, value_name = "SHARE")]
    hospital_share: Option<f64>,
    /// Of urgent cases in which a physician is called; by default, the records'
    #[arg(long, value_name = "SHARE")]
    physician_share: Option<f64>,
    #[command(flatten)]
    output: Output,
}

struct Desk {
    regions: Vec<Region>,
    config: Config,
}

impl Desk {
    fn read(&self, files: &[(DataSet, Option<&PathBuf>)]) -> anyhow::Result<ReadinessData> {
        let mut data = ReadinessData::default();
        for (set, path) in files.iter().filter_map(|&(set, path)| Some((set, path?))) {
            let rows = readiness::read(
                set,
                &std::fs::read(path).in_file(path)?,
                &self.config.time_zone.0,
            )
            .in_file(path)?;
            let told = rows.map_err(|problems| {
                let first = problems
                    .iter()
                    .take(PROBLEMS_LISTED)
                    .map(|own| Language::English.cell_problem(own));
                format!(
                    "bad rows: {}. {}",
                    problems.len(),
                    first.collect::<Vec<_>>().join(" ").trim_end_matches('.')
                )
            });
            data.add(told.in_file(path)?);
        }
        Ok(data)
    }

    fn ask(&self, data: ReadinessData, query: &ReadinessQuery) -> anyhow::Result<ReadinessAnswer> {
        let inputs = Inputs {
            regions: &self.regions,
            config: &self.config,
            handlers: data.stations.clone(),
            data,
            searches: Vec::new(),
            now: now(),
        };
        let watch = Watch::default();
        let progress = Progress::new("Working");
        let (done, ticks) = std::sync::mpsc::channel();
        let answer = std::thread::scope(|scope| {
            let watch = &watch;
            scope.spawn(move || done.send(inputs.answer(query, watch)).ok());
            loop {
                match ticks.recv_timeout(Duration::from_millis(200)) {
                    Err(std::sync::mpsc::RecvTimeoutError::Timeout) => {
                        progress.step(&format!("{:.0} %", watch.progress() * 100.0))
                    }
                    ended => break ended,
                }
            }
        });
        match answer?? {
            ReadinessAnswer::Impossible { obstacle } => {
                bail!(
                    "{}",
                    Language::English.obstacle(&obstacle).trim_end_matches('.')
                )
            }
            answer => Ok(answer),
        }
    }
}

impl Basis {
    fn standard(&self) -> Standard {
        let demand = if self.demand.is_some() {
            DemandSource::Imported
        } else {
            DemandSource::Inhabitants
        };
        Standard {
            demand,
            fleet: if self.handlers {
                Fleet::Handlers
            } else {
                Fleet::Stations
            },
            needed: self.needed,
            within_min: self.within,
        }
    }

    fn files(&self) -> [(DataSet, Option<&PathBuf>); 2] {
        [
            (DataSet::Stations, self.stations.as_ref()),
            (DataSet::Demand, self.demand.as_ref()),
        ]
    }
}

impl Command {
    pub fn run(self, config: Config) -> anyhow::Result<()> {
        let desk = Desk {
            regions: Catalogue::open(&folder::regions(&config.data)).regions,
            config,
        };
        let (answer, output) = match self {
            Self::Now { basis, at } => {
                ensure!(
                    basis.stations.is_some(),
                    "give today's units with --stations"
                );
                let at = at
                    .map(|time| desk.config.time_zone.0.to_timestamp(time))
                    .transpose()?
                    .map(|own| Timestamp(own.as_millisecond()));
                (
                    desk.ask(
                        desk.read(&basis.files())?,
                        &ReadinessQuery::Reach {
                            standard: basis.standard(),
                            at,
                        },
                    )?,
                    basis.output,
                )
            }
            Self::Place(Place {
                basis,
                units,
                sites,
                chances,
                nearest,
                records,
                farthest,
                left_out,
                out,
            }) => {
                let files = [
                    basis.files(),
                    [
                        (DataSet::Sites, sites.as_ref()),
                        (DataSet::Records, records.as_ref()),
                    ],
                ]
                .concat();
                let query = PlacementQuery {
                    standard: basis.standard(),
                    units,
                    chances,
                    nearest,
                    farthest_min: farthest,
                    most_left_out: left_out,
                };
                let answer = desk.ask(desk.read(&files)?, &ReadinessQuery::Placement(query))?;
                if let (ReadinessAnswer::Placement(found), Some(path)) = (&answer, out) {
                    std::fs::write(&path, readiness::write_stations(&found.proposed.units)?)
                        .in_file(&path)?;
                }
                (answer, basis.output)
            }
            Self::Simulate(own) => {
                let Simulate {
                    days,
                    runs,
                    seed,
                    limit: limit_min,
                    near: near_min,
                    hospital_share,
                    physician_share,
                    ..
                } = own;
                let proposed = desk
                    .read(&[(DataSet::Stations, own.compare.as_ref())])?
                    .stations;
                let query = SimulationQuery {
                    days,
                    runs,
                    seed,
                    limit_min,
                    near_min,
                    hospital_share,
                    physician_share,
                    proposed,
                };
                let files = [
                    (DataSet::Records, Some(&own.records)),
                    (DataSet::Stations, Some(&own.stations)),
                    (DataSet::Hospitals, own.hospitals.as_ref()),
                ];
                (
                    desk.ask(desk.read(&files)?, &ReadinessQuery::Simulation(query))?,
                    own.output,
                )
            }
            Self::Sample { kind, out, output } => {
                let files = sample::generate(
                    kind,
                    &municipalities(&desk.regions)?,
                    &desk.config.time_zone.0,
                )?;
                files.first().context(
                    "a sample needs a region that has municipalities; run `stopa region import`",
                )?;
                std::fs::create_dir_all(&out).in_file(&out)?;
                let mut written = Vec::new();
                for (set, content) in files {
                    let path = out.join(format!("generated-{set}.csv"));
                    std::fs::write(&path, content).in_file(&path)?;
                    written.push(path.display().to_string());
                }
                output.print(&json!({ "files": written }), &written.join("\n"));
                return Ok(());
            }
        };
        output.print(&json!(answer), &told(&answer).join("\n"));
        Ok(())
    }
}

fn told(answer: &ReadinessAnswer) -> Vec<String> {
    let language = Language::English;
    let table = |rows: Vec<[String; 3]>| {
        rows.into_iter().map(|[name, today, proposed]| {
            format!("{name:<34} {today:<22} {proposed}")
                .trim_end()
                .to_owned()
        })
    };
    match answer {
        ReadinessAnswer::Reach(reach @ Reach { municipalities, .. }) => {
            let rows = municipalities.iter().map(|own| {
                format!(
                    "{:<30} {:>3}  {}",
                    own.municipality.name,
                    own.units,
                    language.minutes(own.nearest_min)
                )
            });
            rows.chain([language.left_out(reach)])
                .chain(language.caveats_of(reach))
                .collect()
        }
        ReadinessAnswer::Placement(found) => {
            let units =
                found.proposed.units.iter().map(|own| {
                    format!("{:<20} {} {}", own.position.to_string(), own.name, own.crew)
                });
            units
                .chain(table(language.placement_rows(found)))
                .chain([language.method(found)])
                .chain(language.caveats_of(&found.proposed))
                .collect()
        }
        ReadinessAnswer::Simulation(found) => language
            .derived(&found.derived)
            .into_iter()
            .chain(table(language.simulation_rows(found)))
            .chain(language.findings(found))
            .collect(),
        ReadinessAnswer::Impossible { .. } | ReadinessAnswer::Failed { .. } => Vec::new(),
    }
}
