//! A busy search at a commander's laptop: what can be read at a glance, and how teams are sent.

use serde_json::json;
use stopa_domain::UserId;
use stopa_protocol::{Event, Search};
use stopa_texts::{Language, text};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::browser_map::paints_all_maps;
use crate::support::busy::BusySearch;
use crate::support::cli::LIECHTENSTEIN;
use crate::support::eventually;
use crate::support::tour::CONSOLE_SIZES;
use crate::support::unit::Unit;

/// Opens a console on the table of teams.
async fn console_at_teams(unit: &Unit, language: &str, album: &str) -> Browser {
    let profile = unit.data.path().join(format!("console-{language}"));
    let console = Browser::chromium(&profile, Device::Laptop, language, album).await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console.press("3. ").await;
    console.shows(".team-line", &["Bohumil", "71 %"]).await;
    console
        .holds("document.querySelector('.team-line progress')")
        .await;
    console
}

/// Counts the elements of which both the top and the bottom can be seen, with nothing over them.
async fn count_in_view(console: &Browser, selector: &str) -> u64 {
    let script = format!(
        "[...document.querySelectorAll({selector:?})].filter(element => {{
            const box = element.getBoundingClientRect();
            const isSeen = y => element.contains(document.elementFromPoint(box.x + 40, y));
            return isSeen(box.top + 2) && isSeen(box.bottom - 2);
        }}).length"
    );
    console.evaluate(&script).await.as_u64().unwrap()
}

/// Returns the names of the sectors that the server has given to a team and not taken back.
async fn sectors_of(unit: &Unit, search: &Search, team: UserId) -> Vec<String> {
    let route = format!("/searches/{}/contents", search.id);
    let events: Vec<Event> = unit.commander.get(&route).await;
    let name = |event| match event {
        Event::Assignment(task) if task.user == team && !task.withdrawn => Some(task.sector.name),
        _ => None,
    };
    events.into_iter().filter_map(name).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn twelve_teams_are_in_view_and_any_is_sent_to_a_sector_in_two_clicks() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let busy = unit.busy_search().await;
    let console = console_at_teams(&unit, "cs", "desk").await;

    let header = [
        "Marie Svobodová, 82 let",
        "pohřešuje se 5 h",
        "12 týmů v akci",
    ];
    console.shows(".top-bar", &header).await;
    console.shows(".team-counts", &["pozornost"]).await;
    let height = "document.querySelector('.top-bar').scrollHeight <= 50";
    assert_eq!(
        console.evaluate(height).await,
        true,
        "the header has wrapped"
    );
    console
        .evaluate("document.querySelector('.step').scrollTop = 0")
        .await;
    assert_eq!(count_in_view(&console, ".team-line").await, 12);
    console
        .shows(".teams > :nth-child(1)", &["Hynek", "Neozývá se"])
        .await;
    console
        .shows(".teams > :nth-child(2)", &["Emil", "9 %", "Vybíjí se"])
        .await;
    console.shows(".team-line", &["Alena", "Bez úkolu"]).await;
    console.screenshot("1-teams").await;

    sends_teams_either_way(&unit, &busy, &console).await;

    console.press("Značky").await;
    console.press("Modrá rukavice").await;
    console
        .shows(".selected", &["Modrá rukavice", "Čeněk Marek"])
        .await;
    assert_eq!(count_in_view(&console, ".selected").await, 1);

    let map_width = "document.querySelector('.stage').offsetWidth";
    console.press("Zmenšit panel").await;
    console.holds(&format!("{map_width} > 1300")).await;
    console.press("Zvětšit panel").await;
    console.holds(&format!("{map_width} < 900")).await;
    console.press("Zvětšit panel").await;
    console.holds(&format!("{map_width} < 700")).await;
}

async fn sends_teams_either_way(unit: &Unit, busy: &BusySearch, console: &Browser) {
    let [first, second, ..] = &busy.free_sectors[..] else {
        panic!("the search has too few sectors");
    };
    let alena = busy.teams[0].id;
    let holds = async |expected: serde_json::Value| {
        eventually("Alena's sectors", async || {
            (json!(sectors_of(unit, &busy.search, alena).await) == expected).then_some(())
        })
        .await;
    };

    console.press_in(".teams", "Alena").await;
    console.shows(".team-card", &["Poslat do"]).await;
    console.screenshot("2-team-open").await;
    console.click_map(first.label_at).await;
    holds(json!([first.name])).await;
    console.shows(".team-line", &["Alena", &first.name]).await;
    console.press("Vrátit").await;
    holds(json!([])).await;

    console.click_map(second.label_at).await;
    console.shows(".selected h2", &[&second.name]).await;
    console.screenshot("3-sector-selected").await;
    console
        .evaluate("document.querySelector('.step').scrollTop = 0")
        .await;
    assert_eq!(count_in_view(console, ".team-line").await, 12);
    console.double_press("Alena Dvořáková").await;
    holds(json!([second.name])).await;
    assert_eq!(console.texts(".team-card").await, [""; 0]);
}

