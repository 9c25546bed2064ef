//! The third day of a large search, on a server that holds a season: does an alarm still get
//! through at once?

mod alarms;
mod building;
mod jobs;
mod links;
mod traffic;

use std::collections::BTreeMap;

use serde_json::{Value, json};

use self::alarms::Alarms;
use self::building::{FULL, Site, Size, TENTH};
use self::traffic::{Failures, Traffic};
use crate::support::postgres::Postgres;

/// The figures that are given both for each run and as the worst of all runs.
const HEADLINE_FIGURES: [&str; 6] = [
    "worst_alarm_ms",
    "failed",
    "rss_mb",
    "console_open_mb",
    "phone_mb_an_hour",
    "weak_link_s",
];

/// The results of one run, at one size on one database.
#[derive(serde::Serialize)]
struct Figures {
    /// The longest time of a page from the commander's request to the phone's alarm, or of an SOS
    /// from the button to the console.
    worst_alarm_ms: u128,
    /// The job that ran during the slowest alarm.
    worst_alarm_during: &'static str,
    median_alarm_ms: u128,
    alarms: usize,
    worst_login_ms: u128,
    /// The number of alarms that never came, and of requests of any kind that got an error or no
    /// answer.
    failed: usize,
    /// The server's peak memory, without PostgreSQL's.
    rss_mb: u64,
    console_open_mb: f64,
    /// A phone's traffic both ways, in action, with the other teams' trails on its map.
    phone_mb_an_hour: f64,
    /// The time from a reconnect at 30 kbit/s and 1.5 s until a waiting call and a waiting danger
    /// have both sounded.
    weak_link_s: f64,
    jobs_ms: BTreeMap<&'static str, u128>,
    /// The server's peak memory so far, at the end of each job.
    rss_mb_after: BTreeMap<&'static str, u64>,
}

/// Rounds to two decimal places.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// Builds a site of this size, and measures it.
async fn measure(size: &Size, postgres: Option<&Postgres>) -> Figures {
    let database = if postgres.is_some() {
        "PostgreSQL"
    } else {
        "SQLite"
    };
    eprintln!(
        "Building a search of {} teams and {} points on {database}.",
        size.teams, size.points
    );
    let mut site = Site::build(size, postgres).await;
    let peak_of_building = site.unit.server.peak_mb();
    // The worst case: nothing is in memory yet.
    site.restart();

    eprintln!("Measuring.");
    let failures = Failures::default();
    let alarms = Alarms::start(&site, failures.clone()).await;
    alarms.set_current_job("all_phones_reconnecting");
    let mut traffic = Traffic::of_teams(&site, failures.clone()).await;
    let mut timer = jobs::JobTimer::new(&site, &alarms, failures.clone());
    let console_open_mb = timer.time_console_opening().await;
    traffic.add_viewers(&site);
    let (phone_mb_an_hour, weak_link_s) = tokio::join!(
        links::phone_mb_an_hour(&site, &failures),
        links::weak_link_s(&site)
    );
    timer.time_daily_work().await;
    timer.time_closing_and_erasure().await;
    let jobs::JobTimer {
        jobs_ms,
        rss_mb_after,
        ..
    } = timer;
    drop(traffic);

    let mut timings = alarms.stop().await;
    timings.alarms.sort();
    let (worst, worst_alarm_during) = timings.alarms[timings.alarms.len() - 1];
    Figures {
        worst_alarm_ms: worst.as_millis(),
        worst_alarm_during,
        median_alarm_ms: timings.alarms[timings.alarms.len() / 2].0.as_millis(),
        alarms: timings.alarms.len(),
        worst_login_ms: timings.worst_login.as_millis(),
        failed: failures.count(),
        rss_mb: site.unit.server.peak_mb().max(peak_of_building),
        console_open_mb: rounded(console_open_mb),
        phone_mb_an_hour: rounded(phone_mb_an_hour),
        weak_link_s: rounded(weak_link_s),
        jobs_ms,
        rss_mb_after,
    }
}

/// Measures both sizes, and adds how many times longer each job takes at the full one.
async fn at_both_sizes(postgres: Option<&Postgres>) -> Value {
    let tenth = measure(&TENTH, postgres).await;
    let full = measure(&FULL, postgres).await;
    let ratio = |(job, &ms): (&&'static str, &u128)| {
        (*job, rounded(ms as f64 / tenth.jobs_ms[job].max(1) as f64))
    };
    let slowdowns: BTreeMap<_, _> = full.jobs_ms.iter().map(ratio).collect();
    json!({ "tenth": tenth, "full": full, "times_dearer": slowdowns })
}

/// Returns the highest of some JSON numbers.
fn highest<'a>(values: impl Iterator<Item = &'a Value>) -> Value {
    values
        .max_by(|one, other| one.as_f64().unwrap().total_cmp(&other.as_f64().unwrap()))
        .unwrap()
        .clone()
}

/// Runs the benchmark on both databases, unless only one is wanted. Returns the figures, and
/// whether nothing failed.
pub async fn run(wants_sqlite: bool, wants_postgres: bool) -> (Value, bool) {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let mut databases = BTreeMap::new();
    if wants_sqlite || !wants_postgres {
        databases.insert("sqlite", at_both_sizes(None).await);
    }
    if wants_postgres || !wants_sqlite {
        databases.insert("postgres", at_both_sizes(Some(&Postgres::start(""))).await);
    }
    let mut figures = json!(databases);
    for name in HEADLINE_FIGURES {
        figures[name] = highest(
            databases
                .values()
                .flat_map(|runs| [&runs["tenth"][name], &runs["full"][name]]),
        );
    }
    figures["most_times_dearer"] = highest(
        databases
            .values()
            .flat_map(|runs| runs["times_dearer"].as_object().unwrap().values()),
    );
    let has_passed = figures["failed"] == 0;
    (figures, has_passed)
}
