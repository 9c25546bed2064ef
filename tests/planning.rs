//! `stopa plan`, `stopa walk-cost`, and planning through the server.

use std::process::Command;

use geo::{Area, BooleanOps, LineString, MultiPolygon, Polygon, Rect, Validation};
use serde_json::{Value, json};
use stopa_domain::{Category, Metres, Position};
use stopa_geodata::geotiff::{self, GeoKeys, GeoTiff};
use stopa_geodata::region::{Catalogue, PlanError};
use stopa_planner::raster::{Grid, Raster};
use stopa_protocol::*;

use crate::support::cli::{LIECHTENSTEIN, Outcome, PRACTICE, import, plan, read_json, stopa};
use crate::support::real_terrain;
use crate::support::unit::Unit;

/// Each feature's properties, and its shape in metres from `origin`.
pub fn features(file: &std::path::Path, origin: Position) -> Vec<(Value, MultiPolygon)> {
    let east = 111_320.0 * origin.lat().to_radians().cos();
    let north = 111_200.0;
    let feature = |feature: &Value| {
        let Shape(parts) =
            serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        let ring = |ring: &Vec<LonLat>| {
            ring.iter()
                .map(|p| ((p[0] - origin.lon()) * east, (p[1] - origin.lat()) * north))
                .collect::<LineString>()
        };
        let polygons = parts
            .iter()
            .map(|rings| Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()));
        (feature["properties"].clone(), polygons.collect())
    };
    read_json(file)["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(feature)
        .collect()
}

fn assert_valid_plan(data: &std::path::Path, place: Position) {
    let report = plan(data, place, "--category dementia").json();
    let [zones, sectors] = ["zones", "sectors"]
        .map(|name| features(&data.join(format!("plan/{name}.geojson")), place));
    assert_eq!(zones.len(), 7);
    for ((zone, shape), radius) in zones
        .iter()
        .zip([190.0, 390.0, 640.0, 970.0, 1280.0, 1900.0, 2530.0])
    {
        let reach = geo::CoordsIter::coords_iter(shape)
            .map(|p| p.x.hypot(p.y))
            .fold(0.0, f64::max);
        assert!((reach - radius).abs() < 20.0, "{zone} reaches {reach} m");
    }
    let union = geo::unary_union(sectors.iter().map(|(_, shape)| shape));
    let total: f64 = sectors.iter().map(|(_, shape)| shape.unsigned_area()).sum();
    assert!(
        (total / union.unsigned_area() - 1.0).abs() < 1e-4,
        "sectors overlap"
    );
    assert!(
        zones[6].1.difference(&union).unsigned_area() < 500.0,
        "part of the zone has no sector"
    );
    for (sector, shape) in &sectors {
        let fits = (10.0..=30.0).contains(&sector["area_ha"].as_f64().unwrap());
        assert!(
            shape.is_valid() && (fits || sector["terrain"] == "water"),
            "{sector}"
        );
    }
    assert_eq!(report, read_json(&data.join("plan/report.json")));
}

