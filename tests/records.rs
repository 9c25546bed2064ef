//! The server's side of the outbox, spoken to directly.

use std::time::{Duration, SystemTime};

use serde_json::{Value, json};
use stopa_domain::{Fix, PageReport, Role, Status, Timestamp};
use stopa_protocol::*;

use crate::support::server::Api;
use crate::support::unit::{Unit, person};
use crate::support::walks::{Team, now};

async fn send(phone: &Api, sent_at: Timestamp, records: &[(i64, Value)]) -> Vec<Option<ErrorCode>> {
    let records = records
        .iter()
        .map(|(seq, record)| Envelope {
            seq: *seq,
            record: record.clone(),
        })
        .collect();
    let answer: BatchReceipt = phone.post("/records", &Batch { sent_at, records }).await;
    answer
        .receipts
        .into_iter()
        .map(|receipt| receipt.rejected.map(|problem| problem.code))
        .collect()
}

#[tokio::test]
async fn a_bad_record_blocks_nothing_a_repeat_changes_nothing_and_a_wrong_clock_is_corrected() {
    let unit = Unit::new().await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let boris = unit.handler("Boris", 0.0).await;
    let search = unit.open_search().await;
    let phone = unit.server.log_in("anna", Some(1)).await;
    let foreign_search = unit.open_search().await;
    let now = Timestamp::from(SystemTime::now());
    let ten_minutes = Duration::from_secs(600);
    let wrong_now = now - Duration::from_secs(365 * 24 * 3600);
    send(
        &phone,
        wrong_now,
        &[(
            1,
            json!(Record::Status {
                status: Status::InAction,
                until: None
            }),
        )],
    )
    .await;
    unit.page(&search, &[anna]).await;
    let foreign_page = unit.page(&search, &[boris.id]).await.paged[0].id;

    let fix = |search, metres| {
        let fix = Fix {
            position: unit.east(metres),
            accuracy: None,
            at: wrong_now - ten_minutes,
        };
        json!(Record::Fix {
            fix,
            status: Status::InAction,
            search: Some(search)
        })
    };
    let mut off_the_globe = fix(search.id, 0.0);
    off_the_globe["fix"]["position"]["lat"] = json!(123);
    let batch = [
        (2, json!({ "type": "status" })),
        (3, off_the_globe),
        (
            4,
            json!(Record::Page {
                page: foreign_page,
                round: 1,
                report: PageReport::Declined
            }),
        ),
        (5, fix(foreign_search.id, 0.0)),
        (6, fix(search.id, 20.0)),
    ];
    let receipts = [
        Some(ErrorCode::BadRequest),
        Some(ErrorCode::BadRequest),
        Some(ErrorCode::NotFound),
        Some(ErrorCode::NotInSearch),
        None,
    ];
    assert_eq!(send(&phone, wrong_now, &batch).await, receipts);
    assert_eq!(send(&phone, wrong_now, &batch).await, receipts);
    let [point] = unit.trail(search.id, anna).await[..] else {
        panic!("the repeat added a point")
    };
    assert!((now - ten_minutes..now).contains(&point.at));

    // What was searched before still arrives, but nothing new is shown.
    let batch = [
        (
            8,
            json!(Record::Status {
                status: Status::Unavailable,
                until: None
            }),
        ),
        (7, fix(search.id, 40.0)),
    ];
    assert_eq!(
        send(&phone, Timestamp(i64::MIN), &batch).await,
        [None, None]
    );
    assert_eq!(
        send(
            &phone,
            wrong_now,
            &[(
                1,
                json!(Record::Status {
                    status: Status::InAction,
                    until: None
                })
            )]
        )
        .await,
        [None]
    );
    assert_eq!(unit.trail(search.id, anna).await.len(), 2);
    let mut console = unit.commander.events(None).await;
    let presence = console
        .find(|event| {
            if let Event::Presence(p) = event {
                (p.user == anna).then(|| p.clone())
            } else {
                None
            }
        })
        .await;
    assert_eq!(
        (presence.status, presence.last_fix),
        (Status::Unavailable, None)
    );
}

#[tokio::test]
async fn a_spell_ends_while_the_phone_sleeps_and_the_way_home_is_not_stored() {
    let unit = Unit::new().await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let search = unit.open_search().await;
    let phone = unit.server.log_in("anna", Some(1)).await;
    let now = Timestamp::from(SystemTime::now());
    for (seq, minutes, refused) in [(1, 60, 1), (2, -1, 0)] {
        let until = Some(now.shifted(minutes * 60_000));
        send(
            &phone,
            now,
            &[(
                seq,
                json!(Record::Status {
                    status: Status::Unavailable,
                    until
                }),
            )],
        )
        .await;
        assert_eq!(unit.page(&search, &[anna]).await.refused.len(), refused);
    }

    unit.commander
        .post::<Search>(&format!("/searches/{}/close", search.id), &())
        .await;
    let mut database = unit.database().await;
    sqlx::query("UPDATE searches SET closed_at = closed_at - 3600000")
        .execute(&mut database)
        .await
        .unwrap();
    let fix = |minutes_ago: i64| {
        let fix = Fix {
            position: unit.east(minutes_ago as f64),
            accuracy: None,
            at: now.shifted(-minutes_ago * 60_000),
        };
        json!(Record::Fix {
            fix,
            status: Status::InAction,
            search: Some(search.id)
        })
    };
    assert_eq!(
        send(&phone, now, &[(3, fix(70)), (4, fix(30))]).await,
        [None, None]
    );
    assert_eq!(unit.walked(search.id, anna).await, [unit.east(70.0)]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_new_phone_ends_the_spell_that_the_old_one_set_and_reports_again() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    let until = Some(now().shifted(1000));
    let record = json!(Record::Status {
        status: Status::Unavailable,
        until
    });
    let batch = Batch {
        sent_at: now(),
        records: vec![Envelope { seq: 1, record }],
    };
    anna.network.cut();
    unit.server
        .log_in("anna", Some(9))
        .await
        .post::<BatchReceipt>("/records", &batch)
        .await;
    anna.network.connect(&unit.server.url);
    let place = unit.east(700.0);
    // On standby the next fix is due only once the status has changed.
    crate::support::eventually("a fix after the spell", async || {
        anna.client.fix(place, None);
        let everyone = unit
            .commander
            .events(None)
            .await
            .first_events()
            .await
            .to_vec();
        let is_there = |event: &Event| {
            matches!(event, Event::Presence(presence)
                if presence.last_fix.is_some_and(|fix| fix.position == place))
        };
        everyone.iter().any(is_there).then_some(())
    })
    .await;
}

#[tokio::test]
async fn a_backlog_keeps_its_times_when_the_clock_has_fallen_back_since() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let at = now() - Duration::from_hours(3);
    let fix = Fix {
        position: unit.place,
        accuracy: None,
        at,
    };
    let record = json!(Record::Fix {
        fix,
        status: Status::InAction,
        search: Some(search.id)
    });
    assert_eq!(send(&anna.api, Timestamp(0), &[(3, record)]).await, [None]);
    assert_eq!(unit.trail(search.id, anna.id).await[0].at, at);
}
