//! `stopa plan`: plans a search with no server, and writes the plan as files.

use std::path::PathBuf;

use anyhow::anyhow;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use stopa_domain::{Category, Condition, DEFAULT_PERCENT, Factor, Forces, Position, Study, Unit};
use stopa_geodata::export::File;
use stopa_geodata::region::{Catalogue, History, Region};
use stopa_geodata::{InFile, export, geojson, region};
use stopa_paper::{MapOptions, Subject};
use stopa_protocol::{
    ExportFormat, PaperSize, Place, PlanInput, Scale, Search, SearchDetails, Shape, Sighting,
    Theme, Wedge,
};
use stopa_texts::{Language, text};

use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::folder;
use crate::base::random::new_id;
use crate::cli;
use crate::cli::Output;
use crate::cli::first_hour::{self, FirstHour};
use crate::cli::progress::Progress;
use crate::planning::plans::report;
use crate::reports::paper::export_sectors;

/// Compute zones, sectors, the probability map, first routes and the units that they need, with no server
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa plan --at 50.736,15.740 --category dementia \
                  --have dog=4 --pdf --out plan"
)]
pub struct Plan {
    /// Where the person was seen: LAT,LON, UTM, MGRS or S-JTSK. Repeat it for several sightings, the latest last; add @WEIGHT (0 to 100) to weigh one
    #[arg(
        long,
        value_name = "PLACE",
        required = true,
        allow_hyphen_values = true,
        value_parser = parse_sighting
    )]
    at: Vec<Sighting>,
    #[arg(long, value_parser = category_parser())]
    category: Category,
    /// The widest zone: 10 to 80 in tens, or 95
    #[arg(long, default_value_t = DEFAULT_PERCENT)]
    percent: u8,
    /// Whose distances to use: lsom, hill, uk, or the unit's own
    #[arg(long, default_value_t)]
    study: Study,
    /// Distances of your own, in metres, for 10 %, 20 % and so on
    #[arg(
        long,
        value_name = "M,M,...",
        value_delimiter = ',',
        conflicts_with = "study"
    )]
    distances: Vec<u32>,
    /// Keep to a wedge this many degrees wide, along --bearing or the last two sightings; the person may have turned
    #[arg(long, value_name = "DEGREES", num_args = 0..=1, default_missing_value = "30")]
    wedge: Option<f64>,
    /// The wedge's direction, in degrees from true north
    #[arg(long, value_name = "DEGREES")]
    bearing: Option<f64>,
    /// The folder for the zones, the sectors in each format, and the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    first_hour: FirstHour,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
struct Resources {
    /// The units at hand, such as dog=4,line=60,diver=1
    #[arg(long, value_name = "UNIT=COUNT", value_delimiter = ',', value_parser = parse_count)]
    have: Vec<(Unit, u32)>,
    /// Net hours to count the needed units for
    #[arg(
        long,
        value_name = "HOURS",
        default_value_t = Forces::default().deadline_h,
        value_parser = clap::value_parser!(u32).range(1..)
    )]
    deadline: u32,
    /// Today's conditions, such as dark,rain
    #[arg(long, value_delimiter = ',')]
    conditions: Vec<Condition>,
    /// What makes the case urgent, such as health,weather
    #[arg(long, value_name = "FACTORS", value_delimiter = ',')]
    urgency: Vec<Factor>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Paper")]
struct Printing {
    /// Also write map.pdf and report.pdf
    #[arg(long)]
    pdf: bool,
    /// 10000, 25000, or fit for one sheet
    #[arg(long, default_value = "10000", value_parser = parse_word::<Scale>)]
    scale: Scale,
    /// a4 or a3
    #[arg(long, default_value = "a4", value_parser = parse_word::<PaperSize>)]
    paper: PaperSize,
    /// sectors or zones
    #[arg(long, default_value = "sectors", value_parser = parse_word::<Theme>)]
    theme: Theme,
    /// A page for each sector
    #[arg(long)]
    per_sector: bool,
    /// cs or en
    #[arg(long, default_value = "cs", value_parser = parse_word::<Language>)]
    language: Language,
    /// The search's name
    #[arg(long, default_value = "", hide_default_value = true)]
    title: String,
}

