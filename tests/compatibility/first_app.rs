//! A whole search, with a phone and a console that know only the words of protocol 1.

use serde_json::{Value, json};
use stopa_domain::{PageReport, Role, TaskProgress};
use stopa_protocol::*;

use super::strict::ReleasedTypes;
use crate::support::frames::Frames;
use crate::support::records::{danger, fix, mark, message, numbered, triage};
use crate::support::unit::{Unit, person};
use crate::support::walks::now;

fn unreadable(frames: &Frames) -> Vec<String> {
    let types = ReleasedTypes::load();
    let read = |text: &String| {
        types
            .read("ServerMessage", &serde_json::from_str(text).unwrap())
            .err()
    };
    frames.texts.iter().filter_map(read).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn every_frame_and_answer_of_a_whole_search_fits_the_released_types() {
    let unit = Unit::new().await;
    let types = ReleasedTypes::load();
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let api = unit.server.log_in("anna", Some(1)).await;
    let send = async |record: Value| {
        let answer: Value = api
            .post(
                "/records",
                &Batch {
                    sent_at: now(),
                    records: numbered([record]),
                },
            )
            .await;
        types.read("BatchReceipt", &answer).unwrap();
        assert_eq!(
            answer["receipts"][0].get("rejected"),
            Some(&Value::Null),
            "{answer}"
        );
    };
    let mut phone = api.frames(FIRST_VERSION, None).await;
    let mut console = unit.commander.frames(FIRST_VERSION, None).await;
    let mut newer_phone = api.frames(VERSION, None).await;
    for frames in [&mut phone, &mut console, &mut newer_phone] {
        frames.catch_up().await;
    }
    send(json!({ "type": "status", "status": "standby" })).await;

    // The search has been going on for a while, with one of everything in it.
    let search = unit.scene().await.search;
    let guests = unit.guests(search.id, 20).await;
    guests[0]
        .send_all((0..60).map(|number| message(search.id, &format!("Sector {number} is done"))))
        .await;
    let mut footprint = mark(search.id, "footprint", "Her shoe");
    footprint["message"]["mark"]["fix"] = fix(search.id, unit.place, now(), 5.0)["fix"].take();
    guests[0].send_all([footprint]).await;
    let page = unit.page(&search, &[anna]).await.paged[0].id;
    phone
        .until(|event| event["type"] == "call" && event["search"]["details"]["description"] != "")
        .await;
    send(json!(Record::Page {
        page,
        round: 1,
        report: PageReport::Accepted
    }))
    .await;
    let shoe = phone
        .until(|event| {
            event["text"]
                .as_str()
                .is_some_and(|text| text.starts_with("Her shoe"))
        })
        .await;
    assert_eq!(
        (&shoe["text"], &shoe["mark"]),
        (&json!(format!("Her shoe ⚑ {}", unit.place)), &Value::Null)
    );
    phone
        .until(|event| event["text"] == "Sector 0 is done")
        .await;

    let task = unit.assign(&search, anna).await;
    phone.until(|event| event["type"] == "assignment").await;
    let target = json!({ "type": "post", "position": unit.place });
    let route = format!("/searches/{}/tasks", search.id);
    let post = json!({ "team": anna, "target": target, "instruction": "Watch the bridge" });
    let post: Value = unit.commander.post(&route, &post).await;
    let debrief = json!({ "covered": { "type": "all" }, "pod": 0.9 });
    let route = format!("{route}/{}/debrief", post["id"].as_str().unwrap());
    assert_eq!(unit.commander.refusal("PUT", &route, &debrief).await, None);
    phone
        .until(|event| event["sector"]["name"] == "#1" && event["progress"] == "finished")
        .await;
    send(json!({ "type": "status", "status": "in-action" })).await;
    send(json!(Record::Task {
        search: search.id,
        assignment: task.id,
        progress: TaskProgress::Started
    }))
    .await;
    send(fix(search.id, unit.east(20.0), now(), 5.0)).await;
    send(triage(search.id, "A1")).await;
    console
        .until(|event| event["type"] == "trail" && event["user"] == json!(anna))
        .await;
    for frames in [&mut phone, &mut newer_phone] {
        frames.until(|event| event["type"] == "teammate").await;
        while frames.cursor.as_ref().unwrap().has_notes() {
            frames.next().await;
        }
    }
    guests[1]
        .send_all([
            fix(search.id, unit.east(40.0), now(), 5.0),
            danger(search.id, "Wires"),
            mark(search.id, "track", ""),
        ])
        .await;
    phone
        .until(|event| event["presence"]["last_fix"]["position"] == json!(unit.east(40.0)))
        .await;
    newer_phone
        .until(|event| event["type"] == "positions")
        .await;
    let sos = mark(search.id, "sos", "");
    send(sos.clone()).await;
    let route = format!(
        "/messages/{}/acknowledgement",
        sos["message"]["id"].as_str().unwrap()
    );
    unit.commander.post::<Message>(&route, &()).await;
    phone
        .until(|event| event["id"] == sos["message"]["id"] && event["acknowledged"].is_object())
        .await;
    for (name, route) in [
        ("Trail", format!("/calls/{page}/trails?hours=1")),
        ("Contact", "/contacts".into()),
    ] {
        let answer: Vec<Value> = api.get(&route).await;
        assert!(
            !answer.is_empty() && answer.iter().all(|item| types.read(name, item).is_ok()),
            "{route}"
        );
    }

    // A new snapshot must name every call and warning at once, since the first app drops what it
    // lacks.
    let mut again = api.frames(FIRST_VERSION, None).await;
    again.next().await;
    assert!(again.has_heard("Wires") && again.has_heard(r#""type":"call""#));
    again.catch_up().await;
    unit.close(&search).await;
    phone
        .until(|event| event["search"]["closed_at"].is_number())
        .await;
    unit.erase(&search).await;
    for frames in [&mut phone, &mut console] {
        frames.until(|event| event["type"] == "erased").await;
    }
    for frames in [&phone, &console, &again] {
        assert_eq!(unreadable(frames), [""; 0]);
    }
    assert!(
        unreadable(&newer_phone).len() >= 2,
        "the released types must fail on what is newer"
    );
}

/// The words of each enum that `name` leads to, as `Enum::word`.
fn words(schemas: &Value, name: &str, found: &mut std::collections::BTreeSet<String>) {
    if !found.insert(name.into()) {
        return;
    }
    let text = schemas[name].to_string();
    for list in text
        .split(r#""enum":["#)
        .skip(1)
        .map(|rest| rest.split(']').next().unwrap())
    {
        found.extend(
            list.split(',')
                .map(|word| format!("{name}::{}", word.trim_matches('"'))),
        );
    }
    for inner in text
        .split("#/components/schemas/")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
    {
        words(schemas, inner, found);
    }
}

#[tokio::test]
async fn each_word_that_the_first_app_lacks_has_been_given_a_form_for_it() {
    let released = crate::support::cli::read_json(
        &crate::support::project_root().join("tests/stored/1/openapi.json"),
    );
    let [then, now] = [released, Unit::new().await.openapi().await].map(|document| {
        let mut found = Default::default();
        words(
            &document["components"]["schemas"],
            "ServerMessage",
            &mut found,
        );
        found
    });
    let new: Vec<_> = now
        .difference(&then)
        .filter(|word| word.contains("::"))
        .collect();
    // Add a word here once `Event::for_first_version` deals with it. An error code needs no
    // form, since the first app reads any that it lacks as `unknown`.
    assert!(then.contains("ErrorCode::unknown"));
    // Nor do a task's kind and debrief, which are fields that the first app does not read.
    let expected = [
        "Covered::all",
        "Covered::drawn",
        "Covered::most",
        "Covered::part",
        "Covered::unknown",
        "ErrorCode::already-done",
        "ErrorCode::conflict",
        "ErrorCode::implausible",
        "Event::positions",
        "Event::team",
        "MarkKind::note",
        "MarkKind::other",
        "MarkKind::phone",
        "MarkKind::witness",
        "MarkState::being-checked",
        "MarkState::confirmed",
        "MarkState::new",
        "MarkState::ruled-out",
        "MarkState::unknown",
        "TaskKind::other",
        "TaskKind::place",
        "TaskKind::post",
        "TaskKind::route",
        "TaskKind::sector",
        "TaskKind::trail",
        "TeamKind::area-dog",
        "TeamKind::boat",
        "TeamKind::diver",
        "TeamKind::drone",
        "TeamKind::hasty",
        "TeamKind::helicopter",
        "TeamKind::line",
        "TeamKind::patrol",
        "TeamKind::quad",
        "TeamKind::rider",
        "TeamKind::thermal-drone",
        "TeamKind::trailing-dog",
    ];
    assert_eq!(new, expected);
}
