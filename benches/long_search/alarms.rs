//! Pages, SOS and logins in another search, again and again, with the real client.

use std::time::{Duration, Instant};

use stopa_domain::{MarkKind, PageReport};
use stopa_protocol::*;
use stopa_sync::Command;
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use super::building::Site;
use super::traffic::Failures;
use crate::support::frames::Frames;
use crate::support::server::{Api, PASSWORD};
use crate::support::unit::Handler;

/// The pause before each timed page, SOS or login.
const PAUSE: Duration = Duration::from_millis(100);
/// How long an alarm or a login may take before it counts as failed.
const ALARM_TIMEOUT: Duration = Duration::from_secs(20);
const ROUNDS_PER_LOGIN: u128 = 10;

/// How long the alarms and the logins took.
#[derive(Default)]
pub struct Timings {
    /// The time of each page and each SOS, with the job that ran when it came.
    pub alarms: Vec<(Duration, &'static str)>,
    pub worst_login: Duration,
}

/// A background task that keeps raising alarms and timing them.
pub struct Alarms {
    /// The name of the job that is running. Sending `None` ends the task.
    job: watch::Sender<Option<&'static str>>,
    task: JoinHandle<Timings>,
}

/// The small search in which the alarms are raised.
struct OtherSearch {
    search: Search,
    commander: Api,
    console: Frames,
    on_standby: Handler,
    in_trouble: Handler,
}

impl OtherSearch {
    /// Pages the handler on standby, and waits for their alarm.
    async fn page(&self) -> Option<()> {
        let paging = Paging {
            recipients: vec![self.on_standby.id],
            needed_at: None,
        };
        let route = format!("/searches/{}/pages", self.search.id);
        self.commander
            .call::<PagingResult>("POST", &route, &paging)
            .await
            .ok()?;
        self.on_standby
            .client
            .view()
            .wait_for(|view| view.alarm.is_some())
            .await
            .ok()
            .map(drop)
    }

    /// Declines the page that is sounding, if there is one, and waits until that is sent.
    async fn decline(&self) {
        let client = &self.on_standby.client;
        let Some(page) = client.view().borrow().alarm else {
            return;
        };
        client.command(Command::Report {
            page,
            report: PageReport::Declined,
        });
        client
            .view()
            .wait_for(|view| view.alarm.is_none() && view.backlog == 0)
            .await
            .unwrap();
    }

    /// Sends an SOS, and waits until the console has it.
    async fn sos(&mut self, number: u128) -> Option<()> {
        let text = format!("Help {number}");
        self.console.events.clear();
        self.in_trouble.writes(
            number,
            Thread::Search(self.search.id),
            &text,
            Some(MarkKind::Sos),
            None,
        );
        self.console.until(|event| event["text"] == text).await;
        Some(())
    }

    async fn log_in(&self) -> Option<()> {
        let credentials = Credentials {
            login: "velitel".into(),
            password: PASSWORD.into(),
            device: None,
            attempt: None,
        };
        self.commander
            .call::<Session>("POST", "/login", &credentials)
            .await
            .ok()
            .map(drop)
    }
}

/// Pauses, runs `work`, and returns how long it took. It counts a failure if the work returns
/// `None` or times out.
async fn timed(
    what: &str,
    failures: &Failures,
    work: impl Future<Output = Option<()>>,
) -> Duration {
    sleep(PAUSE).await;
    let start = Instant::now();
    if timeout(ALARM_TIMEOUT, work).await.ok().flatten().is_none() {
        failures.add(what);
    }
    start.elapsed()
}

impl Alarms {
    /// Opens another search on the site's server, and starts raising alarms in it.
    pub async fn start(Site { unit, .. }: &Site, failures: Failures) -> Self {
        let search = unit.open_search().await;
        let in_trouble = unit.handler("Ztracena", 100.0).await;
        unit.call_in(&search, &in_trouble).await;
        let on_standby = unit.handler("Pohotovy", 200.0).await;
        let mut console = unit.commander.frames(VERSION, None).await;
        console.catch_up().await;
        let mut other = OtherSearch {
            search,
            commander: unit.commander.clone(),
            console,
            on_standby,
            in_trouble,
        };
        let (job, current) = watch::channel(Some("none"));
        let task = tokio::spawn(async move {
            let mut timings = Timings::default();
            for round in 1.. {
                let Some(job) = *current.borrow() else { break };
                let page = timed("a page", &failures, other.page()).await;
                other.decline().await;
                let sos = timed("an SOS", &failures, other.sos(round)).await;
                let job = current.borrow().unwrap_or(job);
                timings.alarms.extend([(page, job), (sos, job)]);
                if round % ROUNDS_PER_LOGIN == 0 {
                    timings.worst_login = timings
                        .worst_login
                        .max(timed("a login", &failures, other.log_in()).await);
                }
            }
            timings
        });
        Self { job, task }
    }

    /// Names the job to which the following alarms are put down.
    pub fn set_current_job(&self, name: &'static str) {
        self.job.send_replace(Some(name));
    }

    /// Ends the alarms, and returns their timings.
    pub async fn stop(self) -> Timings {
        self.job.send_replace(None);
        self.task.await.unwrap()
    }
}
