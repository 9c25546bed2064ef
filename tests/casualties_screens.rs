//! A coach crash: three phones triage with no signal, and the commander, a medic and the
//! information centre take over.

use std::collections::BTreeSet;

use serde_json::json;
use stopa_domain::casualties::{Care, Priority};
use stopa_domain::{Metres, Position, Role};
use stopa_protocol::IncidentReport;

use crate::casualties::hospital;
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::network::Network;
use crate::support::unit::{Unit, person};

const ENTER: char = '\u{e007}';
const QUESTIONS: [&str; 6] = [
    "Chodí",
    "Dýchá?",
    "za minutu",
    "zápěstí",
    "nehet",
    "oslovení",
];

/// Each phone's twenty: four times green, green, yellow, red, and black or red.
fn answers(index: usize) -> (&'static [bool], &'static str) {
    match index % 5 {
        0 | 1 => (&[true], "Zelená"),
        2 => (&[false, true, true, true, true, true], "Žlutá"),
        3 => (&[false, true, false], "Červená"),
        _ if index < 10 => (&[false, false, false], "Černá"),
        _ => (&[false, false, true], "Červená"),
    }
}

/// Changes the tab at the second question, which must still be the one asked afterwards.
async fn leaves_the_question_and_returns(phone: &Browser) {
    phone.shows(".question h1", &[QUESTIONS[1]]).await;
    phone.press_in("nav.tabs", "Zprávy").await;
    phone.holds("!document.querySelector('.question')").await;
    phone.press("Třídit raněné").await;
    phone.shows(".question h1", &[QUESTIONS[1]]).await;
}

async fn triages_twenty(phone: &Browser, place: Position, is_shown: bool) {
    phone.press("Třídit raněné").await;
    for index in 0..20 {
        phone
            .press(if index == 0 {
                "Nový raněný"
            } else {
                "Další raněný"
            })
            .await;
        phone
            .is_at(place.moved(
                Metres(12.0 * (index % 4) as f64),
                Metres(-2.0 * index as f64),
            ))
            .await;
        let (answers, colour) = answers(index);
        for (step, &is_yes) in answers.iter().enumerate() {
            if is_shown && (index, step) == (2, 1) {
                leaves_the_question_and_returns(phone).await;
            }
            phone
                .shows(
                    ".question h1",
                    &[if step == 2 && !answers[1] {
                        "Uvolněte"
                    } else {
                        QUESTIONS[step]
                    }],
                )
                .await;
            if is_shown && (index, step) == (2, 2) {
                phone.screenshot("2-question").await;
            }
            phone
                .evaluate(&format!(
                    "document.querySelectorAll('.question button')[{}].click()",
                    usize::from(!is_yes)
                ))
                .await;
        }
        phone
            .shows(".verdict", &[colour, &format!("-{}", index + 1)])
            .await;
        if is_shown && index == 2 {
            phone.screenshot("3-verdict").await;
        }
    }
    phone.press("Moje karty").await;
}

/// Types the number of the last card, which is red, and finds that its casualty walks.
async fn triages_the_last_again(phone: &Browser) {
    let number = phone.texts(".entries button strong").await.remove(0);
    phone.fill("card", &number).await;
    phone.shows(".notice", &[&number, "Červená", "téhož"]).await;
    for button in ["Přetřídit", "Ano", "Moje karty"] {
        phone.press(button).await;
    }
    phone.shows(".entries button", &[&number, "Zelená"]).await;
    assert_eq!(phone.texts(".entries button").await.len(), 20);
}

