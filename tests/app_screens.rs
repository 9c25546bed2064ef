//! Every screen of the app at 360 by 740, in both languages and both themes.

use serde_json::json;
use stopa_domain::{MarkKind, Metres, Role, Status};
use stopa_protocol::{Invitation, Message, NewMessage, Search, Thread};
use stopa_texts::{FluentArgs, Language};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::{Outcome, PRACTICE};
use crate::support::eventually;
use crate::support::mock::Mock;
use crate::support::pictures::photo;
use crate::support::unit::{Unit, person};

/// A script that lists the visible controls that are under 48 pixels wide or high.
const FIND_SMALL_TARGETS_JS: &str = "[...document.querySelectorAll('button, .button, input:not([type=file])')]
    .filter(target => target.offsetHeight && Math.min(target.offsetHeight, target.offsetWidth) < 48).map(target => target.outerHTML)";

struct Tour {
    app: Browser,
    language: Language,
}

impl Tour {
    fn text(&self, key: &str) -> String {
        self.language.translate(key, &FluentArgs::new())
    }

    async fn press(&self, keys: &[&str]) {
        for key in keys {
            self.app.press(&self.text(key)).await;
        }
    }

    async fn look(&self, name: &str) {
        for theme in ["light", "dark"] {
            let choose = format!(
                "localStorage['stopa-theme'] = document.documentElement.dataset.theme = '{theme}'"
            );
            self.app.evaluate(&choose).await;
            self.app.screenshot(&format!("{theme}-{name}")).await;
        }
        assert_eq!(
            self.app.evaluate(FIND_SMALL_TARGETS_JS).await,
            json!([]),
            "on {name}"
        );
    }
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
    let data = PRACTICE.data_folder();
    let source = format!(
        "tile_source = [{{ name = 'Orto', url = '{}/{{z}}/{{x}}/{{y}}', aerial = true }}]",
        aerial.url()
    );
    let part = format!(
        "map_pack = [{{ name = 'Východ', bbox = [{}, 49, 16, 50] }}]",
        PRACTICE.place.lon() + 0.02
    );
    std::fs::write(data.path().join("stopa.toml"), format!("{source}\n{part}")).unwrap();
    let unit = Unit::in_folder(data, PRACTICE.place).await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let boris = unit.handler("Boris", 900.0).await;
    let search = unit.open_search().await;
    let details = json!({
        "title": "Stopařovský les",
        "contact_name": "Velitel",
        "contact_phone": "+420 000 000 000",
        "persons": { "a": { "name": "Marie", "age": 82 } },
    });
    unit.commander
        .call::<Search>("PATCH", &format!("/searches/{}", search.id), &details)
        .await
        .unwrap();
    unit.commander
        .upload::<Search>(
            "PUT",
            &format!("/searches/{}/persons/a/photo", search.id),
            photo(),
        )
        .await
        .unwrap();
    let app = Browser::chromium(
        &unit.data.path().join("phone"),
        Device::Phone,
        language.code(),
        &format!("app-{}", language.code()),
    )
    .await;
    let tour = Tour { app, language };
    let app = &tour.app;
    app.dev_tools(
        "Browser.setDownloadBehavior",
        json!({ "behavior": "allow", "downloadPath": unit.data.path().join("saved") }),
    )
    .await;
    app.is_at(unit.place).await;
    app.open(&format!("{}/app/", unit.server.url)).await;
    app.holds("document.querySelector('.login')").await;
    tour.look("01-login").await;
    app.log_in("anna").await;
    tour.press(&["status-standby"]).await;
    tour.look("02-status").await;

    tour.press(&["menu"]).await;
    tour.look("03-menu").await;
    for (key, name) in [
        ("offline-maps", "04-maps"),
        ("settings", "05-settings"),
        ("privacy", "06-privacy"),
        ("log-out", "07-log-out"),
    ] {
        tour.press(&[key]).await;
        if key == "offline-maps" {
            tour.press(&["download"]).await;
            app.shows(
                ".screen",
                &["practice – Východ", &tour.text("pack-installed")],
            )
            .await;
        }
        tour.look(name).await;
        tour.press(&["back"]).await;
    }
    tour.press(&["will-it-ring", "send-test-page"]).await;
    app.shows(".alarm", &[&tour.text("test-page-body")]).await;
    tour.look("09-test-page").await;
    tour.press(&["stop"]).await;
    app.alarm_is_silent().await;
    tour.look("08-will-it-ring").await;