/// Returns a parser that takes, and lists in the help, the categories of missing persons.
fn category_parser() -> impl TypedValueParser<Value = Category> {
    let words = Category::ALL.iter().map(|category| category.as_str());
    PossibleValuesParser::new(words).try_map(|word| word.parse::<Category>())
}

/// Parses the word that JSON has for a value, in any case. A scale may begin with `1:`.
fn parse_word<T: serde::de::DeserializeOwned>(word: &str) -> serde_json::Result<T> {
    serde_json::from_value(word.to_lowercase().trim_start_matches("1:").into())
}

/// Parses `PLACE` or `PLACE@WEIGHT`.
fn parse_sighting(text: &str) -> anyhow::Result<Sighting> {
    let (place, weight) = text.split_once('@').unwrap_or((text, "100"));
    let position: Position = stopa_coordinates::parse(place)?;
    let weight = weight
        .trim()
        .parse()
        .map_err(|_| anyhow!("a weight is from 0 to 100"))?;
    Ok(Sighting {
        weight,
        ..Place::Point(position).into()
    })
}

/// Parses `UNIT=COUNT`.
fn parse_count(text: &str) -> anyhow::Result<(Unit, u32)> {
    let (unit, count) = text
        .split_once('=')
        .ok_or_else(|| anyhow!("give a unit and a count, such as dog=4"))?;
    Ok((unit.parse()?, count.trim().parse()?))
}

impl Plan {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let search = self.search()?;
        let progress = Progress::new("Planning");
        let region = Catalogue::open(&folder::regions(&config.data)).around(search.last_seen)?;
        let tables = cli::load_tables(config).await?;
        let plan = region.plan(&search.plan, tables, History::default())?;
        let resources = report(&search, &plan, &[]);
        let map = region.probability_map(&search.plan, &plan, self.first_hour.hints())?;
        let probability_in = |shape: &Shape| map.within(&region.utm().metres(shape));
        let routes = self.first_hour.routes(&region, &map, search.last_seen)?;

        let mut warnings: Vec<_> = plan
            .notices
            .iter()
            .filter_map(|notice| Language::English.notice(notice))
            .collect();
        if search.plan.wedge.is_some() {
            warnings.push(text!(Language::English, "wedge-warning"));
        }
        if resources.overruns {
            warnings.push(text!(Language::English, "overrun-warning"));
        }
        let route_notices = routes.iter().flat_map(|routes| &routes.notices);
        warnings.extend(route_notices.map(ToString::to_string));

        let exact_area_ha: f64 = plan.sectors.iter().map(|sector| sector.area_ha).sum();
        let area_ha = (exact_area_ha * 100.0).round() / 100.0;
        let mut zones = Vec::new();
        for zone in &plan.zones {
            zones.push(json!({
                "percent": zone.percent,
                "radius_m": zone.radius,
                "area_ha": zone.area_ha,
                "probability": probability_in(&zone.shape),
            }));
        }
        let in_sectors: f64 = plan
            .sectors
            .iter()
            .map(|sector| probability_in(&sector.shape))
            .sum();
        let summary = json!({
            "input": search.plan,
            "region": plan.region,
            "zones": zones,
            "sectors": plan.sectors.len(),
            "area_ha": area_ha,
            "probability": in_sectors,
            "beyond_the_map": map.outside(),
            "routes": routes.as_ref().map(first_hour::route_figures),
            "routes_most_possible": routes.as_ref().map(|routes| routes.most_possible),
            "resources": resources,
            "warnings": warnings,
        });

        let mut files = data_files(&plan, &summary).await?;
        let sectors = geojson::sectors_with_probability(&plan.sectors, |sector| {
            probability_in(&sector.shape)
        });
        files.push(("sectors.geojson".into(), sectors.to_string().into()));
        files.extend(routes.iter().flat_map(first_hour::route_files));
        if self.printing.pdf {
            progress.step("Drawing the maps");
            files.extend(self.printing.files(&region, &search, &plan)?);
        }
        self.write(files)?;
        region.write_probability(&self.out.join("probability.tif"), &map)?;
        drop(progress);

