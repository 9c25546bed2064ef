//! Guessing, other sites, oversized requests, hostile text, and the audit trail.

use reqwest::StatusCode;
use serde_json::json;
use stopa_domain::{Deed, Matter, Role};
use stopa_protocol::*;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt};
use tokio_tungstenite::tungstenite::client::IntoClientRequest;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{Outcome, PRACTICE, stopa};
use crate::support::eventually;
use crate::support::scene::TEXT;
use crate::support::server::PASSWORD;
use crate::support::unit::{Unit, person};

/// The test stands in for a proxy on loopback, which names the caller.
async fn log_in(
    unit: &Unit,
    login: &str,
    password: &str,
    from: &str,
    cookie: &str,
) -> reqwest::Response {
    let request = unit
        .server
        .nobody()
        .request("POST", "/login")
        .header("x-forwarded-for", from)
        .header("cookie", cookie);
    request
        .header("x-forwarded-proto", "https")
        .json(&json!({ "login": login, "password": password }))
        .send()
        .await
        .unwrap()
}

#[tokio::test]
async fn guessing_is_stopped_and_locks_no_commander_out() {
    let unit = Unit::new().await;
    let first = log_in(&unit, "velitel", PASSWORD, "192.0.2.1", "").await;
    let (cookie, attributes) = first.headers()["set-cookie"]
        .to_str()
        .unwrap()
        .split_once("; ")
        .unwrap();
    assert!(
        ["HttpOnly", "SameSite=Strict", "Secure"]
            .iter()
            .all(|attribute| attributes.contains(attribute)),
        "{attributes}"
    );

    for _ in 0..10 {
        assert_eq!(
            log_in(&unit, "velitel", "a guess", "192.0.2.1", "")
                .await
                .status(),
            StatusCode::UNAUTHORIZED
        );
    }
    // Neither a made-up address before the proxy's word nor a made-up cookie buys more.
    let stopped = eventually("a refusal", async || {
        let guess = log_in(
            &unit,
            " Velitel",
            "a guess",
            "198.51.100.7, 192.0.2.1",
            "stopa-known=00",
        )
        .await;
        Some(guess).filter(|response| response.status() == StatusCode::TOO_MANY_REQUESTS)
    });
    assert!(
        (1..=31).contains(
            &stopped.await.headers()["retry-after"]
                .to_str()
                .unwrap()
                .parse()
                .unwrap()
        )
    );
    for (login, from, cookie) in [
        ("velitel", "192.0.2.2", ""),
        ("velitel", "192.0.2.1", cookie),
        ("admin", "192.0.2.1", ""),
    ] {
        assert_eq!(
            log_in(&unit, login, PASSWORD, from, cookie).await.status(),
            StatusCode::OK,
            "{login} at {from}"
        );
    }
    assert_eq!(unit.commander.refusal("GET", "/searches", &()).await, None);
    let with_cookie_only = unit
        .server
        .nobody()
        .request("GET", "/searches")
        .header("cookie", cookie);
    assert_eq!(
        with_cookie_only.send().await.unwrap().status(),
        StatusCode::UNAUTHORIZED
    );

    let nobody = unit.server.nobody();
    let mut codes = 0..;
    eventually("a stop to guessing codes", async || {
        let guess = Joining {
            code: codes.next()?.to_string(),
            device: 1.into(),
            attempt: None,
            name: "".into(),
            phone: "".into(),
        };
        (nobody.refusal("POST", "/join", &guess).await == Some(ErrorCode::TooFast)).then_some(())
    })
    .await;
}

#[tokio::test]
async fn the_operator_gives_a_locked_out_administrator_a_new_password() {
    let unit = Unit::new().await;
    let password = stopa(unit.data.path(), "reset-password Admin").json()["password"]
        .as_str()
        .unwrap()
        .to_owned();
    assert_eq!(
        unit.administrator.refusal("GET", "/people", &()).await,
        Some(ErrorCode::LoggedOut)
    );
    for (tried, status) in [
        (PASSWORD, StatusCode::UNAUTHORIZED),
        (&password, StatusCode::OK),
    ] {
        assert_eq!(
            log_in(&unit, "admin", tried, "192.0.2.1", "")
                .await
                .status(),
            status
        );
    }
    assert!(
        stopa(unit.data.path(), "reset-password nikdo")
            .fails()
            .contains("\"nikdo\": there is no such login")
    );
}

