//! The third day of a large search, on a server that holds a season: does an alarm still get through at once?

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

/// Each is given for each run, and as the worst of them all.
const HEADLINES: [&str; 6] = [
    "worst_alarm_ms",
    "failed",
    "rss_mb",
    "console_open_mb",
    "phone_mb_an_hour",
    "weak_link_s",
];

#[derive(serde::Serialize)]
struct Figures {
    /// Of a page from the commander's request to the phone's alarm, or of an SOS from the button to the console.
    worst_alarm_ms: u128,
    /// The job that ran then.
    worst_alarm_during: &'static str,
    median_alarm_ms: u128,
    alarms: usize,
    worst_login_ms: u128,
    /// Alarms that never came, and requests of any kind that got an error or no answer.
    failed: usize,
    /// The server's peak. PostgreSQL's own is not in it.
    rss_mb: u64,
    console_open_mb: f64,
    /// Both ways, in action, with the other teams' trails on the map.
    phone_mb_an_hour: f64,
    /// From a reconnect at 30 kbit/s and 1.5 s until a waiting call and a waiting danger have both sounded.
    weak_link_s: f64,
    jobs_ms: BTreeMap<&'static str, u128>,
    /// The peak so far, at the end of each job.
    rss_mb_after: BTreeMap<&'static str, u64>,
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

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
    alarms.note_job("all_phones_reconnecting");
    let mut traffic = Traffic::of_teams(&site, failures.clone()).await;
    let mut clock = jobs::Clock::new(&site, &alarms, failures.clone());
    let console_open_mb = clock.first_looks().await;
    traffic.add_viewers(&site);
    let (phone_mb_an_hour, weak_link_s) = tokio::join!(
        links::phone_mb_an_hour(&site, &failures),
        links::weak_link_s(&site)
    );
    clock.daily_work().await;
    clock.ending().await;
    let jobs::Clock {
        jobs_ms,
        rss_mb_after,
        ..
    } = clock;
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

async fn at_both_sizes(postgres: Option<&Postgres>) -> Value {
    let tenth = measure(&TENTH, postgres).await;
    let full = measure(&FULL, postgres).await;
    let ratio = |(job, &ms): (&&'static str, &u128)| {
        (*job, rounded(ms as f64 / tenth.jobs_ms[job].max(1) as f64))
    };
    let times_dearer: BTreeMap<_, _> = full.jobs_ms.iter().map(ratio).collect();
    json!({ "tenth": tenth, "full": full, "times_dearer": times_dearer })
}

fn highest<'a>(values: impl Iterator<Item = &'a Value>) -> Value {
    values
        .max_by(|one, other| one.as_f64().unwrap().total_cmp(&other.as_f64().unwrap()))
        .unwrap()
        .clone()
}

/// On both databases, unless only one is named. Also returns whether nothing failed.
pub async fn run(names_sqlite: bool, names_postgres: bool) -> (Value, bool) {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let mut databases = BTreeMap::new();
    if names_sqlite || !names_postgres {
        databases.insert("sqlite", at_both_sizes(None).await);
    }
    if names_postgres || !names_sqlite {
        databases.insert("postgres", at_both_sizes(Some(&Postgres::start(""))).await);
    }
    let mut figures = json!(databases);
    for name in HEADLINES {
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
    let is_sound = figures["failed"] == 0;
    (figures, is_sound)
}
