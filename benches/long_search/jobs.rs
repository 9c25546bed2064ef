//! The jobs whose work grows with the search, each timed while the alarms and the traffic go on.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use futures::future::join_all;
use stopa_protocol::VERSION;

use super::alarms::Alarms;
use super::building::Site;
use super::traffic::{Console, Failures, TrailFollower};
use crate::support::server::Api;
use crate::support::slow_link::SlowLink;

/// How many phones ask for trails at the same moment.
const PHONES: usize = 4;
/// How often a job that can be repeated is done. Its median time counts.
const REPEATS: usize = 3;

/// Sends a request and reads the answer to its end. Returns `None` if it did not succeed.
async fn ask(api: &Api, method: &str, route: &str) -> Option<()> {
    let mut response = api
        .request(method, route)
        .json(&())
        .send()
        .await
        .ok()?
        .error_for_status()
        .ok()?;
    while response.chunk().await.ok()?.is_some() {}
    Some(())
}

/// A runner of jobs that records each one's time and the server's memory after it.
pub struct JobTimer<'a> {
    site: &'a Site,
    alarms: &'a Alarms,
    failures: Failures,
    /// Each job's median time.
    pub jobs_ms: BTreeMap<&'static str, u128>,
    /// The server's peak memory so far, at the end of each job.
    pub rss_mb_after: BTreeMap<&'static str, u64>,
}

impl<'a> JobTimer<'a> {
    pub fn new(site: &'a Site, alarms: &'a Alarms, failures: Failures) -> Self {
        Self {
            site,
            alarms,
            failures,
            jobs_ms: BTreeMap::new(),
            rss_mb_after: BTreeMap::new(),
        }
    }

    /// Runs a job so many times, and records its figures under `name`. A run that returns `None`
    /// counts as a failure.
    async fn time(
        &mut self,
        name: &'static str,
        times: usize,
        mut job: impl AsyncFnMut() -> Option<()>,
    ) {
        self.alarms.set_current_job(name);
        let mut durations_ms = Vec::new();
        for _ in 0..times {
            let start = Instant::now();
            if job().await.is_none() {
                self.failures.add(name);
            }
            durations_ms.push(start.elapsed().as_millis());
            // An alarm that the job has held up is put down to it.
            tokio::time::sleep(Duration::from_millis(500)).await;
        }
        durations_ms.sort();
        self.jobs_ms.insert(name, durations_ms[times / 2]);
        self.rss_mb_after
            .insert(name, self.site.unit.server.peak_mb());
        self.alarms.set_current_job("none");
    }

    /// Times the opening of the console's step Direct, and returns the megabytes that it downloads.
    pub async fn time_console_opening(&mut self) -> f64 {
        let site = self.site;
        let failures = self.failures.clone();
        let mut bytes = 0;
        let mut open_console = async || {
            let link = SlowLink::counting(&site.unit.server.url).await;
            let api = Api {
                url: link.url.clone(),
                ..site.unit.commander.clone()
            };
            api.frames(VERSION, None).await.catch_up().await;
            ask(&api, "GET", &site.route("/plan")).await?;
            Console::new(api, site).poll(&failures).await?;
            bytes = link.bytes_down().max(bytes);
            Some(())
        };
        self.time("first_console_after_restart", 1, &mut open_console)
            .await;
        self.time("console_open", REPEATS, &mut open_console).await;
        bytes as f64 / 1e6
    }

    /// Times the phones' trails, the console's polling, the final PDF, the archive and a backup.
    pub async fn time_daily_work(&mut self) {
        let site = self.site;
        let failures = self.failures.clone();
        let phones = &site.teams[..PHONES];
        let lines = async || {
            let mut maps: Vec<_> = phones
                .iter()
                .map(|team| TrailFollower::of_phone(team.api.clone(), team.page, team.middle))
                .collect();
            let counts = join_all(maps.iter_mut().map(|map| map.fetch(&failures))).await;
            counts
                .into_iter()
                .sum::<Option<usize>>()
                .filter(|&lines| lines > 0)
                .map(drop)
        };
        self.time("phone_trails", REPEATS, lines).await;
        let points = async || {
            let asking = phones.iter().map(async |team| {
                ask(
                    &team.api,
                    "GET",
                    &format!("/calls/{}/trails?hours=1", team.page),
                )
                .await
            });
            join_all(asking).await.into_iter().collect()
        };
        self.time("phone_trails_of_protocol_1", REPEATS, points)
            .await;
        let mut console = Console::new(site.unit.commander.clone(), site);
        console.poll(&failures).await;
        self.time("console_poll", 3 * REPEATS, async || {
            console.poll(&failures).await
        })
        .await;
        for (name, rest) in [("pdf", "/final.pdf"), ("zip", "/archive.zip")] {
            self.time(name, 1, async || {
                ask(&site.unit.commander, "GET", &site.route(rest)).await
            })
            .await;
        }
        let back_up = async || {
            let mut command = site.stopa("backup");
            command.arg(site.unit.data.path().join("backup.zip"));
            let output = tokio::task::spawn_blocking(move || command.output())
                .await
                .ok()?
                .ok()?;
            output.status.success().then_some(())
        };
        self.time("backup", 1, back_up).await;
    }

    /// Closes the search and erases it, timing each.
    pub async fn time_closing_and_erasure(&mut self) {
        let site = self.site;
        self.time("closing", 1, async || {
            ask(&site.unit.commander, "POST", &site.route("/close")).await
        })
        .await;
        self.time("erasure", 1, async || {
            ask(&site.unit.administrator, "DELETE", &site.route("")).await
        })
        .await;
    }
}
