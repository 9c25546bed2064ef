//! The probability map and the first routes of `stopa plan`.

use std::path::Path;
use std::process::Command;

use geo::{Contains, Coord, Euclidean, Length, LineString, Vector2DOps};
use serde_json::Value;
use stopa_domain::{Metres, Position};
use stopa_geodata::geotiff::GeoTiff;
use stopa_geodata::region::{Catalogue, Region};
use stopa_planner::raster::{Raster, square_around};
use stopa_planner::segments::Segments;
use stopa_protocol::{LonLat, Shape};

use crate::support::cli::{LIECHTENSTEIN, Outcome, PRACTICE, Terrain, import, plan, read_json};

/// The study's distances for dementia, for 10 % to 50 %.
const DISTANCES_M: [f64; 5] = [190.0, 390.0, 640.0, 970.0, 1280.0];
const DEMENTIA: &str = "--category dementia --percent 50";

/// What `stopa plan` has written, in the region's metres.
struct Written {
    region: Region,
    sighting: Coord,
    report: Value,
    chances: Raster<f32>,
    sectors: Vec<Value>,
    routes: Vec<LineString>,
}

impl Written {
    fn by(data: &Path, place: Position, options: &str) -> Self {
        let report = plan(data, place, options).json();
        let region = Catalogue::open(&data.join("regions")).regions.remove(0);
        let features = |name: &str| {
            let path = data.join("plan").join(name);
            let features = path.exists().then(|| read_json(&path)["features"].take());
            features.map_or(Vec::new(), |list| serde_json::from_value(list).unwrap())
        };
        let line = |feature: Value| -> LineString {
            let points: Vec<LonLat> =
                serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
            points
                .into_iter()
                .map(|point| region.utm().project(point.into()))
                .collect()
        };
        let mut file = GeoTiff::open(&data.join("plan/probability.tif")).unwrap();
        Self {
            sighting: region.utm().place(place),
            report,
            chances: file.read(None, |chance| chance).unwrap(),
            sectors: features("sectors.geojson"),
            routes: features("routes.geojson").into_iter().map(line).collect(),
            region,
        }
    }

    fn chance_where(&self, holds: impl Fn(Coord) -> bool) -> f64 {
        let cells = self.chances.values.iter().enumerate();
        cells
            .filter(|&(cell, chance)| !chance.is_nan() && holds(self.chances.grid.centre(cell)))
            .map(|(_, &chance)| f64::from(chance))
            .sum()
    }

    fn distance(&self, point: Coord) -> f64 {
        (point - self.sighting).magnitude()
    }

    /// Returns the mapped lines of these classes.
    fn lines(&self, classes: &[&str]) -> Segments<()> {
        let backdrop = self.region.backdrop(square_around(self.sighting, 3000.0));
        let mut pieces = Vec::new();
        for feature in backdrop.unwrap().features {
            if let geo::Geometry::MultiLineString(lines) = feature.geometry
                && classes.contains(&feature.class.as_str())
            {
                pieces.extend(
                    lines
                        .iter()
                        .flat_map(LineString::lines)
                        .map(|piece| (piece, ())),
                );
            }
        }
        Segments::new(pieces)
    }
}

fn assert_map_and_routes(terrain: &Terrain) {
    let data = terrain.data_folder();
    let options = format!("{DEMENTIA} --routes 3 --route-km 2,5");
    let written = Written::by(data.path(), terrain.place, &options);

    for (tenths, radius) in (1..).zip(DISTANCES_M) {
        let within = written.chance_where(|point| written.distance(point) <= radius);
        assert!(
            (within - 0.1 * f64::from(tenths)).abs() < 0.001,
            "{within} within {radius} m"
        );
    }
    for sector in &written.sectors[..5] {
        let shape: Shape =
            serde_json::from_value(sector["geometry"]["coordinates"].clone()).unwrap();
        let shape = written.region.utm().metres(&shape);
        let inside = written.chance_where(|point| shape.contains(&point));
        let stated = sector["properties"]["probability"].as_f64().unwrap();
        assert!(
            inside > 0.0 && (stated - inside).abs() < 1e-4,
            "{stated} is not {inside}"
        );
    }
    // A zone lies inside its circle, so it holds less than its name says.
    let widest = written.report["zones"][4]["probability"].as_f64().unwrap();
    assert!((0.25..0.5).contains(&widest), "{widest}");

    let ways = written.lines(&["road", "street", "service", "track", "path", "highway"]);
    assert_eq!(written.routes.len(), 3);
    for route in &written.routes {
        assert!((2200.0..=2501.0).contains(&Euclidean.length(route)));
        assert!(written.distance(route[0]) < 1.0);
        assert!(
            route
                .coords()
                .skip(1)
                .all(|&point| ways.distance(point).unwrap() < 1.0)
        );
    }
    let pieces = written.routes.iter().flat_map(|route| route.lines());
    let walked = Segments::new(pieces.map(|piece| (piece, ())));
    let passed = written.chance_where(|point| walked.distance(point).unwrap() <= 50.0);
    let figures = written.report["routes"].as_array().unwrap().iter();
    let stated: f64 = figures
        .map(|route| route["probability"].as_f64().unwrap())
        .sum();
    assert!(
        passed > 0.1 && (stated - passed).abs() < 0.005,
        "{stated} is not {passed}"
    );
    let most_possible = written.report["routes_most_possible"].as_f64().unwrap();
    assert!(
        (0.8..=1.0).contains(&(passed / most_possible)),
        "{passed} of {most_possible}"
    );

    let gpx = Command::new("gpsbabel")
        .args(["-t", "-i", "gpx", "-f"])
        .arg(data.path().join("plan/routes.gpx"))
        .args(["-o", "gpx", "-F", "-"])
        .succeeds();
    assert!(gpx.matches("<trk>").count() == 3 && gpx.contains("<name>R3</name>"));
}

