//! The console's map: its fill, its symbols, selecting on it, and the controls over it.

use std::process::Command;

use stopa_domain::{MarkKind, Metres, Position};
use stopa_protocol::{Search, Thread};

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::browser_map::MAP;
use crate::support::cli::Outcome;
use crate::support::project_root;
use crate::support::unit::Unit;
use crate::support::walks::{Team, now, walk};

const ENTER: char = '\u{e007}';

/// Lists the pairs of floating controls that overlap.
const OVERLAPS: &str = "(() => {
    const controls = [...document.querySelectorAll(
        '.map-menu > *, .banners > *, .map-cards > *, .stage .maplibregl-ctrl'
    )].filter(control => control.checkVisibility());
    const meet = (a, b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return controls.flatMap((one, index) => controls.slice(index + 1)
        .filter(other => meet(one.getBoundingClientRect(), other.getBoundingClientRect()))
        .map(other => `${one.className} and ${other.className}`));
})()";

async fn console_of(unit: &Unit) -> Browser {
    let profile = unit.data.path().join("console");
    let console = Browser::chromium(&profile, Device::Laptop, "en", "map").await;
    console.open(&unit.server.url).await;
    console.log_in("admin").await;
    console
}

async fn look_at(console: &Browser, place: Position, zoom: f64) {
    let centre = format!("[{}, {}]", place.lon(), place.lat());
    let jump = format!("void {MAP}.stop().jumpTo({{ center: {centre}, zoom: {zoom} }})");
    console.evaluate(&jump).await;
    console.map_is_drawn().await;
}

/// Waits until some sector is filled with the colour that the legend has beside `text`.
async fn fills_as_in_legend(console: &Browser, text: &str, theme_property: &str) {
    console.shows(".legend", &[text]).await;
    let colour = format!(
        "[...document.querySelectorAll('.map-key')]
            .find(key => key.textContent == '{text}').querySelector('rect').getAttribute('fill')"
    );
    let has_it = format!("f.layer.type == 'fill' && f.properties.{theme_property} == {colour}");
    console.draws("sectors", &has_it).await;
}

async fn likelihood_is_the_fill_while_planning(console: &Browser) {
    fills_as_in_legend(console, "Over 3 % in 10 ha", "day").await;
    console
        .draws("zone-percents", "f.properties.label.startsWith('40')")
        .await;
    console
        .draws("assigned", "f.properties.label.endsWith('%')")
        .await;
}

/// Sends Anna, who has walked east to `position`, to a sector by two clicks on the map.
async fn a_team_is_picked_and_sent(console: &Browser, unit: &Unit, search: &Search, at: Position) {
    let is_anna = "f.properties.label.startsWith('Anna')";
    let heads_east = format!("{is_anna} && Math.abs(f.properties.heading - 90) < 5");
    console.draws("marker-headings", &heads_east).await;
    let has_a_dog = format!("{is_anna} && f.properties.image.includes('#dog')");
    console.draws("marker-symbols", &has_a_dog).await;

    console.click_map(at).await;
    let is_lit = format!("{is_anna} && f.properties.selected");
    console.draws("markers", &is_lit).await;
    let sectors = unit.plan(search).await.sectors;
    let sector = sectors
        .iter()
        .filter(|sector| sector.shape.distance_from(at) > Metres(100.0))
        .find(|sector| sector.label_at.distance_to(unit.east(-300.0)) > Metres(200.0))
        .unwrap();
    look_at(console, sector.label_at, 14.0).await;
    console.click_map(sector.label_at).await;
    let names_her = format!(
        "f.properties.name == '{}' && f.properties.label.includes('Anna')",
        sector.name
    );
    console.draws("assigned", &names_her).await;

    fills_as_in_legend(console, "In progress", "day").await;
    let fills = format!(
        "[...new Set({MAP}.queryRenderedFeatures({{ layers: ['sectors'] }})
            .map(sector => sector.properties.day))]"
    );
    let fills: Vec<String> = serde_json::from_value(console.evaluate(&fills).await).unwrap();
    assert_eq!(fills.len(), 2, "only that sector is filled: {fills:?}");

    console
        .fill("locate", &format!("{}{ENTER}", sector.name))
        .await;
    console.draws("selected", "true").await;
    console.shows(".selected.card", &[&sector.name]).await;
}

async fn teams_and_marks_are_found_by_typing(console: &Browser) {
    for (typed, listed, label) in [
        ("cervena ruk", "Červená", "C1 Clue"),
        ("ann", "Anna", "Anna"),
    ] {
        console.fill("locate", typed).await;
        console.shows(".results", &[listed]).await;
        console.fill("locate", &ENTER.to_string()).await;
        let is_lit = format!("f.properties.selected && f.properties.label.startsWith('{label}')");
        console.draws("markers", &is_lit).await;
    }
    console.press("Cancel").await;
}

