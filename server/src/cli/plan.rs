use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use stopa_domain::{Category, DEFAULT_PERCENT, Position, Study};
use stopa_geodata::region::{self, Catalogue};
use stopa_geodata::{InFile, geojson, gpx};
use stopa_protocol::{PlanInput, PlanNotice};

use super::Output;
use super::progress::Progress;
use crate::app::regions_folder;

/// Compute the zones and sectors for one sighting, with no server
#[derive(clap::Args)]
#[command(after_help = "Example:\n  stopa plan --at 50.736,15.740 --category dementia --out plan")]
pub struct Plan {
    /// Where the person was last seen
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    at: Position,
    #[arg(long, value_parser = PossibleValuesParser::new(Category::ALL.iter().map(|c| c.as_str())).try_map(|w| w.parse::<Category>()))]
    category: Category,
    /// The widest zone: 10 to 80 in tens, or 95
    #[arg(long, default_value_t = DEFAULT_PERCENT)]
    percent: u8,
    /// Whose distances to use: lsom, hill or uk
    #[arg(long, default_value_t)]
    study: Study,
    /// The folder for zones.geojson, sectors.geojson, sectors.gpx and report.json
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl Plan {
    pub fn run(self, data: &Path) -> anyhow::Result<()> {
        let input = PlanInput { last_seen: self.at, category: self.category, percent: self.percent, study: self.study };
        let progress = Progress::new("Planning");
        let plan = region::plan(Catalogue::open(&regions_folder(data)), &input)?;
        drop(progress);

        let mut by_terrain = BTreeMap::new();
        plan.sectors.iter().for_each(|sector| *by_terrain.entry(sector.terrain).or_insert(0.0) += sector.area_ha);
        by_terrain.values_mut().for_each(|hectares: &mut f64| *hectares = (*hectares * 100.0).round() / 100.0);
        let area_ha = (by_terrain.values().sum::<f64>() * 100.0).round() / 100.0;
        let warnings: Vec<_> = plan.notices.iter().filter_map(explained).collect();
        let zones = plan
            .zones
            .iter()
            .map(|zone| json!({ "percent": zone.percent, "radius_m": zone.radius, "area_ha": zone.area_ha }));
        let report = json!({
            "input": input, "region": plan.region, "zones": zones.collect::<Vec<_>>(), "sectors": plan.sectors.len(),
            "area_ha": area_ha, "terrain_ha": by_terrain, "warnings": warnings,
        });

        std::fs::create_dir_all(&self.out).in_file(&self.out)?;
        let files = [
            ("zones.geojson", serde_json::to_vec(&geojson::zones(&plan.zones))?),
            ("sectors.geojson", serde_json::to_vec(&geojson::sectors(&plan.sectors))?),
            ("sectors.gpx", gpx::sectors(&plan.sectors)?),
            ("report.json", serde_json::to_vec_pretty(&report)?),
        ];
        for (path, content) in files.map(|(name, content)| (self.out.join(name), content)) {
            std::fs::write(&path, content).in_file(&path)?;
        }
        let summary =
            format!("{} sectors of {area_ha:.0} ha in all are in {}.", plan.sectors.len(), self.out.display());
        self.output.print(&report, &[warnings, vec![summary]].concat().join("\n"));
        Ok(())
    }
}

fn explained(notice: &PlanNotice) -> Option<String> {
    Some(match notice {
        PlanNotice::StartMoved { distance } => {
            format!("The place is impassable or enclosed, so the walk starts {:.0} m from it.", distance.0)
        }
        PlanNotice::CircleUnreachable { percent } => {
            format!("No route leads as far as the {percent} % distance, so that zone is all that can be reached.")
        }
        PlanNotice::LeavesRegion { percent } => {
            format!("From {percent} % on, the zones are cut off by the edge of the region.")
        }
        PlanNotice::ElevationGap => {
            "The elevation model has a gap inside the zones; heights there are interpolated.".into()
        }
        PlanNotice::Unknown => return None,
    })
}
