//! Studies, several sightings, the wedge, and the unit's own tables.

use geo::{Contains, CoordsIter, coord};
use stopa_coordinates::System;
use stopa_domain::{Category, GroundClass, Study, Tables};
use stopa_protocol::*;

use crate::planning::features;
use crate::support::cli::{Outcome, PRACTICE, plan, stopa};
use crate::support::unit::Unit;

#[test]
fn weights_a_wedge_and_own_distances_shape_the_zones() {
    let data = PRACTICE.data_folder();
    let here = PRACTICE.place;
    let west = here.moved(stopa_domain::Metres(-1500.0), stopa_domain::Metres(0.0));
    let widest = |options: &str| {
        let mut command = stopa(
            data.path(),
            &format!("plan --category hiker --distances 200,400 --percent 20 {options}"),
        );
        command
            .args(["--at", &System::Mgrs.write(here), "--out"])
            .arg(data.path().join("plan"))
            .succeeds();
        features(&data.path().join("plan/zones.geojson"), here)
            .pop()
            .unwrap()
            .1
    };
    let reach = |zone: &geo::MultiPolygon, from: f64| {
        zone.coords_iter()
            .map(|p| (p.x - from).hypot(p.y))
            .filter(|&d| d < 750.0)
            .fold(0.0, f64::max)
    };
    for (weight, expected) in [(100, 400.0), (50, 200.0), (0, 0.0)] {
        let zone = widest(&format!("--at {},{}@{weight}", west.lat(), west.lon()));
        assert!(
            (reach(&zone, 0.0) - 400.0).abs() < 15.0
                && (reach(&zone, -1500.0) - expected).abs() < 15.0,
            "{weight}"
        );
    }
    let eastwards = widest(&format!("--wedge --at {},{}", west.lat(), west.lon()));
    assert!(
        eastwards.contains(&coord! { x: 100.0, y: 0.0 })
            && eastwards
                .coords_iter()
                .all(|p| p.x > -20.0 && p.y.abs() < 125.0)
    );
    assert!(
        widest("--bearing 180")
            .coords_iter()
            .all(|p| p.y < 20.0 && p.x.abs() < 125.0)
    );

    assert!(
        plan(data.path(), here, "--category hiker --wedge")
            .fails()
            .contains("needs a bearing")
    );
    assert!(
        plan(data.path(), here, "--category dementia --study hill")
            .fails()
            .contains("use the study \"lsom\"")
    );
    assert!(
        plan(
            data.path(),
            here,
            "--category hiker --percent 20 --distances 400,200"
        )
        .fails()
        .contains("never fall")
    );
    let zeros = plan(
        data.path(),
        here,
        "--category despondent --study hill --percent 10",
    )
    .json();
    assert!(zeros["zones"][0]["radius_m"] == 0.0 && zeros["sectors"].as_u64() > Some(0));
}

#[tokio::test]
async fn sightings_that_make_no_sense_are_refused_and_the_latest_is_the_last_seen() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let here = unit.place;
    let with = |sightings| PlanInput {
        sightings,
        ..unit.plan_input()
    };
    let light = Sighting {
        weight: 10,
        ..Place::Point(here).into()
    };
    for input in [
        with(vec![]),
        with(vec![Place::Area(vec![here, here]).into()]),
        PlanInput {
            least_weight: 11,
            ..with(vec![light])
        },
    ] {
        assert_eq!(
            unit.replan(&search, input).await,
            Some(ErrorCode::BadSightings)
        );
    }
    assert_eq!(
        unit.replan(
            &search,
            with(vec![Place::Line(vec![unit.east(90_000.0), here]).into()])
        )
        .await,
        Some(ErrorCode::OutsideRegions)
    );

    let at = |hour: i64, place: Place| Sighting {
        until: Some(stopa_domain::Timestamp(hour * 3_600_000)),
        ..place.into()
    };
    let sightings = vec![
        at(9, Place::Line(vec![here, unit.east(600.0)])),
        at(8, Place::Area(vec![here; 3])),
    ];
    assert_eq!(unit.replan(&search, with(sightings)).await, None);
    assert_eq!(
        unit.commander.get::<Vec<Search>>("/searches").await[0].last_seen,
        unit.east(600.0)
    );
}

#[tokio::test]
async fn a_search_keeps_the_tables_that_it_was_planned_with() {
    let unit = Unit::new().await;
    let old = unit.open_search().await;
    let mut tables = Tables::default();
    tables
        .distances
        .get_mut(&Study::Lsom)
        .unwrap()
        .insert(Category::Dementia, vec![100, 200, 300, 400]);
    tables.friction.insert(GroundClass::Track, -1.0);
    assert_eq!(
        unit.administrator.refusal("PUT", "/tables", &tables).await,
        Some(ErrorCode::BadTable)
    );
    tables.friction.insert(GroundClass::Track, 0.0);
    assert_eq!(
        unit.administrator.refusal("PUT", "/tables", &tables).await,
        None
    );

    let widest = async |search: &Search| unit.plan(search).await.zones.pop().unwrap().radius.0;
    let new = unit.open_search().await;
    assert_eq!(unit.replan(&old, unit.plan_input()).await, None);
    assert_eq!([widest(&old).await, widest(&new).await], [970.0, 400.0]);
    let by_command = plan(
        unit.data.path(),
        unit.place,
        "--category dementia --percent 40",
    )
    .json();
    assert_eq!(
        by_command["zones"][3]["area_ha"],
        unit.plan(&new).await.zones[3].area_ha
    );

    assert_eq!(
        unit.administrator
            .call::<Tables>("DELETE", "/tables", &())
            .await
            .unwrap(),
        Tables::default()
    );
    assert_eq!(unit.plan(&new).await.tables, tables);
    let refresh = Replan {
        input: unit.plan_input(),
        was: None,
        with_current_tables: true,
        replaces: Vec::new(),
        merges: false,
    };
    assert_eq!(
        unit.commander
            .refusal("PUT", &format!("/searches/{}/plan", new.id), &refresh)
            .await,
        None
    );
    assert_eq!(widest(&new).await, 970.0);
}
