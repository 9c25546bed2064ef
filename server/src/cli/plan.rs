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
    ExportFormat, PaperSize, Place, PlanInput, Scale, Search, SearchDetails, Sighting, Theme, Wedge,
};
use stopa_texts::Language;

use crate::base::clock::now;
use crate::base::config::Config;
use crate::base::folder;
use crate::base::random::new_id;
use crate::cli;
use crate::cli::Output;
use crate::cli::progress::Progress;
use crate::planning::plans::report;
use crate::reports::paper::exported;

/// Compute zones, sectors and the units that they need, with no server
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  stopa plan --at 50.736,15.740 --category dementia --have dog=4 --pdf --out plan"
)]
pub struct Plan {
    /// Where the person was seen: LAT,LON, UTM, MGRS or S-JTSK. Repeat it for several sightings, the latest last; add @WEIGHT (0 to 100) to weigh one
    #[arg(long, value_name = "PLACE", required = true, allow_hyphen_values = true, value_parser = parse_sighting)]
    at: Vec<Sighting>,
    #[arg(long, value_parser = PossibleValuesParser::new(Category::ALL.iter().map(|c| c.as_str())).try_map(|w| w.parse::<Category>()))]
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
    #[arg(long, value_name = "HOURS", default_value_t = Forces::default().deadline_h, value_parser = clap::value_parser!(u32).range(1..))]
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

fn parse_word<T: serde::de::DeserializeOwned>(word: &str) -> serde_json::Result<T> {
    serde_json::from_value(word.to_lowercase().trim_start_matches("1:").into())
}

fn parse_sighting(text: &str) -> anyhow::Result<Sighting> {
    let (place, weight) = text.split_once('@').unwrap_or((text, "100"));
    let position: Position = stopa_coordinates::parse(place)?;
    Ok(Sighting {
        weight: weight
            .trim()
            .parse()
            .map_err(|_| anyhow!("a weight is from 0 to 100"))?,
        ..Place::Point(position).into()
    })
}

fn parse_count(text: &str) -> anyhow::Result<(Unit, u32)> {
    let (unit, count) = text
        .split_once('=')
        .ok_or_else(|| anyhow!("give a unit and a count, such as dog=4"))?;
    Ok((unit.parse()?, count.trim().parse()?))
}

impl Plan {
    /// The search that these arguments describe. It is stored nowhere.
    fn search(&self) -> anyhow::Result<Search> {
        let plan = PlanInput {
            sightings: self.at.clone(),
            category: self.category,
            percent: self.percent,
            study: if self.distances.is_empty() {
                self.study
            } else {
                Study::Own
            },
            own_distances: self.distances.clone(),
            least_weight: 0,
            wedge: self
                .wedge
                .or(self.bearing.map(|_| Wedge::DEFAULT_WIDTH))
                .map(|width| Wedge {
                    bearing: self.bearing,
                    width,
                }),
        };
        let Resources {
            have,
            deadline,
            conditions,
            urgency,
        } = &self.resources;
        let at_hand = have.iter().copied().collect();
        let conditions = conditions
            .iter()
            .map(|&condition| (condition, true))
            .collect();
        let forces = Forces {
            at_hand,
            deadline_h: *deadline,
            conditions,
            ..Forces::default()
        };
        let title = self.printing.title.clone();
        let urgency = urgency.iter().map(|&factor| (factor, true)).collect();
        let details = SearchDetails {
            title,
            urgency,
            forces,
            ..SearchDetails::default()
        };
        let last_seen = region::last_seen(&plan)?;
        Ok(Search::new(new_id(), details, plan, last_seen, now()))
    }

    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self, config: &Config) -> anyhow::Result<()> {
        let search = self.search()?;
        let progress = Progress::new("Planning");
        let region = Catalogue::open(&folder::regions(&config.data)).around(search.last_seen)?;
        let plan = region.plan(
            &search.plan,
            cli::tables_of(config).await?,
            History::default(),
        )?;

        let resources = report(&search, &plan);
        let area_ha = (plan.sectors.iter().map(|s| s.area_ha).sum::<f64>() * 100.0).round() / 100.0;
        let mut warnings: Vec<_> = plan
            .notices
            .iter()
            .filter_map(|notice| Language::English.notice(notice))
            .collect();
        warnings.extend(
            search
                .plan
                .wedge
                .map(|_| stopa_texts::text!(Language::English, "wedge-warning")),
        );
        warnings.extend(
            resources
                .overruns
                .then(|| stopa_texts::text!(Language::English, "overrun-warning")),
        );
        let zones =
            plan.zones.iter().map(|zone| json!({ "percent": zone.percent, "radius_m": zone.radius, "area_ha": zone.area_ha }));
        let summary = json!({
            "input": search.plan, "region": plan.region, "zones": zones.collect::<Vec<_>>(), "sectors": plan.sectors.len(),
            "area_ha": area_ha, "resources": resources, "warnings": warnings,
        });

        let mut files = vec![
            (
                "zones.geojson".into(),
                geojson::zones(&plan.zones).to_string().into(),
            ),
            ("report.json".into(), serde_json::to_vec_pretty(&summary)?),
        ];
        files.extend(export::gpx_for_all(&plan.sectors));
        for format in [
            ExportFormat::Geojson,
            ExportFormat::Kml,
            ExportFormat::Gpkg,
            ExportFormat::GpxEach,
        ] {
            files.push(exported(&plan.sectors, format).await?);
        }
        if self.printing.pdf {
            progress.step("Drawing the maps");
            files.extend(self.printing.files(&region, &search, &plan)?);
        }
        self.write(files)?;
        drop(progress);
        warnings.push(format!(
            "{} sectors of {area_ha:.0} ha in all are in {}.",
            plan.sectors.len(),
            self.out.display()
        ));
        self.output.print(&summary, &warnings.join("\n"));
        Ok(())
    }

    fn write(&self, files: Vec<File>) -> anyhow::Result<()> {
        std::fs::create_dir_all(&self.out).in_file(&self.out)?;
        // An earlier, wider plan's further GPX files would pass for part of this one.
        (2..)
            .map(|number| self.out.join(format!("sectors-{number}.gpx")))
            .take_while(|old| std::fs::remove_file(old).is_ok())
            .count();
        for (path, content) in files
            .into_iter()
            .map(|(name, content)| (self.out.join(name), content))
        {
            std::fs::write(&path, content).in_file(&path)?;
        }
        Ok(())
    }
}

impl Printing {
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
        Ok([
            ("map.pdf".into(), stopa_paper::map(&subject, &options)?),
            (
                "report.pdf".into(),
                stopa_paper::report(&subject, &report(search, plan))?,
            ),
        ])
    }
}
