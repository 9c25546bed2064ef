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
