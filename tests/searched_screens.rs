//! From the first suggestion to erasure, in the console, and the strip on a phone with no signal.

use std::time::Duration;

use fantoccini::Locator;
use serde_json::json;
use stopa_domain::{FindCondition, Metres, Role, TrackPoint};
use stopa_protocol::*;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::network::Network;
use crate::support::unit::{Unit, person};
use crate::support::walks::{Team, gpx, now, sweep};

async fn pick(console: &Browser, list: &str, option: &str) {
    let list = format!("select[name={list}]");
    console
        .until(&list, async || {
            console
                .client
                .find(Locator::Css(&list))
                .await
                .ok()?
                .select_by_label(option)
                .await
                .ok()
        })
        .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_commander_sends_a_team_sees_its_hole_adds_tracks_and_closes_with_a_find() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let _boris = Team::join(&unit, &search, "Boris").await;
    let console = Browser::chromium(
        &unit.data.path().join("console"),
        Device::Laptop,
        "en",
        "searched",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    console.press("Direct").await;
    console
        .shows(".teams li", &["Anna", "an hour", "min to walk"])
        .await;
    console.screenshot("1-suggestions").await;
    let name = console.texts(".suggestion button").await.remove(0);
    console.press(&name).await;
    console.shows(".teams li", &["Anna", "Briefing"]).await;

    let sector = unit
        .plan(&search)
        .await
        .sectors
        .into_iter()
        .find(|sector| name.ends_with(&sector.name))
        .unwrap();
    let points = sweep(&sector, now() - Duration::from_mins(40));
    anna.walks(&points[..points.len() / 2]).await;
    console.press(&sector.name).await;
    console.draws("missed", "true").await;
    console.shows(".card", &["POD", "A hole of"]).await;
    console.press("Finished").await;
    console.shows(".card .notice", &["no track covers"]).await;
    console.screenshot("2-hole").await;
    console.press("Finish it anyway").await;
    console
        .shows(".sector-grid .finished", &[&sector.name])
        .await;
    console.press("Make it a task").await;
    console.shows(".card h2", &["L1"]).await;
    console.press("Assign: Boris").await;
    console.shows(".teams li", &["Boris", "L1"]).await;
    console.screenshot("3-hole-as-task").await;

    // A receiver's folder, then files that are dropped.
    let folder = unit.data.path().join("Garmin/GPX");
    let next = unit.plan(&search).await.sectors.remove(3);
    std::fs::create_dir_all(&folder).unwrap();
    let walked = sweep(&next, now());
    let collar = gpx("Obojek <Bára>", &walked);
    std::fs::write(folder.join("Current.gpx"), &collar).unwrap();
    std::fs::write(
        folder.join("Old.GPX"),
        gpx("eTrex", &sweep(&sector, now().shifted(-WEEK_ROLLOVER_MS))),
    )
    .unwrap();
    std::fs::write(folder.join("../gmapsupp.img"), "map").unwrap();
    console.press("Tracks from receivers").await;
    console
        .fill("track-folder", folder.parent().unwrap().to_str().unwrap())
        .await;
    console
        .shows(".notice", &["Added: 2", "not ticked: 1"])
        .await;
    pick(&console, "team", "Boris").await;
    console
        .until("the track's team", async || {
            unit.commander
                .get::<Vec<DrawnTrack>>(&format!("/searches/{}/tracks", search.id))
                .await[0]
                .track
                .usage
                .team
        })
        .await;
    let drop = "const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(arguments[0])], 'Copy.gpx'));
        dataTransfer.items.add(new File(['text'], 'notes.txt'));
        document.querySelector('.stage').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));";
    console
        .client
        .execute(drop, vec![json!(collar)])
        .await
        .unwrap();
    console
        .shows(".step", &["here already: 1", "notes.txt: this is not GPX"])
        .await;
    console.draws("tracks", "true").await;
    console.screenshot("4-tracks").await;
    console.press("Correct it to").await;
    console
        .holds("document.querySelectorAll('.tracks input:checked').length == 2")
        .await;
    let beside = walked.iter().map(|point| TrackPoint {
        position: point.position.moved(Metres(2.0), Metres(0.0)),
        ..*point
    });
    console
        .client
        .execute(drop, vec![json!(gpx("Alpha", &Vec::from_iter(beside)))])
        .await
        .unwrap();
    console
        .shows(".tracks", &["the same walk as another track"])
        .await;
    console
        .evaluate("void document.querySelector('.tracks').scrollIntoView({ block: 'end' })")
        .await;
    console.screenshot("4-twin").await;
    for button in ["Wind", "NW", "Lines with receivers"] {
        console.press(button).await;
    }
    pick(&console, "left-flank", "Anna").await;
    pick(&console, "right-flank", "Boris").await;
    console.press("Add the line").await;
    console.shows(".flanks", &["Anna – Boris: 10"]).await;
    console.shows(".legend", &["by wind"]).await;
    console.screenshot("5-wind-and-line").await;
    console.press("The line has just broken up").await;
    console
        .holds("document.querySelector('[name=line-until]').value")
        .await;
    console
        .evaluate(
            "void document.querySelector('[name=line-until]').scrollIntoView({ block: 'center' })",
        )
        .await;
    console.screenshot("5-line-ended").await;

    for button in ["Layers", "Probability", "Layers", "Review"] {
        console.press(button).await;
    }
    console.shows(".legend", &["in 10 ha"]).await;
    console
        .holds("document.querySelector('.curve polyline')")
        .await;
    console.screenshot("6-probability").await;
    let present = console.texts(".success").await;
    console.fill("replay", "\u{e011}\u{e00e}\u{e00e}").await;
    console.shows(".banners", &["Replay"]).await;
    console
        .until("an earlier chance", async || {
            (console.texts(".success").await != present).then_some(())
        })
        .await;
    console.screenshot("7-replay").await;
    console.press("Back to the present").await;

    console.fill("note", "Volala dcera\u{e007}").await;
    console.shows(".log li", &["Správce", "Volala dcera"]).await;
    console.press("Close the search").await;
    console.press("Found").await;
    console.click_map(sector.label_at).await;
    pick(&console, "condition", "Unharmed").await;
    console.screenshot("8-closing").await;
    console.press("Yes, close it").await;
    console.shows(".outcome", &["Found at", "Unharmed"]).await;
    let find = unit.commander.get::<Vec<Search>>("/searches").await[0]
        .find
        .unwrap();
    assert!(
        find.position.distance_to(sector.label_at) < Metres(20.0)
            && find.circumstances.condition == Some(FindCondition::Well)
    );
    console.press("Erase it now").await;
    console.screenshot("9-closed").await;
    console.press("Yes, erase").await;
    console.shows(".panel", &["Who is missing?"]).await;

    let cases = unit.data.path().join("cases.csv");
    std::fs::write(
        &cases,
        format!(
            "Category,Distance (km)\n{}Hunter,2\n",
            "Dementia,1.5\n".repeat(4)
        ),
    )
    .unwrap();
    console.press("Tables").await;
    console.press("Past cases").await;
    console.fill("cases", cases.to_str().unwrap()).await;
    console.press("Yes, import it").await;
    console.shows(".cases tr", &["Dementia 5 ", "1500 m"]).await;
    console.shows(".tables .notice", &["Row 6", "Hunter"]).await;
    console.screenshot("a-cases").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_phone_with_no_signal_draws_its_strip_and_warns_of_a_hole() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let search = unit.open_search().await;
    let network = Network::to(&unit.server.url).await;
    let phone = Browser::chromium(
        &unit.data.path().join("phone"),
        Device::Phone,
        "cs",
        "searched",
    )
    .await;
    let sector = unit.wood(&search).await;
    phone.is_at(sector.label_at).await;
    phone.open(&format!("{}/app/", network.url)).await;
    phone.log_in("anna").await;
    phone.press("Mohu vyjet").await;
    crate::support::eventually("a page", async || {
        unit.page(&search, &[anna]).await.paged.pop()
    })
    .await;
    phone.press("Řeším").await;
    let route = format!("/searches/{}/assignments", search.id);
    let new = NewAssignment {
        user: anna,
        sector: sector.name,
    };
    crate::support::eventually("a task", async || {
        unit.commander
            .call::<Assignment>("POST", &route, &new)
            .await
            .ok()
    })
    .await;
    phone.press("Váš sektor").await;
    phone.draws("cover", "true").await;
    phone.press("Zahájit").await;
    phone.press("Přepnout na Akci").await;
    network.cut();
    // Slowly enough to count, however slow the browser is.
    for step in 0..3 {
        phone
            .is_at(
                sector
                    .label_at
                    .moved(Metres(20.0 * f64::from(step)), Metres(15.0)),
            )
            .await;
        tokio::time::sleep(Duration::from_secs(4)).await;
    }
    phone.draws("strip", "true").await;
    phone.press("Dokončit").await;
    phone.shows(".task .notice", &["vynechává"]).await;
    phone.screenshot("phone-strip").await;
}
