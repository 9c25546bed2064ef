//! A dog's alert from a phone, and a glove and a phone's location by radio, on both screens.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{MarkState, Metres, Position, Role};
use stopa_protocol::{Event, Message, Search};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::browser_map::MAP;
use crate::support::server::Api;
use crate::support::unit::{Unit, person};
use crate::support::walks::now;
use crate::support::{eventually, records};

const ENTER: char = '\u{e007}';

/// The search, and the two screens that show it.
struct Night {
    unit: Unit,
    search: Search,
    console: Browser,
    phone: Browser,
}

impl Night {
    /// Waits for the mark with this label.
    async fn mark(&self, label: &str) -> Message {
        eventually(label, async || {
            let mut marks = self.unit.marks(&self.search).await.into_iter();
            marks.find(|mark| mark.mark_label().as_deref() == Some(label))
        })
        .await
    }

    async fn stored_search(&self) -> Search {
        let mut searches: Vec<Search> = self.unit.commander.get("/searches").await;
        searches.remove(0)
    }

    async fn a_dog_alerts_and_a_team_is_sent(&self) {
        let Self { console, phone, .. } = self;
        phone.press("Označit").await;
        phone.screenshot("1-kinds").await;
        phone.press("Značení psa").await;
        phone.choose("bearing", "SZ").await;
        phone.choose("wind", "JZ").await;
        phone.fill("message", "U potoka").await;
        phone.tour("2-alert").await;
        phone.press("Označit zde").await;
        phone.draws("mark-shapes", "f.properties.fan").await;

        let banner = ["C3 Značení psa", "U potoka", "Zuzana"];
        console.shows(".mark-banner", &banner).await;
        console
            .holds("document.querySelector('.chime').played.length > 0")
            .await;
        console.alarm_is_silent().await;
        console.tour("3-banner").await;
        console.press("Podívat se").await;
        let details = "pes táhne na SZ (315°) · vítr od JZ (225°)";
        console.shows(".selected", &["C3", details]).await;
        console
            .holds("!document.querySelector('.mark-banner, .chime')")
            .await;
        console.draws("mark-shapes", "f.properties.fan").await;
        console.tour("4-card").await;

        console.press_in(".mark-check", "Zuzana").await;
        console
            .shows(".marks button", &["C3", "Prověřuje se"])
            .await;
        let alert = self.mark("C3").await;
        assert!(alert.acknowledged.is_some());
        let route = format!("/searches/{}/contents", self.search.id);
        let events: Vec<Event> = self.unit.commander.get(&route).await;
        let check = |event| match event {
            Event::Assignment(task) if task.mark == Some(alert.id) => Some((task.user, task.place)),
            _ => None,
        };
        let checks: Vec<_> = events.into_iter().filter_map(check).collect();
        assert_eq!(checks, [(alert.from.id, alert.mark_place())]);
        console.screenshot("5-being-checked").await;
    }

    async fn a_handler_marks_a_tapped_place(&self) {
        let phone = &self.phone;
        phone.holds(&format!("!{MAP}.isMoving()")).await;
        let spot = format!("{MAP}.unproject([90, 330]).toArray()");
        let [lon, lat]: [f64; 2] = serde_json::from_value(phone.evaluate(&spot).await).unwrap();
        let place = Position::new(lat, lon).unwrap();
        phone.click_map(place).await;
        phone.shows(".sheet", &["Označit toto místo"]).await;
        phone.screenshot("6-tapped").await;
        for button in ["Označit toto místo", "Nebezpečí", "Označit zde"] {
            phone.press(button).await;
        }
        let hazard = self.mark("C4").await;
        assert!(hazard.mark_place().unwrap().distance_to(place) < Metres(15.0));
        assert!(hazard.finding.unwrap().is_placed);
    }

    async fn a_glove_becomes_a_sighting_and_only_then_the_last(&self) {
        let Self { console, unit, .. } = self;
        let place = unit.east(350.0);
        console.press("Přidat značku").await;
        console.fill("mark-text", "Hnědá čepice").await;
        console.choose("mark-team", "Emil").await;
        console.fill("mark-place", &format!("u lesa{ENTER}")).await;
        console
            .shows(".notices", &["Souřadnice nelze přečíst"])
            .await;
        console
            .replace("mark-place", &format!("{place}\u{e004}"))
            .await;
        console
            .draws("markers", "f.properties.label == 'Zatím neuloženo'")
            .await;
        console.tour("7-form").await;
        console.press("Uložit značku").await;
        console
            .shows(".selected", &["C5", "Hnědá čepice", "Emil"])
            .await;

        console.press_in(".selected", "Patří osobě").await;
        console.replace("sighting-weight", "60").await;
        console.screenshot("8-the-persons").await;
        console.press("Přidat do plánu").await;
        let planned = eventually("the sighting", async || {
            Some(self.stored_search().await).filter(|search| search.plan.sightings.len() == 2)
        })
        .await;
        let cap = self.mark("C5").await;
        let sighting = &planned.plan.sightings[1];
        assert_eq!((sighting.mark, sighting.weight), (Some(cap.id), 60));
        assert_eq!(sighting.until, Some(cap.mark_time()));
        assert_eq!(planned.last_seen, self.search.last_seen);

        console.press("Určit jako poslední výskyt").await;
        console.shows(".question-card", &["350"]).await;
        console.press_in(".question-card", "Přesunout").await;
        eventually("the new last sighting", async || {
            (Some(self.stored_search().await.last_seen) == cap.mark_place()).then_some(())
        })
        .await;
        console.press_in(".selected", "Vyloučeno").await;
        console
            .shows(".selected .notice", &["C5", "zóny z ní stále"])
            .await;
        self.phone
            .draws(
                "markers",
                "f.properties.stale && f.properties.label.startsWith('C5')",
            )
            .await;
        assert_eq!(
            self.mark("C5").await.mark_state(),
            Some(MarkState::RuledOut)
        );
    }

