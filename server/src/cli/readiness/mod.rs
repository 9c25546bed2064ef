//! `stopa readiness`: the questions of the console's Readiness page, answered from files.

mod printing;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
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
    Basis, CellProblem, PlacementQuery, ReadinessAnswer, ReadinessData, ReadinessQuery,
    SimulationQuery, Standard,
};
use stopa_readiness::ProgressHandle;
use stopa_texts::Language;

use self::printing::print_answer;
use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::folder;
use crate::cli::Output;
use crate::cli::progress::Progress;
use crate::readiness::inputs::{Inputs, municipalities};
use crate::readiness::region;

/// The most problems of a file that an error lists.
const MAX_PROBLEMS_LISTED: usize = 10;
/// The time between two updates of the percentage beside the spinner.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

#[derive(clap::Subcommand)]
pub enum ReadinessCommand {
    /// Show where help comes too late
    #[command(
        after_help = "Example:\n  stopa readiness now --stations stations.csv \
                      --within 20 --at 2027-01-11T07:30"
    )]
    Now {
        #[command(flatten)]
        common: CommonArguments,
        /// The local time of the call; by default, now
        #[arg(long, value_name = "TIME")]
        at: Option<DateTime>,
    },
    /// Say which unit to move where, so that help comes soonest
    #[command(
        after_help = "Example:\n  stopa readiness place --stations stations.csv \
                      --units 5 --out proposed.csv"
    )]
    Place(Place),
    /// Play the dispatch records' calls, for one placement or two
    #[command(
        after_help = "Example:\n  stopa readiness simulate --records records.csv \
                      --stations stations.csv --compare proposed.csv"
    )]
    Simulate(Simulate),
    /// Write generated stations, hospitals and records for a region
    #[command(after_help = "Example:\n  stopa readiness sample ambulance --out sample")]
    Sample {
        /// ambulance or dogs
        kind: SampleKind,
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// By default, the region with the most inhabitants
        #[arg(long, value_name = "NAME")]
        region: Option<String>,
        #[command(flatten)]
        output: Output,
    },
}

/// The arguments of all three questions.
#[derive(clap::Args)]
pub struct Setting {
    /// The region to answer for; by default, the one with the most of the units
    #[arg(long, value_name = "NAME")]
    region: Option<String>,
    /// The units are handlers, who need as long to get going as paging assumes
    #[arg(long)]
    handlers: bool,
    /// The time from the call to the departure; by default, a handler's or that of --records
    #[arg(long, value_name = "MINUTES")]
    getting_going: Option<f64>,
}

#[derive(clap::Args)]
pub struct CommonArguments {
    /// Today's units, as CSV
    #[arg(long, value_name = "FILE")]
    stations: Option<PathBuf>,
    #[command(flatten)]
    setting: Setting,
    /// Dispatch records, as CSV, which tell how long the units take to get going
    #[arg(long, value_name = "FILE")]
    records: Option<PathBuf>,
    /// Municipalities with their inhabitants or calls, as CSV; by default, the regions' populations
    #[arg(long, value_name = "FILE")]
    demand: Option<PathBuf>,
    /// The time from the call in which units should arrive
    #[arg(long, value_name = "MINUTES", default_value_t = Standard::default().within_min)]
    within: f64,
    /// How many units should arrive in that time
    #[arg(long, value_name = "N", default_value_t = 1)]
    needed: u16,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
pub struct Place {
    #[command(flatten)]
    common: CommonArguments,
    /// How many units to place; by default, as many as today
    #[arg(long, value_name = "N")]
    units: Option<u16>,
    /// Candidate sites with their least and most units, as CSV; by default, every municipality and station
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// The chances that the first free unit is the nearest, the second nearest, and so on
    #[arg(
        long,
        value_name = "Q,Q",
        value_delimiter = ',',
        conflicts_with = "nearest"
    )]
    chances: Vec<f64>,
    /// How many of the nearest units count, with the chances from --records
    #[arg(long, value_name = "N", requires = "records")]
    nearest: Option<u16>,
    /// The longest time allowed from a municipality's nearest unit
    #[arg(long, value_name = "MINUTES")]
    farthest: Option<f64>,
    /// The most people whom help may reach too late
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
    #[command(flatten)]
    setting: Setting,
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
    /// The time from the call in which a unit should arrive
    #[arg(long, visible_alias = "within", value_name = "MINUTES", default_value_t = SimulationQuery::default().limit_min)]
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

