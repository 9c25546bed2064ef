//! The Readiness screen in a browser.

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::unit::Unit;

/// Returns what the open tab's answer says that "in time" means.
async fn meaning_of_in_time(console: &Browser) -> Vec<String> {
    console.shows(".answer .basis", &["from the call"]).await;
    console.texts(".answer .basis").await
}

/// A free handler counts, with the time to get going, and one on duty does not.
async fn now_counts_free_handlers(console: &Browser, unit: &Unit) {
    let anna = unit.handler("Anna", 1500.0).await;
    console.open_from_menu("Readiness").await;
    console.replace("within", "60\t").await;
    console.shows(".verdict", &["in time everywhere"]).await;
    let meaning = ["within 60 min", "includes 15 min to get going"];
    console.shows(".basis", &meaning).await;
    console
        .draws("markers", "f.properties.label == 'Anna'")
        .await;

    console.replace("within", "16\t").await;
    console
        .shows(".verdict", &["too late", "inhabitants"])
        .await;
    console
        .shows(".late-towns", &["Help comes in", "min"])
        .await;
    console
        .evaluate("document.querySelector('.late-towns button').click()")
        .await;
    let is_lit = "f.properties.selected && f.properties.label.includes('too late')";
    console.draws("markers", is_lit).await;
    console.screenshot("1-now").await;

    unit.call_in(&unit.open_search().await, &anna).await;
    console.press("Work out again").await;
    let on_duty = ["no unit to send", "on duty in a search: 1"];
    console.shows(".answer", &on_duty).await;
}

async fn a_bad_file_imports_nothing_and_a_sample_stands_in(console: &Browser, unit: &Unit) {
    console.press("Data").await;
    let file = unit.data.path().join("s.csv");
    std::fs::write(&file, "Name;Coordinates\nA;nowhere\n").unwrap();
    console.fill("stations", file.to_str().unwrap()).await;
    let problem = ["Nothing was imported", "Row 2, Coordinates", "nowhere"];
    console.shows(".failure", &problem).await;
    console.press("sample ambulance").await;
    console.shows(".notice", &["generated, not real"]).await;
    console.screenshot("2-data").await;
}

async fn placement_names_its_moves(console: &Browser) {
    console.press("Placement").await;
    console.press("More settings").await;
    console.fill("farthest", "1\t").await;
    console.press("Propose moves").await;
    console
        .shows(".failure", &["within the longest wait"])
        .await;
    console.replace("farthest", "30\t").await;
    console.fill("nearest", "2\t").await;
    console.press("More settings").await;
    console.press("Propose moves").await;
    console.shows(".verdict", &["The proposal is better"]).await;
    let step = ["Move R", " from ", " to ", "min sooner on average"];
    console.shows(".moves li", &step).await;
    console
        .draws("markers", "f.properties.label.includes('1. ')")
        .await;
    console.tour("3-placement").await;
    console.press("How this was worked out").await;
    let small_print = ["no placement is better", "the nearest unit goes to"];
    console.shows(".answer", &small_print).await;
}

async fn a_visit_to_people_drops_nothing(console: &Browser) {
    let moves = console.texts(".moves li").await;
    console.open_from_menu("People").await;
    console.holds("!document.querySelector('.readiness')").await;
    console.open_from_menu("Readiness").await;
    console.shows(".verdict", &["The proposal is better"]).await;
    assert_eq!(console.texts(".moves li").await, moves);
    let values = "['fleet', 'within', 'farthest']
        .map(name => document.querySelector(`[name=${name}]`).value).join()";
    assert_eq!(console.evaluate(values).await, "Stations,16,30");
}

async fn a_simulation_can_be_cancelled_and_compares_the_proposal(console: &Browser) {
    console.press("Simulation").await;
    console.press("More settings").await;
    console.replace("days", "3660\t").await;
    console.replace("runs", "100\t").await;
    console.press("Simulate").await;
    console
        .holds("document.querySelector('progress')?.value > 0")
        .await;
    console.press("Cancel").await;
    console
        .holds("!document.querySelector('progress, .comparison')")
        .await;

    console.replace("days", "90\t").await;
    console.replace("runs", "5\t").await;
    console.press("More settings").await;
    console.press("Simulate").await;
    let figures = ["Reached in time", "±", "Time on calls: Proposed"];
    console.shows(".comparison", &figures).await;
    let verdicts = ["help comes in time to", "The proposal is"];
    console.shows(".answer", &verdicts).await;
    console.tour("4-simulation").await;
}

async fn overload_is_named(console: &Browser) {
    console.press("More settings").await;
    console.fill("getting-going", "600\t").await;
    // No answer stays beside inputs that it was not worked out from.
    console
        .holds("!document.querySelector('.answer, .comparison')")
        .await;
    console.press("Simulate").await;
    let overload = ["3 units cannot keep up with 20 calls a day"];
    console.shows(".verdict", &overload).await;
    let mean = ["Average wait for help", "Overloaded"];
    console.shows(".comparison tr", &mean).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn the_screen_says_where_help_is_late_which_unit_to_move_and_what_that_gains() {
    let _turn = SCREEN.lock().await;
    let unit = Unit::new().await;
    let profile = unit.data.path().join("console");
    let console = Browser::chromium(&profile, Device::Laptop, "en", "readiness").await;
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;

    now_counts_free_handlers(&console, &unit).await;
    a_bad_file_imports_nothing_and_a_sample_stands_in(&console, &unit).await;
    console.press("Now").await;
    console.shows(".readiness .badge", &["Sample data"]).await;
    let meaning = meaning_of_in_time(&console).await;
    placement_names_its_moves(&console).await;
    assert_eq!(meaning_of_in_time(&console).await, meaning);
    a_visit_to_people_drops_nothing(&console).await;
    a_simulation_can_be_cancelled_and_compares_the_proposal(&console).await;
    assert_eq!(meaning_of_in_time(&console).await, meaning);
    overload_is_named(&console).await;
}
