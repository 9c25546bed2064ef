//! A night's mixed teams in the console: adding one, placing it, and the alerts when it is overdue.

use std::time::Duration;

use stopa_domain::TeamKind;
use stopa_protocol::requests::{NoteCheckIn, SetBackBy};
use stopa_protocol::{BackBy, CheckIn};

use super::give;
use super::watch::pass_an_hour;
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::eventually;
use crate::support::unit::Unit;
use crate::support::walks::{self, now};

const SIGNAL: &str = "document.querySelector('.overdue-signal')";

#[tokio::test(flavor = "multi_thread")]
async fn overdue_teams_are_loud_until_they_are_heard_from_and_a_crew_is_added_and_placed() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let opened = unit.open_search().await;
    let search = opened.id;
    let others = [
        ("SDH Březí", TeamKind::Line, 12),
        ("Hlídka 1", TeamKind::Patrol, 2),
        ("Stopař Dvořák", TeamKind::TrailingDog, 2),
        ("Dron HZS", TeamKind::ThermalDrone, 2),
    ];
    let mut teams = Vec::new();
    for (index, (name, kind, heads)) in (1..).zip(others) {
        let added = unit.add_team(&opened, name, kind, heads).await;
        let position = Some(unit.east(f64::from(index) * 150.0 - 400.0));
        let request = NoteCheckIn {
            search,
            team: added.id,
        };
        unit.commander.send(request, &CheckIn { position }).await;
        teams.push(added);
    }
    let crew = &teams[0];
    let patrol = &teams[1];
    give(&unit, &opened, crew.user(), 0).await;
    let at = Some(now() + Duration::from_mins(40));
    let request = SetBackBy {
        search,
        team: patrol.id,
    };
    unit.commander.send(request, &BackBy { at }).await;
    pass_an_hour(&unit).await;
    let anna = walks::Team::join(&unit, &opened, "Anna").await;

    let profile = unit.data.path().join("console");
    let console = Browser::chromium(&profile, Device::Laptop, "cs", "teams").await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console
        .shows(".overdue", &["SDH Březí", "měl ohlásit"])
        .await;
    console
        .shows(".overdue", &["Hlídka 1", "měl být zpět"])
        .await;
    console.holds(&format!("{SIGNAL}?.played.length > 0")).await;
    console.press("3. ").await;
    console
        .shows(".teams > :nth-child(1)", &["Hlídka 1", "Má být zpět"])
        .await;
    console
        .shows(".teams > :nth-child(2)", &["SDH Březí ×12", "Nehlásí se"])
        .await;
    console.tour("1-overdue").await;

    console.press_in(".overdue", "Je zpět").await;
    console
        .holds("document.querySelectorAll('.overdue').length == 1")
        .await;
    console.press_in(".overdue", "Ztišit na 10 minut").await;
    console
        .holds(&format!("!{SIGNAL} && document.querySelector('.overdue')"))
        .await;
    console.press_in(".overdue", "Ohlásil se").await;
    console.holds("!document.querySelector('.overdue')").await;

    console.press("Přidat tým").await;
    console.fill("team-name", "SDH <b>Lhota").await;
    console.fill("team-heads", "dvanáct").await;
    console.fill("team-leader", "Josef Novák").await;
    console.fill("team-phone", "777 123 456").await;
    console.fill("team-organisation", "JSDH").await;
    console.press("Zařadit do akce").await;
    console
        .shows(".failure", &["Počet osob", "od 1 do 300"])
        .await;
    console.press_in(".failure", "Zavřít").await;
    console.replace("team-heads", "12").await;
    console.choose("team-source", "Anna").await;
    console.tour("2-form").await;
    console.press("Zařadit do akce").await;
    console.holds("!document.querySelector('.dialog')").await;
    console.press_in(".teams", "SDH <b>Lhota ×12").await;
    console
        .shows(
            ".team-card",
            &["Rojnice · 12 osob · JSDH · Josef Novák", "Poslat do"],
        )
        .await;
    let added = unit.teams(&opened).await.pop().unwrap();
    assert_eq!(added.sources, [added.user(), anna.id]);
    assert_eq!(console.texts(".team-line").await.len(), 5);

    let here = unit.east(250.0);
    console.press("Je tady…").await;
    let typed = format!("{:.6}, {:.6}\u{e007}", here.lat(), here.lon());
    console.fill("locate", &typed).await;
    eventually("the typed position", async || {
        let fix = unit.team(&opened, added.id).await.reported?;
        (fix.position.distance_to(here).0 < 1.0).then_some(())
    })
    .await;
    console.fill("team-back-by", "25:70\u{e007}").await;
    console.shows(".failure", &["25:70", "není čas"]).await;
    console.press_in(".failure", "Zavřít").await;
    console.press("Další návrhy").await;
    console.shows(".team-sources", &["Anna"]).await;
    console.tour("3-card").await;
}
