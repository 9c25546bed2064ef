//! Repeated requests, on a server in this process.

use std::time::Duration;

use axum::body::Body;
use serde_json::{Value, json};
use stopa_protocol::ErrorCode;
use tokio::task::JoinHandle;
use uuid::Uuid;

use super::{HEADER, ID_LIFETIME, forget_old};
use crate::app::testing::{TestCaller, TestServer, db};
use crate::base::clock::now;
use crate::base::db::actions::{Action, as_early_step, forget_before};
use crate::base::random::new_id;

type Outcome = Result<Value, ErrorCode>;

/// The caller with a new key, which all of its requests then carry.
fn with_new_key(caller: &TestCaller) -> TestCaller {
    caller.with_header(HEADER, &Uuid::new_v4().to_string())
}

/// Makes a key for another system. Each time that this is carried out adds one, with a new secret.
async fn add_key(caller: &TestCaller) -> Outcome {
    let new = json!({ "name": "Gateway", "scope": "radio" });
    caller.send("POST", "/keys", &new).await
}

async fn key_count(server: &TestServer) -> usize {
    server.commander.get::<Vec<Value>>("/keys").await.len()
}

/// Sends a request in a task of its own, and gives it time to get as far as it can.
async fn begin_adding_key(caller: &TestCaller) -> JoinHandle<Outcome> {
    let caller = caller.clone();
    let request = tokio::spawn(async move { add_key(&caller).await });
    tokio::time::sleep(Duration::from_millis(200)).await;
    request
}

async fn stored_ids(server: &TestServer) -> usize {
    let tables = db::all_rows(&mut *server.conn().await).await;
    let rows: Vec<Value> = serde_json::from_str(&tables["actions"]).unwrap();
    rows.len()
}

#[tokio::test]
async fn a_repeat_gets_the_first_answer_and_changes_nothing() {
    let server = TestServer::start().await;
    let caller = with_new_key(&server.commander);
    let first = add_key(&caller).await.unwrap();
    assert_eq!(add_key(&caller).await.unwrap(), first);
    assert_eq!(key_count(&server).await, 1);

    add_key(&with_new_key(&server.commander)).await.unwrap();
    add_key(&server.commander).await.unwrap();
    assert_eq!(key_count(&server).await, 3);
    assert_eq!(stored_ids(&server).await, 2);
}

#[tokio::test]
async fn the_database_gets_neither_the_answer_nor_who_asked_for_what() {
    let server = TestServer::start().await;
    let key = add_key(&with_new_key(&server.commander)).await.unwrap();
    let tables = db::all_rows(&mut *server.conn().await).await;
    let secret = key["secret"].as_str().unwrap();
    assert!(tables.values().all(|rows| !rows.contains(secret)));
    for text in ["Gateway", "/keys", &server.commander.user.to_string()] {
        assert!(!tables["actions"].contains(text), "{text}");
    }
}

#[tokio::test]
async fn a_repeat_waits_for_a_first_request_whose_connection_has_dropped() {
    let server = TestServer::start().await;
    let caller = with_new_key(&server.commander);
    let other_write = server.base().db.write().await.unwrap();
    begin_adding_key(&caller).await.abort();
    let repeats = [
        begin_adding_key(&caller).await,
        begin_adding_key(&caller).await,
    ];
    assert!(!repeats.iter().any(JoinHandle::is_finished));

    drop(other_write);
    let [second, third] = repeats;
    let answer = second.await.unwrap().unwrap();
    assert_eq!(third.await.unwrap().unwrap(), answer);
    assert_eq!(key_count(&server).await, 1);
}

