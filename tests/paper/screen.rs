//! Printing from the console: the frame that is moved on the map, the flyer, and the printer's menu.

use serde_json::json;
use stopa_domain::{Metres, Position};

use super::frames::sightings_on;
use super::night::Night;
use super::{pages_of, saved_in, text_of};
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::browser_map::MAP;
use crate::support::cli::LIECHTENSTEIN;
use crate::support::eventually;
use crate::support::unit::Unit;

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn a_commander_moves_the_frame_ticks_the_flyer_and_prints_for_the_teams() {
    let night = Night::on(Unit::on(&LIECHTENSTEIN).await).await;
    let _turn = SCREEN.lock().await;
    let folder = tempfile::tempdir().unwrap();
    let profile = folder.path().join("profile");
    let console = Browser::chromium(&profile, Device::Laptop, "cs", "paper").await;
    let saving = json!({ "behavior": "allow", "downloadPath": folder.path() });
    console
        .dev_tools("Browser.setDownloadBehavior", saving)
        .await;
    let saved = async |part: &str| eventually(part, async || saved_in(folder.path(), part)).await;
    console.open(&night.unit.server.url).await;
    console.log_in("velitel").await;

    console.press("Řízení").await;
    console.press_in(".papers", "Tisk").await;
    console.screenshot("menu").await;
    console.press("Pokyny všem týmům").await;
    assert_eq!(pages_of(&saved("_Pokyny_").await), 6);
    console.press_in(".papers", "Tisk").await;
    console.press("Situační zpráva").await;
    assert!(text_of(&saved("_Situacni-zprava_").await).contains("Doporučený postup"));

    console.press_in(".papers", "Tisk").await;
    console.press("Mapy a leták…").await;
    console.press("Výřez").await;
    console.press("Na šířku").await;
    console.draws("draft", "true").await;
    let centre = console
        .evaluate(&format!("{MAP}.getCenter().toArray()"))
        .await;
    let centre = Position::new(centre[1].as_f64().unwrap(), centre[0].as_f64().unwrap()).unwrap();
    let goal = night.unit.place.moved(Metres(600.0), Metres(-400.0));
    console.drag_on_map(centre, goal).await;
    console.press("Leták pro veřejnost").await;
    console.press("Fotografie").await;
    console.press("Oblečení").await;
    console.tour("print").await;

    console.press("Mapa do PDF").await;
    let (size, found) = sightings_on(&saved("_Mapa").await);
    let [x, y] = found[0];
    let miss = (x - (size[0] / 2.0 - 60.0)).hypot(y - (size[1] / 2.0 - 40.0));
    assert!(size[0] > size[1] && miss < 4.0, "{size:?} {found:?}");
    console.press("Leták do PDF").await;
    let flyer = text_of(&saved("_Letak").await);
    assert!(
        flyer.contains("prošívaná") && !flyer.contains("Svobodová"),
        "{flyer}"
    );
}
