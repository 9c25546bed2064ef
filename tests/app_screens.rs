//! Every screen of the app through one search, at 320 and 390 pixels, in both languages and both
//! themes.

use serde_json::json;
use stopa_domain::{
    Date, MarkKind, MessageId, Metres, Position, Role, SectorState, Status, UserId,
};
use stopa_protocol::{
    Assignment, Event, Message, NewAssignment, NewMessage, PersonChange, Search, Sector,
    SectorChange, Thread,
};
use stopa_texts::{FluentArgs, Language, text};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{Outcome, any_terrain};
use crate::support::eventually;
use crate::support::mock::Mock;
use crate::support::pictures::photo;
use crate::support::unit::{Handler, Unit, person};

/// A script that lists the visible controls that are under 48 pixels wide or high.
const FIND_SMALL_TARGETS_JS: &str = "[...document.querySelectorAll('button, .button, .phone, summary, input:not([type=file])')]
    .filter(target => target.offsetHeight && Math.min(target.offsetHeight, target.offsetWidth) < 48).map(target => target.outerHTML)";

/// A script that gives the share of the screen that the map has.
const MAP_SHARE_JS: &str = "(map => map.offsetWidth * map.offsetHeight / innerWidth / innerHeight)(document.querySelector('.map'))";

/// A script that notes whether taps are ignored as the alarm leaves the page.
const WATCH_THE_ALARM_CLOSE_JS: &str = "void new MutationObserver((_, watcher) => {
    if (document.querySelector('.alarm')) return;
    watcher.disconnect();
    setTimeout(() => window.heldTaps = document.documentElement.hasAttribute('data-holds-taps'), 50);
}).observe(document.body, { childList: true, subtree: true })";

const TITLE: &str = "Stopařovský les";

/// Anna's phone in a browser, and the search that she and Boris are called to.
struct Tour {
    app: Browser,
    language: Language,
    unit: Unit,
    search: Search,
    anna: UserId,
    boris: Handler,
}

