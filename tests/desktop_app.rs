//! The real Tauri build, in a window under Xvfb.

use std::io::Cursor;

use stopa_domain::{Metres, PageState, Role};
use stopa_protocol::{Candidate, Event, Plan};

use crate::support::browser::SCREEN;
use crate::support::desktop::Desktop;
use crate::support::eventually;
use crate::support::unit::{Unit, person};

/// How many colours the middle of a screenshot has. A blank map has one; shaded relief has
/// thousands.
fn colours_in_the_middle(png: Vec<u8>) -> usize {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    let rows = pixels
        .chunks(frame.line_size)
        .skip(frame.height as usize / 3)
        .take(frame.height as usize / 3);
    rows.flat_map(|row| row.chunks(frame.color_type.samples()))
        .collect::<std::collections::HashSet<_>>()
        .len()
}

#[tokio::test(flavor = "multi_thread")]
async fn the_tauri_app_sounds_accepts_draws_the_map_and_replays_a_walk() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let desktop = Desktop::new();
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let search = unit.open_search().await;
    let middle = unit
        .commander
        .get::<Plan>(&format!("/searches/{}/plan", search.id))
        .await
        .sectors[0]
        .label_at;
    let way: Vec<_> = (0..6)
        .map(|step| middle.moved(Metres(f64::from(step) * 18.0), Metres(0.0)))
        .collect();
    desktop.replays(&way);
    let app = desktop.app("tauri").await;

    app.fill("server", &unit.server.url).await;
    assert_eq!(app.evaluate("location.protocol").await, "tauri:");
    app.screenshot("1-login").await;
    let outside_its_capability =
        "__TAURI__.core.invoke('plugin:window|close').then(() => 'allowed', String)";
    assert!(
        app.evaluate(outside_its_capability)
            .await
            .as_str()
            .unwrap()
            .contains("not allowed")
    );
    app.log_in("anna").await;
    app.press("Standby").await;
    let candidates = async || {
        unit.commander
            .get::<Vec<Candidate>>(&format!("/searches/{}/candidates", search.id))
            .await
    };
    let fix = eventually("a replayed position", async || {
        candidates().await.first()?.presence.last_fix
    })
    .await;
    assert_eq!(fix.position, way[0]);

    let mut console = unit.commander.events(None).await;
    unit.page(&search, &[anna]).await;
    app.shows(".alarm", &["Babička, modrá bunda"]).await;
    app.alarm_sounds().await;
    app.screenshot("2-alarm").await;
    app.press("I'm on it").await;
    app.alarm_is_silent().await;
    console
        .find(|event| {
            matches!(event, Event::Page(page) if page.state == PageState::Accepted).then_some(())
        })
        .await;

    let task = unit.assign(&search, anna).await;
    app.press(&format!("Your sector: {}", task.sector.name))
        .await;
    app.press("Start").await;
    app.press("Switch to In action").await;
    eventually("the walk's end", async || {
        (unit.walked(search.id, anna).await.ends_with(&way[1..])).then_some(())
    })
    .await;
    app.draws("sectors", "true").await;
    app.draws("contour", "true").await;
    app.draws_trail_at(way[3]).await;
    assert!(colours_in_the_middle(app.picture("3-map").await) > 500);
}
