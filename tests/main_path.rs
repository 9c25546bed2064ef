//! The main job in Chromium, with the console and a phone side by side.

use stopa_domain::{Metres, PageReport, Position, Role};
use stopa_protocol::{Plan, Search};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{LIECHTENSTEIN, PRACTICE, Terrain};
use crate::support::eventually;
use crate::support::network::Network;
use crate::support::unit::{Unit, person};

#[tokio::test(flavor = "multi_thread")]
async fn from_the_last_sighting_to_a_whole_trail() {
    main_path(&PRACTICE, "practice").await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn from_the_last_sighting_to_a_whole_trail_in_liechtenstein() {
    main_path(&LIECHTENSTEIN, "liechtenstein").await;
}

async fn main_path(terrain: &Terrain, album: &str) {
    let _turn = SCREEN.lock().await;
    let unit = Unit::on(terrain).await;
    let profiles = tempfile::tempdir().unwrap();
    let _far = unit.handler("Dalibor", 9000.0).await;
    let declining = unit.handler("Blanka", 1500.0).await;
    let silent = unit.handler("Cyril", -2000.0).await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let network = Network::to(&unit.server.url).await;
    let start_phone = async |position| {
        let phone =
            Browser::chromium(&profiles.path().join("phone"), Device::Phone, "cs", album).await;
        phone.is_at(position).await;
        phone.open(&format!("{}/app/", network.url)).await;
        phone
    };

    // The handler goes on standby, on a Czech phone.
    let phone = start_phone(unit.east(-800.0)).await;
    phone.log_in("Anna ").await;
    phone.press("Pohotovost").await;
    phone.shows(".screen", &["Poslední poloha"]).await;
    phone
        .shows("header", &["Pohotovost", "Online", "Vše odesláno"])
        .await;
    phone.screenshot("01-phone-standby").await;

    // The commander plans, on an English laptop.
    let console = Browser::chromium(
        &profiles.path().join("console"),
        Device::Laptop,
        "en",
        album,
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console
        .draws("cover", "f.properties.class == 'forest'")
        .await;
    console.screenshot("02-console-empty").await;
    console.click_map(unit.place).await;
    console.press("Dementia").await;
    console.draws("zones", "f.properties.percent == 70").await;
    console.draws("sector-borders", "true").await;
    console.draws("contour", "true").await;
    let search = unit
        .commander
        .get::<Vec<Search>>("/searches")
        .await
        .remove(0);
    let plan: Plan = unit
        .commander
        .get(&format!("/searches/{}/plan", search.id))
        .await;
    assert!(search.last_seen.distance_to(unit.place) < Metres(50.0));
    console
        .shows(".summary", &[&format!("{} sectors", plan.sectors.len())])
        .await;
    console.screenshot("03-console-plan").await;

    // The three nearest are paged.
    console.press("Next: call out").await;
    console
        .fill(
            "description",
            "Babička <b>Marie</b>, 82 let, modrá bunda\u{e004}",
        )
        .await;
    console.shows(".candidates li", &["Anna"]).await;
    assert_eq!(
        console.texts(".candidates .grow strong").await,
        ["Anna", "Blanka", "Cyril", "Dalibor"]
    );
    for name in ["Anna", "Blanka", "Cyril"] {
        console.press(name).await;
    }
    console.screenshot("04-console-candidates").await;
    console.press("Page 3 handlers").await;

    // The alarm goes on, even when something else pauses it, until the handler acts.
    phone
        .shows(".alarm", &["Babička <b>Marie</b>, 82 let"])
        .await;
    phone.alarm_sounds().await;
    phone
        .evaluate("document.querySelector('audio').pause()")
        .await;
    phone.alarm_sounds().await;
    phone.screenshot("05-phone-alarm").await;
    console.shows(".board li", &["Anna", "Delivered"]).await;
    declining.answers(PageReport::Declined).await;
    phone.press("Řeším").await;
    phone.alarm_is_silent().await;
    phone.shows("header", &["Služba"]).await;
    phone.screenshot("06-phone-accepted").await;
    for (name, state) in [
        ("Anna", "Accepted"),
        ("Blanka", "Declined"),
        ("Cyril", "Delivered"),
    ] {
        console.shows(".board li", &[name, state]).await;
    }
    console.screenshot("07-console-answers").await;

    // A sector is assigned, and appears on the phone.
    let sector = plan
        .sectors
        .iter()
        .find(|sector| sector.area_ha > 10.0)
        .unwrap();
    console.press("Next: assign").await;
    console.click_map(sector.label_at).await;
    console.shows(".selected", &[&sector.name]).await;
    console.press_in(".teams", "Anna").await;
    console
        .draws(
            "assigned",
            &format!("f.properties.name == '{}'", sector.name),
        )
        .await;
    console.screenshot("08-console-assigned").await;
    phone.press(&format!("Váš sektor: {}", sector.name)).await;
    phone
        .draws(
            "sectors",
            &format!("f.properties.name == '{}'", sector.name),
        )
        .await;
    phone.draws("cover", "true").await;
    phone.screenshot("09-phone-sector").await;

    // The handler walks, and the trail grows in the console.
    let step = |index: u8| {
        sector.label_at.moved(
            Metres(f64::from(index) * 14.0 - 110.0),
            Metres(30.0 * (f64::from(index) / 2.0).sin()),
        )
    };
    let way: Vec<Position> = (0..16).map(step).collect();
    console.press_in(".teams", "Anna").await;
    console.press_in(".team-card", &sector.name).await;
    phone.is_at(way[0]).await;
    phone
        .draws(
            "markers",
            &format!(
                "f.properties.label == 'Já' && Math.abs(f.geometry.coordinates[0] - {}) < 1e-4",
                way[0].lon()
            ),
        )
        .await;
    phone.press("Zahájit").await;
    phone.press("Přepnout na Akci").await;
    for walked in 1..=6 {
        phone.is_at(way[walked - 1]).await;
        eventually("the next point", async || {
            (unit.walked(search.id, anna).await == way[..walked]).then_some(())
        })
        .await;
    }
    console.draws_trail_at(way[4]).await;
    console.shows(".teams li", &["Anna", "In action"]).await;
    console.screenshot("10-console-trail").await;

    // The network goes, and then the browser is killed and started again.
    phone.holds("navigator.serviceWorker.controller").await;
    phone.shows("header", &["Vše odesláno"]).await;
    network.cut();
    phone.shows("header", &["Bez spojení"]).await;
    let walk_offline = async |phone: &Browser, steps: std::ops::Range<usize>| {
        for index in steps {
            phone.is_at(way[index]).await;
            phone
                .draws_trail_at(way[index].towards(way[index - 1], Metres(2.0)))
                .await;
        }
    };
    walk_offline(&phone, 6..11).await;
    drop(phone);
    let phone = start_phone(way[10]).await;
    phone
        .shows("header", &["Akce", "Bez spojení", "K odeslání"])
        .await;
    phone.press("Mapa").await;
    phone.draws("cover", "true").await;
    walk_offline(&phone, 11..16).await;
    phone.screenshot("11-phone-offline-after-restart").await;
    assert_eq!(unit.walked(search.id, anna).await, way[..6]);

    // It reconnects, and the trail is whole.
    network.connect(&unit.server.url);
    phone.shows("header", &["Online", "Vše odesláno"]).await;
    assert_eq!(unit.walked(search.id, anna).await, way);
    for &point in &way[1..15] {
        console.draws_trail_at(point).await;
    }
    console.screenshot("12-console-whole-trail").await;

    // Closing releases the team, and stops the alarm that nobody answered.
    console.press("Review").await;
    console.press("Close the search").await;
    console.screenshot("13-console-review").await;
    assert!(silent.client.view().borrow().alarm.is_some());
    console.press("Yes, close it").await;
    phone.shows("header", &["Pohotovost"]).await;
    silent
        .sees("the alarm's end", |view| view.alarm.is_none())
        .await;
}
