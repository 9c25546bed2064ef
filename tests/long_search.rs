//! A large search stands in front of no alarm: bulk work goes in steps, and a request costs what it
//! returns.

use std::time::Duration;

use serde_json::{Value, json};
use stopa_domain::{Metres, Role, SearchId};
use stopa_protocol::*;

use crate::support::eventually;
use crate::support::records::{Verdict, fix, mark, message, numbered, triage, wander};
use crate::support::server::Api;
use crate::support::slow_link::SlowLink;
use crate::support::unit::{Unit, person};
use crate::support::walks::{Team, now};

#[tokio::test(flavor = "multi_thread")]
async fn a_page_an_sos_and_a_login_go_ahead_of_the_writes_that_are_waiting() {
    const NOTES: usize = 30;
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let boris = unit.handler("Boris", 100.0).await;
    let code = unit.guest_code(search.id).await;
    let mut blocker = unit.database().await;
    sqlx::raw_sql("BEGIN; UPDATE event_log SET id = id")
        .execute(&mut blocker)
        .await
        .unwrap();

    let route = format!("/searches/{}/log", search.id);
    let note = Note {
        text: "waiting".into(),
    };
    let notes =
        futures::future::join_all((0..NOTES).map(|_| unit.commander.post::<()>(&route, &note)));
    let alarms = async {
        tokio::time::sleep(Duration::from_secs(1)).await;
        tokio::join!(
            unit.page(&search, std::slice::from_ref(&boris.id)),
            anna.api.send_all([mark(search.id, "sos", "")]),
            unit.guest(&code, "Host", 7)
        )
    };
    let release = async {
        tokio::time::sleep(Duration::from_secs(3)).await;
        sqlx::raw_sql("COMMIT").execute(&mut blocker).await.unwrap();
    };
    tokio::join!(notes, alarms, release);
    for (what, stored_at) in [
        (
            "the page",
            "SELECT MAX(first_sent_at) FROM pages p JOIN users u ON u.id = p.user_id WHERE u.name = 'Boris'",
        ),
        ("the SOS", "SELECT MAX(received_at) FROM messages"),
        ("the login", "SELECT MAX(created_at) FROM sessions"),
    ] {
        let ahead = unit
            .count(&format!(
                "log WHERE body LIKE '%waiting%' AND made_at < ({stored_at})"
            ))
            .await;
        assert!(ahead <= 3, "{ahead} of {NOTES} notes went ahead of {what}");
    }
}

