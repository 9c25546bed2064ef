//! What must hold for every kind of record and of event, on a server in this process.

use crate::accounts::db::users;
use crate::app::testing::TestServer;
use crate::app::testing::{BusySearch, db};
use crate::base::db::events;
use crate::base::events::{Audience, Topic};
use crate::sync::feed::snapshot;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use stopa_protocol::{Event, Record, VERSION};
use utoipa::PartialSchema;

/// The word in the field `type` of one variant's schema.
fn kind_of(variant: &Value) -> Option<&str> {
    let direct = variant["properties"]["type"]["enum"][0].as_str();
    direct.or_else(|| variant["allOf"].as_array()?.iter().find_map(kind_of))
}

#[tokio::test]
async fn a_record_of_any_kind_changes_nothing_when_it_comes_again() {
    let server = TestServer::start().await;
    let busy = BusySearch::on(&server).await;
    let schema = json!(Record::schema());
    let variants = schema["oneOf"].as_array().unwrap();
    let kinds: BTreeSet<_> = variants.iter().map(kind_of).collect();
    let sampled: BTreeSet<_> = busy
        .records
        .iter()
        .map(|envelope| envelope.record["type"].as_str())
        .collect();
    assert_eq!(
        sampled, kinds,
        "each kind of record needs a sample in `BusySearch`"
    );

    // These note that the phone has been heard from.
    let stored = async || {
        let mut tables = db::all_rows(&mut *server.conn().await).await;
        tables.retain(|table, _| !["presence", "events", "event_log"].contains(&table.as_str()));
        tables
    };
    let before = stored().await;
    for envelope in &busy.records {
        busy.phone.deliver(envelope).await.unwrap();
    }
    assert_eq!(stored().await, before);
}

/// The topics that the event log has for `audiences`, and that `snapshot` lacks.
async fn missing_topics(
    server: &TestServer,
    audiences: &[Audience],
    snapshot: &[Event],
) -> Vec<String> {
    let present: BTreeSet<_> = snapshot
        .iter()
        .filter_map(Topic::of)
        .map(|topic| topic.to_string())
        .collect();
    let mut logged = Vec::new();
    for &audience in audiences {
        let entries = events::between(&mut *server.conn().await, audience, 0, i64::MAX)
            .await
            .unwrap();
        assert!(!entries.is_empty(), "{audience}");
        logged.extend(entries.into_iter().map(|entry| entry.topic));
    }
    logged.retain(|topic| !present.contains(topic));
    logged
}

#[tokio::test]
async fn a_consoles_snapshot_has_all_that_the_event_log_would_have_told_it() {
    let server = TestServer::start().await;
    BusySearch::on(&server).await;
    let conn = &mut *server.conn().await;
    let account = users::active(conn, server.commander.user)
        .await
        .unwrap()
        .unwrap();
    let events = snapshot::of_console(server.features(), conn, &account, VERSION)
        .await
        .unwrap();
    assert_eq!(
        missing_topics(&server, &[Audience::Commanders], &events).await,
        [""; 0]
    );
}

#[tokio::test]
async fn a_phones_snapshot_has_all_that_the_event_log_would_have_told_it() {
    let server = TestServer::start().await;
    let busy = BusySearch::on(&server).await;
    let conn = &mut *server.conn().await;
    let account = users::active(conn, busy.phone.user).await.unwrap().unwrap();
    let events = snapshot::of_phone(server.features(), conn, &account)
        .await
        .unwrap();
    let audiences = [Audience::User(account.id), Audience::Teams(busy.search.id)];
    let mut missing = missing_topics(&server, &audiences, &events).await;
    // Teammates follow a snapshot within their budget, and a test page is not worth repeating.
    missing.retain(|topic| {
        !["teammate:", "position:", "test"]
            .iter()
            .any(|start| topic.starts_with(start))
    });
    assert_eq!(missing, [""; 0]);
}