#[tokio::test(flavor = "multi_thread")]
async fn in_czech() {
    tour(Language::Czech).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn in_english() {
    tour(Language::English).await;
}

async fn tour(language: Language) {
    let _turn = SCREEN.lock().await;
    let aerial = Mock::http((404, ""), |request| Ok(request.uri.to_string())).await;
    let tour = Tour::start(language, &aerial.url()).await;
    tour.gets_ready().await;
    tour.reads_the_menu().await;
    let sector = tour.is_called().await;
    tour.writes(&sector).await;
    tour.searches(&sector).await;
    tour.press(&["layers", "style-aerial"]).await;
    aerial.takes(|_| true).await;
    tour.press(&["style-tourist", "search-grid"]).await;
    tour.look("17-layers").await;
    tour.keeps_a_note().await;
    tour.follows_the_commander(&sector).await;
    tour.hears_an_sos().await;
    tour.exports_the_track(&sector).await;
    tour.comes_back().await;
    tour.is_a_guest().await;
}

impl Tour {
    /// Opens the app's login. Anna's dog has a certificate that has ended.
    async fn start(language: Language, aerial_url: &str) -> Self {
        let terrain = any_terrain();
        let data = terrain.data_folder();
        let source = format!(
            "tile_source = [{{ name = 'Orto', url = '{aerial_url}/{{z}}/{{x}}/{{y}}', aerial = true }}]"
        );
        let part = format!(
            "map_pack = [{{ name = 'Východ', bbox = [{}, 47, 16, 50] }}]",
            terrain.place.lon() + 0.02
        );
        std::fs::write(data.path().join("stopa.toml"), format!("{source}\n{part}")).unwrap();
        let unit = Unit::in_folder(data, terrain.place).await;
        let mut details = person("Anna", Role::Handler);
        details.dogs[0].certificates[0].valid_until = Date::constant(2020, 1, 1);
        let anna = unit.add(details).await;
        let boris = unit.handler("Boris", 900.0).await;
        let search = open_search(&unit, TITLE).await;

        let profile = unit.data.path().join("phone");
        let album = format!("app-{}", language.code());
        let app = Browser::chromium(&profile, Device::Phone, language.code(), &album).await;
        let downloads =
            json!({ "behavior": "allow", "downloadPath": unit.data.path().join("saved") });
        app.dev_tools("Browser.setDownloadBehavior", downloads)
            .await;
        let battery = json!({ "source": "navigator.getBattery = async () => ({ level: 0.37 })" });
        app.dev_tools("Page.addScriptToEvaluateOnNewDocument", battery)
            .await;
        app.is_at(unit.place).await;
        app.open(&format!("{}/app/", unit.server.url)).await;
        Self {
            app,
            language,
            unit,
            search,
            anna,
            boris,
        }
    }

    fn text(&self, key: &str) -> String {
        self.language.translate(key, &FluentArgs::new())
    }

    async fn press(&self, keys: &[&str]) {
        for key in keys {
            self.app.press(&self.text(key)).await;
        }
    }

    /// Waits for an element that says the text of `key`.
    async fn says(&self, selector: &str, key: &str) {
        self.app.shows(selector, &[&self.text(key)]).await;
    }

    /// Waits until no element matches.
    async fn lacks(&self, selector: &str) {
        let condition = format!("!document.querySelector({selector:?})");
        self.app.holds(&condition).await;
    }

    /// Waits until the field for a message or a note holds just this text.
    async fn has_draft(&self, text: &str) {
        let condition = format!("document.querySelector('[name=message]')?.value === '{text}'");
        self.app.holds(&condition).await;
    }

    async fn look(&self, name: &str) {
        self.app.tour(name).await;
        let small_targets = self.app.evaluate(FIND_SMALL_TARGETS_JS).await;
        assert_eq!(small_targets, json!([]), "on {name}");
    }

    async fn commander_writes(&self, to: Thread, text: &str) {
        let message = NewMessage::plain(uuid::Uuid::new_v4().into(), to, text.into());
        self.unit
            .commander
            .post::<Message>("/messages", &message)
            .await;
    }

    async fn commander_marks(&self, name: &str, state: SectorState) {
        let sectors = self.unit.plan(&self.search).await.sectors;
        let sector = sectors.iter().find(|sector| sector.name == name).unwrap();
        let change = SectorChange::SetState { state };
        self.unit
            .edit(&self.search, &[sector], change)
            .await
            .unwrap();
    }

    async fn gets_ready(&self) {
        let Self {
            app, unit, anna, ..
        } = self;
        app.holds("document.querySelector('.login')").await;
        self.look("01-login").await;
        app.log_in("anna").await;
        self.press(&["status-standby"]).await;
        self.says(".screen", "no-certificate").await;
        self.look("02-status").await;

        let renewed = PersonChange {
            details: person("Anna", Role::Handler),
            password: None,
        };
        let route = format!("/people/{anna}");
        unit.administrator
            .call::<()>("PUT", &route, &renewed)
            .await
            .unwrap();
        self.lacks(".screen .notice.tone-danger").await;

        let has_battery = |event: &Event| {
            matches!(event, Event::Presence(team) if (team.user, team.battery) == (*anna, Some(37)))
                .then_some(())
        };
        unit.commander.events(None).await.find(has_battery).await;
    }

    async fn reads_the_menu(&self) {
        let app = &self.app;
        self.press(&["menu"]).await;
        self.look("03-menu").await;
        self.press(&["offline-maps", "download"]).await;
        let part = format!(
            "{} – Východ",
            any_terrain().data.file_name().unwrap().display()
        );
        app.shows(".screen", &[&part, &self.text("pack-installed")])
            .await;
        self.look("04-maps").await;

        self.press(&["back", "settings"]).await;
        let mut switches = [("English", "Calls"), ("Česky", "Výzvy")];
        if self.language == Language::English {
            switches.reverse();
        }
        for (button, tab) in switches {
            app.press(button).await;
            app.shows(".tabs", &[tab]).await;
        }
        self.look("05-settings").await;
        self.press(&["back", "privacy"]).await;
        self.look("06-privacy").await;
        self.press(&["back", "log-out"]).await;
        self.look("07-log-out").await;

        self.press(&["back", "will-it-ring", "send-test-page"])
            .await;
        self.says(".alarm", "test-page-body").await;
        self.look("09-test-page").await;
        self.press(&["stop"]).await;
        app.alarm_is_silent().await;
        self.look("08-will-it-ring").await;
    }

    /// Takes the call, and returns the sector that Anna is given.
    async fn is_called(&self) -> Sector {
        let Self {
            app, unit, search, ..
        } = self;
        unit.page(search, &[self.anna]).await;
        app.holds("document.querySelector('.alarm img')").await;
        self.look("10-alarm").await;
        app.evaluate(WATCH_THE_ALARM_CLOSE_JS).await;
        self.press(&["accept"]).await;
        app.holds("window.heldTaps").await;

        unit.call_in(search, &self.boris).await;
        let sector = unit.assign(search, self.anna).await.sector;
        app.shows(".call", &[&sector.name]).await;
        let news = text!(
            self.language,
            "sector-was-assigned",
            name = sector.name.as_str()
        );
        app.shows(".app-banners", &[&news]).await;
        self.look("11-calls").await;
        sector
    }

    /// Writes in two threads, each of which keeps its own draft.
    async fn writes(&self, sector: &Sector) {
        let Self { app, boris, .. } = self;
        let beside = |metres: f64| sector.label_at.moved(Metres(metres), Metres(-70.0));
        boris.set_status(Status::InAction);
        boris.moves_to(beside(-90.0)).await;
        let group = Thread::Search(self.search.id);
        let well = "Hluboká studna bez poklopu";
        boris.writes(1, group, well, Some(MarkKind::Hazard), Some(&photo()));
        boris.moves_to(beside(60.0)).await;
        self.commander_writes(Thread::Person(self.anna), "Vezměte si vysílačku.")
            .await;

        self.press(&["understood", "tab-messages"]).await;
        app.shows(".screen", &["Hluboká", "Vezměte"]).await;
        app.press("Vezměte").await;
        app.fill("message", "Jen pro vás").await;
        self.press(&["back"]).await;
        app.shows(
            ".entries button",
            &["Velitel", &self.text("draft"), "Jen pro vás"],
        )
        .await;
        self.look("12-messages").await;
        self.press(&["new-message"]).await;
        app.shows(".entries", &["Správce"]).await;
        self.look("13-contacts").await;
        self.press(&["back"]).await;

        app.press(TITLE).await;
        self.has_draft("").await;
        app.fill("message", "Rozumím\u{e007}").await;
        self.has_draft("").await;
        assert_eq!(app.evaluate("document.activeElement.name").await, "message");
        boris
            .sees("the reply", |view| {
                view.unread().any(|held| held.message.text == "Rozumím")
            })
            .await;
        app.holds("document.querySelector('.bubble img')").await;
        self.look("14-conversation").await;
    }

    async fn searches(&self, sector: &Sector) {
        let app = &self.app;
        let beside = |metres: f64| sector.label_at.moved(Metres(metres), Metres(-70.0));
        app.is_at(sector.label_at).await;
        self.press(&["tab-map", "start-sector", "start-searching"])
            .await;
        app.draws("markers", "f.properties.label.startsWith('Boris')")
            .await;
        self.look("15-map").await;
        for (width, height) in [(320, 568), (390, 844), (360, 740)] {
            app.resize(width, height).await;
            let share = app.evaluate(MAP_SHARE_JS).await.as_f64().unwrap();
            assert!(share >= 0.75, "the map has {share} of {width} pixels");
        }
        app.double_click_map(beside(60.0)).await;
        app.draws_trail_at(beside(0.0)).await;
        self.look("16-team").await;
    }

    /// Begins a mark, whose note outlasts a tap on the map, the button, an alarm and a reload.
    async fn keeps_a_note(&self) {
        let Self { app, unit, .. } = self;
        self.press(&["mark"]).await;
        self.look("18-mark").await;
        self.press(&["mark-alert"]).await;
        app.fill("message", "U potoka").await;
        self.look("19-mark-note").await;
        let upper_map = "document.querySelector('.map').map.unproject([100, 60])";
        let tapped = app.evaluate(&format!("{upper_map}.toArray()")).await;
        let [lon, lat]: [f64; 2] = serde_json::from_value(tapped).unwrap();
        app.click_map(Position::new(lat, lon).unwrap()).await;
        app.holds("!document.querySelector('.map-tools > .mark').checkVisibility()")
            .await;
        self.has_draft("U potoka").await;

        unit.page(&unit.open_search().await, &[self.anna]).await;
        self.press(&["decline"]).await;
        app.alarm_is_silent().await;
        app.client.refresh().await.unwrap();
        self.press(&["tab-messages"]).await;
        app.press("Jen pro vás").await;
        self.has_draft("Jen pro vás").await;
        self.press(&["tab-map"]).await;
        self.says(".sheet h2", "mark-alert").await;
        self.has_draft("U potoka").await;
        self.press(&["mark-here"]).await;
        self.lacks(".sheet").await;
        self.boris
            .sees("the mark", |view| {
                view.unread().any(|held| held.message.text == "U potoka")
            })
            .await;
    }

    /// Strays from the sector, which the commander then marks risky, finishes and replaces.
    async fn follows_the_commander(&self, sector: &Sector) {
        let Self {
            app,
            unit,
            language,
            ..
        } = self;
        let name = sector.name.as_str();
        app.is_at(sector.label_at.moved(Metres(1500.0), Metres(0.0)))
            .await;
        self.says(".notice", "left-sector").await;
        self.press(&["finish-sector"]).await;
        app.shows(".task .notice", &["ha"]).await;
        self.look("20-strayed-and-finishing").await;
        self.press(&["cancel"]).await;

        self.commander_marks(name, SectorState::Risky).await;
        let news = text!(*language, "sector-was-marked-risky", name = name);
        app.shows(".app-banners", &[&news]).await;
        self.says(".task", "sector-is-risky").await;
        self.lacks(".task .primary, .app-banners .failure").await;
        self.look("21-risky").await;

        self.commander_marks(name, SectorState::Finished).await;
        let mut sectors = unit.plan(&self.search).await.sectors;
        sectors.retain(|other| other.name != name);
        let next = sectors.remove(0).name;
        let new = NewAssignment {
            user: self.anna,
            sector: next.clone(),
        };
        let route = format!("/searches/{}/assignments", self.search.id);
        unit.commander.post::<Assignment>(&route, &new).await;
        let news = text!(*language, "sector-was-finished", name = name);
        app.shows(".app-banners", &[&news]).await;
        let heading = text!(*language, "your-sector", name = next.as_str());
        app.shows(".task", &[&heading, &self.text("start-sector")])
            .await;
        self.look("22-next-sector").await;
        self.press(&["start-sector", "understood"]).await;
        self.lacks(".app-banners .news").await;
    }

    async fn hears_an_sos(&self) {
        let Self {
            app, unit, boris, ..
        } = self;
        boris.writes(
            2,
            Thread::Search(self.search.id),
            "",
            Some(MarkKind::Sos),
            None,
        );
        app.shows(
            ".news",
            &["SOS", "Boris", &self.text("sos-not-acknowledged")],
        )
        .await;
        self.press(&["mark-sos"]).await;
        self.look("23-sos").await;
        let route = format!("/messages/{}/acknowledgement", MessageId::from(2));
        unit.administrator.post::<Message>(&route, &()).await;
        app.shows(".news", &["SOS", "Boris", "Správce"]).await;
        self.press(&["put-away"]).await;
        self.lacks(".app-banners .news").await;
        self.press(&["tab-status", "radio"]).await;
        self.look("24-radio").await;
    }

    async fn exports_the_track(&self, sector: &Sector) {
        self.press(&["menu", "export-track"]).await;
        let is_whole =
            |path: &std::path::PathBuf| path.extension().is_some_and(|ending| ending == "gpx");
        let saved = eventually("the GPX file", async || {
            std::fs::read_dir(self.unit.data.path().join("saved"))
                .ok()?
                .flatten()
                .map(|entry| entry.path())
                .find(is_whole)
        })
        .await;
        let read = std::process::Command::new("gpsbabel")
            .args(["-t", "-i", "gpx", "-f"])
            .arg(saved)
            .args(["-o", "unicsv", "-F", "-"])
            .succeeds();
        let longitude = format!("{:.6}", sector.label_at.lon());
        assert!(
            read.contains(&longitude[..6]) && read.lines().count() > 2,
            "{read}"
        );
    }

    /// Keeps the conversation and the SOS button from the closing until Anna says that she is back.
    async fn comes_back(&self) {
        let app = &self.app;
        self.unit.close(&self.search).await;
        self.says(".app-banners", "call-closed").await;
        self.commander_writes(Thread::Search(self.search.id), "Sejděte k silnici.")
            .await;
        self.press(&["tab-messages"]).await;
        app.press("Sejděte").await;
        app.shows(".conversation", &["Hluboká", "Sejděte"]).await;
        app.shows("header", &["SOS"]).await;
        self.press(&["call-closed"]).await;
        self.look("25-way-back").await;
        self.press(&["come-back"]).await;
        self.look("26-question").await;
        self.press(&["come-back-confirm"]).await;
        self.lacks("header .sos").await;
    }

    /// Opens guests' codes in the tab that is open: as a member, logged out, and as a guest.
    async fn is_a_guest(&self) {
        let Self {
            app,
            unit,
            language,
            ..
        } = self;
        let link_to = async |title| {
            let code = unit.guest_code(open_search(unit, title).await.id).await;
            format!("{}/app/#guest={code}", unit.server.url)
        };
        let first = link_to("Horní rybník").await;
        app.open(&first).await;
        let refusal = text!(*language, "invitation-for-guests", name = "Anna");
        app.shows(".login", &[&refusal]).await;
        self.press(&["back", "menu", "log-out", "log-out-confirm"])
            .await;
        app.holds("document.querySelector('[name=password]')").await;
        let drafts = "Object.keys(localStorage).filter(name => name.includes('draft'))";
        app.holds(&format!("{drafts}.length == 0")).await;

        app.open(&first).await;
        app.fill("name", "Hasič").await;
        self.look("27-guest").await;
        self.press(&["join-search"]).await;
        app.shows(".call.joined", &["Horní rybník"]).await;

        app.open(&link_to("Dolní louka").await).await;
        app.shows(".login .notice", &["Horní rybník"]).await;
        self.press(&["join-search"]).await;
        app.shows(".call.joined", &["Dolní louka"]).await;
    }
}

/// Opens a search with a contact, and a missing person who has a photo.
async fn open_search(unit: &Unit, title: &str) -> Search {
    let route = format!("/searches/{}", unit.open_search().await.id);
    let details = json!({
        "title": title,
        "contact_name": "Velitel",
        "contact_phone": "+420 000 000 000",
        "persons": { "a": { "name": "Marie", "age": 82 } },
    });
    let commander = &unit.commander;
    commander
        .call::<Search>("PATCH", &route, &details)
        .await
        .unwrap();
    let route = format!("{route}/persons/a/photo");
    commander.upload("PUT", &route, photo()).await.unwrap()
}