    async fn the_operator_gives_a_mast(&self) {
        let Self { console, unit, .. } = self;
        console.press("Poloha telefonu").await;
        console.press("Vysílač a výseč").await;
        let mast = unit.east(-300.0).to_string();
        for (name, text) in [
            ("mark-place", mast.as_str()),
            ("azimuth", "80"),
            ("width", "60"),
            ("nearest", "550"),
            ("radius", "1 100"),
        ] {
            console.fill(name, text).await;
        }
        console.draws("mark-shapes", "!f.properties.fan").await;
        console.press("Uložit značku").await;
        console.shows(".notices", &["celé datum i čas"]).await;
        let type_time = "(field => {
            field.value = new Date(Date.now() - 36e5 - 6e4 * new Date().getTimezoneOffset())
                .toISOString().slice(0, 16);
            field.dispatchEvent(new InputEvent('input', { bubbles: true }));
        })(document.querySelector('[name=mark-time]'))";
        console.evaluate(type_time).await;
        console.tour("9-mast").await;
        console.press("Uložit značku").await;
        let card = [
            "C6",
            "azimut 80°, šířka 60°",
            "Jen pro velitele",
            "Přidat do plánu",
        ];
        console.shows(".selected", &card).await;
        console.screenshot("10-mast-card").await;
        let location = self.mark("C6").await;
        let minutes_ago = location.written_at.since(location.mark_time()).as_secs() / 60;
        assert!((60..70).contains(&minutes_ago), "{minutes_ago}");
    }

    async fn the_plan_says_where_a_sighting_comes_from(&self) {
        let console = &self.console;
        console.press("1. Plán").await;
        console.shows(".sighting", &["C5", "Poslední výskyt"]).await;
        console.screenshot("11-sightings").await;
    }

    /// Rules out a clue of half an hour ago, and replays a moment between the two.
    async fn the_replay_shows_a_mark_as_it_was(&self, team: &Api) {
        let Self {
            console,
            unit,
            search,
            ..
        } = self;
        let earlier = now() - Duration::from_mins(30);
        let mut record = records::mark(search.id, "clue", "Šála");
        record["written_at"] = json!(earlier);
        let scarf = unit.east(250.0);
        let mut fix = records::fix(search.id, scarf, earlier, 5.0);
        record["message"]["mark"]["fix"] = fix["fix"].take();
        team.send_all([record]).await;
        unit.judge_mark(&self.mark("C7").await, MarkState::RuledOut)
            .await;

        console.press("4. ").await;
        let centre = [scarf.lon(), scarf.lat()];
        console
            .evaluate(&format!(
                "{MAP}.jumpTo({{ center: {centre:?}, zoom: 15 }}) && null"
            ))
            .await;
        let is_scarf = "f.properties.label.startsWith('C7')";
        console
            .draws("markers", &format!("{is_scarf} && f.properties.stale"))
            .await;
        // The curve brings the slider's start back to the first track, 100 minutes ago.
        console.holds("document.querySelector('.curve')").await;
        let go_back = "(slider => {
            slider.value = 0.9 * slider.max;
            slider.dispatchEvent(new InputEvent('input', { bubbles: true }));
        })(document.querySelector('[name=replay]'))";
        console.evaluate(go_back).await;
        console
            .draws("markers", &format!("{is_scarf} && !f.properties.stale"))
            .await;
        let later_marks = format!(
            "{MAP}.queryRenderedFeatures().filter(f => /^C[1-6] /.test(f.properties.label))"
        );
        console.holds(&format!("{later_marks}.length == 0")).await;
        console.screenshot("12-replay").await;
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn an_alert_a_clue_and_a_phones_location_are_followed_up() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let busy = unit.busy_search().await;
    let search = busy.search.clone();
    let handler = unit.add(person("Zuzana", Role::Handler)).await;
    let folder = unit.data.path();
    let phone = Browser::chromium(&folder.join("phone"), Device::Phone, "cs", "marks-phone").await;
    phone.is_at(unit.east(150.0)).await;
    phone
        .joins(&unit.server.url, &unit, "zuzana", handler, &search)
        .await;
    phone.press("Mapa").await;
    phone.draws("markers", "f.properties.label == 'Já'").await;
    let console = Browser::chromium(&folder.join("console"), Device::Laptop, "cs", "marks").await;
    console
        .open(&format!("{}/#search={}", unit.server.url, search.id))
        .await;
    console.log_in("velitel").await;

    let night = Night {
        unit,
        search,
        console,
        phone,
    };
    night.a_dog_alerts_and_a_team_is_sent().await;
    night.a_handler_marks_a_tapped_place().await;
    night
        .a_glove_becomes_a_sighting_and_only_then_the_last()
        .await;
    night.the_operator_gives_a_mast().await;
    night.the_plan_says_where_a_sighting_comes_from().await;
    night
        .the_replay_shows_a_mark_as_it_was(&busy.teams[2].api)
        .await;
}