/// Clicks on a contour, whose height the card must tell.
async fn a_click_tells_the_height(console: &Browser, unit: &Unit) {
    look_at(console, unit.place.moved(Metres(0.0), Metres(900.0)), 15.0).await;
    console.draws("contour", "true").await;
    let nearest = format!(
        "{MAP}.queryRenderedFeatures()
            .filter(f => f.sourceLayer == 'contour' && f.geometry.type == 'LineString')
            .flatMap(f => f.geometry.coordinates.map(([lng, lat]) =>
                [{MAP}.getCenter().distanceTo({{ lng, lat }}), lat, lng, f.properties.height]))
            .sort((a, b) => a[0] - b[0])[0]"
    );
    let [_, lat, lon, height]: [f64; 4] =
        serde_json::from_value(console.evaluate(&nearest).await).unwrap();
    let place = Position::new(lat, lon).unwrap();
    look_at(console, place, 15.0).await;
    console.click_map(place).await;
    console.shows(".pointed .height", &["m a.s.l."]).await;
    let told = console.texts(".pointed .height").await.remove(0);
    let told: f64 = told.split(' ').next().unwrap().parse().unwrap();
    assert!(
        (told - height).abs() <= 3.0,
        "{told} on the contour {height}"
    );
}

async fn the_base_is_a_hiking_map(console: &Browser, unit: &Unit) {
    look_at(console, unit.place, 13.0).await;
    console
        .draws("rescue-point", "f.properties.code.startsWith('ST ')")
        .await;
    console.draws("symbol", "true").await;
    console.draws("trail-", "f.properties.slot == 1").await;

    for button in ["Layers", "Steep slopes", "Layers"] {
        console.press(button).await;
    }
    console.shows(".legend", &["30°", "35°", "40°"]).await;
    let holds_degrees = format!(
        "Object.entries({MAP}.style.tileManagers)
            .filter(([name]) => name.startsWith('slope'))
            .flatMap(([, tiles]) => tiles.getIds().map(id => tiles.getTileByID(id).dem))
            .some(slopes => slopes?.min >= 0 && slopes.max > 5 && slopes.max < 90)"
    );
    console.holds(&holds_degrees).await;
    let is_bare = "f.properties.label?.startsWith('▸') && f.properties.day == 'transparent'";
    console.draws("sectors", is_bare).await;
    for button in ["Layers", "Steep slopes", "Layers"] {
        console.press(button).await;
    }
}

async fn no_control_covers_another(console: &Browser) {
    console.press("Measure").await;
    console.shows(".prompt", &["distance"]).await;
    for (width, height) in [(390, 844), (820, 1180), (1920, 1080), (1366, 768)] {
        console.resize(width, height).await;
        let overlaps = console.evaluate(OVERLAPS).await;
        assert_eq!(overlaps, serde_json::json!([]), "at {width} px");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_map_shows_a_search_and_directs_it() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let anna = Team::join(&unit, &search, "Anna").await;
    let annas_place = unit.east(400.0);
    anna.walks(&walk(&[unit.east(150.0), annas_place], now()))
        .await;
    let boris = unit.handler("Boris", -300.0).await;
    unit.call_in(&search, &boris).await;
    boris.moves_to(unit.east(-300.0)).await;
    let thread = Thread::Search(search.id);
    boris.writes(1, thread, "Červená rukavice", Some(MarkKind::Clue), None);

    let console = console_of(&unit).await;
    likelihood_is_the_fill_while_planning(&console).await;
    a_team_is_picked_and_sent(&console, &unit, &search, annas_place).await;
    teams_and_marks_are_found_by_typing(&console).await;
    a_click_tells_the_height(&console, &unit).await;
    the_base_is_a_hiking_map(&console, &unit).await;
    no_control_covers_another(&console).await;
    console.screenshot("1-day").await;

    let paper = format!("{MAP}.getPaintProperty('paper', 'background-color')");
    console.holds(&format!("{paper} == '#f4f1e8'")).await;
    console.use_theme("dark").await;
    let is_night = format!("{MAP}.isStyleLoaded() && {paper} == '#1b1f22'");
    console.holds(&is_night).await;
    fills_as_in_legend(&console, "In progress", "night").await;
    console.screenshot("2-night").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn an_earlier_region_is_drawn_and_says_what_a_new_import_would_add() {
    let _turn = SCREEN.lock().await;
    let data = tempfile::tempdir().unwrap();
    Command::new("tar")
        .arg("-xzf")
        .arg(project_root().join("tests/stored/2/data.tar.gz"))
        .arg("regions")
        .current_dir(data.path())
        .succeeds();
    let regions = stopa_geodata::region::Catalogue::open(&data.path().join("regions")).regions;
    let unit = Unit::in_folder(data, regions[0].middle().unwrap()).await;

    let console = console_of(&unit).await;
    console.draws("cover", "true").await;
    console.press("A new import would add symbols").await;
    console.shows(".legend", &["rescue points"]).await;
}