    unit.page(&search, &[anna]).await;
    app.holds("document.querySelector('.alarm img')").await;
    tour.look("10-alarm").await;
    tour.press(&["accept"]).await;
    unit.call_in(&search, &boris).await;
    let sector = unit.assign(&search, anna).await.sector;
    app.shows(".call", &[&sector.name]).await;
    tour.look("11-calls").await;

    let beside = |metres: f64| sector.label_at.moved(Metres(metres), Metres(-70.0));
    boris.set_status(Status::InAction);
    boris.moves_to(beside(-90.0)).await;
    boris.writes(
        1,
        Thread::Search(search.id),
        "Hluboká studna bez poklopu",
        Some(MarkKind::Hazard),
        Some(&photo()),
    );
    boris.moves_to(beside(60.0)).await;
    let direct = NewMessage::plain(
        2.into(),
        Thread::Person(anna),
        "Vezměte si vysílačku.".into(),
    );
    unit.commander.post::<Message>("/messages", &direct).await;
    tour.press(&["tab-messages"]).await;
    app.shows(".screen", &["Hluboká", "Vezměte"]).await;
    tour.look("12-messages").await;
    tour.press(&["new-message"]).await;
    app.shows(".entries", &["Správce"]).await;
    tour.look("13-contacts").await;
    tour.press(&["back"]).await;
    app.press("Stopařovský les").await;
    app.fill("message", "Rozumím\u{e007}").await;
    boris
        .sees("the reply", |view| {
            view.unread().any(|held| held.message.text == "Rozumím")
        })
        .await;
    app.holds("document.querySelector('.bubble img')").await;
    tour.look("14-conversation").await;

    app.is_at(sector.label_at).await;
    tour.press(&["tab-map", "start-sector", "start-searching"])
        .await;
    app.draws("markers", "f.properties.label.startsWith('Boris')")
        .await;
    tour.look("15-map").await;
    app.double_click_map(beside(60.0)).await;
    app.draws_trail_at(beside(0.0)).await;
    tour.look("16-team").await;
    tour.press(&["layers", "style-aerial"]).await;
    aerial.takes(|_| true).await;
    tour.press(&["style-tourist", "search-grid"]).await;
    tour.look("17-layers").await;
    tour.press(&["mark"]).await;
    tour.look("18-mark").await;
    tour.press(&["mark-alert"]).await;
    tour.look("19-mark-note").await;
    tour.press(&["close"]).await;
    app.is_at(sector.label_at.moved(Metres(1500.0), Metres(0.0)))
        .await;
    app.shows(".notice", &[&tour.text("left-sector")]).await;
    tour.press(&["finish-sector"]).await;
    app.shows(".task .notice", &["ha"]).await;
    tour.look("20-strayed-and-finishing").await;
    tour.press(&["finish-anyway", "mark-sos"]).await;
    tour.look("21-sos").await;

    tour.press(&["menu", "export-track"]).await;
    let is_whole =
        |path: &std::path::PathBuf| path.extension().is_some_and(|ending| ending == "gpx");
    let saved = eventually("the GPX file", async || {
        std::fs::read_dir(unit.data.path().join("saved"))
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
    assert!(
        read.contains(&format!("{:.4}", sector.label_at.lon())[..6]) && read.lines().count() > 2,
        "{read}"
    );

    tour.press(&["log-out", "log-out-confirm"]).await;
    app.holds("document.querySelector('.login')").await;
    let guests: Invitation = unit
        .commander
        .call("PUT", &format!("/searches/{}/invitation", search.id), &())
        .await
        .unwrap();
    app.open("about:blank").await;
    app.open(&guests.link).await;
    app.fill("name", "Hasič").await;
    tour.look("22-guest").await;
    tour.press(&["join-search"]).await;
    app.shows(".call", &["Stopařovský les"]).await;
    boris
        .sees("the guest", |view| {
            view.teammates
                .iter()
                .any(|team| team.presence.name == "Hasič")
        })
        .await;
}
