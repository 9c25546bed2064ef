//! Running a server: its settings, the doctor, monitoring, the log, stopping, and a full disk.

use std::process::Command;

use serde_json::{Value, json};
use stopa_domain::{Channel, DeliveryState, KeyScope, Participant, Status};
use stopa_protocol::*;

use crate::support::cli::{Outcome, PRACTICE, stopa};
use crate::support::mock::Fault;
use crate::support::outside::{Outside, android};
use crate::support::server::{Api, PASSWORD, SERVE, Server};
use crate::support::unit::Unit;
use crate::support::{eventually, project_root};

#[test]
fn the_documented_settings_are_all_known_and_the_environment_overrides_them() {
    let data = tempfile::tempdir().unwrap();
    let file = data.path().join("all.toml");
    let example = std::fs::read_to_string(project_root().join("packaging/stopa.toml")).unwrap();
    let used = example.lines().map(|line| {
        line.strip_prefix('#')
            .filter(|rest| !rest.starts_with(' '))
            .unwrap_or(line)
    });
    std::fs::write(&file, used.collect::<Vec<_>>().join("\n")).unwrap();
    // This command reads the settings, and contacts nothing that they name.
    let list = || {
        let mut command = stopa(data.path(), "region list");
        command.env("STOPA_CONFIG", &file);
        command
    };
    assert!(
        list()
            .env_remove("STOPA_DATABASE_URL")
            .succeeds()
            .contains("no region")
    );
    let error = list().env("STOPA_PAGING__SMS_AFTER_S", "soon").fails();
    assert!(
        error.contains("STOPA_PAGING__SMS_AFTER_S") && error.contains("paging.sms_after_s"),
        "{error}"
    );
    let error = list()
        .env("STOPA_DATABASE_URL", "mysql://a:tajne@b/c")
        .fails();
    assert!(
        error.contains("postgres://") && !error.contains("tajne"),
        "{error}"
    );
    assert!(
        list()
            .env("STOPA_CONFIG", "nowhere.toml")
            .fails()
            .contains("nowhere.toml")
    );

    std::fs::write(data.path().join("stopa.toml"), "listen = 'nonsense'").unwrap();
    assert!(
        stopa(data.path(), "serve")
            .fails()
            .contains("cannot listen on nonsense")
    );
    assert!(
        Server::run(stopa(data.path(), "serve").env("STOPA_LISTEN", "127.0.0.1:0"))
            .url
            .starts_with("http://127.0.0.1:")
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn the_doctor_tries_everything_sends_nothing_and_names_what_is_wrong() {
    let (outside, unit) = Outside::with_unit("").await;
    let examine = || {
        let output = stopa(unit.data.path(), "doctor --json").output().unwrap();
        let checks = serde_json::from_slice::<Value>(&output.stdout).unwrap()["checks"].take();
        let state = |check: &Value| {
            format!(
                "{} {}",
                check["name"].as_str().unwrap(),
                check["state"].as_str().unwrap()
            )
        };
        (
            output.status.success(),
            checks
                .as_array()
                .unwrap()
                .iter()
                .map(state)
                .collect::<Vec<_>>()
                .join(", "),
            checks.to_string(),
        )
    };
    let (is_healthy, states, _) = examine();
    let expected = "database ok, disk ok, screens ok, tls note, places ok, region practice ok, fcm ok, web-push ok, sms ok, email ok";
    assert_eq!((is_healthy, states.as_str()), (true, expected));
    assert_eq!(
        (
            outside.oauth.taken().len(),
            outside.fcm.times().len(),
            outside.mail.times().len()
        ),
        (1, 0, 0)
    );

    outside
        .oauth
        .fail(&[Fault::Refuse(400, "invalid_grant"); 9]);
    let regions = unit.data.path().join("regions");
    std::fs::remove_file(&regions).unwrap();
    Command::new("cp")
        .arg("-r")
        .arg(PRACTICE.data.join("regions"))
        .arg(&regions)
        .succeeds();
    Command::new("sh")
        .args(["-c", "truncate -s 100 practice/*/sectors.bin"])
        .current_dir(regions)
        .succeeds();
    let (is_healthy, states, details) = examine();
    assert!(
        !is_healthy && states.contains("region practice failed, fcm failed, web-push ok"),
        "{states}"
    );
    assert!(
        details.contains("sectors.bin") && details.contains("OAuth"),
        "{details}"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_monitor_gets_figures_and_the_log_is_json_with_no_secret_or_position() {
    let data = PRACTICE.data_folder();
    let mut command = stopa(data.path(), SERVE);
    let log = data.path().join("log");
    command
        .envs([("STOPA_LOG__JSON", "true"), ("STOPA_LOG__REQUESTS", "true")])
        .stderr(std::fs::File::create(&log).unwrap());
    let mut unit = Unit::served_by(Server::run(&mut command), data, PRACTICE.place).await;
    let anna = unit.handler("Anna", 500.0).await;
    let scene = unit.scene().await;
    let tracker: TrackerKey = unit
        .commander
        .post(
            "/trackers",
            &NewTracker {
                name: "Auto".into(),
                kind: Participant::Vehicle,
            },
        )
        .await;
    let lat = unit.place.lat();
    let lon = unit.place.lon();
    for route in [
        format!("/osmand?id={}&lat={lat}&lon={lon}", tracker.secret),
        format!("/describe?lat={lat}&lon={lon}"),
    ] {
        assert_eq!(unit.commander.refusal("GET", &route, &()).await, None);
    }

    assert_eq!(
        unit.server.nobody().get::<Health>("/health").await.version,
        env!("CARGO_PKG_VERSION")
    );
    let key = async |scope| {
        let key: Key = unit
            .administrator
            .post(
                "/keys",
                &NewKey {
                    name: "Dohled".into(),
                    scope,
                },
            )
            .await;
        Api {
            token: key.secret.unwrap(),
            ..unit.server.nobody()
        }
    };
    assert_eq!(
        key(KeyScope::Locator)
            .await
            .refusal("GET", "/metrics", &())
            .await,
        Some(ErrorCode::LoggedOut)
    );
    let monitor = key(KeyScope::Metrics).await;
    let figures = monitor
        .request("GET", "/metrics")
        .send()
        .await
        .unwrap()
        .text()
        .await
        .unwrap();
    for line in [
        "stopa_connections 1",
        "stopa_accepts_writes 1",
        r#"stopa_requests_total{route="/api/v1/osmand",status="200"} 1"#,
    ] {
        assert!(
            figures.lines().any(|figure| figure == line),
            "{line} in {figures}"
        );
    }

    unit.server.process.signal("TERM");
    assert!(unit.server.process.0.wait().unwrap().success());
    let log = std::fs::read_to_string(log).unwrap();
    let lines: Vec<Value> = log
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(
        lines
            .iter()
            .any(|line| line["route"] == "/api/v1/osmand" && line["status"] == 200)
    );
    assert_eq!(
        [
            &lines.last().unwrap()["message"],
            &lines.last().unwrap()["is_clean"]
        ],
        [&json!("stopped"), &json!(true)]
    );
    let secrets = [
        PASSWORD,
        "tajne-heslo",
        &unit.commander.token,
        &monitor.token,
        &tracker.secret,
        "Žofie",
        "Anna",
    ]
    .map(String::from);
    let places = [lat, lon].map(|degrees| degrees.to_string().chars().take(8).collect());
    for private in secrets
        .into_iter()
        .chain(places)
        .chain([anna.id.to_string(), scene.search.id.to_string()])
    {
        assert!(
            !log.contains(&private) && !figures.contains(&private),
            "{private}"
        );
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_server_that_is_told_to_stop_first_settles_what_it_is_sending() {
    let (outside, mut unit) = Outside::with_unit("timeout_s = 3, retry_after_s = 3600").await;
    let anna = unit.with_push("Anna", 1, android("anna")).await;
    let search = unit.open_search().await;
    outside.fcm.fail(&[Fault::Hang]);
    unit.page(&search, &[anna.id]).await;
    eventually("the push", async || outside.fcm.times().pop()).await;
    unit.server.process.signal("TERM");
    assert!(unit.server.process.0.wait().unwrap().success());
    unit.restart();
    let settled = unit
        .commander
        .events(None)
        .await
        .delivery(Channel::Fcm, DeliveryState::Retrying)
        .await;
    assert_eq!(settled.cause, "no answer in 3 s");
}

/// A limit on the size of the server's files stands in for the disk, which only root could make.
#[tokio::test(flavor = "multi_thread")]
async fn a_full_disk_acknowledges_nothing_and_the_phone_delivers_it_afterwards() {
    let data = PRACTICE.data_folder();
    let mut command = Command::new("sh");
    command
        .args([
            "-c",
            "trap '' XFSZ; exec \"$@\"",
            "sh",
            env!("CARGO_BIN_EXE_stopa"),
            "--data",
        ])
        .arg(data.path());
    let server = Server::run(
        command
            .args(SERVE.split(' '))
            .stderr(std::process::Stdio::null()),
    );
    let unit = Unit::served_by(server, data, PRACTICE.place).await;
    let anna = unit.handler("Anna", 500.0).await;
    let search = unit.open_search().await;
    unit.call_in(&search, &anna).await;
    let limit = |bytes: &str| {
        Command::new("prlimit")
            .args([
                format!("--pid={}", unit.server.process.0.id()),
                format!("--fsize={bytes}:"),
            ])
            .succeeds()
    };
    limit("1");

    anna.set_status(Status::InAction);
    anna.moves_to(unit.east(40.0)).await;
    let refusal = unit
        .commander
        .refusal("POST", &format!("/searches/{}/close", search.id), &())
        .await;
    assert_eq!(refusal, Some(ErrorCode::Unavailable));
    assert_eq!(
        unit.server.nobody().refusal("GET", "/health", &()).await,
        Some(ErrorCode::Unavailable)
    );
    eventually("a refused batch", async || {
        let figures = unit
            .administrator
            .request("GET", "/metrics")
            .send()
            .await
            .unwrap()
            .text()
            .await
            .unwrap();
        figures
            .contains(r#"route="/api/v1/records",status="503""#)
            .then_some(())
    })
    .await;
    assert!(
        anna.client.view().borrow().backlog >= 2
            && unit.walked(search.id, anna.id).await.is_empty()
    );

    limit("unlimited");
    anna.has_sent_all().await;
    assert_eq!(
        unit.walked(search.id, anna.id).await.last(),
        Some(&unit.east(40.0))
    );
    assert!(unit.commander.get::<Vec<Search>>("/searches").await[0].is_open());
    eventually("health", async || {
        unit.server
            .nobody()
            .call::<Health>("GET", "/health", &())
            .await
            .ok()
    })
    .await;
}
