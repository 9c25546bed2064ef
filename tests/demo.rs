//! `stopa demo`, as a newcomer meets it.

use stopa_protocol::requests::ListTeams;
use stopa_protocol::{Credentials, Search, ServerInfo, Trail};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::stopa;
use crate::support::eventually;
use crate::support::server::Server;

#[tokio::test(flavor = "multi_thread")]
async fn simulated_handlers_and_the_users_own_phone_answer_and_search() {
    let _turn = SCREEN.lock().await;
    let folder = tempfile::tempdir().unwrap();
    let server = Server::run(
        stopa(&folder.path().join("data"), "demo --listen 127.0.0.1:0")
            .env("TMPDIR", folder.path()),
    );
    let demo = server
        .nobody()
        .get::<ServerInfo>("/info")
        .await
        .demo
        .unwrap();
    let credentials = Credentials {
        login: demo.commander,
        password: demo.password,
        device: None,
        attempt: None,
    };
    let commander = server.nobody().open("/login", &credentials).await;

    let phone = Browser::chromium(&folder.path().join("phone"), Device::Phone, "en", "demo").await;
    phone
        .dev_tools(
            "Emulation.setEmulatedMedia",
            serde_json::json!({
                "features": [{ "name": "prefers-color-scheme", "value": "dark" }],
            }),
        )
        .await;
    phone.open(&format!("{}/app/", server.url)).await;
    phone.press("Enter the demo").await;
    phone.shows(".screen", &["Back on standby in"]).await;
    phone.screenshot("1-phone-unavailable").await;
    phone.press("Standby").await;
    let first_tab = phone.client.window().await.unwrap();
    let second_tab = phone.client.new_window(true).await.unwrap().handle;
    phone.client.switch_to_window(second_tab).await.unwrap();
    phone.open(&format!("{}/app/", server.url)).await;
    phone
        .shows(".notice", &["already open in another tab"])
        .await;
    phone.client.close_window().await.unwrap();
    phone.client.switch_to_window(first_tab).await.unwrap();

    let console =
        Browser::chromium(&folder.path().join("console"), Device::Laptop, "en", "demo").await;
    console.open(&server.url).await;
    console.press("Enter the demo").await;
    console.shows(".map", &["Fictional"]).await;
    console
        .click_map(
            demo.home
                .moved(stopa_domain::Metres(900.0), stopa_domain::Metres(900.0)),
        )
        .await;
    console.press("Dementia").await;
    console.shows(".top-bar", &["Training"]).await;
    console.press("The zones in figures").await;
    console
        .holds("document.querySelector('.fold[open] table')")
        .await;
    console.fill("percent", "\u{e012}").await;
    console
        .holds("[...document.querySelectorAll('.fold[open] tr')].length == 7")
        .await;
    console.press("Undo").await;
    console
        .holds("[...document.querySelectorAll('.fold[open] tr')].length == 8")
        .await;
    console.press("Next: call out").await;
    console.choose("radius", "All").await;
    console
        .holds("document.querySelectorAll('.candidates li').length == 12")
        .await;
    let eighth = "document.querySelectorAll('.candidates li')[7].getBoundingClientRect().bottom";
    let button = "document.querySelector('.main-action').getBoundingClientRect().top";
    console
        .evaluate("document.querySelector('.step').scrollTop = 0")
        .await;
    console.screenshot("call-out").await;
    console.holds(&format!("{eighth} <= {button}")).await;
    for name in ["Demo psovod", "Alena", "Bohumil"] {
        console.press(name).await;
    }
    console.press("Page 3 handlers").await;

    phone.press("Silence").await;
    phone.alarm_is_silent().await;
    console.shows(".board li", &["Demo psovod", "Seen"]).await;
    phone.screenshot("2-phone-silenced").await;
    phone.press("I'm on it").await;
    console.shows(".board", &["3 of 3"]).await;
    console.press("Next: assign").await;
    console
        .holds("document.querySelector('.sector-list button')")
        .await;
    for (sector, name) in
        console
            .texts(".sector-list strong")
            .await
            .iter()
            .zip(["Alena", "Bohumil", "Demo psovod"])
    {
        console.press_in(".sector-list", sector).await;
        console.shows(".selected h2", &[sector]).await;
        console.press_in(".teams", name).await;
        console.shows(".team-line", &[name, sector]).await;
    }
    phone.press("Your sector").await;
    phone.press("Start").await;
    phone.press("Switch to In action").await;

    let search = commander.get::<Vec<Search>>("/searches").await.remove(0);
    eventually("three trails", async || {
        let trails: Vec<Trail> = commander
            .get(&format!("/searches/{}/trails", search.id))
            .await;
        let is_long =
            |trail: &&Trail| trail.points.iter().filter(|point| point.searching).count() >= 10;
        (trails.iter().filter(is_long).count() == 3).then_some(())
    })
    .await;
    console
        .holds("parseFloat(document.querySelector('.success dd').innerText.replace('<', '')) > 0")
        .await;
    console.draws("missed", "true").await;
    console.press("Plan").await;
    console.press("Operations").await;
    console.screenshot("5-console").await;
    console.open_from_menu("Controls and tokens").await;
    console
        .shows(".gallery", &["Buttons", "Not saved yet"])
        .await;
    console.tour("gallery").await;
    phone
        .draws(
            "markers",
            "f.properties.label.startsWith('Alena') || f.properties.label == 'Me'",
        )
        .await;
    phone.screenshot("3-phone-map").await;
    phone.press("Menu").await;
    phone.press("Log out").await;
    phone.screenshot("4-phone-menu").await;
    assert!(
        !folder.path().join("data").exists(),
        "the demo must leave the real data alone"
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn the_night_opens_on_eight_mixed_teams_at_work() {
    let _turn = SCREEN.lock().await;
    let folder = tempfile::tempdir().unwrap();
    let mut command = stopa(
        &folder.path().join("data"),
        "demo --night --listen 127.0.0.1:0",
    );
    let server = Server::run(
        command
            .env("TMPDIR", folder.path())
            .env("STOPA_MANUAL_DARK", "false"),
    );
    let profile = folder.path().join("console");
    let console = Browser::chromium(&profile, Device::Laptop, "en", "demo").await;
    console.open(&server.url).await;
    console.press("Enter the demo").await;
    console.shows(".top-bar", &["Anežka Smyšlená"]).await;
    let names = [
        "Alena",
        "Bohumil",
        "Marta",
        "Dron",
        "SDH Horní",
        "SDH Dolní",
        "Hlídka 1",
        "Hlídka 2",
    ];
    console.shows(".teams", &names).await;
    console
        .holds(
            "parseFloat(document.querySelector('.success dd').innerText.replace(/[<≈]/, '')) > 0",
        )
        .await;
    console.shows(".overdue", &["SDH Dolní Ves"]).await;
    console.shows(".mark-banner", &["Bohumil"]).await;
    console.screenshot("night").await;

    let demo = server
        .nobody()
        .get::<ServerInfo>("/info")
        .await
        .demo
        .unwrap();
    let credentials = Credentials {
        login: demo.commander,
        password: demo.password,
        device: None,
        attempt: None,
    };
    let commander = server.nobody().open("/login", &credentials).await;
    let search = commander.get::<Vec<Search>>("/searches").await.remove(0).id;
    let teams = commander.fetch(ListTeams { search }).await;
    let mut kinds: Vec<_> = teams
        .iter()
        .map(|team| team.profile.kind.as_str())
        .collect();
    kinds.sort_unstable();
    assert_eq!(
        kinds.join(" "),
        "area-dog area-dog line line patrol patrol thermal-drone trailing-dog"
    );

    let count_points = async || {
        let trails: Vec<Trail> = commander.get(&format!("/searches/{search}/trails")).await;
        let points = trails.iter().flat_map(|trail| &trail.points);
        points.filter(|point| point.searching).count()
    };
    let before = count_points().await;
    eventually("the dogs search on", async || {
        (count_points().await > before).then_some(())
    })
    .await;
}
