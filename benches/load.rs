//! A national service's busiest hour: how long a fix takes from the phone to every console.
//!
//! The phones speak the protocol but run none of the app's logic, so that they leave the cores to
//! the server.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use futures::{SinkExt, StreamExt};
use serde_json::json;
use stopa_domain::{Fix, Metres, Position, SearchId, Status};
use stopa_protocol::*;
use tokio::time::{sleep, sleep_until};
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;

use crate::support::cli::{PRACTICE, stopa_on};
use crate::support::postgres::Postgres;
use crate::support::server::{Api, SERVE, Server};
use crate::support::unit::Unit;
use crate::support::walks::now;

pub const PHONES: usize = 5000;
const SEARCHES: usize = 100;
const CONSOLES: usize = 20;
const FIX_INTERVAL: Duration = Duration::from_secs(5);
/// How many fixes each phone sends.
const ROUNDS: usize = 24;
/// The first fix's sequence number. Each fix's number is this plus its place among all fixes.
const FIRST_SEQ: usize = 1000;

/// The results of one run. The percentiles are of the delay from a fix to a console.
#[derive(Clone, serde::Serialize)]
pub struct Figures {
    /// How many phones' live connections held to the end.
    phones: usize,
    fixes: usize,
    /// How many fixes some console never got, or the database does not hold.
    lost: usize,
    p50_ms: u128,
    p99_ms: u128,
    /// The server's peak memory, without PostgreSQL's.
    rss_mb: u64,
}

impl Figures {
    /// Returns the worse of each figure from two runs.
    pub fn worse(&self, other: &Self) -> Self {
        Self {
            phones: self.phones.min(other.phones),
            fixes: self.fixes,
            lost: self.lost.max(other.lost),
            p50_ms: self.p50_ms.max(other.p50_ms),
            p99_ms: self.p99_ms.max(other.p99_ms),
            rss_mb: self.rss_mb.max(other.rss_mb),
        }
    }
}

