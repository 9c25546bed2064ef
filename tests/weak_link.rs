//! A weak link gets the urgent thing first. These count bytes, and the benchmark `long-search`
//! measures the seconds.

use std::collections::HashSet;

use serde_json::{Value, json};
use stopa_domain::SearchId;
use stopa_protocol::*;
use stopa_sync::Command;

use crate::support::eventually;
use crate::support::records::{danger, fix, mark, message, wander};
use crate::support::slow_link::SlowLink;
use crate::support::unit::Unit;
use crate::support::walks::{Team, now};

/// The bytes within which anything urgent must arrive. At 30 kbit/s they take 4 s, and the three
/// round trips of connecting take 4.5 s more.
const URGENT_BUDGET_BYTES: usize = 15_000;

fn chatter(search: SearchId, count: usize) -> impl Iterator<Item = Value> {
    let record = move |number: usize| {
        let text = format!("We are at the north edge of sector {number}");
        if number.is_multiple_of(4) {
            mark(search, "clue", &text)
        } else {
            message(search, &text)
        }
    };
    (0..count).map(record)
}

#[tokio::test(flavor = "multi_thread")]
async fn a_waiting_danger_and_a_call_come_first_whatever_else_the_phone_has_missed() {
    for is_log_lost in [false, true] {
        let unit = Unit::new().await;
        let search = unit.open_search().await;
        let other_search = unit.open_search().await;
        let anna = unit.handler("Anna", 100.0).await;
        unit.call_in(&search, &anna).await;
        anna.network.cut();
        let guests = unit.guests(search.id, 40).await;
        guests[0].send_all(chatter(search.id, 300)).await;
        guests[1].send_all([danger(search.id, "")]).await;
        unit.page(&other_search, &[anna.id]).await;
        guests[0].send_all(chatter(search.id, 300)).await;
        let edit = json!({ "description": "A blue jacket" });
        unit.commander
            .call::<Search>("PATCH", &format!("/searches/{}", search.id), &edit)
            .await
            .unwrap();
        if is_log_lost {
            unit.execute("UPDATE event_log SET name = 'restored'").await;
        }

        let link = SlowLink::counting(&unit.server.url).await;
        link.allow(URGENT_BUDGET_BYTES);
        anna.network.connect(&link.url);
        anna.client.command(Command::Refresh);
        let view = anna
            .sees("both alarms", |view| {
                view.warning.is_some() && view.alarm.is_some()
            })
            .await;
        assert!(view.messages.len() < 40, "{}", view.messages.len());
        link.allow(usize::MAX);
        anna.sees("every mark, and the latest chat", |view| {
            view.messages.len() == 150 + 1 + MAX_PLAIN_MESSAGES
        })
        .await;
    }
}