#[tokio::test]
async fn another_sites_page_can_neither_call_nor_listen() {
    let unit = Unit::new().await;
    let cases = [
        ("origin", "https://evil.example", 403),
        ("origin", "null", 403),
        ("sec-fetch-site", "same-site", 403),
    ];
    for (name, value, status) in
        cases
            .into_iter()
            .chain([("origin", unit.server.url.as_str(), 200)])
    {
        let response = unit
            .commander
            .request("GET", "/searches")
            .header(name, value)
            .send()
            .await
            .unwrap();
        assert_eq!(response.status(), status, "{name}: {value}");
        let mut socket = format!("{}{API}/events", unit.server.url.replace("http", "ws"))
            .into_client_request()
            .unwrap();
        socket.headers_mut().insert(name, value.parse().unwrap());
        assert_eq!(
            tokio_tungstenite::connect_async(socket).await.is_ok(),
            status == 200,
            "{name}: {value}"
        );
    }
    let page = unit
        .commander
        .http
        .get(&unit.server.url)
        .send()
        .await
        .unwrap();
    let policy = page.headers()["content-security-policy"].to_str().unwrap();
    assert!(
        policy.contains("default-src 'self'")
            && policy.contains("frame-ancestors 'none'")
            && !policy.contains("inline")
    );
}

#[tokio::test]
async fn what_is_too_large_or_too_fast_is_refused_with_its_limit() {
    let data = PRACTICE.data_folder();
    std::fs::write(data.path().join("stopa.toml"), "requests_a_second = 1").unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    let search = unit.open_search().await;
    let at = |rest: &str| format!("/searches/{}{rest}", search.id);
    for (route, max_bytes) in [
        ("/login".into(), 64_000),
        (at("/pages"), 2_000_000),
        (at("/overlays"), 100_000_000),
        (at("/tracks"), 200_000_000),
    ] {
        // No byte of the body is ever sent, so the answer cannot have waited for it.
        let mut stream = tokio::io::BufReader::new(
            tokio::net::TcpStream::connect(&unit.server.url[7..])
                .await
                .unwrap(),
        );
        let head = format!(
            "POST {API}{route} HTTP/1.1\r\nhost: a\r\ncontent-length: {}\r\n\r\n",
            max_bytes + 1
        );
        stream.write_all(head.as_bytes()).await.unwrap();
        assert!(
            stream
                .lines()
                .next_line()
                .await
                .unwrap()
                .unwrap()
                .contains(" 413 "),
            "{route}"
        );
    }
    let refusal = unit
        .server
        .nobody()
        .call::<()>("POST", "/login", &"a".repeat(64_000))
        .await
        .unwrap_err();
    assert_eq!(
        refusal,
        Problem::new(ErrorCode::TooMany, "this request may carry up to 64 kB")
    );

    let many = PlanInput {
        sightings: vec![unit.plan_input().sightings[0].clone(); 21],
        ..unit.plan_input()
    };
    assert_eq!(
        unit.replan(&search, many).await,
        Some(ErrorCode::BadSightings)
    );

    unit.add(person("Anna", Role::Handler)).await;
    let key: Key = unit
        .administrator
        .post(
            "/keys",
            &NewKey {
                name: "IBC".into(),
                scope: stopa_domain::KeyScope::Locator,
            },
        )
        .await;
    let other_system = crate::support::server::Api {
        token: key.secret.unwrap(),
        ..unit.server.nobody()
    };
    for (flood, route) in [
        (unit.server.log_in("anna", Some(1)).await, "/tile-sources"),
        (other_system, "/locate?q=aa"),
    ] {
        eventually("a stop to the flood", async || {
            let answers =
                futures::future::join_all((0..60).map(|_| flood.refusal("GET", route, &()))).await;
            answers.contains(&Some(ErrorCode::TooFast)).then_some(())
        })
        .await;
    }
    assert_eq!(unit.commander.refusal("GET", "/searches", &()).await, None);
}

