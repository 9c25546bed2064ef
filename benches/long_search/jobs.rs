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

/// So many ask for trails at the same moment.
const PHONES: usize = 4;
/// A job that can be repeated is done so many times, and its median counts.
const REPEATS: usize = 3;

/// Reads the answer to its end. None if it is no success.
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

pub struct Clock<'a> {
    site: &'a Site,
    alarms: &'a Alarms,
    failures: Failures,
    pub jobs_ms: BTreeMap<&'static str, u128>,
    pub rss_mb_after: BTreeMap<&'static str, u64>,
}

impl<'a> Clock<'a> {
    pub fn new(site: &'a Site, alarms: &'a Alarms, failures: Failures) -> Self {
        Self {
            site,
            alarms,
            failures,
            jobs_ms: BTreeMap::new(),
            rss_mb_after: BTreeMap::new(),
        }
    }

    async fn time(
        &mut self,
        name: &'static str,
        times: usize,
        mut job: impl AsyncFnMut() -> Option<()>,
    ) {
        self.alarms.note_job(name);
        let mut spans = Vec::new();
        for _ in 0..times {
            let start = Instant::now();
            if job().await.is_none() {
                self.failures.add(name);
            }
            spans.push(start.elapsed().as_millis());
            // An alarm that the job has held up is put down to it.
            tokio::time::sleep(Duration::from_millis(500)).await;
        }
        spans.sort();
        self.jobs_ms.insert(name, spans[times / 2]);
        self.rss_mb_after
            .insert(name, self.site.unit.server.peak_mb());
        self.alarms.note_job("none");
    }

    /// Returns the megabytes that it takes to open the console's step Direct.
    pub async fn first_looks(&mut self) -> f64 {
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

    pub async fn daily_work(&mut self) {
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

    pub async fn ending(&mut self) {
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
