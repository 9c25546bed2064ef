//! The console in Chromium: how soon a dragged sighting is redrawn, and how it holds up in a very
//! large search.

use std::time::{Duration, Instant};

use serde_json::{Value, json};
use stopa_domain::{Category, Fix, Metres, Status};
use stopa_protocol::*;

use crate::support::browser::{Browser, Device};
use crate::support::cli::LIECHTENSTEIN;
use crate::support::unit::Unit;
use crate::support::walks::now;

const DRAGS: usize = 7;
const TEAMS: usize = 200;
const POINTS_PER_TRAIL: usize = 1000;
const FIX_INTERVAL: Duration = Duration::from_secs(10);
/// How many new fixes each team sends while the console's pauses are recorded.
const ROUNDS: usize = 4;

/// A script that times the next drag: from letting go of the mouse until the map has indexed the
/// new zones and sectors, and the report is there.
const TIME_DRAG_JS: &str = "(window.redrawn = new Promise(done => addEventListener('mouseup', () => {
    const [start, map, changed] = [performance.now(), document.querySelector('.map').map, new Set()];
    map.on('sourcedata', event => event.sourceDataType == 'content' && changed.add(event.sourceId));
    const timer = setInterval(() => {
        if (!changed.has('zones') || !changed.has('sectors') || document.querySelector('.banners').innerText) return;
        clearInterval(timer);
        done(Math.round(performance.now() - start));
    }, 10);
}, { once: true, capture: true }))) && 0";
/// A script that stops the map's painting. All else goes on, so what is left is the part that a
/// graphics card would not take over.
const STOP_PAINTING_JS: &str =
    "void (document.querySelector('.map').map.painter.render = () => {})";
/// A script that collects the duration of each of the page's long tasks in `window.tasks`.
const RECORD_LONG_TASKS_JS: &str = "(window.tasks = []) && new PerformanceObserver(list =>
    tasks.push(...list.getEntries().map(task => task.duration))).observe({ type: 'longtask' })";

/// Runs the benchmark, and returns its figures. The map's painting is stopped unless `is_painted`.
pub async fn run(is_painted: bool) -> Value {
    let unit = Unit::on(&LIECHTENSTEIN).await;
    let hiker = |place, percent| PlanInput {
        percent,
        ..PlanInput::new(place, Category::Hiker)
    };
    let open = async |percent| -> Search {
        let new = NewSearch {
            plan: hiker(unit.place, percent),
            details: Default::default(),
        };
        unit.commander.post("/searches", &new).await
    };
    let mut search = open(70).await;
    let mut replans = Vec::new();
    let mut drags = Vec::new();
    let goal = |step: usize| unit.east(if step.is_multiple_of(2) { 0.0 } else { 400.0 });
    // Before the browser starts, so that the server has the cores to itself.
    for step in 0..DRAGS {
        let request = Replan::new(hiker(goal(step), 70), None);
        let start = Instant::now();
        search = unit
            .commander
            .call("PUT", &format!("/searches/{}/plan", search.id), &request)
            .await
            .unwrap();
        replans.push(start.elapsed().as_millis());
    }
    replans.sort();

    let console = Browser::chromium(
        &unit.data.path().join("profile"),
        Device::Laptop,
        "en",
        "bench",
    )
    .await;
    let drawn = async |layer| {
        console.draws(layer, "true").await;
        if !is_painted {
            console.evaluate(STOP_PAINTING_JS).await;
        }
    };
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    for step in 1..=DRAGS {
        drawn("sector-borders").await;
        tokio::time::sleep(Duration::from_secs(2)).await;
        console.evaluate(TIME_DRAG_JS).await;
        console.drag_on_map(search.last_seen, goal(step)).await;
        drags.push(console.evaluate("redrawn").await.as_u64().unwrap());
        search = unit
            .commander
            .get::<Vec<Search>>("/searches")
            .await
            .remove(0);
    }
    drags.sort();

    let search = open(95).await;
    let sectors = unit.plan(&search).await.sectors;
    let code = unit.guest_code(search.id).await;
    let mut teams = Vec::new();
    let start = now() - FIX_INTERVAL * POINTS_PER_TRAIL as u32;
    let fixes = |team: usize, steps: std::ops::Range<usize>| {
        let record = |step: usize| {
            let position = sectors[team * sectors.len() / TEAMS].label_at.moved(
                Metres((step % 60).abs_diff(30) as f64 * 12.0),
                Metres(step as f64 * 0.4),
            );
            let fix = Fix {
                position,
                accuracy: None,
                at: start + FIX_INTERVAL * step as u32,
            };
            Envelope {
                seq: step as i64,
                record: json!(Record::Fix {
                    fix,
                    status: Status::InAction,
                    search: Some(search.id)
                }),
            }
        };
        Batch {
            sent_at: now(),
            records: steps.map(record).collect(),
        }
    };
    for team in 0..TEAMS {
        teams.push(
            unit.guest(&code, &format!("Team {team}"), team as u128)
                .await,
        );
        for first in (0..POINTS_PER_TRAIL).step_by(MAX_BATCH_RECORDS) {
            teams[team]
                .post::<BatchReceipt>("/records", &fixes(team, first..first + MAX_BATCH_RECORDS))
                .await;
        }
    }
    console
        .open(&format!("{}/?again#search={}", unit.server.url, search.id))
        .await;
    console.press("Operations").await;
    console.shows(".teams li", &["Team 199"]).await;
    drawn("trails").await;
    console.evaluate(RECORD_LONG_TASKS_JS).await;
    let mut ticks = tokio::time::interval(FIX_INTERVAL / TEAMS as u32);
    let began = Instant::now();
    for (step, team) in (POINTS_PER_TRAIL..POINTS_PER_TRAIL + ROUNDS)
        .flat_map(|step| (0..TEAMS).map(move |team| (step, team)))
    {
        ticks.tick().await;
        teams[team]
            .post::<BatchReceipt>("/records", &fixes(team, step..step + 1))
            .await;
    }
    let mut tasks: Vec<f64> = serde_json::from_value(console.evaluate("tasks").await).unwrap();
    let blocked = tasks.iter().sum::<f64>() / began.elapsed().as_millis() as f64;
    tasks.sort_by(f64::total_cmp);
    console.screenshot("large-search").await;
    json!({
        "replan_median_ms": replans[DRAGS / 2],
        "drag_median_ms": drags[DRAGS / 2],
        "drag_longest_ms": drags.last(),
        "sectors": sectors.len(),
        "trails": TEAMS,
        "longest_pause_ms": tasks.last(),
        "median_pause_ms": tasks.get(tasks.len() / 2),
        "paused_percent": (blocked * 100.0).round(),
    })
}
