//! Walks through the screens of a busy search on real terrain, so that their variants can be saved.
//! `cargo xtask test` runs these only where `STOPA_TEST_VARIANTS` is set.

use serde_json::json;
use stopa_domain::{Role, SectorState, Status};
use stopa_protocol::{PersonDetails, Record, SectorChange};
use stopa_texts::{Language, text};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::busy::BusySearch;
use crate::support::cli::LIECHTENSTEIN;
use crate::support::unit::{Unit, person};
use crate::support::walks::{gpx, now, sweep};

/// A Czech browser, and the busy search that it shows.
struct Walk {
    browser: Browser,
    busy: BusySearch,
    unit: Unit,
}

impl Walk {
    async fn start(device: Device, album: &str) -> Self {
        let unit = Unit::on(&LIECHTENSTEIN).await;
        let busy = unit.busy_search().await;
        let profile = unit.data.path().join("profile");
        let browser = Browser::chromium(&profile, device, "cs", album).await;
        Self {
            browser,
            busy,
            unit,
        }
    }

    /// Starts with the administrator logged in to the console.
    async fn at_the_console(album: &str) -> Self {
        let walk = Self::start(Device::Laptop, album).await;
        walk.browser.open(&walk.unit.server.url).await;
        walk.browser.log_in("admin").await;
        walk.browser.shows(".top-bar", &["Marie Svobodová"]).await;
        walk
    }

    /// Presses the buttons with these keys' texts, inside what the selector `part` matches.
    async fn press(&self, part: &str, keys: &[&str]) {
        for key in keys {
            let label = text!(Language::Czech, key);
            self.browser.press_in(part, &label).await;
        }
    }

    async fn open_from_menu(&self, key: &str) {
        let label = text!(Language::Czech, key);
        self.browser.open_from_menu(&label).await;
    }

    /// Opens every fold inside what the selector `part` matches.
    async fn unfold(&self, part: &str) {
        let folds = format!("document.querySelectorAll('{part} details')");
        let script = format!("{folds}.forEach(fold => fold.open = true)");
        self.browser.evaluate(&script).await;
    }

    async fn look(&self, name: &str) {
        let is_ready = "!document.querySelector('.waiting')";
        self.browser.holds(is_ready).await;
        self.browser.screenshot(name).await;
    }

    /// Like [`Self::look`], with what `selector` matches in view.
    async fn look_at(&self, name: &str, selector: &str) {
        self.browser.keep_in_view(selector).await;
        self.look(name).await;
    }