#[tokio::test]
async fn a_snapshot_names_the_status_before_a_call() {
    let unit = Unit::new().await;
    let anna = Team::join(&unit, &unit.open_search().await, "Anna").await;
    let frame = anna.api.frames(VERSION, None).await.next().await;
    assert_eq!(
        [&frame["events"][0]["type"], &frame["events"][1]["type"]],
        ["own-status", "call"]
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_link_that_keeps_breaking_still_brings_the_whole_search_and_no_warning_sounds_twice() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&search, &anna).await;
    let guests = unit.guests(search.id, 20).await;
    guests[0].send_all([danger(search.id, "")]).await;
    let warning = anna
        .sees("the danger", |view| view.warning.is_some())
        .await
        .warning
        .unwrap();
    anna.client.command(Command::Heed(warning));
    anna.sees("silence", |view| view.warning.is_none()).await;
    anna.network.cut();
    guests[0].send_all(chatter(search.id, 240)).await;
    unit.execute("UPDATE event_log SET name = 'restored'").await;

    let link = SlowLink::counting(&unit.server.url).await;
    let is_whole = || {
        let view = anna.client.view().borrow().clone();
        assert!(
            view.warning.is_none() && view.messages.iter().any(|held| held.message.id == warning)
        );
        view.messages.len() == 241 && view.teammates.len() == 20
    };
    let mut connections = 0;
    while !is_whole() {
        // About a sixth of the search at a time.
        link.allow(20_000);
        anna.network.connect(&link.url);
        anna.client.command(Command::Refresh);
        eventually("the link's end", async || {
            (link.is_used_up() || is_whole()).then_some(())
        })
        .await;
        tokio::time::sleep(std::time::Duration::from_millis(500)).await;
        anna.network.cut();
        connections += 1;
        assert!(connections < 30, "there is no progress");
    }
    assert!(connections >= 4, "{connections}");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_danger_does_not_wait_behind_a_backlog_or_behind_edits_of_the_search() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let guests = unit.guests(search.id, 2).await;
    guests[0].send_all(chatter(search.id, 400)).await;
    let link = SlowLink::counting(&unit.server.url).await;
    link.allow(10_000);
    let mut phone = crate::support::server::Api {
        url: link.url.clone(),
        ..guests[1].clone()
    }
    .frames(VERSION, None)
    .await;
    phone.next().await;
    eventually("a full link", async || link.is_used_up().then_some(())).await;
    for number in 0..30 {
        let edit = json!({ "description": format!("{number} {}", "A blue jacket. ".repeat(40)) });
        unit.commander
            .call::<Search>("PATCH", &format!("/searches/{}", search.id), &edit)
            .await
            .unwrap();
    }
    let mut console = unit.commander.frames(VERSION, None).await;
    console.catch_up().await;
    guests[0].send_all([danger(search.id, "Now")]).await;
    // The budget runs from when the connections know of it, which is a moment after its receipt.
    console.until(|event| event["text"] == "Now").await;
    link.allow(URGENT_BUDGET_BYTES);
    phone.until(|event| event["text"] == "Now").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_console_that_has_slept_gets_the_sos_first_and_then_small_frames() {
    const FIXES: usize = 3000;
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let cursor = unit
        .commander
        .frames(VERSION, None)
        .await
        .catch_up()
        .await
        .cursor
        .clone();
    anna.api
        .send_all(wander(search.id, unit.place, FIXES, now(), 1))
        .await;
    anna.api
        .send_all(chatter(search.id, 200).chain([mark(search.id, "sos", "Help")]))
        .await;

    let mut console = unit.commander.frames(VERSION, cursor.clone()).await;
    assert_eq!(console.next().await["events"][0]["text"], "Help");
    console
        .until(|event| event["text"] == "We are at the north edge of sector 199")
        .await;
    assert!(console.bytes() < 120_000 && !console.has_heard(r#""type":"trail""#));

    // Protocol 1 gets every point too, even if it reconnects after every third frame.
    let mut cursor = cursor;
    let mut points = HashSet::new();
    for connection in 0.. {
        let mut console = unit.commander.frames(FIRST_VERSION, cursor).await;
        for _ in 0..3 {
            let frame = console.next().await;
            assert!(connection > 0 || console.has_heard("Help"));
            let pieces = frame["events"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(|event| event["points"].as_array());
            points.extend(pieces.flatten().map(|point| point["seq"].as_i64().unwrap()));
            if points.len() == FIXES {
                return;
            }
        }
        assert!(console.texts.iter().all(|text| text.len() < 30_000) && connection < 40);
        cursor = console.cursor;
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn teammates_come_within_a_budget_and_the_near_ones_first() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let guests = unit.guests(search.id, 40).await;
    let mut phone = guests[0].frames(VERSION, None).await;
    let cursor = phone.catch_up().await.cursor.clone();
    assert_eq!(
        phone
            .events
            .iter()
            .filter(|event| event["type"] == "teammate")
            .count(),
        40
    );
    assert!(
        phone
            .texts
            .iter()
            .all(|text| text.matches(r#""type":"teammate""#).count() <= 15)
    );
    for (number, guest) in guests.iter().enumerate() {
        guest
            .send_all([fix(search.id, unit.east(number as f64 * 60.0), now(), 5.0)])
            .await;
    }

    let frame = guests[0]
        .frames(VERSION, cursor)
        .await
        .until(|event| event["type"] == "positions")
        .await;
    let Event::Positions { teams, .. } = serde_json::from_value(frame.clone()).unwrap() else {
        panic!()
    };
    let east_of_place = |team: &TeamPosition| team.0.1.unwrap()[1] as f64 / 1e6 - unit.place.lon();
    assert!(
        teams.len() == 15 && frame.to_string().len() < 1500,
        "{frame}"
    );
    assert!(
        teams
            .iter()
            .all(|team| east_of_place(team) < unit.east(920.0).lon() - unit.place.lon())
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_restart_costs_no_snapshot_but_a_database_that_has_gone_back_does() {
    let mut unit = Unit::new().await;
    let before = unit
        .commander
        .frames(VERSION, None)
        .await
        .catch_up()
        .await
        .cursor
        .clone()
        .unwrap();
    unit.restart();
    let resumes = async |cursor: Cursor| {
        unit.commander
            .frames(VERSION, Some(cursor))
            .await
            .next()
            .await["snapshot"]
            == false
    };
    assert!(resumes(before.clone()).await);
    assert!(
        !resumes(Cursor {
            seq: before.seq + 3_600_000_000,
            ..before.clone()
        })
        .await
    );
    assert!(
        !resumes(Cursor {
            log: "another".into(),
            ..before
        })
        .await
    );
}