#[tokio::test]
async fn a_fix_leaves_only_its_point_and_a_repeat_adds_nothing() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let fixes = numbered(wander(search.id, unit.place, 60, now(), 1));
    anna.api.deliver(&fixes[..1]).await;
    let before = (
        unit.count("events").await,
        unit.count("device_records").await,
    );
    for single in fixes.chunks(1).chain([&fixes[..]]) {
        assert!(
            anna.api
                .deliver(single)
                .await
                .iter()
                .all(|&verdict| verdict == Verdict::Taken)
        );
    }
    assert_eq!(
        (
            unit.count("events").await,
            unit.count("device_records").await
        ),
        before
    );
    assert_eq!(unit.count("trail_points").await, 60);

    unit.close(&search).await;
    unit.erase(&search).await;
    assert_eq!(
        anna.api.deliver(&fixes).await,
        [Verdict::Rejected(ErrorCode::NotInSearch); 60]
    );
    assert_eq!(
        unit.count("device_records").await,
        before.1,
        "late fixes of an erased search"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn erasing_goes_in_steps_between_which_an_sos_passes_and_a_killed_server_finishes_it() {
    const POINTS: i64 = 30_000;
    let mut unit = Unit::new().await;
    let old = unit.open_search().await;
    let live = unit.open_search().await;
    let anna = Team::join(&unit, &live, "Anna").await;
    let guests = unit.guests(old.id, 25).await;
    guests[0]
        .send_all(wander(old.id, unit.place, POINTS as usize, now(), 1))
        .await;
    unit.close(&old).await;

    let erasing = tokio::spawn(
        unit.administrator
            .request("DELETE", &format!("/searches/{}", old.id))
            .send(),
    );
    while unit.count("trail_points").await == POINTS {}
    let sos = numbered([mark(live.id, "sos", "")]);
    // The SOS has committed well before its answer, which is not waited for.
    let phone = anna.api.clone();
    let sending = tokio::spawn(async move { phone.deliver(&sos).await });
    while unit.count("messages").await == 0 {}
    unit.server.process.signal("STOP");
    sending.abort();
    let left = unit.count("trail_points").await;
    assert!(
        (1..POINTS).contains(&left),
        "{left} points were left when the SOS was stored"
    );
    unit.restart();
    erasing.await.unwrap().unwrap_err();

    let listed: Vec<Search> = unit.commander.get("/searches").await;
    assert_eq!(
        Vec::from_iter(listed.iter().map(|search| search.id)),
        [live.id]
    );
    eventually("the end of the erasure", async || {
        (unit.count("searches").await == 1).then_some(())
    })
    .await;
    for rows in ["trail_points", "users WHERE kind = 'guest'", "chores"] {
        assert_eq!(unit.count(rows).await, 0, "{rows}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn every_team_of_a_large_search_hears_of_an_edit_and_of_a_closing_that_was_cut_short() {
    const TEAMS: i64 = 130;
    let mut unit = Unit::new().await;
    let search = unit.open_search().await;
    unit.guests(search.id, TEAMS as u128).await;
    let route = format!("/searches/{}", search.id);
    unit.commander
        .call::<Search>("PATCH", &route, &json!({ "description": "Red cap" }))
        .await
        .unwrap();
    let edited_calls = "events WHERE topic LIKE 'call:%' AND body LIKE '%Red cap%'";
    eventually("all calls", async || {
        (unit.count(edited_calls).await == TEAMS).then_some(())
    })
    .await;

    let closing = tokio::spawn(
        unit.commander
            .request("POST", &format!("{route}/close"))
            .send(),
    );
    while unit.count(edited_calls).await == TEAMS {}
    unit.server.process.signal("STOP");
    let left = unit.count(edited_calls).await;
    assert!(
        (1..TEAMS).contains(&left),
        "{left} teams were left after the first commit"
    );
    unit.restart();
    closing.await.unwrap().unwrap_err();
    eventually("the rest", async || {
        (unit.count(edited_calls).await == 0).then_some(())
    })
    .await;
    assert_eq!(
        unit.count("presence p JOIN users u ON u.id = p.user_id WHERE status <> 'unavailable'")
            .await,
        0
    );
}

#[tokio::test]
async fn no_table_is_read_whole_to_delete_a_row_that_it_refers_to() {
    let unit = Unit::new().await;
    let file = unit.data.path().join("sqlite-only");
    let _server = crate::support::server::Server::run(&mut crate::support::cli::stopa_on(
        None,
        &file,
        crate::support::server::SERVE,
    ));
    let options = sqlx::sqlite::SqliteConnectOptions::new().filename(file.join("stopa.sqlite"));
    let mut conn = sqlx::ConnectOptions::connect(&options).await.unwrap();
    let unindexed = r#"SELECT t.name || '.' || k."from" FROM sqlite_master t, pragma_foreign_key_list(t.name) k
        WHERE t.type = 'table' AND k.seq = 0 AND NOT EXISTS (
            SELECT 1 FROM pragma_index_list(t.name) i, pragma_index_info(i.name) c
            WHERE i.partial = 0 AND c.seqno = 0 AND c.name = k."from")"#;
    let columns: Vec<String> = sqlx::query_scalar(unindexed)
        .fetch_all(&mut conn)
        .await
        .unwrap();
    // A season has few searches.
    assert_eq!(columns, ["searches.opened_by"]);
}

#[tokio::test]
async fn a_record_that_the_server_fails_at_fails_alone_and_is_taken_later() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    anna.api.send_all([triage(search.id, "T1")]).await;
    unit.execute("UPDATE casualties SET body = 'x' || body")
        .await;
    let batch = numbered([
        triage(search.id, "T1"),
        mark(search.id, "sos", ""),
        fix(search.id, unit.place, now(), 5.0),
    ]);
    assert_eq!(
        anna.api.deliver(&batch).await,
        [Verdict::NoReceipt, Verdict::Taken, Verdict::Taken]
    );
    unit.commander
        .frames(VERSION, None)
        .await
        .until(|event| event["mark"]["kind"] == "sos")
        .await;

    unit.execute("UPDATE casualties SET body = substr(body, 2)")
        .await;
    assert_eq!(anna.api.deliver(&batch).await, [Verdict::Taken; 3]);
    let report: IncidentReport = unit
        .commander
        .get(&format!("/incidents/{}", search.id))
        .await;
    assert_eq!(
        (
            report.casualties[0].triages.len(),
            unit.count("messages").await
        ),
        (2, 1)
    );
}

#[tokio::test]
async fn an_unreadable_photo_leaves_no_pieces() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let mut announced = message(search.id, "");
    announced["message"]["has_photo"] = json!(true);
    let id = announced["message"]["id"].clone();
    let piece = |index| {
        json!({
            "type": "photo-piece",
            "message": id,
            "index": index,
            "count": 2,
            "data": "AAAA",
        })
    };
    anna.api.send_all([announced.clone(), piece(0)]).await;
    assert_eq!(unit.count("photo_pieces").await, 1);
    anna.api.send_all([piece(1)]).await;
    assert_eq!(unit.count("photo_pieces").await, 0);
    unit.commander
        .frames(VERSION, None)
        .await
        .until(|event| event["photo"] == "unreadable")
        .await;
}

async fn lines(api: &Api, route: &str, known: &mut Vec<LinePoint>) -> TrailLines {
    let answer: TrailLines = api.get(route).await;
    answer.lines.iter().for_each(|line| line.apply_to(known));
    answer
}

#[tokio::test]
async fn trails_come_by_window_simplified_and_then_as_increments() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let boris = Team::join(&unit, &search, "Boris").await;
    let walk = numbered(wander(search.id, unit.place, 5010, now(), 1));
    anna.api.deliver(&walk[..5000]).await;
    let route = format!("/searches/{}/trail-lines", search.id);

    let link = SlowLink::counting(&unit.server.url).await;
    Api {
        url: link.url.clone(),
        ..unit.commander.clone()
    }
    .get::<TrailLines>(&format!("{route}?tolerance=8"))
    .await;
    assert!(
        link.bytes_up() + link.bytes_down() < 10_000,
        "{} bytes for 50 km",
        link.bytes_down()
    );

    let mut known = Vec::new();
    let first = lines(&unit.commander, &format!("{route}?tolerance=8"), &mut known).await;
    assert!((100..1250).contains(&known.len()), "{}", known.len());
    assert!(
        (49_900.0..50_000.0).contains(&first.lines[0].searched.unwrap().0),
        "{:?}",
        first.lines[0].searched
    );
    let whole = unit.trail(search.id, anna.id).await;
    for ends in known.windows(2) {
        let step = Shape(vec![vec![
            [0, 1, 0]
                .map(|end| [ends[end].position.lon(), ends[end].position.lat()])
                .into(),
        ]]);
        let off = whole[ends[0].index..ends[1].index]
            .iter()
            .map(|point| step.distance_from(point.position).0);
        assert!(off.fold(0.0, f64::max) < 8.3);
    }

    anna.api.deliver(&walk[5000..]).await;
    let added = lines(
        &unit.commander,
        &format!("{route}?tolerance=8&after={}", first.revision),
        &mut known,
    )
    .await;
    assert!(
        added.lines[0].from == 4999 && json!(added).to_string().len() < 400,
        "{added:?}"
    );
    assert_eq!(known.last().unwrap().index, 5009);
    assert_eq!(
        unit.commander
            .get::<TrailLines>(&format!("{route}?after={}", added.revision))
            .await
            .lines,
        []
    );

    let corner = unit.place.moved(Metres(100.0), Metres(100.0));
    let bounds = format!(
        "{},{},{},{}",
        unit.place.lon(),
        unit.place.lat(),
        corner.lon(),
        corner.lat()
    );
    let mut near = Vec::new();
    lines(
        &unit.commander,
        &format!("{route}?bounds={bounds}"),
        &mut near,
    )
    .await;
    assert!(
        !near.is_empty()
            && near
                .iter()
                .all(|point| point.position.distance_to(unit.place).0 < 155.0)
    );
    for query in ["bounds=1,2", "teams=Anna", "tolerance=-1"] {
        assert_eq!(
            unit.commander
                .refusal("GET", &format!("{route}?{query}"), &())
                .await,
            Some(ErrorCode::BadRequest)
        );
    }

    let call = boris
        .api
        .frames(VERSION, None)
        .await
        .until(|event| event["type"] == "call")
        .await;
    let route = format!("/calls/{}", call["page"]["id"].as_str().unwrap());
    let mut last_hour = Vec::new();
    let for_phone = lines(
        &boris.api,
        &format!("{route}/trail-lines?hours=1"),
        &mut last_hour,
    )
    .await;
    assert!(
        (350..=360).contains(&last_hour.len()) && for_phone.lines[0].searched.is_none(),
        "{}",
        last_hour.len()
    );
    let for_first_app: Vec<Trail> = boris.api.get(&format!("{route}/trails?hours=24")).await;
    assert!((3900..=4000).contains(&for_first_app[0].points.len()));
}

