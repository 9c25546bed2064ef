//! What a release has stored or offered goes on working. `tests/stored/` has a folder for each
//! format.

mod first_app;
mod openapi;
mod strict;
mod unknown;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use futures::{SinkExt, StreamExt};
use serde_json::{Value, json};
use stopa_client::Client;
use stopa_domain::{MarkKind, Metres, Role, Status};
use stopa_geodata::region::Catalogue;
use stopa_protocol::{API, Event, Thread};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{Outcome, import, plan, read_json, stopa, stopa_on};
use crate::support::server::{SERVE, Server};
use crate::support::unit::{Unit, person};
use crate::support::{eventually, project_root};

/// The routes whose answers are stored with each format, and compared later.
const STORED_ROUTES: [&str; 10] = [
    "/people",
    "/regions",
    "/tables",
    "/searches",
    "/searches/{search}/plan",
    "/searches/{search}/trails",
    "/searches/{search}/tracks",
    "/searches/{search}/log",
    "/incidents/{search}",
    "/locate?q=a",
];

/// Makes a folder like those in `tests/stored/`, in today's formats.
async fn store(folder: &Path) {
    let data = tempfile::tempdir().unwrap();
    let sources = tempfile::tempdir().unwrap();
    let made = stopa_geodata::practice::generate(sources.path(), Metres(2000.0)).unwrap();
    let mut importing = import(
        data.path(),
        "practice",
        &made.osm.unwrap(),
        &[&made.dems[0]],
    );
    importing.env_remove("STOPA_DATABASE_URL").succeeds();
    let place = Catalogue::open(&data.path().join("regions")).regions[0]
        .middle()
        .unwrap();
    let mut unit = Unit::served_by(
        Server::run(&mut stopa_on(None, data.path(), SERVE)),
        data,
        place,
    )
    .await;
    let scene = unit.scene().await;
    let anna = unit.handler("Anna", 100.0).await;
    unit.call_in(&scene.search, &anna).await;
    anna.network.cut();
    anna.set_status(Status::InAction);
    anna.moves_to(unit.east(150.0)).await;
    anna.writes(
        9,
        Thread::Search(scene.search.id),
        "neodesláno",
        Some(MarkKind::Clue),
        None,
    );
    anna.sees("its message", |view| {
        view.messages.iter().any(|held| held.is_waiting)
    })
    .await;
    anna.client.stop().await;

    let mut answers = BTreeMap::new();
    for route in STORED_ROUTES.map(|pattern| scene.route(pattern)) {
        answers.insert(route.clone(), unit.commander.get::<Value>(&route).await);
    }
    let files = [
        "/searches/{search}/files/{file}",
        "/messages/{message}/photo",
        "/searches/{search}/final.pdf",
        "/packs",
    ];
    let known = json!({
        "token": unit.commander.token,
        "search": scene.search.id,
        "answers": answers,
        "files": files.map(|pattern| scene.route(pattern)),
    });
    std::fs::remove_dir_all(folder).ok();
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(folder.join("known.json"), known.to_string()).unwrap();
    std::fs::write(
        folder.join("openapi.json"),
        format!("{:#}\n", unit.openapi().await),
    )
    .unwrap();
    stopa_on(None, unit.data.path(), "backup")
        .arg(folder.join("backup.zip"))
        .succeeds();
    unit.server.process.signal("TERM");
    unit.server.process.0.wait().unwrap();
    let mut packing = Command::new("tar");
    packing
        .args(["--owner=0", "--group=0", "--numeric-owner", "-czf"])
        .arg(folder.join("data.tar.gz"));
    packing
        .args(["stopa.sqlite", "anna.sqlite", "regions"])
        .current_dir(unit.data.path())
        .succeeds();
}

/// Returns whether `now` has all that `then` had. Later versions may add fields.
fn contains_all(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => then
            .iter()
            .all(|(key, old)| now.get(key).is_some_and(|new| contains_all(new, old))),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len()
                && now
                    .iter()
                    .zip(then)
                    .all(|(new, old)| contains_all(new, old))
        }
        _ => now == then,
    }
}

/// Takes out when the commander's login was last used, since asking for the answers uses it.
fn forget_commanders_last_contact(people: &mut Value) {
    let mut people = people.as_array_mut().unwrap().iter_mut();
    let commander = people.find(|person| person["details"]["login"] == "velitel");
    for login in commander.unwrap()["logins"].as_array_mut().unwrap() {
        login.as_object_mut().unwrap().remove("last_contact");
    }
}

