//! What is newer than its reader, or cannot be read at all, stops nothing and is not lost.

use serde_json::json;
use stopa_client::Client;
use stopa_domain::{MarkKind, Status};
use stopa_protocol::*;

use crate::support::eventually;
use crate::support::records::{Verdict, mark, numbered};
use crate::support::unit::Unit;
use crate::support::walks::Team;

#[tokio::test]
async fn a_newer_mark_is_shown_and_a_newer_record_is_left_with_the_phone() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let batch = [
        json!({ "type": "weather" }),
        json!({ "type": "status", "status": "resting" }),
        mark(search.id, "footprint", "Her shoe"),
    ];
    assert_eq!(
        anna.api.deliver(&numbered(batch)).await,
        [Verdict::NoReceipt, Verdict::NoReceipt, Verdict::Taken]
    );
    let shown = unit
        .commander
        .frames(VERSION, None)
        .await
        .until(|event| event["text"] == "Her shoe")
        .await;
    assert_eq!(shown["mark"]["kind"], json!(MarkKind::Other));
    let plain = unit
        .commander
        .frames(FIRST_VERSION, None)
        .await
        .until(|event| event["text"] == "Her shoe")
        .await;
    assert!(plain["mark"].is_null());
}

#[tokio::test(flavor = "multi_thread")]
async fn an_unreadable_row_of_the_outbox_stays_and_stops_nothing() {
    let unit = Unit::new().await;
    let anna = unit.handler("Anna", 100.0).await;
    anna.network.cut();
    anna.set_status(Status::OnDuty);
    anna.sees("its record", |view| view.backlog == 1).await;
    anna.client.stop().await;
    let file = unit.data.path().join("anna.sqlite");
    let options = sqlx::sqlite::SqliteConnectOptions::new().filename(&file);
    let mut conn = sqlx::ConnectOptions::connect(&options).await.unwrap();
    let damage = r#"INSERT INTO outbox VALUES (1, '{"seq":1,"record":{"type":"weather"}}'), (2, x'ff00');
                    INSERT INTO trail VALUES (1, '{')"#;
    sqlx::raw_sql(damage).execute(&mut conn).await.unwrap();

    anna.network.connect(&unit.server.url);
    let client = Client::start(&file).await.unwrap();
    unit.page(&unit.open_search().await, &[anna.id]).await;
    let is_working = |view: &stopa_sync::View| view.alarm.is_some() && view.backlog == 0;
    let view = eventually("the alarm", async || {
        Some(client.view().borrow().clone()).filter(is_working)
    })
    .await;
    assert_eq!(view.unreadable_records, 2);
    assert_eq!(
        sqlx::query_scalar::<_, i64>("SELECT COUNT(*) FROM outbox")
            .fetch_one(&mut conn)
            .await
            .unwrap(),
        2
    );
}