#[test]
fn zones_reach_their_distances_and_sectors_tile_them() {
    assert_valid_plan(PRACTICE.data_folder().path(), PRACTICE.place);
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn zones_and_sectors_are_sound_in_liechtenstein() {
    assert_valid_plan(LIECHTENSTEIN.data_folder().path(), LIECHTENSTEIN.place);
}

#[test]
#[ignore = "needs STOPA_TEST_DATA"]
fn zones_and_sectors_are_sound_in_north_bayreuth() {
    let data = tempfile::tempdir().unwrap();
    let files = [
        "north-bayreuth-2014-11.osm.gz",
        "N49E011.hgt.zip",
        "N50E011.hgt.zip",
    ];
    let [osm, south, north] = files.map(|file| real_terrain(&format!("north-bayreuth/{file}")));
    import(data.path(), "bayreuth", &osm, &[&south, &north]).succeeds();
    assert_valid_plan(data.path(), Position::new(50.01, 11.543).unwrap());
}

#[test]
fn a_plan_that_cannot_be_made_says_why_and_one_at_the_edge_warns() {
    let data = PRACTICE.data_folder();
    let empty = tempfile::tempdir().unwrap();
    let swapped = Position::new(PRACTICE.place.lon(), PRACTICE.place.lat()).unwrap();
    for far in [
        swapped,
        Position::new(-90.0, 180.0).unwrap(),
        Position::new(0.0, 105.0).unwrap(),
    ] {
        assert!(
            plan(data.path(), far, "--category hiker")
                .fails()
                .contains("outside every region (practice)")
        );
    }
    assert!(
        plan(empty.path(), PRACTICE.place, "--category hiker")
            .fails()
            .contains("stopa region import")
    );
    assert!(
        plan(data.path(), PRACTICE.place, "--category hiker --percent 75")
            .fails()
            .contains("75 %")
    );
    assert!(!data.path().join("plan").exists());
    let report = plan(data.path(), PRACTICE.place, "--category hiker --percent 95").json();
    assert!(
        report["warnings"].to_string().contains("edge of the map")
            && report["sectors"].as_u64() > Some(100)
    );
}

#[tokio::test]
async fn the_server_plans_as_the_command_line_does_and_keeps_assigned_sectors() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 0.0).await;
    let route = format!("/searches/{}/plan", search.id);
    let served: Plan = unit.commander.get(&route).await;
    plan(
        unit.data.path(),
        unit.place,
        "--category dementia --percent 40",
    )
    .succeeds();
    let mut written = read_json(&unit.data.path().join("plan/sectors.geojson"));
    for feature in written["features"].as_array_mut().unwrap() {
        let properties = feature["properties"].as_object_mut().unwrap();
        assert!(properties.remove("probability").is_some());
    }
    assert_eq!(stopa_geodata::geojson::sectors(&served.sectors), written);
    assert_eq!(
        stopa_geodata::geojson::zones(&served.zones),
        read_json(&unit.data.path().join("plan/zones.geojson"))
    );

    let outside = PlanInput::new(unit.east(50_000.0), Category::Hiker);
    assert_eq!(
        unit.replan(&search, outside).await,
        Some(ErrorCode::OutsideRegions)
    );
    assert_eq!(unit.commander.get::<Plan>(&route).await, served);

    unit.call_in(&search, &anna).await;
    let task = unit.assign(&search, anna.id).await;
    let elsewhere = PlanInput {
        percent: 40,
        ..PlanInput::new(unit.east(2500.0), Category::Child1To3)
    };
    assert_eq!(unit.replan(&search, elsewhere).await, None);
    let replanned: Plan = unit.commander.get(&route).await;
    let (kept, new) = replanned.sectors.split_last().unwrap();
    assert_eq!(
        *kept,
        Sector {
            percent: None,
            ..task.sector
        }
    );
    assert!(
        new.iter()
            .all(|sector| sector.label_at.distance_to(unit.east(2500.0)) < Metres(1200.0))
    );
}

#[tokio::test]
async fn a_commanders_own_earlier_request_is_no_conflict_and_a_cancelled_one_gives_no_plan() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let route = format!("/searches/{}/plan", search.id);
    let [first, second, third] = [10, 20, 30].map(|percent| PlanInput {
        percent,
        ..unit.plan_input()
    });
    let send = async |input: &PlanInput, replaces: &[&PlanInput]| {
        let replaces = replaces.iter().map(|&earlier| earlier.clone()).collect();
        unit.commander
            .refusal(
                "PUT",
                &route,
                &Replan {
                    replaces,
                    merges: false,
                    ..Replan::new(input.clone(), Some(search.plan.clone()))
                },
            )
            .await
    };
    assert_eq!(send(&first, &[]).await, None);
    assert_eq!(send(&second, &[]).await, Some(ErrorCode::PlanChanged));
    assert_eq!(send(&second, &[&first]).await, None);

    let region = Catalogue::open(&PRACTICE.data.join("regions"))
        .regions
        .remove(0);
    let cancelled =
        region.plan_unless(&true.into(), &third, Default::default(), Default::default());
    assert!(matches!(cancelled, Err(PlanError::Cancelled)));
}

