//! A day with no signal, in the Tauri build and in the browser.

use serde_json::json;
use stopa_domain::Role;
use stopa_protocol::{Candidate, Search};
use stopa_sync::atlas::INDEX_KEY;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::PRACTICE;
use crate::support::desktop::Desktop;
use crate::support::eventually;
use crate::support::network::Network;
use crate::support::pictures::{photo, qr_code_in};
use crate::support::unit::{Unit, person};

async fn console(unit: &Unit, login: &str, album: &str) -> Browser {
    let console = Browser::chromium(
        &unit.data.path().join("console"),
        Device::Laptop,
        "en",
        album,
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in(login).await;
    console
}

/// Opens the app in a browser, always on the same profile.
async fn browser_app(unit: &Unit, network: &Network) -> Browser {
    let app = Browser::chromium(
        &unit.data.path().join("phone"),
        Device::Phone,
        "en",
        "offline-browser",
    )
    .await;
    app.is_at(unit.east(60.0)).await;
    app.open(&format!("{}/app/", network.url)).await;
    app
}

/// `app` is logged in as Anna, and has never shown its map.
async fn a_day_with_no_signal(
    unit: &Unit,
    network: &Network,
    app: Browser,
    restart: impl AsyncFn() -> Browser,
    console: Browser,
) {
    app.press("Standby").await;
    app.press("Menu").await;
    app.press("Offline maps").await;
    app.press("Download").await;
    app.shows("article", &["practice", "Works with no signal"])
        .await;
    let search = unit
        .commander
        .get::<Vec<Search>>("/searches")
        .await
        .remove(0);
    let candidates = async || {
        unit.commander
            .get::<Vec<Candidate>>(&format!("/searches/{}/candidates", search.id))
            .await
    };
    let anna = eventually("Anna on standby", async || candidates().await.pop())
        .await
        .presence
        .user;
    unit.page(&search, &[anna]).await;
    app.press("I'm on it").await;
    app.shows("header", &["On duty", "All sent"]).await;

    network.cut();
    drop(app);
    let app = restart().await;
    app.shows("header", &["No connection"]).await;
    app.press("Map").await;
    for (layer, test) in [
        ("cover", "true"),
        ("contour", "true"),
        ("markers", "f.properties.label == 'Me'"),
    ] {
        app.draws(layer, test).await;
    }
    let map = "document.querySelector('.map').map";
    app.evaluate(&format!("void {map}.jumpTo({{ zoom: 12 }})"))
        .await;
    app.draws("place", "f.properties.name == 'Stopařov'").await;
    // Heights are known only from the tiles that shade the hills.
    app.evaluate(&format!("void {map}.setTerrain({{ source: Object.keys({map}.getStyle().sources).find(name => name.startsWith('terrain')) }})")).await;
    app.holds(&format!(
        "{map}.queryTerrainElevation({map}.getCenter()) > 100"
    ))
    .await;
    app.evaluate(&format!("void {map}.setTerrain(null)")).await;
    app.screenshot("1-cold-start-with-no-signal").await;

    app.press("Mark").await;
    app.press("Clue").await;
    app.fill("message", "Modrá <čepice>").await;
    app.choose_picture("photo", &photo()).await;
    app.shows(".sheet", &["Remove the photo"]).await;
    app.press("Mark here").await;
    app.draws("markers", "f.properties.label.includes('Clue')")
        .await;
    app.press("SOS").await;
    app.press("Send SOS").await;
    app.shows(".notice", &["SOS NOT SENT YET"]).await;
    app.screenshot("2-waiting").await;
    assert_eq!(console.texts(".alerts .row").await, [""; 0]);

    network.connect(&unit.server.url);
    console.shows(".alerts", &["Anna: SOS"]).await;
    console.alarm_sounds().await;
    console.press("On the map").await;
    console
        .shows(".bubble", &["Anna", "Clue", "Modrá <čepice>"])
        .await;
    console
        .holds("document.querySelector('.bubble img')?.naturalWidth == 480")
        .await;
    console
        .draws("markers", "f.properties.label.includes('Clue')")
        .await;
    console.screenshot("3-console").await;
    app.shows(".notice", &["No commander has acknowledged"])
        .await;
    console.press("Acknowledge").await;
    console.alarm_is_silent().await;
    console.fill("message", "Jdeme k vám\u{e007}").await;
    app.shows(".notice", &["acknowledged your SOS"]).await;
    app.shows(".bubble", &["Jdeme k vám"]).await;
    app.screenshot("4-acknowledged").await;

    unit.close(&search).await;
    app.shows(".app-banners", &["The search has ended"]).await;
    app.fill("message", "Scházíme\u{e007}").await;
    console.shows(".bubble", &["Scházíme"]).await;
    console.fill("message", "Čekáme dole\u{e007}").await;
    app.shows(".bubble", &["Čekáme dole"]).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn in_the_tauri_app_from_an_invitation() {
    let _turn = SCREEN.lock().await;
    let data = PRACTICE.data_folder();
    let address = Network::to("").await;
    std::fs::write(
        data.path().join("stopa.toml"),
        format!("public_url = '{}/'", address.url),
    )
    .unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    let desktop = Desktop::new();
    address.connect(&unit.server.url);
    unit.add(person("Anna", Role::Handler)).await;
    unit.open_search().await;
    let console = console(&unit, "admin", "offline-tauri").await;
    console.open_from_menu("People").await;
    for text in ["Anna", "Invite a phone"] {
        console.press(text).await;
    }
    console.shows(".invitation", &["#invite="]).await;
    let picture = console.picture("0-invitation").await;
    assert!(qr_code_in(&picture).starts_with(&format!("{}/app/#invite=", address.url)));
    console.press("Back to the map").await;

    desktop.replays(&[unit.east(60.0)]);
    let app = desktop.app("offline-tauri").await;
    app.choose_picture("invitation", &picture).await;
    app.shows(".login", &["You are invited"]).await;
    app.press("Log in").await;
    a_day_with_no_signal(
        &unit,
        &address,
        app,
        async || desktop.app("offline-tauri").await,
        console,
    )
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn in_the_browser_after_a_full_disk() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let network = Network::to(&unit.server.url).await;
    unit.add(person("Anna", Role::Handler)).await;
    unit.open_search().await;
    let start = async || browser_app(&unit, &network).await;
    let app = start().await;
    app.log_in("anna").await;
    app.holds("navigator.serviceWorker.controller").await;
    app.press("Menu").await;
    app.press("Offline maps").await;
    let used = app
        .evaluate("navigator.storage.estimate().then(estimate => estimate.usage)")
        .await
        .as_u64()
        .unwrap();
    app.dev_tools(
        "Storage.overrideQuotaForOrigin",
        json!({ "origin": network.url, "quotaSize": used + 150_000 }),
    )
    .await;
    app.press("Download").await;
    app.shows(".screen", &["There is no room for this map"])
        .await;
    app.screenshot("0-no-room").await;
    app.dev_tools(
        "Storage.overrideQuotaForOrigin",
        json!({ "origin": network.url }),
    )
    .await;
    app.press("Status").await;
    a_day_with_no_signal(
        &unit,
        &network,
        app,
        start,
        console(&unit, "velitel", "offline-browser").await,
    )
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_browser_killed_while_it_swaps_a_pack_keeps_its_map() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let network = Network::to(&unit.server.url).await;
    unit.add(person("Anna", Role::Handler)).await;
    let mut app = browser_app(&unit, &network).await;
    app.log_in("anna").await;
    app.holds("navigator.serviceWorker.controller").await;
    for text in ["Menu", "Offline maps", "Download"] {
        app.press(text).await;
    }
    app.shows("article", &["practice", "Works with no signal"])
        .await;
    network.cut();

    // With many in the queue, the kill comes in the middle of one.
    let swap_for_ever = format!(
        "void import('./shelf.js').then(async shelf => {{
            const index = await shelf.getIndex({INDEX_KEY:?});
            const swap = () => shelf.putIndex({INDEX_KEY:?}, index).then(() => swap(window.swaps++));
            window.swaps = 0;
            for (let queued = 0; index && queued < 20; queued++) swap();
        }})"
    );
    for _ in 0..4 {
        app.evaluate(&swap_for_ever).await;
        app.holds("window.swaps > 20").await;
        drop(app);
        app = browser_app(&unit, &network).await;
        app.press("Menu").await;
        app.press("Offline maps").await;
        app.shows("article", &["practice", "Works with no signal"])
            .await;
    }
}