    /// Adds a handler who can be paged.
    async fn add_candidate(&self, login: &str, name: &str) {
        let details = PersonDetails {
            name: name.into(),
            ..person(login, Role::Handler)
        };
        self.unit.add(details).await;
        let standby = Record::Status {
            status: Status::Standby,
            until: None,
        };
        let phone = self.unit.server.log_in(login, Some(1)).await;
        phone.send_all([json!(standby)]).await;
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn of_planning_and_calling_out() {
    let _turn = SCREEN.lock().await;
    let walk = Walk::at_the_console("every-plan").await;
    let console = &walk.browser;
    walk.press(".panel nav", &["step-plan"]).await;
    for key in ["tab-zones", "theme-sectors", "tab-resources", "tab-print"] {
        walk.press(".panel nav", &[key]).await;
        walk.look(key).await;
    }

    walk.add_candidate("milada", "Milada Křížová-Procházková")
        .await;
    walk.add_candidate("oto", "Oto Beneš").await;
    let _near = walk.unit.handler("Radim", 2500.0).await;
    walk.press(".panel nav", &["step-call-out"]).await;
    console.shows(".candidates", &["Milada", "Radim"]).await;
    walk.look("board").await;
    console.press_in(".candidates", "Radim").await;
    walk.look_at("candidates", ".candidates").await;
    walk.unfold(".step").await;
    walk.look_at("details", ".step [name=age]").await;

    walk.press(".top-bar", &["switch-search"]).await;
    walk.look("switch-search").await;
    walk.press(".top-bar", &["new-search"]).await;
    console.fill("place", "Tries").await;
    console.shows(".panel", &["Triesenberg"]).await;
    walk.look("new-search").await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn of_directing() {
    let _turn = SCREEN.lock().await;
    let walk = Walk::at_the_console("every-direct").await;
    let Walk {
        browser: console,
        busy,
        unit,
    } = &walk;
    walk.press(".panel nav", &["step-direct"]).await;
    console.shows(".team-line", &["Bohumil", "71 %"]).await;
    walk.look("teams").await;
    console.press_in(".teams", "Alena").await;
    walk.look_at("team", ".team-card").await;
    console.press_in(".teams", "Alena").await;

    let risky = &busy.free_sectors[0];
    let state = SectorState::Risky;
    let change = SectorChange::SetState { state };
    unit.edit(&busy.search, &[risky], change).await.unwrap();
    console.click_map(risky.label_at).await;
    console.shows(".selected h2", &[&risky.name]).await;
    walk.look("sector").await;
    console.press_in(".teams", "Alena").await;
    console.shows(".question-card", &[&risky.name]).await;
    walk.look("risky-question").await;
    walk.press(".question-card", &["cancel"]).await;

    walk.press(".tab-row", &["marks"]).await;
    console.press("Modrá rukavice").await;
    walk.look("mark").await;
    walk.press(".panel", &["clear-selection", "mark-add"]).await;
    walk.look("new-mark").await;
    walk.press(".mark-form", &["cancel"]).await;
    walk.press(".tab-row", &["teams"]).await;
    walk.press("body", &["show-guest-code"]).await;
    walk.look_at("guest-code", ".invitation code").await;
    walk.press(".top-bar", &["tab-messages"]).await;
    walk.look("messages").await;
    walk.press(".top-bar", &["tab-messages"]).await;
    walk.press(".panel nav", &["radio"]).await;
    walk.look("radio").await;
    walk.press(".stage", &["layers"]).await;
    walk.look("layers").await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn of_tracks_and_closing() {
    let _turn = SCREEN.lock().await;
    let walk = Walk::at_the_console("every-closing").await;
    let Walk {
        browser: console,
        busy,
        unit,
    } = &walk;
    let names = ["Obojek Bára", "GPSMAP 66sr, rojnice Horní Lhota"];
    for (name, sector) in names.into_iter().zip(&busy.free_sectors) {
        let file = gpx(name, &sweep(sector, now()));
        unit.add_tracks(&busy.search, file).await.unwrap();
    }
    walk.press(".panel nav", &["step-direct", "tracks"]).await;
    console.shows(".tracks", &names).await;
    walk.look_at("tracks", ".tracks").await;

    walk.press(".panel nav", &["step-review"]).await;
    walk.look("review").await;
    walk.look_at("log", ".log li").await;
    walk.press(".step", &["close-search", "outcome-found"])
        .await;
    let find = busy.free_sectors[0].label_at;
    let typed = format!("{} {}\t", find.lat(), find.lon());
    console.fill("place", &typed).await;
    walk.look_at("closing", ".closing [name=condition]").await;
    walk.press(".step", &["close-with-find"]).await;
    walk.look_at("closed", ".outcome").await;
    walk.open_from_menu("all-searches").await;
    walk.look("all-searches").await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn of_administration() {
    let _turn = SCREEN.lock().await;
    let walk = Walk::at_the_console("every-admin").await;
    let console = &walk.browser;
    walk.open_from_menu("people").await;
    walk.look("people").await;
    console.press_in(".people", "Bohumil").await;
    walk.look_at("person", ".people form [name=role]").await;
    walk.press(".page nav", &["audit"]).await;
    walk.look("audit").await;

    walk.open_from_menu("tables").await;
    for key in [
        "distances-table",
        "friction",
        "speeds",
        "coverage",
        "study-cases",
        "radio",
        "keys",
    ] {
        walk.press(".page nav", &[key]).await;
        walk.look(key).await;
    }
    walk.press(".top-bar", &["menu"]).await;
    walk.look("menu").await;
    walk.open_from_menu("log-out").await;
    walk.look_at("login", ".login form").await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs STOPA_TEST_DATA"]
async fn of_a_phone_among_twelve_teams() {
    let _turn = SCREEN.lock().await;
    let walk = Walk::start(Device::Phone, "every-phone").await;
    let Walk {
        browser: phone,
        busy,
        unit,
    } = &walk;
    let trail = unit.walked(busy.search.id, busy.teams[2].id).await;
    phone.is_at(trail[trail.len() - 1]).await;
    phone.open(&format!("{}/app/", unit.server.url)).await;
    phone.log_in("cenek").await;
    walk.press("body", &["understood", "tab-calls"]).await;
    walk.look("calls").await;
    phone.press("Váš sektor").await;
    phone.draws("sectors", "true").await;
    walk.look("map").await;
    walk.press("body", &["tab-messages"]).await;
    walk.look("messages").await;
}
