//! What goes on all the time: teams walk and listen, phones follow trails, and consoles poll.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use futures::{SinkExt, StreamExt};
use reqwest::StatusCode;
use reqwest::header::{ETAG, HeaderValue, IF_NONE_MATCH};
use serde_json::json;
use stopa_domain::{Metres, PageId, Position, SearchId};
use stopa_protocol::*;
use tokio::task::JoinSet;
use tokio::time::sleep;

use super::building::{Site, Team};
use crate::support::records::{message, numbered, wander};
use crate::support::server::Api;
use crate::support::walks::now;

pub const FIX_INTERVAL: Duration = Duration::from_secs(10);
/// How often a phone asks for trails, as the app does.
pub const PHONE_TRAILS_INTERVAL: Duration = Duration::from_secs(30);
/// How often a console polls, as the real one does.
const CONSOLE_POLL_INTERVAL: Duration = Duration::from_secs(2);
/// How many fixes a team sends for each message, so that it writes about twice an hour.
const FIXES_PER_MESSAGE: usize = 180;
const CONSOLES: usize = 3;
/// One phone in so many has the other teams' trails on its map.
const PHONES_PER_VIEWER: usize = 5;
/// What the console's step Direct asks for, besides trails.
const POLLED_ROUTES: [&str; 3] = ["/coverage", "/advice", "/arrivals"];

/// A count of failures, which its clones share.
#[derive(Clone, Default)]
pub struct Failures(Arc<AtomicUsize>);

impl Failures {
    /// Prints a failure and counts it.
    pub fn add(&self, what: &str) {
        eprintln!("Failed: {what}");
        self.0.fetch_add(1, Relaxed);
    }

    pub fn count(&self) -> usize {
        self.0.load(Relaxed)
    }

    /// Sends a request, and counts a failure if it gets a 5xx or no answer. A refusal is no failure
    /// here, since the search is closed and erased under those who ask.
    async fn answer_to(&self, request: reqwest::RequestBuilder) -> Option<reqwest::Response> {
        match request.send().await {
            Ok(response) if !response.status().is_server_error() => return Some(response),
            Ok(response) => self.add(&format!("{} for {}", response.status(), response.url())),
            Err(error) => self.add(&error.to_string()),
        }
        None
    }
}

/// A map that fetches its window's trails, and from then on their new ends.
pub struct TrailFollower {
    api: Api,
    route: String,
    query: String,
}

impl TrailFollower {
    /// Returns a follower of the whole search, as on a laptop's screen.
    pub fn of_console(api: Api, site: &Site) -> Self {
        Self {
            api,
            route: site.route("/trail-lines?"),
            query: "tolerance=8".into(),
        }
    }

    /// Returns a follower of the last hour's trails within a kilometre of `middle`.
    pub fn of_phone(api: Api, page: PageId, middle: Position) -> Self {
        let [low, high] =
            [-1000.0, 1000.0].map(|metres| middle.moved(Metres(metres), Metres(metres)));
        let bounds = format!("{},{},{},{}", low.lon(), low.lat(), high.lon(), high.lat());
        Self {
            api,
            route: format!("/calls/{page}/trail-lines?hours=1&bounds={bounds}&"),
            query: "tolerance=2".into(),
        }
    }

    /// Fetches what is new since the last call, and returns how many lines came.
    pub async fn fetch(&mut self, failures: &Failures) -> Option<usize> {
        let request = self
            .api
            .request("GET", &format!("{}{}", self.route, self.query));
        let answer: TrailLines = failures.answer_to(request).await?.json().await.ok()?;
        self.query = format!("tolerance={}&after={}", answer.tolerance.0, answer.revision);
        Some(answer.lines.len())
    }
}

/// A simulated console, which makes the requests of the step Direct.
pub struct Console {
    trails: TrailFollower,
    /// Each polled route, with the ETag of its last answer.
    polled: Vec<(String, Option<HeaderValue>)>,
}

impl Console {
    pub fn new(api: Api, site: &Site) -> Self {
        Self {
            trails: TrailFollower::of_console(api, site),
            polled: POLLED_ROUTES.map(|rest| (site.route(rest), None)).into(),
        }
    }