/// The screens of the panel, each by the keys of the texts that lead to it from the one before.
const STEPS: [&[&str]; 9] = [
    &["step-plan", "tab-zones"],
    &["theme-sectors"],
    &["tab-resources"],
    &["tab-print"],
    &["step-call-out"],
    &["step-review"],
    &["step-direct", "tracks"],
    &["radio"],
    &["teams"],
];
/// The keys of the screens in the menu.
const PAGES: [&str; 4] = ["people", "tables", "all-searches", "readiness"];

/// Takes a screenshot of each screen at each size. Where none is saved, the narrowest size will do.
async fn visit_every_screen(console: &Browser, language: Language) {
    let sizes = if paints_all_maps() {
        &CONSOLE_SIZES[..]
    } else {
        &CONSOLE_SIZES[..1]
    };
    for &(width, height) in sizes {
        console.resize(width, height).await;
        let shoot = async |key: &str| {
            console.holds("!document.querySelector('.waiting')").await;
            console
                .screenshot(&format!("{}-{width}-{key}", language.code()))
                .await;
        };
        for keys in STEPS {
            for key in keys {
                console.press_in(".panel nav", &text!(language, key)).await;
            }
            shoot(keys[keys.len() - 1]).await;
        }
        let messages = text!(language, "tab-messages");
        console.press_in(".top-bar", &messages).await;
        shoot("messages").await;
        console.press_in(".top-bar", &messages).await;
        for key in PAGES {
            console.open_from_menu(&text!(language, key)).await;
            shoot(key).await;
        }
        console
            .press_in(
                ".team-counts",
                &text!(language, "teams-need-you", count = 2),
            )
            .await;
    }
    console.resize(1366, 768).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn a_busy_search_on_real_terrain_fits_every_size_and_theme() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::on(&LIECHTENSTEIN).await;
    let busy = unit.busy_search().await;
    let console = console_at_teams(&unit, "cs", "real-desk").await;
    console.screenshot("teams-cs").await;
    visit_every_screen(&console, Language::Czech).await;
    console.open_from_menu("English").await;
    console.use_theme("dark").await;
    visit_every_screen(&console, Language::English).await;
    console.use_theme("light").await;
    console.shows(".top-bar", &["missing for 5 h"]).await;
    console.press("1. Plan").await;
    console.press("Zones").await;
    console.draws("markers", "true").await;
    console.screenshot("plan-en").await;
    console.press("3. Operations").await;
    console.press_in(".step", "Teams").await;
    console.shows(".team-line", &["Alena", "No task"]).await;
    console.screenshot("teams-en").await;
    console.click_map(busy.free_sectors[0].label_at).await;
    console.shows(".selected", &["Click a team"]).await;
    console.screenshot("sector-en").await;
    console.press("Clear the selection").await;
    console.press_in(".teams", "Alena").await;
    console.shows(".team-card", &["Send to"]).await;
    console.screenshot("team-en").await;
    drop(console);

    let profile = unit.data.path().join("phone");
    let phone = Browser::chromium(&profile, Device::Phone, "en", "real-desk").await;
    phone.resize(390, 768).await;
    let trail = unit.walked(busy.search.id, busy.teams[2].id).await;
    let way: Vec<_> = trail.iter().rev().step_by(3).take(25).rev().collect();
    phone.is_at(*way[0]).await;
    phone.open(&format!("{}/app/", unit.server.url)).await;
    phone.log_in("cenek").await;
    phone.press("Understood").await;
    phone.press("Calls").await;
    phone.press("Your sector").await;
    phone.draws("sectors", "true").await;
    for &position in way {
        phone.is_at(position).await;
        phone.map_is_drawn().await;
    }
    phone.draws("trails", "true").await;
    phone.screenshot("phone-en").await;
    phone.tour("phone").await;
}