        let mut lines = warnings;
        lines.push(format!(
            "{} sectors of {area_ha:.0} ha in all are in {}.",
            plan.sectors.len(),
            self.out.display()
        ));
        lines.push(format!(
            "They hold {:.0} % of the probability.",
            100.0 * in_sectors
        ));
        lines.extend(routes.as_ref().map(first_hour::route_summary));
        self.output.print(&summary, &lines.join("\n"));
        Ok(())
    }

    /// Returns the search that these arguments describe. It is stored nowhere.
    fn search(&self) -> anyhow::Result<Search> {
        let urgency = self.resources.urgency.iter();
        let details = SearchDetails {
            title: self.printing.title.clone(),
            urgency: urgency.map(|&factor| (factor, true)).collect(),
            forces: self.resources.forces(),
            ..SearchDetails::default()
        };
        let input = self.plan_input();
        let last_seen = region::last_seen(&input)?;
        Ok(Search::new(new_id(), details, input, last_seen, now()))
    }

    fn plan_input(&self) -> PlanInput {
        let study = if self.distances.is_empty() {
            self.study
        } else {
            Study::Own
        };
        // A bearing by itself asks for a wedge too.
        let has_wedge = self.wedge.is_some() || self.bearing.is_some();
        let wedge = Wedge {
            bearing: self.bearing,
            width: self.wedge.unwrap_or(Wedge::DEFAULT_WIDTH),
        };
        PlanInput {
            sightings: self.at.clone(),
            category: self.category,
            percent: self.percent,
            study,
            own_distances: self.distances.clone(),
            least_weight: 0,
            wedge: has_wedge.then_some(wedge),
        }
    }

    /// Writes the files into the folder `--out`.
    fn write(&self, files: Vec<File>) -> anyhow::Result<()> {
        std::fs::create_dir_all(&self.out).in_file(&self.out)?;
        // An earlier, wider plan's further GPX files would pass for part of this one.
        for number in 2.. {
            let old = self.out.join(format!("sectors-{number}.gpx"));
            if std::fs::remove_file(old).is_err() {
                break;
            }
        }
        first_hour::remove_route_files(&self.out)?;

        for (name, content) in files {
            let path = self.out.join(name);
            std::fs::write(&path, content).in_file(&path)?;
        }
        Ok(())
    }
}

/// Returns the files that every plan gets: its zones, its summary, and its sectors for receivers and GIS.
async fn data_files(
    plan: &stopa_protocol::Plan,
    summary: &serde_json::Value,
) -> anyhow::Result<Vec<File>> {
    let mut files: Vec<File> = vec![
        (
            "zones.geojson".into(),
            geojson::zones(&plan.zones).to_string().into(),
        ),
        ("report.json".into(), serde_json::to_vec_pretty(summary)?),
    ];
    files.extend(export::gpx_for_all(&plan.sectors));
    for format in [ExportFormat::Kml, ExportFormat::Gpkg, ExportFormat::GpxEach] {
        files.push(export_sectors(&plan.sectors, format).await?);
    }
    Ok(files)
}

impl Resources {
    /// Returns the units, the deadline and the conditions in the planner's form.
    fn forces(&self) -> Forces {
        let conditions = self.conditions.iter().map(|&condition| (condition, true));
        Forces {
            at_hand: self.have.iter().copied().collect(),
            deadline_h: self.deadline,
            conditions: conditions.collect(),
            ..Forces::default()
        }
    }
}

impl Printing {
    /// Draws `map.pdf` and `report.pdf`, with times in this machine's time zone.
    fn files(
        &self,
        region: &Region,
        search: &Search,
        plan: &stopa_protocol::Plan,
    ) -> anyhow::Result<[File; 2]> {
        let utc_offset_minutes = jiff::tz::TimeZone::system()
            .to_offset(jiff::Timestamp::now())
            .seconds()
            / 60;
        let subject = Subject {
            region,
            search,
            plan,
            searched: None,
            language: self.language,
            now: now(),
            utc_offset_minutes,
        };
        let options = MapOptions {
            theme: self.theme,
            paper: self.paper,
            scale: self.scale,
            is_per_sector: self.per_sector,
            only: Vec::new(),
        };

        let map_pdf = stopa_paper::map(&subject, &options)?;
        let report_pdf = stopa_paper::report(&subject, &report(search, plan, &[]))?;
        Ok([
            ("map.pdf".into(), map_pdf),
            ("report.pdf".into(), report_pdf),
        ])
    }
}