#[tokio::test(flavor = "multi_thread")]
async fn users_text_stays_text_on_screen_on_paper_and_in_every_export() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let scene = unit.scene().await;
    let markup = "<img src=x onerror=alert(1)>";
    for pattern in ["/people/roster.csv", "/audit.csv"] {
        let response = unit
            .administrator
            .request("GET", pattern)
            .send()
            .await
            .unwrap();
        assert!(
            !response.headers()["content-disposition"]
                .to_str()
                .unwrap()
                .contains("ofie")
        );
        let table = response.text().await.unwrap();
        assert!(
            table.contains(&format!("\"'{}\"", TEXT.replace('"', "\"\""))),
            "{table}"
        );
    }
    for paper in [
        "/final.pdf".to_owned(),
        scene.route("/assignments/{assignment}/briefing.pdf"),
    ] {
        assert!(
            crate::paper::text_of(&unit.download(&scene.search, &paper).await).contains(markup),
            "{paper}"
        );
    }
    let mut zip = zip::ZipArchive::new(
        std::fs::File::open(unit.download(&scene.search, "/archive.zip").await).unwrap(),
    )
    .unwrap();
    let mut names = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index(index).unwrap();
        let name = entry.enclosed_name().unwrap().display().to_string();
        assert!(name.is_ascii() && !name.contains("img"), "{name}");
        if name.ends_with(".gpx") {
            let file = unit.data.path().join("track.gpx");
            std::fs::write(&file, std::io::read_to_string(entry).unwrap()).unwrap();
            names.extend(
                stopa(unit.data.path(), "track").arg(file).json()["tracks"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|track| track["name"].clone()),
            );
        }
    }
    assert!(names.contains(&json!(TEXT)), "{names:?}");

    let console = Browser::chromium(
        &unit.data.path().join("profile"),
        Device::Laptop,
        "cs",
        "audit",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    for step in ["Svolání", "Řízení"] {
        console.press(step).await;
        console.shows(".step", &[markup]).await;
    }
    console.map_is_drawn().await;
    console.screenshot("1-hostile-text").await;
    console.open_from_menu("Lidé").await;
    console.press("Záznam přístupů").await;
    console
        .shows(
            ".audit tr",
            &[
                "Velitel",
                "Zobrazení",
                "Tisk nebo export",
                markup,
                "127.0.0.1",
            ],
        )
        .await;
    console.screenshot("2-trail").await;
    assert_eq!(
        console
            .evaluate("document.querySelectorAll('img[src=x]').length")
            .await,
        0
    );
}

#[tokio::test]
async fn the_audit_trail_says_who_saw_what_and_who_was_refused() {
    let unit = Unit::new().await;
    let scene = unit.scene().await;
    let [incident, photo, trails] = [
        "/incidents/{search}",
        "/calls/{page}/photos/{file}",
        "/searches/{search}/trails",
    ]
    .map(|pattern| scene.route(pattern));
    for _ in 0..3 {
        for (caller, route) in [
            (&scene.medic, &*incident),
            (&scene.team.api, &photo),
            (&scene.team.api, &trails),
            (&unit.commander, "/regions"),
        ] {
            caller.refusal("GET", route, &()).await;
        }
    }
    log_in(&unit, "velitel", "a guess", "192.0.2.9", "").await;
    let trail = eventually("the wrong password", async || {
        let trail: Vec<AuditEntry> = unit.administrator.get("/audit").await;
        trail
            .iter()
            .any(|entry| {
                (&*entry.name, entry.deed, &*entry.address)
                    == ("Velitel", Deed::WasRefused, "192.0.2.9")
            })
            .then_some(trail)
    })
    .await;
    let of = |route: &str| {
        let entries = trail
            .iter()
            .filter(|entry| entry.route == format!("GET {route}"));
        entries
            .map(|entry| (entry.name.as_str(), entry.deed, entry.matter))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        of(&incident),
        [("Zdravotnik", Deed::Saw, Matter::Casualties)]
    );
    assert_eq!(of(&photo), [(TEXT, Deed::Saw, Matter::Photo)]);
    assert_eq!(of(&trails), [(TEXT, Deed::WasRefused, Matter::Positions)]);
    assert_eq!(
        (of("/events"), of("/regions")),
        (vec![("Velitel", Deed::Saw, Matter::Console)], vec![])
    );
    let earlier: Vec<AuditEntry> = unit
        .administrator
        .get(&format!("/audit?before={}", trail[2].ordinal))
        .await;
    assert_eq!(earlier, trail[3..]);
}