/// The regions and the configuration that the questions are answered with.
struct ReadinessContext {
    regions: Vec<Region>,
    config: Config,
}

impl ReadinessContext {
    /// Reads the file of each data set that has one.
    fn read(&self, files: &[(DataSet, Option<&PathBuf>)]) -> anyhow::Result<ReadinessData> {
        let mut data = ReadinessData::default();
        for &(set, path) in files {
            let Some(path) = path else {
                continue;
            };
            let bytes = std::fs::read(path).in_file(path)?;
            let parsed = readiness::parse(set, &bytes, &self.config.time_zone.0).in_file(path)?;
            let rows = parsed.map_err(|problems| describe_problems(&problems));
            data.add(rows.in_file(path)?);
        }
        Ok(data)
    }

    /// Returns the index of the region with this name, if one is given.
    fn region(&self, name: Option<&str>) -> anyhow::Result<Option<usize>> {
        let find = |name: &str| {
            region::named(&self.regions, name)
                .with_context(|| format!("there is no region {name}; see `stopa region list`"))
        };
        name.map(find).transpose()
    }

    /// Works the answer out on another thread, and shows the progress meanwhile. A question that
    /// is impossible is an error.
    fn ask(
        &self,
        setting: &Setting,
        data: ReadinessData,
        query: &ReadinessQuery,
    ) -> anyhow::Result<ReadinessAnswer> {
        let region = self.region(setting.region.as_deref())?;
        let inputs = Inputs {
            regions: &self.regions,
            config: &self.config,
            handlers: data.stations.clone(),
            data,
            searches: Vec::new(),
            now: now(),
            basis: Basis::default(),
        };
        let handle = ProgressHandle::default();
        let progress = Progress::new("Working");

        let (sender, receiver) = mpsc::channel();
        let received = std::thread::scope(|scope| {
            let handle = &handle;
            scope.spawn(move || sender.send(inputs.answer(region, query, handle)).ok());
            loop {
                match receiver.recv_timeout(PROGRESS_INTERVAL) {
                    Err(mpsc::RecvTimeoutError::Timeout) => {
                        progress.step(&format!("{:.0} %", handle.progress() * 100.0))
                    }
                    ended => break ended,
                }
            }
        });

        let answer = received??;
        if let ReadinessAnswer::Impossible { obstacle } = &answer {
            let sentence = Language::English.obstacle(obstacle);
            bail!("{}", sentence.trim_end_matches('.'));
        }
        Ok(answer)
    }
}

/// Returns the message for a file with bad rows: the count of its problems, and the first few.
fn describe_problems(problems: &[CellProblem]) -> String {
    let sentences: Vec<_> = problems
        .iter()
        .take(MAX_PROBLEMS_LISTED)
        .map(|problem| Language::English.cell_problem(problem))
        .collect();
    let text = sentences.join(" ");
    format!(
        "bad rows: {}. {}",
        problems.len(),
        text.trim_end_matches('.')
    )
}

impl Setting {
    fn fleet(&self) -> Fleet {
        if self.handlers {
            Fleet::Handlers
        } else {
            Fleet::Stations
        }
    }
}

impl CommonArguments {
    /// Returns the standard that the units are measured against.
    fn standard(&self) -> Standard {
        let demand = if self.demand.is_some() {
            DemandSource::Imported
        } else {
            DemandSource::Inhabitants
        };
        Standard {
            demand,
            fleet: self.setting.fleet(),
            getting_going_min: self.setting.getting_going,
            needed: self.needed,
            within_min: self.within,
        }
    }

    /// Returns the data sets that these arguments can name, each with its file if one is given.
    fn files(&self) -> [(DataSet, Option<&PathBuf>); 3] {
        [
            (DataSet::Stations, self.stations.as_ref()),
            (DataSet::Demand, self.demand.as_ref()),
            (DataSet::Records, self.records.as_ref()),
        ]
    }
}

