//! From an empty register to a warning on a phone.

use stopa_domain::Role;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::unit::{Unit, person};

const ENTER: char = '\u{e007}';

#[tokio::test(flavor = "multi_thread")]
async fn a_terminal_is_registered_and_handed_out_and_statuses_go_both_ways() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let console = Browser::chromium(
        &unit.data.path().join("console"),
        Device::Laptop,
        "en",
        "radio",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    console.open_from_menu("Tables").await;
    console
        .replace("lsom-hiker", &format!("400 500{ENTER}"))
        .await;
    console
        .shows(".distances [data-save=saved]", &["Hiker"])
        .await;
    console.client.refresh().await.unwrap();
    console.open_from_menu("Tables").await;
    console
        .holds("document.querySelector('[name=lsom-hiker]')?.value == '400 500'")
        .await;
    console.screenshot("0-distances").await;
    console.press("Speeds").await;
    console.tour("0-speeds").await;
    console.press("Radio").await;
    for (name, text) in [
        ("word", "MP"),
        ("fleet", "413"),
        ("range", "050-849"),
        ("centre", "050-099"),
    ] {
        console.fill(name, text).await;
    }
    console.press("Save organisation").await;
    console.shows(".organisation .badge", &["Saved"]).await;
    console.fill("rfsi", &format!("722 413 060{ENTER}")).await;
    console
        .shows(".failure", &["kept for the operations centre"])
        .await;
    console
        .replace("rfsi", &format!("722 413 150{ENTER}"))
        .await;
    console
        .shows(".radio-settings li", &["MP 150", "handheld"])
        .await;
    console.fill("code", "30").await;
    console.fill("meaning", "Pes").await;
    console.finish_before_a_render("meaning", " značí").await;
    console.shows(".radio-settings li", &["30 Pes značí"]).await;
    console.tour("1-register").await;
    console.press("Back to").await;

    let anna = unit.add(person("Anna", Role::Handler)).await;
    let search = unit.open_search().await;
    let phone = Browser::chromium(
        &unit.data.path().join("phone"),
        Device::Phone,
        "cs",
        "radio",
    )
    .await;
    phone.is_at(unit.place).await;
    phone
        .joins(&unit.server.url, &unit, "anna", anna, &search)
        .await;
    console.client.refresh().await.unwrap();
    console.press("3. Operations").await;
    console.press("Radio").await;
    console.press("The teams' terminals").await;
    console.choose("terminal", "MP 150").await;
    console.press("Radio plan").await;
    console
        .fill("channel", &format!("VHF 172,650{ENTER}"))
        .await;
    phone.press("Status").await;
    phone.press("Rádio MP 150").await;
    phone.press("30 Pes značí").await;
    phone
        .shows("[role=status]", &["30 Pes značí", "odesláno"])
        .await;
    phone.screenshot("2-statuses").await;
    phone.press("Plán spojení").await;
    phone
        .shows(
            ".channels",
            &["VHF 172,650", "Hovorová skupina 112", "vrtulník"],
        )
        .await;
    phone.screenshot("3-plan").await;
    console
        .shows(".radio li", &["Anna (MP 150)", "Status 30 Pes značí"])
        .await;
    console
        .draws("markers", "f.properties.label.startsWith('Anna (MP 150)')")
        .await;

    console.choose("own-status", "28 Danger").await;
    console.press("Enter").await;
    phone
        .shows(".alarm", &["Nebezpečí výbuchu", "Správce"])
        .await;
    phone.alarm_sounds().await;
    phone.screenshot("4-warning").await;
    phone.press("Rozumím").await;
    phone.alarm_is_silent().await;
    console.screenshot("5-console").await;
    console.press("2. Call out").await;
    console.shows(".board", &["Anna (MP 150)"]).await;
}