#[test]
fn the_map_keeps_the_studys_distances_and_the_routes_keep_to_ways() {
    assert_map_and_routes(&PRACTICE);
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn the_map_and_the_routes_are_sound_in_liechtenstein() {
    assert_map_and_routes(&LIECHTENSTEIN);
}

#[test]
fn a_heading_and_an_injury_move_the_probability_and_leave_the_zones() {
    let data = PRACTICE.data_folder();
    let with = |options: &str| {
        let written = Written::by(
            data.path(),
            PRACTICE.place,
            &format!("{DEMENTIA} {options}"),
        );
        (written, read_json(&data.path().join("plan/zones.geojson")))
    };
    let (plain, zones) = with("--routes 1 --route-end start");
    let round_trip = &plain.routes[0];
    assert!(round_trip.is_closed() && Euclidean.length(round_trip) > 2000.0);

    let (heading, same_zones) = with("--heading 90");
    assert_eq!(zones, same_zones);
    assert!(heading.routes.is_empty() && !data.path().join("plan/routes.gpx").exists());
    let east = heading.chance_where(|point| point.x > heading.sighting.x);
    assert!(
        (0.7..0.95).contains(&(east / heading.chance_where(|_| true))),
        "{east}"
    );

    let (hurt, _) = with("--hurt");
    let streams = plain.lines(&["stream"]);
    let is_at_stream = |point| streams.distance(point).unwrap() < 40.0;
    assert!(hurt.chance_where(is_at_stream) > 1.1 * plain.chance_where(is_at_stream));
}

#[test]
fn where_the_map_has_no_way_the_routes_lead_across_country_and_say_so() {
    let data = tempfile::tempdir().unwrap();
    let sources = stopa_geodata::practice::generate(data.path(), Metres(3000.0)).unwrap();
    let osm = sources.osm.unwrap();
    let without_ways = std::fs::read_to_string(&osm)
        .unwrap()
        .replace("highway", "disused");
    std::fs::write(&osm, without_ways).unwrap();
    import(data.path(), "wild", &osm, &[&sources.dems[0]]).succeeds();
    let place = Catalogue::open(&data.path().join("regions")).regions[0]
        .middle()
        .unwrap();

    let written = Written::by(
        data.path(),
        place,
        &format!("{DEMENTIA} --routes 2 --route-km 2"),
    );
    assert!(
        written.report["warnings"]
            .to_string()
            .contains("across country")
    );
    assert_eq!(written.routes.len(), 2);
    assert!(
        written
            .routes
            .iter()
            .all(|route| Euclidean.length(route) > 1700.0)
    );
}

#[test]
fn an_impossible_request_for_routes_names_its_cause() {
    let data = PRACTICE.data_folder();
    for (options, cause) in [
        ("--routes 0", "1..=24"),
        ("--routes 2 --route-km 500", "0.2 to 20 km"),
        ("--routes 2 --route-km NaN", "0.2 to 20 km"),
        ("--route-km 2", "--routes"),
        ("--heading 400", "0 to 360"),
    ] {
        let output = plan(
            data.path(),
            PRACTICE.place,
            &format!("{DEMENTIA} {options}"),
        )
        .output();
        let error = String::from_utf8(output.unwrap().stderr).unwrap();
        assert!(error.contains(cause), "{options}: {error}");
    }
    assert!(!data.path().join("plan").exists());
}
