//! Tasks in the console and on a phone, on real terrain and in a busy search.

use stopa_domain::{Metres, Role, SectorState, TeamKind};
use stopa_protocol::{Assignment, Covered, Search, SectorChange, TaskKind};

use super::tasks_of;
use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::eventually;
use crate::support::unit::{Unit, person};

/// Waits until the search's newest task passes `test`, and returns it.
async fn newest(unit: &Unit, search: &Search, test: impl Fn(&Assignment) -> bool) -> Assignment {
    eventually("the task", async || {
        tasks_of(unit, search).await.pop().filter(&test)
    })
    .await
}

#[tokio::test(flavor = "multi_thread")]
async fn a_crew_is_debriefed_by_a_drawing_and_a_trail_ends_on_both_maps() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::on(&crate::support::cli::LIECHTENSTEIN).await;
    let busy = unit.busy_search().await;
    let search = &busy.search;
    unit.add_team(search, "SDH Lhota", TeamKind::Line, 12).await;
    let profile = unit.data.path().join("console");
    let console = Browser::chromium(&profile, Device::Laptop, "cs", "tasks").await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    console.press("3. ").await;

    let sector = &busy.free_sectors[0];
    console.press_in(".teams", "SDH Lhota").await;
    console.press("Zadat úkol…").await;
    console
        .fill("instruction", "Rojnice od silnice k potoku")
        .await;
    console.press("Za 2 h").await;
    console.press_in(".task-panel", "Zadat úkol").await;
    console
        .shows("[role=alert]", &["Klikněte v mapě na sektor"])
        .await;
    console.map_is_drawn().await;
    console.click_map(sector.label_at).await;
    console.shows(".task-panel", &[&sector.name]).await;
    console.tour("give").await;
    console.press_in(".task-panel", "Zadat úkol").await;
    let task = newest(&unit, search, |task| !task.instruction.is_empty()).await;
    assert_eq!(task.sector.name, sector.name);
    assert_eq!(task.instruction, "Rojnice od silnice k potoku");

    console
        .holds("!document.querySelector('.task-panel')")
        .await;
    console.press_in(".teams", "SDH Lhota").await;
    console
        .shows(".team-task", &["Rojnice od silnice", "Návrat do"])
        .await;
    console.screenshot("team").await;
    console.press_in(".team-task", &sector.name).await;
    console.tour("card").await;
    for (state, button) in [
        (SectorState::Risky, "Předat i přes riziko"),
        (SectorState::InProgress, "Předat"),
    ] {
        let present = newest(&unit, search, |_| true).await.sector;
        let change = SectorChange::SetState { state };
        unit.edit(search, &[&present], change).await.unwrap();
        console.shows(".hand-on", &[button]).await;
    }
    console
        .holds("!document.querySelector('.hand-on .danger')")
        .await;
    console.press_in(".task-panel", "Hlášení…").await;
    console.press("Zákres").await;
    console.map_is_drawn().await;
    for (east, north) in [(-60.0, -50.0), (60.0, -50.0), (0.0, 60.0)] {
        let corner = sector.label_at.moved(Metres(east), Metres(north));
        console.click_map(corner).await;
    }
    console.press("Hotovo").await;
    console.draws("task-lines", "!f.properties.trail").await;
    console.press("Spíše ano").await;
    console.fill("remarks", "Zbývá rokle, hrozí pád").await;
    console.tour("debrief").await;
    console.press("Uložit hlášení").await;
    let task = newest(&unit, search, |task| task.debrief.is_some()).await;
    let said = task.debrief.unwrap();
    assert!(matches!(&said.covered, Covered::Drawn { outlines } if outlines[0].len() == 3));
    assert_eq!(
        (said.pod, task.sector.state),
        (0.7, SectorState::NotStarted)
    );
    console
        .shows(".task-outcome", &["odhad POD", "Zbývá rokle"])
        .await;
    console.press_in(".task-panel", "Zavřít").await;
    console.shows(".search-tasks", &["Zbývá rokle"]).await;

    let zora = unit.add(person("Zora", Role::Handler)).await;
    let profile = unit.data.path().join("phone");
    let phone = Browser::chromium(&profile, Device::Phone, "cs", "tasks").await;
    let end = unit.place.moved(Metres(250.0), Metres(150.0));
    phone.is_at(end).await;
    phone
        .joins(&unit.server.url, &unit, "zora", zora, search)
        .await;
    console.press_in(".teams", "Zora").await;
    console.press("Zadat úkol…").await;
    console.press_in(".task-panel", "Stopa").await;
    console.fill("task-place", &unit.place.to_string()).await;
    console
        .fill("instruction", "Pach z čepice, začněte u vrátek")
        .await;
    console.press("Za 1 h").await;
    console.screenshot("give-trail").await;
    console.press_in(".task-panel", "Zadat úkol").await;
    newest(&unit, search, |task| task.kind == TaskKind::Trail).await;

    phone.press("Rozumím").await;
    phone.press("Mapa").await;
    phone
        .shows(".task", &["Pachová stopa #1", "Pach z čepice", "Návrat do"])
        .await;
    phone.screenshot("phone-trail").await;
    phone.press("Zahájit").await;
    phone.press("Dokončit…").await;
    phone.is_at(end).await;
    phone.press("Ano, končí zde").await;
    phone.fill("remarks", "Ztracena na silnici").await;
    phone.screenshot("phone-trail-debrief").await;
    phone.press("Dokončit úkol").await;
    let task = newest(&unit, search, |task| task.debrief.is_some()).await;
    let reported = task.debrief.unwrap().trail.unwrap().end.unwrap();
    assert!(reported.distance_to(end).0 < 1.0);
    phone.draws("task-lines", "f.properties.trail").await;

    console
        .press_in(".search-tasks", "Ztracena na silnici")
        .await;
    console.shows(".task-outcome", &["290", "SV (59°)"]).await;
    console.draws("task-lines", "f.properties.trail").await;
    console.screenshot("trail").await;
    let route = format!("/searches/{}", search.id);
    assert_eq!(unit.commander.get::<Search>(&route).await.plan, search.plan);
    console.press("Zúžit zóny").await;
    console.press("Ano, zúžit").await;
    let narrowed = eventually("a wedge", async || {
        unit.commander.get::<Search>(&route).await.plan.wedge
    })
    .await;
    assert_eq!(narrowed.bearing, Some(59.0));

    let name = sector.name.clone();
    let target = stopa_protocol::TaskTarget::Sector { name };
    let task = super::give(&unit, search, zora.into(), target).await;
    phone.press("Rozumím").await;
    phone.press("Zahájit").await;
    phone.press("Dokončit…").await;
    phone.press("Většina").await;
    phone.press("Téměř jistě").await;
    phone.tour("phone-debrief").await;

    phone.fill("remarks", "Zbývá břeh").await;
    let id = task.id;
    let is_started = |task: &Assignment| task.id == id && task.started_at.is_some();
    newest(&unit, search, is_started).await;
    let route = format!("/searches/{}/assignments/{id}", search.id);
    assert_eq!(unit.commander.refusal("DELETE", &route, &()).await, None);
    phone.shows(".task", &["Odebraný úkol"]).await;
    phone.press("Dokončit úkol").await;
    let task = newest(&unit, search, |task| task.debrief.is_some()).await;
    assert_eq!(task.debrief.unwrap().remarks, "Zbývá břeh");
}
