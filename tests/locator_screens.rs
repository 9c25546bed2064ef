//! The search box, in the console and on a phone with no signal.

use stopa_domain::{Metres, Role};
use stopa_protocol::{Object, Search};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{Outcome, stopa};
use crate::support::network::Network;
use crate::support::register::{file, village};
use crate::support::unit::{Unit, person};

const DOWN: char = '\u{e015}';
const ENTER: char = '\u{e007}';

async fn with_addresses() -> Unit {
    let unit = Unit::new().await;
    std::fs::write(unit.data.path().join("a.csv"), file(&village(unit.place))).unwrap();
    stopa(unit.data.path(), "addresses import")
        .arg(unit.data.path().join("a.csv"))
        .succeeds();
    unit
}

async fn a_failed_lookup_says_so_and_drops_the_old_results(console: &Browser) {
    console.replace("locate", "zlutoucka").await;
    console.shows(".results", &["1. Žluťoučká"]).await;
    let block = async |urls: &[&str]| {
        let urls = serde_json::json!({ "urls": urls });
        console.dev_tools("Network.setBlockedURLs", urls).await;
    };
    console
        .dev_tools("Network.enable", serde_json::json!({}))
        .await;
    block(&["*/locate?*"]).await;
    console.fill("locate", " 1575/").await;
    console.shows(".results", &["cannot be searched"]).await;
    assert_eq!(console.texts(".results li").await, [""; 0]);

    block(&[]).await;
    console.fill("locate", &ENTER.to_string()).await;
    console.shows(".results", &["1. Žluťoučká 1575/14"]).await;
    console.fill("locate", &ENTER.to_string()).await;
    console
        .holds("document.querySelector('.results').hidden")
        .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_search_starts_by_typing_and_a_click_becomes_an_object() {
    let _turn = SCREEN.lock().await;
    let unit = with_addresses().await;
    let console = Browser::chromium(
        &unit.data.path().join("console"),
        Device::Laptop,
        "en",
        "locator",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    console
        .holds("document.activeElement.name == 'place'")
        .await;
    console.fill("place", "Žluťoučká 14").await;
    console
        .shows(
            ".results",
            &["taken as a house number", "1575/14", "20/14a"],
        )
        .await;
    console.draws("markers", "f.properties.label == '2'").await;
    console.screenshot("1-typing").await;
    console.fill("place", &DOWN.to_string()).await;
    console
        .draws("markers", "f.properties.label == '2: Žluťoučká 20/14a'")
        .await;
    console.fill("place", &ENTER.to_string()).await;
    console.shows(".last-seen", &["at Žluťoučká 20/14a"]).await;
    console.press("Dementia").await;
    console.shows(".summary", &["sectors"]).await;
    let search = unit
        .commander
        .get::<Vec<Search>>("/searches")
        .await
        .remove(0);
    assert!(search.last_seen.distance_to(unit.east(300.0)) < Metres(2.0));

    // Enter straight after the last letter must wait for that letter's answer.
    console
        .fill("locate", &format!("zlutoucka 1575/{ENTER}"))
        .await;
    console.shows(".pointed", &["at Žluťoučká 1575/14"]).await;
    a_failed_lookup_says_so_and_drops_the_old_results(&console).await;
    console.press("Meet here").await;
    console
        .draws("markers", "f.properties.label == 'Meeting point'")
        .await;
    console.double_press("Add as a sighting").await;
    let sightings = async || {
        let searches = unit.commander.get::<Vec<Search>>("/searches").await;
        searches[0].plan.sightings.len()
    };
    console
        .until("a sighting", async || (sightings().await > 1).then_some(()))
        .await;
    console
        .holds("!document.querySelector('.banners .waiting')")
        .await;
    console
        .click_map(unit.place.moved(Metres(-100.0), Metres(100.0)))
        .await;
    console
        .shows(".pointed", &["north-west of Žluťoučká 1575/14"])
        .await;
    console.press("Use this place").await;
    console
        .fill("object", &format!("Posed <u lesa>{ENTER}"))
        .await;
    console
        .draws("markers", "f.properties.label == 'Posed <u lesa>'")
        .await;
    console.press("Move").await;
    let moved = unit.place.moved(Metres(-200.0), Metres(0.0));
    console.click_map(moved).await;
    let is_there = |object: &Object| object.position.distance_to(moved) < Metres(10.0);
    console
        .until("the move", async || {
            unit.commander
                .get::<Vec<Object>>("/objects")
                .await
                .into_iter()
                .find(is_there)
        })
        .await;

    assert_eq!(sightings().await, 2);

    std::fs::write(
        unit.data.path().join("o.csv"),
        "Name;Coordinates\nBarrier;nowhere\n",
    )
    .unwrap();
    console.press("Layers").await;
    console.press("Our objects as CSV").await;
    console
        .fill("objects", unit.data.path().join("o.csv").to_str().unwrap())
        .await;
    console.shows(".objects", &["Row 2", "nowhere"]).await;
    console.click_map(moved).await;
    console.screenshot("2-object").await;
    console.open_from_menu("Tables").await;
    console.press("Keys for other").await;
    console.fill("key", &format!("KOPIS{ENTER}")).await;
    console.shows(".keys", &["KOPIS", "not shown again"]).await;
    console.screenshot("3-keys").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_phone_finds_and_describes_places_from_its_map_pack() {
    let _turn = SCREEN.lock().await;
    let unit = with_addresses().await;
    unit.add(person("Anna", Role::Handler)).await;
    let barrier = Object {
        id: 1.into(),
        name: "Žlutá závora".into(),
        position: unit.east(-400.0),
    };
    assert_eq!(
        unit.commander.refusal("PUT", "/objects", &barrier).await,
        None
    );
    let network = Network::to(&unit.server.url).await;
    let phone = Browser::chromium(
        &unit.data.path().join("phone"),
        Device::Phone,
        "cs",
        "locator",
    )
    .await;
    phone.open(&format!("{}/app/", network.url)).await;
    phone.log_in("anna").await;
    for button in ["Nabídka", "Offline mapy", "Stáhnout"] {
        phone.press(button).await;
    }
    phone.shows(".screen", &["Funguje bez signálu"]).await;
    network.cut();
    phone.shows("header", &["Bez spojení"]).await;
    phone.press("Mapa").await;
    phone.press("Najít místo").await;
    phone.fill("locate", "zlut").await;
    phone
        .shows(
            ".results",
            &["stažených mapách", "1. Žlutá závora", "2. Žluťoučká"],
        )
        .await;
    phone.screenshot("4-phone-results").await;
    phone.fill("locate", &format!("oucka 14a/{ENTER}")).await;
    phone.shows(".sheet", &["u místa Žluťoučká 20/14a"]).await;
    phone.press("Zavřít").await;
    phone
        .click_map(unit.place.moved(Metres(300.0), Metres(-60.0)))
        .await;
    phone
        .shows(".sheet", &["jižně od místa Žluťoučká 20/14a"])
        .await;
    phone.screenshot("5-phone-in-words").await;
}
