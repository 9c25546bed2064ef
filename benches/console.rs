//! The console in Chromium: how soon a dragged sighting is redrawn, and how it holds up in a very large search.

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
const POINTS: usize = 1000;
const FIX_INTERVAL: Duration = Duration::from_secs(10);
const ROUNDS: usize = 4;

/// From letting go of the mouse until the new zones and sectors have been indexed by the map, and the report is there.
const TIME_DRAG: &str = "(window.redrawn = new Promise(done => addEventListener('mouseup', () => {
    const [start, map, changed] = [performance.now(), document.querySelector('.map').map, new Set()];
    map.on('sourcedata', event => event.sourceDataType == 'content' && changed.add(event.sourceId));
    const timer = setInterval(() => {
        if (!changed.has('zones') || !changed.has('sectors') || document.querySelector('.banners').innerText) return;
        clearInterval(timer);
        done(Math.round(performance.now() - start));
    }, 10);
}, { once: true, capture: true }))) && 0";
/// All else goes on, so what is left is the part that a graphics card would not take over.
const STOP_PAINTING: &str = "void (document.querySelector('.map').map.painter.render = () => {})";
const NOTE_PAUSES: &str = "(window.tasks = []) && new PerformanceObserver(list =>
    tasks.push(...list.getEntries().map(own => own.duration))).observe({ type: 'longtask' })";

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
            console.evaluate(STOP_PAINTING).await;
        }
    };
    console.open(&unit.server.url).await;
    console.log_in("velitel").await;
    for step in 1..=DRAGS {
        drawn("sector-borders").await;
        tokio::time::sleep(Duration::from_secs(2)).await;
        console.evaluate(TIME_DRAG).await;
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
    let start = now() - FIX_INTERVAL * POINTS as u32;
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
        for first in (0..POINTS).step_by(LARGEST_BATCH) {
            teams[team]
                .post::<BatchReceipt>("/records", &fixes(team, first..first + LARGEST_BATCH))
                .await;
        }
    }
    console
        .open(&format!("{}/?again#search={}", unit.server.url, search.id))
        .await;
    console.press("Direct").await;
    console.shows(".teams li", &["Team 199"]).await;
    drawn("trails").await;
    console.evaluate(NOTE_PAUSES).await;
    let mut turns = tokio::time::interval(FIX_INTERVAL / TEAMS as u32);
    let began = Instant::now();
    for (step, team) in
        (POINTS..POINTS + ROUNDS).flat_map(|step| (0..TEAMS).map(move |team| (step, team)))
    {
        turns.tick().await;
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
        "drag_median_ms": drags[DRAGS / 2], "drag_longest_ms": drags.last(), "sectors": sectors.len(), "trails": TEAMS,
        "longest_pause_ms": tasks.last(), "median_pause_ms": tasks.get(tasks.len() / 2), "paused_percent": (blocked * 100.0).round(),
    })
}