/// Cuts the console off from the incident's report for a while.
async fn says_when_the_cards_are_old(console: &Browser) {
    let block = async |urls: &[&str]| {
        console
            .dev_tools("Network.setBlockedURLs", json!({ "urls": urls }))
            .await;
    };
    console.dev_tools("Network.enable", json!({})).await;
    block(&["*/incidents/*"]).await;
    console.shows(".stale", &["the list of casualties"]).await;
    console.screenshot("6-stale").await;
    block(&[]).await;
    console.holds("!document.querySelector('.stale')").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn three_phones_triage_sixty_people_offline_and_no_hospital_is_advised_beyond_its_places() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let network = Network::to(&unit.server.url).await;
    let mut phones = Vec::new();
    let start = async |name: &str, device, language| {
        Browser::chromium(&unit.data.path().join(name), device, language, "casualties").await
    };
    for (login, east) in [("anna", 0.0), ("boris", 90.0), ("cyril", 180.0)] {
        let user = unit.add(person(login, Role::Handler)).await;
        let phone = start(login, Device::Phone, "cs").await;
        phone.is_at(unit.east(east)).await;
        phone.joins(&network.url, &unit, login, user, &search).await;
        phones.push(phone);
    }
    assert!(!phones[1].texts("button").await.concat().contains("START"));
    for button in ["Mapa", "Označit", "Mnoho raněných"] {
        phones[0].press(button).await;
    }
    phones[0].fill("message", &format!("autobus{ENTER}")).await;
    phones[0].screenshot("1-declared").await;
    for phone in &phones {
        phone.shows("button", &["START"]).await;
    }
    network.cut();
    let triaging = phones.iter().enumerate().map(async |(index, phone)| {
        phone.shows("header", &["Bez spojení"]).await;
        triages_twenty(phone, unit.east(90.0 * index as f64), index == 0).await;
    });
    futures::future::join_all(triaging).await;
    triages_the_last_again(&phones[0]).await;
    phones[0].screenshot("4-own-cards").await;
    let route = format!("/incidents/{}", search.id);
    assert_eq!(
        unit.commander
            .get::<IncidentReport>(&route)
            .await
            .casualties,
        []
    );
    network.connect(&unit.server.url);
    for phone in phones {
        phone.shows("header", &["Online", "Vše odesláno"]).await;
        assert_eq!(phone.texts(".entries button").await.len(), 20);
    }

    let console = start("console", Device::Laptop, "en").await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console
        .shows(".alerts", &["Many casualties", "autobus"])
        .await;
    for button in ["Acknowledge", "Casualties (60)"] {
        console.press(button).await;
    }
    console
        .shows(".counts", &["17 Red", "12 Yellow", "25 Green", "6 Black"])
        .await;
    unit.commander
        .call::<()>(
            "PUT",
            &format!("{route}/hospitals"),
            &hospital(1, "Hledíkov", 4, 10),
        )
        .await
        .unwrap();
    for button in ["Hospitals", "Add a hospital"] {
        console.press(button).await;
    }
    console.shows(".hospitals", &["Hledíkov"]).await;
    for (name, text) in [
        ("new-hospital", "Stopařov"),
        ("new-intensive", "8"),
        ("new-bed", "20"),
    ] {
        console.fill(name, text).await;
    }
    console.press("Save the hospital").await;
    console
        .shows(".hospital", &["Stopařov", "Intensive 0/8", "Bed 0/20"])
        .await;
    console.screenshot("5-hospitals").await;

    let report: IncidentReport = unit.commander.get(&route).await;
    let numbers: BTreeSet<_> = report
        .casualties
        .iter()
        .map(|card| card.number.to_string())
        .collect();
    assert_eq!(
        (report.casualties.len(), numbers.len(), report.order.len()),
        (60, 60, 54)
    );
    assert!(
        report
            .casualties
            .iter()
            .all(|card| card.found_at().is_some())
    );
    let triages = report.casualties.iter().flat_map(|card| &card.triages);
    assert_eq!(triages.count(), 61);
    assert!(report.order.is_sorted_by_key(|entry| entry.priority));
    for hospital in &report.scene.hospitals {
        let advised = |is_red| {
            report
                .order
                .iter()
                .filter(|entry| {
                    entry.hospital == Some(hospital.id)
                        && (entry.priority == Priority::Red) == is_red
                })
                .count()
        };
        assert_eq!(
            [advised(true), advised(false)],
            [Care::Intensive, Care::Bed].map(|care| usize::from(hospital.places[&care]))
        );
    }

    console.press("Cards").await;
    console
        .shows(".order", &["→ Stopařov", "no hospital has room"])
        .await;
    console
        .draws("markers", "f.properties.label.endsWith(' red')")
        .await;
    console.tour("6-order").await;
    says_when_the_cards_are_old(&console).await;
    console.press("Site").await;
    console
        .evaluate("document.querySelectorAll('.site .choice button')[2].click()")
        .await;
    let at = |east, north| unit.place.moved(Metres(east), Metres(north));
    for (part, points) in [
        (
            "Danger zone",
            vec![at(-40.0, -60.0), at(220.0, -60.0), at(90.0, 90.0)],
        ),
        ("Ambulance route", vec![at(-60.0, 60.0), at(40.0, 100.0)]),
    ] {
        console.press(part).await;
        for point in points {
            console.click_map(point).await;
        }
        console.press("Finish").await;
        console.shows(".site li", &[part]).await;
    }
    console.press("Collection point").await;
    console.click_map(at(90.0, 45.0)).await;
    console
        .shows(".site .failure", &["inside the danger zone"])
        .await;
    console.screenshot("7-site").await;
    for button in ["Checklist", "Start", "Done"] {
        console.press(button).await;
    }
    console
        .shows(".checklist li", &["started", "done", "Velitel"])
        .await;
    console.fill("rescuer", &format!("Hasič 1{ENTER}")).await;
    console.shows(".zone", &["Hasič 1", "inside since"]).await;
    console.screenshot("8-checklist").await;
    console.open_from_menu("Log out").await;

    unit.add(person("lekar", Role::Medic)).await;
    console.log_in("lekar").await;
    let first = report.order[0].number.to_string();
    console.press(&first).await;
    console.fill("diagnosis", "Pneumothorax\t").await;
    console.fill("gcs", "9\t").await;
    console.choose("body", "Chest").await;
    console.press("Blunt").await;
    console.shows(".body-outline", &["Chest: blunt"]).await;
    console
        .evaluate("document.querySelector('.step').scrollTo(0, 0)")
        .await;
    console.tour("9-card").await;
    console.fill("vehicle", &format!("RZP 12{ENTER}")).await;
    console
        .shows(".casualty", &["Handed over", "RZP 12", "Stopařov"])
        .await;
    console.press("Records").await;
    console
        .shows(".evacuation", &[&first, "Red", "RZP 12"])
        .await;
    console.screenshot("a-records").await;
    console.open_from_menu("Log out").await;

    unit.add(person("info", Role::InformationCentre)).await;
    console.log_in("info").await;
    console.fill("enquiry", &first).await;
    console
        .holds("document.querySelectorAll('.enquiries tbody tr').length == 1")
        .await;
    console
        .fill("casualty", &format!("Jiří Vzorový{ENTER}"))
        .await;
    console.replace("enquiry", "vzorovy jiri").await;
    console
        .shows(".enquiries", &["59 of 60", &first, "Stopařov"])
        .await;
    console.screenshot("b-information-centre").await;
}