/// Opens a live connection, and returns once its first events have come. Later messages go to
/// `read`, and `connected` counts the connection for as long as it lasts.
async fn listen(
    api: &Api,
    connected: Arc<AtomicUsize>,
    mut read: impl FnMut(&str) + Send + 'static,
) {
    let url = format!("{}{API}/events", api.url.replace("http", "ws"));
    let config = WebSocketConfig::default().read_buffer_size(16_384);
    let (mut socket, _) = tokio_tungstenite::connect_async_with_config(url, Some(config), true)
        .await
        .unwrap();
    socket
        .send(
            json!({ "type": "hello", "token": api.token })
                .to_string()
                .into(),
        )
        .await
        .unwrap();
    while !socket
        .next()
        .await
        .unwrap()
        .unwrap()
        .to_text()
        .unwrap()
        .starts_with(r#"{"type":"events""#)
    {}
    connected.fetch_add(1, Relaxed);
    tokio::spawn(async move {
        while let Some(Ok(frame)) = socket.next().await {
            match frame.to_text().unwrap() {
                text if text.starts_with(r#"{"type":"heartbeat""#) => {
                    drop(socket.send(r#"{"type":"alive"}"#.into()).await)
                }
                text => read(text),
            }
        }
        connected.fetch_sub(1, Relaxed);
    });
}

/// Returns when a fix is due. Delays count from then, so a phone that the server has held up hides
/// nothing.
fn due(start: Instant, fix: usize) -> Instant {
    start + FIX_INTERVAL * fix as u32 / PHONES as u32
}

/// Sends one phone's fixes, each when it is due.
async fn walk(api: Api, number: usize, search: SearchId, place: Position, start: Instant) {
    for round in 0..ROUNDS {
        let index = round * PHONES + number;
        sleep_until(due(start, index).into()).await;
        let position = place.moved(Metres(round as f64 * 12.0), Metres(number as f64 / 10.0));
        let record = Record::Fix {
            fix: Fix {
                position,
                accuracy: Some(Metres(5.0)),
                at: now(),
            },
            status: Status::InAction,
            search: Some(search),
        };
        let batch = Batch {
            sent_at: now(),
            records: vec![Envelope {
                seq: (FIRST_SEQ + index) as i64,
                record: json!(record),
            }],
        };
        api.post::<BatchReceipt>("/records", &batch).await;
    }
}

/// Runs the benchmark on the given PostgreSQL server, or on SQLite if there is none.
pub async fn run(postgres: Option<&Postgres>) -> Figures {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let data = PRACTICE.data_folder();
    let url = postgres.map(|postgres| postgres.database("load"));
    let unit = Unit::served_by(
        Server::run(&mut stopa_on(url.as_deref(), data.path(), SERVE)),
        data,
        PRACTICE.place,
    )
    .await;
    eprintln!(
        "Connecting {PHONES} phones in {SEARCHES} searches, on {}.",
        if url.is_some() {
            "PostgreSQL"
        } else {
            "SQLite"
        }
    );
    let mut searches = Vec::new();
    let mut phones = Vec::new();
    let connected = Arc::<AtomicUsize>::default();
    for _ in 0..SEARCHES {
        let search = unit.open_search().await.id;
        searches.push((search, unit.guest_code(search).await));
    }
    for (number, (search, code)) in searches.iter().cycle().take(PHONES).enumerate() {
        // With a connection of its own.
        phones.push((
            Api {
                http: unit.server.nobody().http,
                ..unit.guest(code, "Psovod", number as u128).await
            },
            *search,
        ));
    }
    futures::stream::iter(&phones)
        .for_each_concurrent(8, |(api, _)| listen(api, connected.clone(), |_| {}))
        .await;
    let consoles: Vec<_> = (0..CONSOLES)
        .map(|_| Arc::new(Mutex::new(vec![None; PHONES * ROUNDS])))
        .collect();
    for seen in consoles.clone() {
        let read = move |text: &str| {
            let mut seen = seen.lock().unwrap();
            let at = Instant::now();
            for rest in text.split(r#""points":[{"seq":"#).skip(1) {
                seen[rest[..rest.find(',').unwrap()].parse::<usize>().unwrap() - FIRST_SEQ]
                    .get_or_insert(at);
            }
        };
        listen(&unit.commander, Arc::default(), read).await;
    }

    eprintln!("Each sends {ROUNDS} fixes.");
    let start = Instant::now() + Duration::from_secs(1);
    let walks = phones
        .into_iter()
        .enumerate()
        .map(|(number, (api, search))| tokio::spawn(walk(api, number, search, unit.place, start)));
    futures::future::try_join_all(walks).await.unwrap();
    sleep(FIX_INTERVAL).await;
    let rss_mb = unit.server.peak_mb();

    let mut stored = vec![false; PHONES * ROUNDS];
    for (search, _) in searches {
        let trails: Vec<Trail> = unit
            .commander
            .get(&format!("/searches/{search}/trails"))
            .await;
        trails
            .iter()
            .flat_map(|trail| &trail.points)
            .for_each(|point| stored[point.seq as usize - FIRST_SEQ] = true);
    }
    let consoles: Vec<_> = consoles
        .iter()
        .map(|seen| seen.lock().unwrap().clone())
        .collect();
    let lost = (0..stored.len())
        .filter(|&fix| !stored[fix] || consoles.iter().any(|seen| seen[fix].is_none()))
        .count();
    let delays = consoles.iter().flat_map(|seen| {
        seen.iter()
            .enumerate()
            .filter_map(|(fix, at)| Some((*at)? - due(start, fix)))
    });
    let mut delays: Vec<_> = delays.collect();
    delays.sort();
    let percentile =
        |percent: usize| delays[(delays.len() * percent).div_ceil(100) - 1].as_millis();
    Figures {
        phones: connected.load(Relaxed),
        fixes: stored.len(),
        lost,
        p50_ms: percentile(50),
        p99_ms: percentile(99),
        rss_mb,
    }
}
