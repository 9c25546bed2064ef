//! The part of `stopa plan` that writes the probability map and the first teams' routes.

use std::path::Path;

use anyhow::{anyhow, ensure};
use serde_json::{Value, json};
use stopa_domain::{Metres, Position};
use stopa_geodata::export::File;
use stopa_geodata::region::{FirstRoutes, Hints, Region, RouteRequest};
use stopa_geodata::{InFile, geojson, gpx};
use stopa_planner::probability::ProbabilityMap;
use stopa_planner::routes::End;

const ROUTE_FILES: [&str; 2] = ["routes.geojson", "routes.gpx"];
const MAX_ROUTES: i64 = 24;
const ROUTE_KM: std::ops::RangeInclusive<f64> = 0.2..=20.0;

#[derive(clap::Args)]
#[command(next_help_heading = "The probability map and first routes")]
pub struct FirstHour {
    /// The direction that the person took, in degrees from true north; unlike a wedge, it rules nothing out
    #[arg(long, value_name = "DEGREES", value_parser = parse_heading)]
    heading: Option<f64>,
    /// The person is thought to be hurt, which makes streams and low ground likelier
    #[arg(long)]
    hurt: bool,
    /// Propose routes from the last sighting for this many teams
    #[arg(long, value_name = "TEAMS", value_parser = clap::value_parser!(u8).range(1..=MAX_ROUTES))]
    routes: Option<u8>,
    /// The most that each team walks
    #[arg(long, value_name = "KM", default_value = "3", requires = "routes", value_parser = parse_km)]
    route_km: f64,
    /// Where the routes end
    #[arg(
        long,
        value_name = "WHERE",
        default_value = "anywhere",
        requires = "routes"
    )]
    route_end: RouteEnd,
    /// Let the routes follow streams too
    #[arg(long, requires = "routes")]
    along_streams: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RouteEnd {
    Anywhere,
    Start,
    Road,
}

/// Parses a number with a decimal point or comma.
fn parse_number(text: &str) -> anyhow::Result<f64> {
    let number = text.trim().replace(',', ".").parse();
    number.map_err(|_| anyhow!("it is not a number"))
}

fn parse_heading(text: &str) -> anyhow::Result<f64> {
    let degrees = parse_number(text)?;
    ensure!(
        (0.0..=360.0).contains(&degrees),
        "a heading is from 0 to 360 degrees"
    );
    Ok(degrees)
}

fn parse_km(text: &str) -> anyhow::Result<f64> {
    let km = parse_number(text)?;
    ensure!(
        ROUTE_KM.contains(&km),
        "a route is from {} to {} km long",
        ROUTE_KM.start(),
        ROUTE_KM.end()
    );
    Ok(km)
}

impl FirstHour {
    pub fn hints(&self) -> Hints {
        Hints {
            heading: self.heading,
            is_hurt: self.hurt,
        }
    }

    /// Returns the routes from `start`, if any have been asked for.
    pub fn routes(
        &self,
        region: &Region,
        map: &ProbabilityMap,
        start: Position,
    ) -> anyhow::Result<Option<FirstRoutes>> {
        let Some(teams) = self.routes else {
            return Ok(None);
        };
        let request = RouteRequest {
            start,
            teams: teams.into(),
            length: Metres(1000.0 * self.route_km),
            end: match self.route_end {
                RouteEnd::Anywhere => End::Anywhere,
                RouteEnd::Start => End::Start,
                RouteEnd::Road => End::Road,
            },
            follows_streams: self.along_streams,
        };
        Ok(Some(region.first_routes(map, &request)?))
    }
}

/// Returns the routes as GeoJSON and as GPX.
pub fn route_files(proposed: &FirstRoutes) -> [File; 2] {
    let [as_geojson, as_gpx] = ROUTE_FILES.map(String::from);
    [
        (
            as_geojson,
            geojson::routes(&proposed.routes).to_string().into(),
        ),
        (as_gpx, gpx::routes(&proposed.routes).into()),
    ]
}

/// Removes an earlier plan's routes from `folder`, since they would pass for this one's.
pub fn remove_route_files(folder: &Path) -> anyhow::Result<()> {
    for path in ROUTE_FILES.map(|name| folder.join(name)) {
        if path.exists() {
            std::fs::remove_file(&path).in_file(&path)?;
        }
    }
    Ok(())
}

/// Returns each route's figures, for `report.json`.
pub fn route_figures(proposed: &FirstRoutes) -> Value {
    let mut features = geojson::routes(&proposed.routes)["features"].take();
    let features = features.as_array_mut().into_iter().flatten();
    json!(
        features
            .map(|feature| feature["properties"].take())
            .collect::<Vec<_>>()
    )
}

/// Writes what the routes add up to, in one sentence.
pub fn route_summary(proposed: &FirstRoutes) -> String {
    let routes = &proposed.routes;
    if routes.is_empty() {
        return "There are no routes.".into();
    }
    let km: f64 = routes.iter().map(|route| route.length.0 / 1000.0).sum();
    let percent: f64 = routes.iter().map(|route| 100.0 * route.probability).sum();
    format!(
        "Routes: {}, of {km:.1} km in all. They pass within 50 m of {percent:.0} % of the probability.",
        routes.len()
    )
}