#[tokio::test]
async fn coverage_and_the_log_are_sent_again_only_when_they_have_changed() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let changes: [(&str, Value); 2] = [
        ("coverage", fix(search.id, unit.place, now(), 5.0)),
        ("log", message(search.id, "Nothing yet")),
    ];
    for (name, change) in changes {
        let ask = async |tag: &str| {
            let request = unit
                .commander
                .request("GET", &format!("/searches/{}/{name}", search.id));
            let response = request.header("if-none-match", tag).send().await.unwrap();
            (
                response.status().as_u16(),
                response.headers()["etag"].to_str().unwrap().to_owned(),
            )
        };
        let (_, tag) = ask("none").await;
        assert_eq!(ask(&tag).await, (304, tag.clone()), "{name}");
        anna.api.send_all([change]).await;
        assert_eq!(ask(&tag).await.0, 200, "{name}");
    }
}

async fn pods(unit: &Unit, search: &Search) -> Vec<f64> {
    unit.coverage(search, "")
        .await
        .sectors
        .iter()
        .map(|sector| sector.pod)
        .collect()
}

#[tokio::test]
async fn coverage_that_has_grown_piece_by_piece_equals_that_from_a_fresh_start() {
    let mut unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let walk = numbered(wander(search.id, unit.place, 900, now(), 2));
    // The newest fix overtakes a backlog.
    for part in [0..300, 899..900, 300..600, 600..899] {
        anna.api.deliver(&walk[part]).await;
        pods(&unit, &search).await;
    }
    let grown = pods(&unit, &search).await;
    unit.restart();
    assert_eq!(pods(&unit, &search).await, grown);
    assert!(grown.iter().any(|&pod| pod > 0.3));
}