/// A pipe in place of the sectors' file holds every plan up for as long as the test likes.
#[tokio::test]
async fn plans_that_hang_hold_up_neither_paging_nor_logins() {
    let folder = tempfile::tempdir().unwrap();
    Command::new("cp")
        .arg("-r")
        .arg(PRACTICE.data.join("regions"))
        .arg(folder.path())
        .succeeds();
    let unit = Unit::on(&crate::support::cli::Terrain {
        data: folder.path().into(),
        place: PRACTICE.place,
    })
    .await;
    let search = unit.open_search().await;
    let region = folder.path().join("regions/practice");
    let sectors = region
        .join(
            read_json(&region.join("region.json"))["build"]
                .as_str()
                .unwrap(),
        )
        .join("sectors.bin");
    std::fs::remove_file(&sectors).unwrap();
    Command::new("mkfifo").arg(&sectors).succeeds();

    let replan = |_| {
        let commander = unit.commander.clone();
        let route = format!("/searches/{}/plan", search.id);
        let input = unit.plan_input();
        tokio::spawn(async move {
            commander
                .refusal(
                    "PUT",
                    &route,
                    &Replan {
                        input,
                        was: None,
                        with_current_tables: false,
                        replaces: Vec::new(),
                        merges: false,
                    },
                )
                .await
        })
    };
    let hanging: Vec<_> = (0..8).map(replan).collect();
    let _reached = tokio::fs::File::options()
        .write(true)
        .open(&sectors)
        .await
        .unwrap();
    unit.call_in(&search, &unit.handler("Anna", 0.0).await)
        .await;
    assert!(hanging.iter().all(|request| !request.is_finished()));
}

#[test]
fn walk_cost_writes_a_raster_that_gdal_places_on_the_inputs_grid() {
    let folder = tempfile::tempdir().unwrap();
    let grid = Grid::covering(
        Rect::new((500_000.0, 5_500_000.0), (500_100.0, 5_500_050.0)),
        5.0,
    );
    let write = |name: &str, raster| {
        geotiff::write_floats(
            &folder.path().join(name),
            raster,
            &GeoKeys::projected(32_633),
        )
        .unwrap()
    };
    write(
        "friction.tif",
        Raster::from_fn(grid, |p| if p.x == 500_052.5 { f32::NAN } else { 8.0 }),
    );
    write(
        "dem.tif",
        Raster::from_fn(grid, |p| (p.x - 500_000.0) as f32 * 0.1),
    );
    write("small.tif", Raster::filled(Grid { cols: 5, ..grid }, 0.0));
    let walk = |dem: &str, from: &str| {
        let mut command = stopa(
            folder.path(),
            &format!("walk-cost --friction friction.tif --dem {dem} --from={from} --out cost.tif"),
        );
        command.current_dir(folder.path());
        command
    };
    assert_eq!(
        walk("dem.tif", "500001,5500049").json(),
        json!({ "cells": 200, "reached": 100 })
    );

    let costs = GeoTiff::open(&folder.path().join("cost.tif"))
        .unwrap()
        .read(None, |cost| cost)
        .unwrap()
        .values;
    assert!(
        (costs[9] - 45.0 * (0.72 + 8.0 + 6.0 * 0.1)).abs() < 1e-2
            && costs[10].is_nan()
            && costs[11].is_nan()
    );
    let info: Value = serde_json::from_str(
        &Command::new("gdalinfo")
            .arg("-json")
            .arg(folder.path().join("cost.tif"))
            .succeeds(),
    )
    .unwrap();
    assert_eq!(
        info["geoTransform"],
        json!([500_000.0, 5.0, 0.0, 5_500_050.0, 0.0, -5.0])
    );
    assert_eq!(
        (&info["bands"][0]["type"], &info["bands"][0]["noDataValue"]),
        (&json!("Float32"), &json!(-9999.0))
    );
    assert!(
        info["coordinateSystem"]["wkt"]
            .as_str()
            .unwrap()
            .contains("UTM zone 33N")
    );

    assert!(
        walk("small.tif", "500001,5500049")
            .fails()
            .contains("its grid is not that of small.tif")
    );
    assert!(
        walk("dem.tif", "-1,5500049")
            .fails()
            .contains("lies outside")
    );
    assert!(
        walk("dem.tif", "500052,5500049")
            .fails()
            .contains("no-data")
    );
}
