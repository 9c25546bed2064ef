//! A night's end and the next morning, at the commander's laptop and on a handler's phone.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{Role, sun};
use stopa_protocol::BackBy;
use stopa_protocol::requests::SetBackBy;

use super::patch;
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::unit::{Unit, person};
use crate::support::walks::now;

#[tokio::test(flavor = "multi_thread")]
async fn the_search_is_suspended_resumed_and_reopened_and_its_log_filtered() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let busy = unit.busy_search().await;
    let search = &busy.search;
    let since = now() - Duration::from_hours(3);
    let missing = json!({ "name": "Marie Svobodová", "age": 81, "missing_since": since });
    patch(&unit, search, json!({ "persons": { "1": missing } })).await;
    let zdena = unit.add(person("Zdena", Role::Handler)).await;
    let phone =
        Browser::chromium(&unit.data.path().join("phone"), Device::Phone, "cs", "days").await;
    phone
        .joins(&unit.server.url, &unit, "zdena", zdena, search)
        .await;
    let profile = unit.data.path().join("console");
    let console = Browser::chromium(&profile, Device::Laptop, "cs", "days").await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;

    console
        .shows(".top-bar .searches", &["Marie Svobodová", "pohřešuje se 3"])
        .await;
    console
        .until("the daylight", async || {
            let is_dark = sun::is_dark(search.last_seen, now());
            let words = if is_dark {
                ["Tma ještě", "východ"]
            } else {
                ["Světlo ještě", "západ"]
            };
            let shown = console.texts(".daylight > button").await.concat();
            words.iter().all(|word| shown.contains(word)).then_some(())
        })
        .await;
    console.press("1. ").await;
    console.press("Síly").await;
    console
        .shows(
            ".proposed-urgency",
            &["věk", "duševní stav", "uplynulý čas"],
        )
        .await;
    console.screenshot("urgency").await;

    console.press("3. ").await;
    console.press("Denní světlo a velení").await;
    console.screenshot("menu").await;
    console.press("Přerušit pátrání").await;
    console.screenshot("suspending").await;
    console.press("Ano, přerušit").await;
    console
        .shows(
            ".suspension",
            &["Pátrání je přerušeno od", "Bohumil Šťastný: zapsat návrat"],
        )
        .await;
    console.shows(".team-line", &["Hynek", "Neozývá se"]).await;
    console.tour("suspended").await;
    phone.shows("header", &["Pohotovost"]).await;
    phone.shows(".app-banners", &["Pátrání je přerušeno"]).await;
    let banners = phone.texts(".app-banners").await.concat();
    assert!(!banners.contains("Vraťte se"), "she was not out");
    let team = unit.team(search, zdena).await.id;
    let request = SetBackBy {
        search: search.id,
        team,
    };
    let at = Some(now() + Duration::from_hours(1));
    unit.commander.ask(request, &BackBy { at }).await.unwrap();
    phone.shows(".app-banners", &["Vraťte se"]).await;
    phone.screenshot("phone-suspended").await;

    console.press_in(".suspension", "Obnovit pátrání").await;
    console.replace("commander-name", "Jana Ranní").await;
    console.press("Ano, obnovit").await;
    console
        .shows("[role=alert]", &["telefonní číslo velitele"])
        .await;
    console.fill("commander-phone", "974 111 222").await;
    console.screenshot("resuming").await;
    console.press("Ano, obnovit").await;
    console
        .shows(".daylight > button", &["velí Jana Ranní"])
        .await;
    phone.shows(".call", &["Jana Ranní", "974 111 222"]).await;
    phone.screenshot("phone-resumed").await;
    phone.press("Do služby").await;
    phone.shows("header", &["Služba", "Vše odesláno"]).await;

    // A console that opens after the closing has none of the search's teams or tasks at first.
    unit.close(search).await;
    console.client.refresh().await.unwrap();
    console.press("4. ").await;
    console
        .shows(".review .periods", &["Velitel", "Jana Ranní"])
        .await;
    console.screenshot("closed").await;
    console.press("Vzít ukončení zpět").await;
    console.shows(".question-card", &["pokyn pokračovat"]).await;
    console.press("Ano, znovu otevřít").await;
    phone.shows("header", &["Služba"]).await;

    console.choose("log-topic", "Velení").await;
    console
        .shows(".log", &["Ukončení vzato zpět", "Velitel → Jana Ranní"])
        .await;
    assert!(!console.texts(".log").await.concat().contains("Výzva"));
    console.screenshot("log").await;
    console.fill("log-words", "predano ranni").await;
    console
        .holds("document.querySelectorAll('.log > li').length == 1")
        .await;
    console.press("3. ").await;
    console.shows(".team-line", &["Bohumil"]).await;
}
