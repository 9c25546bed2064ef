//! The screens of a long search say who is out, and what has fallen behind.

use serde_json::json;
use stopa_domain::Role;
use stopa_protocol::*;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::outside::Outside;
use crate::support::records::{mark, message, wander};
use crate::support::unit::{Unit, person};
use crate::support::walks::now;

#[tokio::test(flavor = "multi_thread")]
async fn the_console_keeps_guests_who_are_out_warns_of_delays_and_opens_a_closed_search() {
    let _turn = SCREEN.lock().await;
    let (outside, unit) = Outside::with_unit("timeout_s = 600").await;
    let search = unit.open_search().await;
    let guests = unit.guests(search.id, 4).await;
    for (seed, (guest, sector)) in (0..).zip(guests.iter().zip(unit.plan(&search).await.sectors)) {
        guest
            .send_all(wander(search.id, sector.label_at, 400, now(), seed))
            .await;
    }
    guests[1]
        .send_all([
            message(search.id, "The dog needs water"),
            mark(search.id, "clue", "A blue glove"),
        ])
        .await;
    let console = Browser::chromium(
        &unit.data.path().join("console"),
        Device::Laptop,
        "en",
        "long-search",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console.press("Operations").await;
    console.draws("trails", "true").await;
    let call = guests[0]
        .frames(VERSION, None)
        .await
        .until(|event| event["type"] == "call")
        .await;
    guests[0]
        .send_all([
            json!({ "type": "page", "page": call["page"]["id"], "round": 1, "report": "declined" }),
        ])
        .await;
    console.shows(".guests-left li", &["Host 0", "since"]).await;
    assert_eq!(console.texts(".teams > li").await.len(), 3);
    console
        .evaluate("document.querySelector('.guests-left').scrollIntoView({ block: 'center' })")
        .await;
    console.screenshot("1-guest-out").await;

    unit.fall_behind_with_mail(&outside).await;
    console
        .shows(".failure", &["E-mail", "waiting to go out for 6 min"])
        .await;
    unit.execute("ALTER TABLE trail_points RENAME TO out_of_reach")
        .await;
    console
        .shows(
            ".failure",
            &["Not being refreshed", "searched ground", "dates from"],
        )
        .await;
    console
        .shows(".failure", &["The trails are not being refreshed"])
        .await;
    console.screenshot("2-behind").await;
    unit.execute("ALTER TABLE out_of_reach RENAME TO trail_points")
        .await;
    console
        .holds("!document.body.innerText.includes('refreshed')")
        .await;

    unit.close(&search).await;
    console
        .open(&format!("{}/?again#search={}", unit.server.url, search.id))
        .await;
    console.press("Messages").await;
    console
        .shows("body", &["The dog needs water", "A blue glove"])
        .await;
    console.draws("trails", "true").await;
    console.screenshot("3-closed").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn the_app_in_a_browser_starts_with_an_unreadable_row_in_its_outbox_and_says_so() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let phone = Browser::chromium(
        &unit.data.path().join("phone"),
        Device::Phone,
        "cs",
        "long-search",
    )
    .await;
    phone.is_at(unit.place).await;
    phone
        .joins(&unit.server.url, &unit, "anna", anna, &search)
        .await;
    let damage = "new Promise(done => indexedDB.open('stopa', 1).onsuccess = ({ target }) => {
        const transaction = target.result.transaction('outbox', 'readwrite');
        transaction.objectStore('outbox').put({ seq: 1, record: { type: 'weather' } }, 1);
        transaction.oncomplete = () => done(true);
    })";
    phone.evaluate(damage).await;
    phone.open(&format!("{}/app/?again", unit.server.url)).await;
    phone.shows("header", &["Služba", "Vše odesláno"]).await;
    phone.press("Nabídka").await;
    phone.press("Nastavení a diagnostika").await;
    phone
        .shows(".notice", &["neumí přečíst ani odeslat: 1"])
        .await;
    phone.screenshot("4-unreadable-record").await;
}