impl ReadinessCommand {
    pub fn run(self, config: Config) -> anyhow::Result<()> {
        let context = ReadinessContext {
            regions: Catalogue::open(&folder::regions(&config.data)).regions,
            config,
        };
        match self {
            Self::Now { common, at } => run_now(&context, &common, at),
            Self::Place(place) => place.run(&context),
            Self::Simulate(simulate) => simulate.run(&context),
            Self::Sample {
                kind,
                out,
                region,
                output,
            } => run_sample(&context, kind, region.as_deref(), &out, &output),
        }
    }
}

/// Runs `stopa readiness now` for a call at the local time `at`, or at present.
fn run_now(
    context: &ReadinessContext,
    common: &CommonArguments,
    at: Option<DateTime>,
) -> anyhow::Result<()> {
    ensure!(
        common.stations.is_some(),
        "give today's units with --stations"
    );
    let at = at
        .map(|local| context.config.time_zone.0.to_timestamp(local))
        .transpose()?
        .map(|instant| Timestamp(instant.as_millisecond()));
    let query = ReadinessQuery::Reach {
        standard: common.standard(),
        at,
    };

    let data = context.read(&common.files())?;
    let answer = context.ask(&common.setting, data, &query)?;
    print_answer(&common.output, &answer);
    Ok(())
}

impl Place {
    fn run(self, context: &ReadinessContext) -> anyhow::Result<()> {
        let mut files = self.common.files().to_vec();
        files.push((DataSet::Sites, self.sites.as_ref()));
        let data = context.read(&files)?;

        let query = PlacementQuery {
            standard: self.common.standard(),
            units: self.units,
            chances: self.chances,
            nearest: self.nearest,
            farthest_min: self.farthest,
            most_left_out: self.left_out,
        };
        let answer = context.ask(
            &self.common.setting,
            data,
            &ReadinessQuery::Placement(query),
        )?;

        if let ReadinessAnswer::Placement(placement) = &answer
            && let Some(path) = &self.out
        {
            let csv = readiness::write_stations(&placement.proposed.units)?;
            std::fs::write(path, csv).in_file(path)?;
        }
        print_answer(&self.common.output, &answer);
        Ok(())
    }
}

impl Simulate {
    fn run(self, context: &ReadinessContext) -> anyhow::Result<()> {
        let compared = context.read(&[(DataSet::Stations, self.compare.as_ref())])?;
        let data = context.read(&[
            (DataSet::Records, Some(&self.records)),
            (DataSet::Stations, Some(&self.stations)),
            (DataSet::Hospitals, self.hospitals.as_ref()),
        ])?;

        let query = SimulationQuery {
            days: self.days,
            runs: self.runs,
            seed: self.seed,
            limit_min: self.limit,
            near_min: self.near,
            hospital_share: self.hospital_share,
            physician_share: self.physician_share,
            proposed: compared.stations,
            fleet: Some(self.setting.fleet()),
            getting_going_min: self.setting.getting_going,
        };
        let answer = context.ask(&self.setting, data, &ReadinessQuery::Simulation(query))?;
        print_answer(&self.output, &answer);
        Ok(())
    }
}

/// Runs `stopa readiness sample`, which writes its files into the folder `out`.
fn run_sample(
    context: &ReadinessContext,
    kind: SampleKind,
    region: Option<&str>,
    out: &Path,
    output: &Output,
) -> anyhow::Result<()> {
    let regions = &context.regions;
    let index = match context.region(region)? {
        Some(index) => Some(index),
        None => region::most_populous(regions)?,
    };
    let municipalities = municipalities(index.map_or(&[][..], |index| &regions[index..=index]))?;
    let files = sample::generate(kind, &municipalities, &context.config.time_zone.0)?;
    ensure!(
        !files.is_empty(),
        "a sample needs a region that has municipalities; run `stopa region import`"
    );

    std::fs::create_dir_all(out).in_file(out)?;
    let mut written = Vec::new();
    for (set, content) in files {
        let path = out.join(format!("generated-{set}.csv"));
        std::fs::write(&path, content).in_file(&path)?;
        written.push(path.display().to_string());
    }
    output.print(&json!({ "files": written }), &written.join("\n"));
    Ok(())
}