fn straight_walk(unit: &Unit, search: SearchId, accuracy: f64) -> Vec<Value> {
    let step = |number: i32| {
        fix(
            search,
            unit.east(f64::from(number) * 15.0),
            now().shifted(i64::from(number - 20) * 12_000),
            accuracy,
        )
    };
    (0..20).map(step).collect()
}

#[tokio::test]
async fn vague_fixes_earn_no_coverage() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    anna.api
        .send_all(straight_walk(&unit, search.id, 1500.0))
        .await;
    assert!(
        unit.coverage(&search, "")
            .await
            .sectors
            .iter()
            .all(|sector| !sector.is_touched)
    );
    assert_eq!(
        unit.trail(search.id, anna.id).await.len(),
        20,
        "they are kept"
    );
    let boris = Team::join(&unit, &search, "Boris").await;
    boris
        .api
        .send_all(straight_walk(&unit, search.id, 30.0))
        .await;
    assert!(unit.coverage(&search, "").await.success > 0.0);
}

#[tokio::test]
async fn a_console_gets_only_the_open_alarms_of_a_closed_search_until_it_asks() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let guest = unit.guests(search.id, 1).await.remove(0);
    guest
        .send_all([
            message(search.id, "Old chatter"),
            mark(search.id, "sos", "Still open"),
        ])
        .await;
    unit.add(person("Anna", Role::Handler)).await;
    unit.close(&search).await;
    let mut console = unit.commander.frames(VERSION, None).await;
    console.catch_up().await;
    assert!(
        console.has_heard("Still open")
            && console.has_heard("Anna")
            && !console.has_heard("Old chatter")
    );
    let contents: Value = unit
        .commander
        .get(&format!("/searches/{}/contents", search.id))
        .await;
    assert!(
        contents.to_string().contains("Old chatter") && contents.to_string().contains("Host 0")
    );
    assert!(
        unit.commander
            .frames(FIRST_VERSION, None)
            .await
            .catch_up()
            .await
            .has_heard("Old chatter")
    );
}
