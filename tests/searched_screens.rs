//! From the first suggestion to erasure, in the console, and the strip on a phone with no signal.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{FindCondition, Metres, Role, TrackPoint};
use stopa_protocol::*;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::network::Network;
use crate::support::unit::{Unit, person};
use crate::support::walks::{Team, gpx, now, sweep};

/// Drops a file of tracks on the map, together with one that is no such file.
async fn drop_files(console: &Browser, tracks: Vec<u8>) {
    let script = "const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(arguments[0])], 'Copy.gpx'));
        dataTransfer.items.add(new File(['text'], 'notes.txt'));
        const drop = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
        document.querySelector('.stage').dispatchEvent(drop);";
    console.holds("document.querySelector('.stage')").await;
    console
        .client
        .execute(script, vec![json!(tracks)])
        .await
        .unwrap();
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
    console.press("Operations").await;
    console.press_in(".teams", "Anna").await;
    console
        .shows(".teams li", &["Anna", "an hour", "min to walk"])
        .await;
    console.screenshot("1-suggestions").await;
    let name = console.texts(".suggestion button").await.remove(0);
    console.press(&name).await;

    let sector = unit
        .plan(&search)
        .await
        .sectors
        .into_iter()
        .find(|sector| name.ends_with(&sector.name))
        .unwrap();
    console.shows(".team-line", &["Anna", &sector.name]).await;
    let points = sweep(&sector, now() - Duration::from_mins(40));
    anna.walks(&points[..points.len() / 2]).await;
    console.press_in(".sector-list", &sector.name).await;
    console.draws("missed", "true").await;
    console.shows(".card", &["POD", "A hole of"]).await;
    console.press("Finished").await;
    console.shows(".card .notice", &["no track covers"]).await;
    console.screenshot("2-hole").await;
    console.press("Finish it anyway").await;
    console.shows(".chances", &["Sectors finished 1/"]).await;
    console.press("Make it a task").await;
    console.shows(".card h2", &["L1"]).await;
    console.press_in(".teams", "Boris").await;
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
    console.press("GPS tracks").await;
    console
        .fill("track-folder", folder.parent().unwrap().to_str().unwrap())
        .await;
    console
        .shows(".notice", &["Added: 2", "not counted: 1"])
        .await;
    console.choose("team", "Boris").await;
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
    drop_files(&console, collar).await;
    console
        .shows(".step", &["here already: 1", "notes.txt: this is not GPX"])
        .await;
    console.draws("tracks", "true").await;
    console.tour("4-tracks").await;
    console.press("Correct it to").await;
    console
        .holds("document.querySelectorAll('.tracks [aria-pressed=true]').length == 2")
        .await;
    let beside = walked.iter().map(|point| TrackPoint {
        position: point.position.moved(Metres(2.0), Metres(0.0)),
        ..*point
    });
    drop_files(&console, gpx("Alpha", &Vec::from_iter(beside))).await;
    console
        .shows(".tracks", &["the same walk as another track"])
        .await;
    let next_month = now() + Duration::from_hours(30 * 24);
    drop_files(&console, gpx("Ahead", &sweep(&next, next_month))).await;
    console
        .shows(
            ".tracks li:has([aria-pressed=false])",
            &["Ahead", "dated in the future"],
        )
        .await;
    console
        .evaluate("void document.querySelector('.tracks').scrollIntoView({ block: 'end' })")
        .await;
    console.screenshot("4-twin").await;
    for button in ["Wind", "NW", "Lines with receivers"] {
        console.press(button).await;
    }
    console.choose("left-flank", "Anna").await;
    console.choose("right-flank", "Boris").await;
    console.press("Add the line").await;
    console.shows(".flanks", &["Anna – Boris: 10"]).await;
    console.shows(".legend", &["allows for wind"]).await;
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
    let efforts: Vec<TeamEffort> = unit
        .commander
        .get(&format!("/searches/{}/efforts", search.id))
        .await;
    // Boris has no trail, only the collar's file.
    assert!(efforts[1].walked > Metres(500.0));
    let distance = stopa_texts::Language::English
        .distance(efforts[1].walked)
        .replace('\u{a0}', " ");
    console.shows(".efforts tr", &["Boris", &distance]).await;
    console.shows(".review", &["tracks with no team (1)"]).await;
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
    console.press("Set on the map").await;
    console
        .shows(".closing [aria-pressed=true]", &["Found"])
        .await;
    console
        .shows(".closing button:disabled", &["close it with the find"])
        .await;
    console.click_map(sector.label_at).await;
    console.choose("condition", "Unharmed").await;
    console
        .shows(".closing .notice", &["Still in the field", "Anna", "Boris"])
        .await;
    console.tour("8-closing").await;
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
    console.open_from_menu("Tables").await;
    console.press("Past cases").await;
    console.fill("cases", cases.to_str().unwrap()).await;
    console.press("Yes, import it").await;
    console.shows(".cases tr", &["Dementia 5 ", "1500 m"]).await;
    console.shows(".tables .notice", &["Row 6", "Hunter"]).await;
    console.screenshot("a-cases").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn an_unlikely_find_is_questioned_and_every_kept_search_can_be_opened() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let console = Browser::chromium(
        &unit.data.path().join("console"),
        Device::Laptop,
        "cs",
        "kept",
    )
    .await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    drop_files(&console, Vec::new()).await;
    console
        .shows("[role=alert]", &["Nejdřív pátrání otevřete"])
        .await;

    let oldest = unit.open_search().await;
    let person = json!({ "persons": { "1": { "name": "Žofie Šťastná" } } });
    let route = format!("/searches/{}", oldest.id);
    assert_eq!(unit.commander.refusal("PATCH", &route, &person).await, None);
    let link = |search: &Search| format!("{}/#search={}", unit.server.url, search.id);
    console.open(&link(&oldest)).await;
    for button in ["Přehled", "Ukončit pátrání", "Osoba nalezena"] {
        console.press(button).await;
    }
    let far = unit.east(50_000.0);
    console
        .fill("place", &format!("{} {}\t", far.lat(), far.lon()))
        .await;
    console.press("Ano, ukončit s nálezem").await;
    console
        .shows(
            ".question-card",
            &["Nález je 50", "km od posledního výskytu"],
        )
        .await;
    console.screenshot("unlikely-find").await;
    assert!(unit.commander.get::<Search>(&route).await.is_open());
    console.press("Je to správně, ukončit").await;
    console.shows(".outcome", &["50", "km od posledního"]).await;

    for _ in 0..SEARCHES_PER_PAGE {
        unit.close(&unit.open_search().await).await;
    }
    let running = unit.open_search().await;
    console.client.refresh().await.unwrap();
    console.shows(".top-bar", &["Žofie Šťastná"]).await;
    console.open(&link(&running)).await;
    console
        .holds("!document.querySelector('.top-bar').innerText.includes('Žofie')")
        .await;

    console.open_from_menu("Všechny pátrací akce").await;
    console
        .shows(".kept-searches", &["Probíhá", "Strana 1 z 2"])
        .await;
    console.press("Starší").await;
    console
        .shows(".kept-searches li", &["Žofie Šťastná", "Osoba nalezena"])
        .await;
    console.tour("all-searches").await;
    console.fill("search-words", "stastna").await;
    console
        .holds("document.querySelectorAll('.kept-searches li').length == 1")
        .await;
    console.press("Žofie Šťastná").await;
    console.shows(".outcome", &["50", "km od posledního"]).await;

    unit.erase(&oldest).await;
    console.holds("!location.hash").await;
    console.open(&link(&oldest)).await;
    console.shows("[role=alert]", &["už na serveru není"]).await;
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
