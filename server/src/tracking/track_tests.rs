//! Which tracks from files count, and for whom, on a server in this process.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{Metres, Position, Timestamp, TrackPoint, Unit};
use stopa_geodata::tracks::write_gpx;
use stopa_protocol::{
    Coverage, DrawnTrack, LogEntry, PlanInput, Search, TeamEffort, Track, TrackChange, TrackImport,
    TrackTiming,
};
use stopa_texts::Language;

use crate::app::testing::TestServer;
use crate::base::clock::now;

/// Returns a walk northwards from `start` at 1 m/s, in steps of 20 m.
fn walk(start: Position, steps: i32, end: Timestamp) -> Vec<TrackPoint> {
    let point = |step: i32| TrackPoint {
        position: start.moved(Metres(0.0), Metres(20.0 * f64::from(step))),
        at: Some(end.shifted(20_000 * i64::from(step - steps))),
    };
    (0..=steps).map(point).collect()
}

async fn import(server: &TestServer, search: &Search, points: Vec<TrackPoint>) -> Track {
    let route = format!("/searches/{}/tracks?name=walk.gpx", search.id);
    let gpx = write_gpx([("Alpha", &[points][..])]);
    let answer = server.commander.upload("POST", &route, gpx.into()).await;
    let mut import: TrackImport = serde_json::from_value(answer.unwrap()).unwrap();
    import.added.remove(0)
}

async fn change(server: &TestServer, search: &Search, track: &Track, change: TrackChange) {
    let route = format!("/searches/{}/tracks/{}", search.id, track.id);
    server
        .commander
        .send("PATCH", &route, &change)
        .await
        .unwrap();
}

async fn stored(server: &TestServer, search: &Search, track: &Track) -> Track {
    let route = format!("/searches/{}/tracks", search.id);
    let list: Vec<DrawnTrack> = server.commander.get(&route).await;
    let mut tracks = list.into_iter().map(|drawn| drawn.track);
    tracks.find(|listed| listed.id == track.id).unwrap()
}

/// Plans a small search anew, around another place.
async fn move_plan(server: &TestServer, search: &Search, place: Position) {
    let input = PlanInput {
        percent: 10,
        ..PlanInput::new(place, search.plan.category)
    };
    let route = format!("/searches/{}/plan", search.id);
    let replan = json!({ "input": input });
    server.commander.send("PUT", &route, &replan).await.unwrap();
}

fn east(server: &TestServer, metres: f64) -> Position {
    server.place.moved(Metres(metres), Metres(0.0))
}

#[tokio::test]
async fn a_tracks_team_and_carrier_are_both_kept_and_the_log_says_whose_it_is() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let anna = server.handler("anna").await;
    server.call_in(&search, &anna).await;
    let track = import(&server, &search, walk(server.place, 20, now())).await;

    let team = TrackChange::Team {
        team: Some(anna.user),
    };
    let carrier = TrackChange::Carrier {
        unit: Unit::Dog,
        is_collar: true,
    };
    for step in [team, carrier, carrier] {
        change(&server, &search, &track, step).await;
    }
    let usage = stored(&server, &search, &track).await.usage;
    assert_eq!((usage.team, usage.is_collar), (Some(anna.user), true));

    let log: Vec<LogEntry> = server
        .commander
        .get(&format!("/searches/{}/log", search.id))
        .await;
    let lines = log
        .iter()
        .map(|entry| Language::English.happening(&entry.what));
    let named = lines.filter(|line| line.contains("Alpha (team anna)"));
    assert_eq!(named.count(), 2, "the repeat is not logged");
}

#[tokio::test]
async fn a_team_has_the_distance_of_its_file_and_no_walk_counts_twice() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let anna = server.handler("anna").await;
    server.call_in(&search, &anna).await;
    let walked = async || {
        let route = format!("/searches/{}/efforts", search.id);
        let efforts: Vec<TeamEffort> = server.commander.get(&route).await;
        Language::English.distance(efforts[0].walked)
    };
    assert_eq!(walked().await, "0\u{a0}m");

    let end = now();
    for start in [server.place, east(&server, 3.0)] {
        let track = import(&server, &search, walk(start, 250, end)).await;
        change(
            &server,
            &search,
            &track,
            TrackChange::Counts { counts: true },
        )
        .await;
        change(
            &server,
            &search,
            &track,
            TrackChange::Team {
                team: Some(anna.user),
            },
        )
        .await;
        assert_eq!(walked().await, "5.0\u{a0}km");
    }
}

#[tokio::test]
async fn a_track_dated_next_month_is_not_ticked() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let next_month = now() + Duration::from_hours(30 * 24);
    let track = import(&server, &search, walk(server.place, 20, next_month)).await;
    assert!(track.is_near && !track.usage.counts);
    assert_eq!(track.timing(&search), TrackTiming::Future);
}

#[tokio::test]
async fn a_far_track_counts_once_the_plan_reaches_it_but_its_twin_does_not() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    move_plan(&server, &search, east(&server, -900.0)).await;
    let end = now();
    let far = import(&server, &search, walk(east(&server, 900.0), 20, end)).await;
    let twin = import(&server, &search, walk(east(&server, 903.0), 20, end)).await;
    assert!(!far.is_near && !far.usage.counts);

    move_plan(&server, &search, east(&server, 900.0)).await;
    let near = stored(&server, &search, &far).await;
    assert!(near.is_near && near.usage.counts);
    let twin = stored(&server, &search, &twin).await;
    assert!(twin.is_near && !twin.usage.counts);

    change(
        &server,
        &search,
        &far,
        TrackChange::Counts { counts: false },
    )
    .await;
    move_plan(&server, &search, east(&server, 850.0)).await;
    assert!(!stored(&server, &search, &far).await.usage.counts);
}

#[tokio::test]
async fn a_searched_sector_that_nobody_marked_stays_when_the_plan_moves_away() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    move_plan(&server, &search, east(&server, -900.0)).await;
    let first_plan = server.plan(&search).await;
    let sector = &first_plan.sectors[0];
    let start = sector.label_at.moved(Metres(0.0), Metres(-300.0));
    import(&server, &search, walk(start, 30, now())).await;
    let pod = async || {
        let route = format!("/searches/{}/coverage", search.id);
        let coverage: Coverage = server.commander.get(&route).await;
        coverage.of(&sector.name).map(|covered| covered.pod)
    };
    let before = pod().await.unwrap();

    move_plan(&server, &search, east(&server, 900.0)).await;
    assert!(before > 0.05 && (pod().await.unwrap() - before).abs() < 0.02);
    let moved = server.plan(&search).await;
    let kept = moved.sectors.iter().find(|kept| kept.name == sector.name);
    assert_eq!(kept.unwrap().percent, None, "it is outside the zones");
}
