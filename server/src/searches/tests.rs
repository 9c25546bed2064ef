//! Changing a search's details, on a server in this process.

use crate::app::testing::TestServer;
use serde_json::json;
use stopa_protocol::ErrorCode;

#[tokio::test]
async fn a_patch_changes_only_what_it_names_and_null_removes() {
    let server = TestServer::start().await;
    let route = format!("/searches/{}", server.open_search().await.id);
    let patch = async |patch| server.commander.send("PATCH", &route, &patch).await;
    patch(json!({ "title": " A walker ", "persons": { "a": { "name": "A", "hair": "grey" }, "b": {} } })).await.unwrap();
    let search = patch(json!({ "persons": { "a": { "hair": "white" }, "b": null } }))
        .await
        .unwrap();

    let details = &search["details"];
    assert_eq!(details["title"], "A walker");
    assert_eq!(details["persons"].as_object().unwrap().len(), 1);
    assert_eq!(details["persons"]["a"]["name"], "A");
    assert_eq!(details["persons"]["a"]["hair"], "white");
    assert_eq!(
        patch(json!({ "title": 5 })).await,
        Err(ErrorCode::BadRequest)
    );
    assert_eq!(
        patch(json!({ "title": "x".repeat(201) })).await,
        Err(ErrorCode::TextTooLong)
    );
}

#[tokio::test]
async fn a_closed_search_takes_only_what_bears_on_its_tracks() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    server.close(&search).await;
    let route = format!("/searches/{}", search.id);
    let patch = async |patch| server.commander.send("PATCH", &route, &patch).await.err();
    assert_eq!(
        patch(json!({ "winds": { "a": { "since": 0, "from": 90 } } })).await,
        None
    );
    assert_eq!(
        patch(json!({ "winds": {}, "title": "Late" })).await,
        Some(ErrorCode::SearchClosed)
    );
}

#[tokio::test]
async fn an_incident_can_be_withdrawn_only_until_its_first_card() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let route = format!("/searches/{}", search.id);
    let patch = async |incident| {
        server
            .commander
            .send("PATCH", &route, &json!({ "incident": incident }))
            .await
            .err()
    };
    assert_eq!(patch(json!({ "alarm_level": 3 })).await, None);
    assert_eq!(patch(json!(null)).await, None);

    let phone = server.handler("handler").await;
    server.call_in(&search, &phone).await;
    phone.triage(&search, "1-1").await.unwrap();
    assert_eq!(patch(json!(null)).await, Some(ErrorCode::InUse));
}