#[tokio::test]
async fn an_action_runs_to_its_end_when_its_caller_is_gone() {
    let server = TestServer::start().await;
    let other_write = server.base().db.write().await.unwrap();
    let request = begin_adding_key(&with_new_key(&server.commander)).await;
    request.abort();
    assert!(request.await.unwrap_err().is_cancelled());

    drop(other_write);
    let added = async {
        while key_count(&server).await == 0 {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    let waited = tokio::time::timeout(Duration::from_secs(60), added).await;
    assert!(waited.is_ok());
}

#[tokio::test]
async fn another_server_says_that_the_action_is_done() {
    let server = TestServer::start().await;
    let caller = with_new_key(&server.commander);
    add_key(&caller).await.unwrap();
    let repeat = add_key(&server.elsewhere(&caller)).await;
    assert_eq!(repeat, Err(ErrorCode::AlreadyDone));
    assert_eq!(key_count(&server).await, 1);
}

#[tokio::test]
async fn of_two_servers_that_get_an_action_at_once_only_one_commits() {
    let server = TestServer::start().await;
    let caller = with_new_key(&server.commander);
    let other_write = server.base().db.write().await.unwrap();
    let here = begin_adding_key(&caller).await;
    let there = begin_adding_key(&server.elsewhere(&caller)).await;
    drop(other_write);

    let outcomes = [here.await.unwrap(), there.await.unwrap()];
    let refusals: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
    assert_eq!(refusals, [ErrorCode::AlreadyDone]);
    assert_eq!(key_count(&server).await, 1);
}

#[tokio::test]
async fn an_action_is_not_refused_for_what_it_has_just_done_on_another_server() {
    let server = TestServer::start().await;
    let route = format!("/searches/{}/close", server.open_search().await.id);
    let here = with_new_key(&server.commander);
    let there = server.elsewhere(&here);
    let other_write = server.base().db.write().await.unwrap();
    let (first, second, ()) = tokio::join!(
        here.send("POST", &route, &()),
        there.send("POST", &route, &()),
        async {
            tokio::time::sleep(Duration::from_millis(300)).await;
            drop(other_write);
        }
    );
    let refusals: Vec<_> = [first.err(), second.err()].into_iter().flatten().collect();
    assert_eq!(refusals, [ErrorCode::AlreadyDone]);
}

#[tokio::test]
async fn a_refused_action_may_be_tried_again() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let route = format!("/searches/{}", search.id);
    let caller = with_new_key(&server.commander);
    let too_early = caller.send("DELETE", &route, &()).await;
    assert_eq!(too_early, Err(ErrorCode::SearchOpen));

    server.close(&search).await;
    caller.send("DELETE", &route, &()).await.unwrap();
    // An erasure has many commits, and only its first has the id.
    assert_eq!(stored_ids(&server).await, 1);
}

#[tokio::test]
async fn the_audit_entry_of_a_forbidden_action_does_not_count_as_the_action() {
    let server = TestServer::start().await;
    let phone = with_new_key(&server.handler("handler").await);
    for _ in 0..2 {
        assert_eq!(add_key(&phone).await, Err(ErrorCode::Forbidden));
    }
    assert_eq!(stored_ids(&server).await, 0);
}

#[tokio::test]
async fn an_early_step_does_not_count_as_the_action() {
    let server = TestServer::start().await;
    let db = &server.base().db;
    let action = Action::new("id".into(), "route".into());
    let steps = async {
        let step = db.write().await.unwrap();
        as_early_step(step.commit()).await.unwrap();
        assert_eq!(stored_ids(&server).await, 0);
        db.write().await.unwrap().commit().await.unwrap();
    };
    action.carry_out(steps).await;
    assert_eq!(stored_ids(&server).await, 1);
}

#[tokio::test]
async fn a_key_serves_one_route_of_one_user() {
    let server = TestServer::start().await;
    let key = Uuid::new_v4().to_string();
    let caller = server.commander.with_header(HEADER, &key);
    add_key(&caller).await.unwrap();
    for caller in [server.elsewhere(&caller), caller] {
        let other_route = caller.send("DELETE", "/cases", &()).await;
        assert_eq!(other_route, Err(ErrorCode::BadRequest));
    }

    let other_user = server.handler("handler").await.with_header(HEADER, &key);
    assert_eq!(add_key(&other_user).await, Err(ErrorCode::Forbidden));
}

#[tokio::test]
async fn only_a_login_with_the_same_rights_gets_a_remembered_answer() {
    let server = TestServer::start().await;
    let key = Uuid::new_v4().to_string();
    let console = server.log_in("commander", None).await;
    let answer = add_key(&console.with_header(HEADER, &key)).await;
    console.send("POST", "/logout", &()).await.unwrap();

    let phone = server.log_in("commander", Some(new_id())).await;
    for (caller, expected) in [
        (&console, Err(ErrorCode::LoggedOut)),
        (&phone, Err(ErrorCode::AlreadyDone)),
        (&server.commander, Ok(answer.unwrap())),
    ] {
        assert_eq!(add_key(&caller.with_header(HEADER, &key)).await, expected);
    }
}

#[tokio::test]
async fn a_key_that_is_no_uuid_is_refused_in_the_callers_language() {
    let server = TestServer::start().await;
    let caller = server.commander.with_header(HEADER, "1");
    for (caller, words) in [(caller.in_czech(), "musí"), (caller.clone(), "must")] {
        let outcome = caller.exchange("DELETE", "/cases", Body::empty()).await;
        assert!(outcome.unwrap_err().message.contains(words));
    }
    // Reading needs no key, so a wrong one does no harm.
    caller.get::<Value>("/keys").await;
}

#[tokio::test]
async fn a_page_goes_ahead_of_an_action_that_waits() {
    let server = TestServer::start().await;
    let search = server.open_search().await;
    let phone = server.handler("handler").await;

    // This upload never ends, so its action stays under way.
    let stalled = with_new_key(&server.commander);
    let _upload = tokio::spawn(async move {
        let pieces = futures::stream::pending::<std::io::Result<Vec<u8>>>();
        stalled
            .exchange("PUT", "/cases", Body::from_stream(pieces))
            .await
    });
    tokio::time::sleep(Duration::from_millis(100)).await;

    let route = format!("/searches/{}/pages", search.id);
    let paging = json!({ "recipients": [phone.user] });
    let caller = with_new_key(&server.commander);
    let paged = caller.send("POST", &route, &paging);
    let outcome = tokio::time::timeout(Duration::from_secs(30), paged).await;
    assert_eq!(
        outcome.unwrap().unwrap()["paged"][0]["user"],
        json!(phone.user)
    );
}

#[tokio::test]
async fn an_id_is_kept_until_it_is_old() {
    let server = TestServer::start().await;
    add_key(&with_new_key(&server.commander)).await.unwrap();
    forget_old(server.base()).await.unwrap();
    assert_eq!(stored_ids(&server).await, 1);

    let later = now() + ID_LIFETIME;
    forget_before(&server.base().db, later).await.unwrap();
    assert_eq!(stored_ids(&server).await, 0);
}
