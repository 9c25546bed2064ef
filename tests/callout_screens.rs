//! The board, trackers, the roster and Web Push, in Chromium.

use std::time::{Duration, SystemTime};

use serde_json::json;
use stopa_domain::{PageReport, PageState, Role, Timestamp};
use stopa_protocol::{API, Event, PushTarget};

use crate::roster::{ROSTER, windows_1250};
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::mock::Fault;
use crate::support::network::Network;
use crate::support::outside::{Outside, android};
use crate::support::unit::{Unit, person};

#[tokio::test(flavor = "multi_thread")]
async fn the_board_shows_what_became_of_each_page() {
    let _turn = SCREEN.lock().await;
    let (outside, unit) =
        Outside::with_unit("sms_after_s = 3, phone_after_s = 5, retry_after_s = 3600").await;
    let stalled = unit.with_push("Anna", 1, android("anna")).await;
    let coming = unit.handler("Boris", -2000.0).await;
    let mut expiring = person("Cyril", Role::Handler);
    expiring.dogs[0].certificates[0].valid_until =
        (Timestamp::from(SystemTime::now()) + Duration::from_secs(20 * 86_400)).date();
    let _expiring = unit.with_phone(expiring, 20_000.0).await;
    let _search = unit.open_search().await;
    let console = Browser::chromium(
        &unit.data.path().join("profile"),
        Device::Laptop,
        "en",
        "board",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console.press("2. Call out").await;
    console.choose("order", "Arrival").await;
    console
        .shows(
            ".candidates li",
            &["Boris", "No push", "Arrives at", "by road"],
        )
        .await;
    console
        .shows(
            ".candidates li",
            &["Cyril", "Certificate ends", "straight line"],
        )
        .await;
    console.press("Anna").await;
    console.press("Boris").await;
    console.screenshot("1-candidates").await;

    stalled.network.stall();
    outside
        .fcm
        .fail(&[Fault::Refuse(503, r#"{"error":{"message":"Try later"}}"#)]);
    console.press("Page 2 handlers").await;
    coming.answers(PageReport::Accepted).await;
    let escalated = [
        "Anna",
        "Not delivered",
        "App push: failed, trying again",
        "SMS: sent",
        "Phone them: +420 000 000 001",
    ];
    console.shows(".board li", &escalated).await;
    console
        .shows(".board li", &["Boris", "Accepted", "Arrives at"])
        .await;
    console
        .shows(".board", &["List for kopis@stopa.test: sent"])
        .await;
    console.screenshot("2-board").await;
    console.press("thank the rest (1)").await;
    console.shows(".board li", &["Anna", "Enough teams"]).await;

    console.press("3. Operations").await;
    console.press("Vehicles and other").await;
    console.fill("tracker", "Cisterna <1>\u{e007}").await;
    console.shows(".trackers .notice", &["Cisterna <1>"]).await;
    let secret = console.texts(".trackers code").await.remove(0);
    let place = unit.east(200.0);
    let report = format!(
        "{}{API}/osmand?id={secret}&lat={}&lon={}",
        unit.server.url,
        place.lat(),
        place.lon()
    );
    unit.server
        .nobody()
        .http
        .get(report)
        .send()
        .await
        .unwrap()
        .error_for_status()
        .unwrap();
    console.shows(".team-line", &["Cisterna <1>", "now"]).await;
    console.press_in(".teams", "Cisterna").await;
    console
        .shows(".teams li", &["Cisterna <1>", "Live", "Vehicle"])
        .await;
    console
        .draws("markers", "f.properties.label == 'Cisterna <1>'")
        .await;
    console.screenshot("3-tracker").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_roster_is_corrected_and_imported_and_missing_channels_are_named() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    unit.open_search().await;
    let console = Browser::chromium(
        &unit.data.path().join("profile"),
        Device::Laptop,
        "cs",
        "roster",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    console.press("2. ").await;
    console
        .shows(
            ".channels",
            &["není nastaveno: Push do aplikace, SMS, E-mail"],
        )
        .await;
    console.open_from_menu("Lidé").await;
    let soon = (Timestamp::from(SystemTime::now()) + Duration::from_secs(20 * 86_400))
        .date()
        .to_string();
    let choose = async |last_day: &str| {
        let file = unit.data.path().join("psovodi.csv");
        std::fs::write(&file, windows_1250(&ROSTER.replace("2028-02-29", last_day))).unwrap();
        console.fill("roster", file.to_str().unwrap()).await;
    };
    choose("30. 2. 2028").await;
    console
        .shows(".roster", &["Řádek 7: „30. 2. 2028“ není datum"])
        .await;
    console.screenshot("1-faulty").await;
    choose(&soon).await;
    console.press("Uložit tyto osoby").await;
    console
        .shows(".people", &["Importováno", "Noví: 2", "zofie.dvorakova"])
        .await;
    console
        .shows(".people tr", &["Luděk Šťastný", "Brzy vyprší"])
        .await;
    console.screenshot("2-imported").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_browser_subscribes_and_its_worker_shows_and_confirms_a_push_with_the_page_closed() {
    let _turn = SCREEN.lock().await;
    let (outside, unit) = Outside::with_unit("").await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let search = unit.open_search().await;
    let network = Network::to(&unit.server.url).await;
    let phone = Browser::chromium(
        &unit.data.path().join("profile"),
        Device::Phone,
        "en",
        "web-push",
    )
    .await;
    // Chromium's own push service is outside, so the subscription names the mock.
    let PushTarget::Web {
        endpoint,
        p256dh,
        auth,
    } = outside.browser("anna")
    else {
        unreachable!()
    };
    let subscription = json!({ "endpoint": endpoint, "keys": { "p256dh": p256dh, "auth": auth } });
    let source = format!(
        "PushManager.prototype.subscribe = async () => ({{ toJSON: () => ({subscription}) }})"
    );
    phone
        .dev_tools(
            "Page.addScriptToEvaluateOnNewDocument",
            json!({ "source": source }),
        )
        .await;
    phone.is_at(unit.place).await;
    phone.open(&format!("{}/app/", network.url)).await;
    phone.log_in("anna").await;
    phone.press("Standby").await;
    phone.press("could stop an alarm").await;
    phone.shows(".check", &["Push registered", "No"]).await;
    phone.screenshot("1-before").await;
    // The question is answered as the button is pressed.
    let grant = "Notification.requestPermission = async () => 'granted'";
    phone.evaluate(grant).await;
    phone.press("Set it").await;
    phone
        .dev_tools(
            "Browser.grantPermissions",
            json!({ "permissions": ["geolocation", "notifications"] }),
        )
        .await;
    phone.shows(".check", &["Push registered", "Fine"]).await;

    phone.open("about:blank").await;
    let mut console = unit.commander.events(None).await;
    unit.page(&search, &[anna]).await;
    let push = outside.web_push.takes(|_| true).await.push;
    phone.dev_tools("ServiceWorker.enable", json!({})).await;
    let deliver = async |push| {
        let message = json!({
            "origin": network.url,
            "registrationId": "0",
            "data": json!(push).to_string(),
        });
        phone
            .dev_tools("ServiceWorker.deliverPushMessage", message)
            .await;
    };
    deliver(push.clone()).await;
    console.page_becomes(anna, PageState::Delivered).await;

    // With no connection, the push alone sounds the open app, and can be answered.
    network.cut();
    phone.open(&format!("{}/app/", network.url)).await;
    phone.press("Calls").await;
    let shown = "navigator.serviceWorker.ready.then(registration => registration.getNotifications()).then(all => all.map(one => one.title))";
    phone
        .until("the notification", async || {
            (phone.evaluate(shown).await == json!(["Call-out to a search"])).then_some(())
        })
        .await;
    deliver(push).await;
    phone
        .shows(".alarm", &["The details come as soon as"])
        .await;
    phone.screenshot("2-alarm-from-a-push").await;
    phone.press("I'm on it").await;
    network.connect(&unit.server.url);
    console.page_becomes(anna, PageState::Accepted).await;
    phone.shows("header", &["On duty"]).await;

    unit.page(&unit.open_search().await, &[anna]).await;
    phone.shows(".alarm", &["Accepting takes you out"]).await;
    phone.screenshot("3-alarm-in-a-search").await;
    phone.press("Silence").await;
    phone.press("Calls").await;
    phone
        .shows(".call.unanswered", &["Accepting takes you out"])
        .await;
    phone.screenshot("4-second-call").await;
    phone.press("I'm on it").await;
    let has_left = |event: &Event| {
        matches!(event, Event::Page(page)
            if (page.search, page.state) == (search.id, PageState::Declined))
    };
    console.find(|event| has_left(event).then_some(())).await;
}
