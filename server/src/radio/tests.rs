//! What a gateway may pass on, on a server in this process.

use crate::app::testing::TestServer;
use crate::messages;
use serde_json::{Value, json};
use stopa_domain::radio::DISTRESS;
use stopa_protocol::{ErrorCode, Key};

#[tokio::test]
async fn of_a_terminal_that_no_team_holds_only_distress_is_taken() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let mut settings: Value = server.commander.get("/radio").await;
    settings["organisation"] = json!({ "word": "MP", "fleet": 413, "range": [50, 849] });
    settings["terminals"] = json!([{ "address": "722 413 151", "kind": "handheld" }]);
    server
        .commander
        .send("PUT", "/radio", &settings)
        .await
        .unwrap();
    let key: Key = server
        .commander
        .post("/keys", &json!({ "name": "Gateway", "scope": "radio" }))
        .await;
    let gateway = server.with_token(&key.secret.unwrap());
    let pass_on = async |status: u8| {
        let body = json!({ "address": "722 413 151", "status": status });
        gateway.send("POST", "/gateway/statuses", &body).await.err()
    };

    assert_eq!(pass_on(1).await, Some(ErrorCode::NotInSearch));
    assert_eq!(pass_on(DISTRESS).await, None);
    let written = messages::db::of_search(&mut *server.conn().await, search.id)
        .await
        .unwrap();
    assert!(
        matches!(&written[..], [message] if message.is_sos()),
        "{written:?}"
    );
}

#[tokio::test]
async fn a_terminal_added_from_a_stale_form_leaves_anothers_new_one() {
    let server = TestServer::start().await;
    let mut was: Value = server.commander.get("/radio").await;
    was["organisation"] = json!({ "word": "MP", "fleet": 413, "range": [50, 849] });
    server.commander.send("PUT", "/radio", &was).await.unwrap();
    let add = async |address: &str, kind: &str| {
        let mut now = was.clone();
        now["terminals"] = json!([{ "address": address, "kind": kind }]);
        let edit = json!({ "was": was, "now": now });
        server.commander.send("PATCH", "/radio", &edit).await
    };

    add("722 413 200", "handheld").await.unwrap();
    let saved = add("722 413 201", "vehicle").await.unwrap();
    let both = json!([
        { "address": "722 413 200", "kind": "handheld" },
        { "address": "722 413 201", "kind": "vehicle" },
    ]);
    assert_eq!(saved["terminals"], both);
    assert_eq!(
        add("722 413 200", "vehicle").await,
        Err(ErrorCode::Conflict)
    );
    assert_eq!(
        add("723 413 200", "vehicle").await,
        Err(ErrorCode::BadTable)
    );
}