async fn opens_whole(folder: &Path) {
    let mut known = read_json(&folder.join("known.json"));
    forget_commanders_last_contact(&mut known["answers"]["/people"]);
    let copied = tempfile::tempdir().unwrap();
    let restored = tempfile::tempdir().unwrap();
    Command::new("tar")
        .arg("-xzf")
        .arg(folder.join("data.tar.gz"))
        .current_dir(copied.path())
        .succeeds();
    stopa(restored.path(), "restore")
        .arg(folder.join("backup.zip"))
        .succeeds();
    let place = Catalogue::open(&copied.path().join("regions")).regions[0]
        .middle()
        .unwrap();
    plan(copied.path(), place, "--category dementia --pdf")
        .env_remove("STOPA_DATABASE_URL")
        .succeeds();

    let servers = [
        Server::start(restored.path()),
        Server::run(&mut stopa_on(None, copied.path(), SERVE)),
    ];
    let commander = |server: &Server| crate::support::server::Api {
        token: known["token"].as_str().unwrap().into(),
        ..server.nobody()
    };
    for commander in servers.iter().map(commander) {
        for (route, then) in known["answers"].as_object().unwrap() {
            let now: Value = commander.get(route).await;
            assert!(
                contains_all(&now, then),
                "{route} of {}:\n{now}\n{then}",
                folder.display()
            );
        }
        for route in known["files"].as_array().unwrap() {
            assert_eq!(
                commander.refusal("GET", route.as_str().unwrap(), &()).await,
                None,
                "{route}"
            );
        }
    }

    // The port that the phone knew may be anyone's by now.
    let server = &servers[1];
    let file = copied.path().join("anna.sqlite");
    let options = sqlx::sqlite::SqliteConnectOptions::new().filename(&file);
    let mut conn = sqlx::ConnectOptions::connect(&options).await.unwrap();
    let moving = "UPDATE state SET body = replace(body, json_extract(body, '$.server'), $1)";
    sqlx::query(moving)
        .bind(&server.url)
        .execute(&mut conn)
        .await
        .unwrap();
    let phone = Client::start(&file).await.unwrap();
    let view = phone.view().borrow().clone();
    assert!(
        view.backlog >= 3 && view.status == Status::InAction && view.joined.is_some(),
        "{view:?}"
    );
    eventually("its records", async || {
        let log: Value = commander(server)
            .get(&format!(
                "/searches/{}/log",
                known["search"].as_str().unwrap()
            ))
            .await;
        (log.to_string().contains("neodesláno") && phone.view().borrow().backlog == 0).then_some(())
    })
    .await;
    assert_eq!(phone.view().borrow().rejected_records, 0);
    server.log_in("anna", None).await;
}

fn released() -> Vec<PathBuf> {
    std::fs::read_dir(project_root().join("tests/stored"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn each_formats_databases_region_and_backup_open_whole() {
    let today = Path::new(env!("CARGO_TARGET_TMPDIR")).join("stored");
    store(&today).await;
    for folder in [today].into_iter().chain(released()) {
        opens_whole(&folder).await;
    }
}

#[tokio::test]
async fn the_api_still_offers_all_that_it_did() {
    let now = Unit::new().await.openapi().await;
    let folders = released();
    assert!(!folders.is_empty());
    for folder in folders {
        assert_eq!(
            openapi::breaks(&read_json(&folder.join("openapi.json")), &now),
            [""; 0]
        );
    }
}

#[tokio::test]
async fn a_newer_database_is_left_alone_and_an_app_that_is_too_old_is_told() {
    let unit = Unit::new().await;
    // The first app's hello, which may name no version, and one from before that.
    for (hello, answer) in [
        (json!({}), r#""type":"welcome""#),
        (json!({ "protocol": 0 }), r#""code":"update-needed""#),
    ] {
        let url = format!("{}{API}/events", unit.server.url.replace("http", "ws"));
        let mut socket = tokio_tungstenite::connect_async(url).await.unwrap().0;
        let mut hello = hello;
        hello["type"] = json!("hello");
        hello["token"] = json!(unit.commander.token);
        socket.send(hello.to_string().into()).await.unwrap();
        assert!(
            socket
                .next()
                .await
                .unwrap()
                .unwrap()
                .to_string()
                .contains(answer)
        );
    }
    let later =
        "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
                 SELECT 9999, description, success, checksum, 0 FROM _sqlx_migrations LIMIT 1";
    sqlx::query(later)
        .execute(&mut unit.database().await)
        .await
        .unwrap();
    assert!(
        stopa(unit.data.path(), SERVE)
            .fails()
            .contains("a newer Stopa")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn an_app_that_is_too_old_says_so_and_still_sends_its_records() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let phone = Browser::chromium(
        &unit.data.path().join("profile"),
        Device::Phone,
        "cs",
        "update",
    )
    .await;
    phone.open(&format!("{}/app/", unit.server.url)).await;
    let send_protocol_zero = r#"(send => WebSocket.prototype.send = function (text) { send.call(this, text.replace(/"protocol":\d+/, '"protocol":0')) })"#;
    phone
        .evaluate(&format!(
            "void {send_protocol_zero}(WebSocket.prototype.send)"
        ))
        .await;
    phone.log_in("anna").await;
    phone.press("Pohotovost").await;
    phone
        .shows(".app", &["příliš stará", "Bez spojení", "Vše odesláno"])
        .await;
    phone.screenshot("too-old").await;
    let is_on_standby = |event: &Event| {
        matches!(event, Event::Presence(presence)
            if (presence.user, presence.status) == (anna, Status::Standby))
    };
    unit.commander
        .events(None)
        .await
        .find(|event| is_on_standby(event).then_some(()))
        .await;
}

#[tokio::test]
async fn the_api_document_gives_the_words_that_the_server_speaks() {
    let document = Unit::new().await.openapi().await;
    let schemas = document["components"]["schemas"].as_object().unwrap();
    assert_eq!(
        schemas["Status"]["enum"],
        serde_json::json!(stopa_domain::Status::ALL)
    );
    assert_eq!(
        schemas["Category"]["enum"],
        serde_json::json!(stopa_domain::Category::ALL)
    );
}