    /// Asks once for each polled route and for the trails. Returns `None` if a request was refused
    /// or failed.
    pub async fn poll(&mut self, failures: &Failures) -> Option<()> {
        for (route, tag) in &mut self.polled {
            let headers = tag.iter().map(|tag| (IF_NONE_MATCH, tag.clone())).collect();
            let response = failures
                .answer_to(self.trails.api.request("GET", route).headers(headers))
                .await?;
            if response.status() != StatusCode::NOT_MODIFIED {
                *tag = response.headers().get(ETAG).cloned();
                response.error_for_status().ok()?.bytes().await.ok()?;
            }
        }
        self.trails.fetch(failures).await.map(drop)
    }
}

/// Keeps the live connection, and reads next to nothing of it, so as to leave the cores to the
/// server.
async fn listen(api: Api) {
    let url = format!("{}{API}/events", api.url.replace("http", "ws"));
    let (mut socket, _) = tokio_tungstenite::connect_async(url).await.unwrap();
    let hello = json!({ "type": "hello", "token": api.token, "protocol": VERSION });
    socket.send(hello.to_string().into()).await.unwrap();
    while let Some(Ok(frame)) = socket.next().await {
        if frame.into_data().starts_with(br#"{"type":"heartbeat""#) {
            socket.send(r#"{"type":"alive"}"#.into()).await.ok();
        }
    }
}

/// Sends a team's fixes as it wanders, with a message now and then.
async fn walk(team: Team, number: usize, search: SearchId, failures: Failures) {
    let way = wander(search, team.middle, 1000, now(), number as u64);
    for (step, mut fix) in way.into_iter().enumerate() {
        fix["fix"]["at"] = json!(now());
        let mut records = vec![fix];
        if (step + number * 7).is_multiple_of(FIXES_PER_MESSAGE) {
            records.push(message(
                search,
                "The sector's west part is done, and the dog needs a rest",
            ));
        }
        let batch = Batch {
            sent_at: now(),
            records: numbered(records),
        };
        failures
            .answer_to(team.api.request("POST", "/records").json(&batch))
            .await;
        sleep(FIX_INTERVAL).await;
    }
}

/// The background tasks of all phones and consoles, which end when this is dropped.
pub struct Traffic {
    tasks: JoinSet<()>,
    failures: Failures,
}

impl Traffic {
    /// Starts the teams' traffic. All phones connect at once and need a snapshot, as they would
    /// after a restore.
    pub async fn of_teams(site: &Site, failures: Failures) -> Self {
        let mut tasks = JoinSet::new();
        for (number, team) in site.teams.iter().enumerate() {
            tasks.spawn(listen(team.api.clone()));
            let walking = walk(team.clone(), number, site.search.id, failures.clone());
            let offset = FIX_INTERVAL * number as u32 / site.teams.len() as u32;
            tasks.spawn(async move {
                sleep(offset).await;
                walking.await;
            });
        }
        sleep(FIX_INTERVAL).await;
        Self { tasks, failures }
    }

    /// Adds the phones that follow trails, and the consoles.
    pub fn add_viewers(&mut self, site: &Site) {
        for (number, team) in site.teams.iter().enumerate().step_by(PHONES_PER_VIEWER) {
            let mut map = TrailFollower::of_phone(team.api.clone(), team.page, team.middle);
            let offset = PHONE_TRAILS_INTERVAL * number as u32 / site.teams.len() as u32;
            let failures = self.failures.clone();
            self.tasks.spawn(async move {
                sleep(offset).await;
                while map.fetch(&failures).await.is_some() {
                    sleep(PHONE_TRAILS_INTERVAL).await;
                }
            });
        }
        for _ in 0..CONSOLES {
            let mut console = Console::new(site.unit.commander.clone(), site);
            let failures = self.failures.clone();
            self.tasks.spawn(listen(site.unit.commander.clone()));
            self.tasks.spawn(async move {
                while console.poll(&failures).await.is_some() {
                    sleep(CONSOLE_POLL_INTERVAL).await;
                }
            });
        }
    }
}
