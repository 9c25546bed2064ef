//! Arrival times by road, from an OpenStreetMap file to the candidates' list.

use std::time::SystemTime;

use stopa_domain::{Position, Role, Status, Timestamp};
use stopa_protocol::*;

use crate::support::cli::{LIECHTENSTEIN, Outcome, import};
use crate::support::unit::{Handler, Unit, person};

const NO_RUSH_HOUR_CONFIG: &str =
    "travel = { morning_drop_percent = 0, afternoon_drop_percent = 0 }";

/// A ring of 36 km/h with the goal at node 1. Its 1.1 km side from node 1 to node 2 is one-way,
/// away from the goal, and the diagonal is closed to cars.
const MAP: &str = r#"<osm version="0.6"><node id="8" lat="50.49" lon="15.49"/><node id="9" lat="50.52" lon="15.53"/>
<node id="1" lat="50.5" lon="15.5"/><node id="2" lat="50.51" lon="15.5"/><node id="3" lat="50.51" lon="15.52"/><node id="4" lat="50.5" lon="15.52"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="maxspeed" v="36"/><tag k="oneway" v="yes"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/><tag k="highway" v="primary"/><tag k="maxspeed" v="36"/></way>
<way id="3"><nd ref="3"/><nd ref="1"/><tag k="highway" v="primary"/><tag k="motor_vehicle" v="no"/></way></osm>"#;

fn at(lat: f64, lon: f64) -> Position {
    Position::new(lat, lon).unwrap()
}

async fn handler_at(unit: &Unit, name: &str, home: Position) -> Handler {
    let handler = unit.with_phone(person(name, Role::Handler), 0.0).await;
    moves_on_duty(&handler, home).await;
    handler
}

/// Puts the handler on duty at a position. The change of status makes the phone send it at once.
async fn moves_on_duty(handler: &Handler, to: Position) {
    handler.set_status(Status::Standby);
    handler.set_status(Status::OnDuty);
    handler.moves_to(to).await;
    handler.has_sent_all().await;
}

/// Each candidate's name, minutes of driving, and whether those are by road.
async fn drives(unit: &Unit, search: &Search, order: &str) -> Vec<(String, i64, bool)> {
    let route = format!("/searches/{}/candidates?order={order}", search.id);
    // The first request works the roads out, and that time must not count.
    unit.commander.get::<Vec<Candidate>>(&route).await;
    let now = Timestamp::from(SystemTime::now());
    let candidates = unit.commander.get::<Vec<Candidate>>(&route).await;
    let drive = |candidate: Candidate| {
        candidate.arrival.map(|arrival| {
            (
                candidate.presence.name,
                arrival.at.millis_after(now) / 60_000 - 15,
                arrival.is_by_road,
            )
        })
    };
    candidates.into_iter().filter_map(drive).collect()
}

#[tokio::test]
async fn a_one_way_street_makes_the_nearest_the_later_and_a_team_on_its_way_gets_closer() {
    let data = tempfile::tempdir().unwrap();
    let [map, heights] = ["map.osm", "N50E015.hgt"].map(|name| data.path().join(name));
    std::fs::write(&map, MAP).unwrap();
    std::fs::write(&heights, vec![1; 2 * 1201 * 1201]).unwrap();
    std::fs::write(data.path().join("stopa.toml"), NO_RUSH_HOUR_CONFIG).unwrap();
    import(data.path(), "ring", &map, &[&heights]).succeeds();
    let unit = Unit::in_folder(data, at(50.5, 15.5)).await;
    let north = handler_at(&unit, "North", at(50.51, 15.5)).await;
    let search = unit.open_search_meeting_at(Some(unit.place)).await;
    let _others = (
        handler_at(&unit, "East", at(50.5, 15.52)).await,
        unit.handler("Beyond", 45_100.0).await,
    );

    // 3,945 m and 1,416 m at 10 m/s, and 45.1 km at 45 km/h.
    let [from_north, from_east, from_beyond] =
        [("North", 6, true), ("East", 2, true), ("Beyond", 60, false)]
            .map(|(name, minutes, road)| (name.to_owned(), minutes, road));
    assert_eq!(
        drives(&unit, &search, "distance").await,
        [from_north.clone(), from_east.clone(), from_beyond.clone()]
    );
    assert_eq!(
        drives(&unit, &search, "time").await,
        [from_east, from_north, from_beyond]
    );

    unit.call_in(&search, &north).await;
    let arrival = async || {
        unit.commander
            .get::<Vec<Arrival>>(&format!("/searches/{}/arrivals", search.id))
            .await[0]
            .at
    };
    let before = arrival().await;
    moves_on_duty(&north, at(50.51, 15.52)).await;
    assert!((135..150).contains(&before.since(arrival().await).as_secs()));
}

#[tokio::test]
#[ignore = "needs STOPA_TEST_DATA"]
async fn the_drive_up_to_malbun_takes_as_long_as_its_hairpins_do() {
    let data = LIECHTENSTEIN.data_folder();
    std::fs::write(data.path().join("stopa.toml"), NO_RUSH_HOUR_CONFIG).unwrap();
    let unit = Unit::in_folder(data, at(47.1028, 9.6083)).await;
    let _handlers = (
        handler_at(&unit, "Vaduz", at(47.1410, 9.5209)).await,
        handler_at(&unit, "Ruggell", at(47.2386, 9.5262)).await,
    );
    let found = drives(&unit, &unit.open_search().await, "time").await;
    // About 14 and 26 km of road.
    assert!(
        matches!(found[..], [(_, 13..=25, true), (_, 26..=42, true)]) && found[0].0 == "Vaduz",
        "{found:?}"
    );
}
