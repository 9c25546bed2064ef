//! Real phones walk through a search while the network, their clocks and both ends of the sync
//! misbehave. The seed fixes the faults that are dealt; how they interleave is up to the system.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering};
use std::time::{Duration, Instant, SystemTime};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use fastrand::Rng;
use stopa_client::{Client, Clock};
use stopa_domain::{
    MarkKind, Metres, PageReport, PageState, Position, Role, SearchId, Status, Timestamp, UserId,
};
use stopa_protocol::{
    Casualty, Event, Happening, IncidentReport, LogEntry, Message, PhotoState, Thread,
};
use stopa_sync::{Command, Draft, TriageDraft, View};

use super::faults::Weather;
use super::server::PASSWORD;
use super::unit::{Unit, person};

/// The largest error that is dealt to a phone's clock, either way.
const TWO_DAYS_MS: i64 = 2 * 24 * 3_600_000;
const SERVER_KILLS: usize = 3;
/// How often in its walk each phone sends one of everything but a fix.
const REPORTS_PER_PHONE: usize = 4;
/// How many changes of status each phone makes. It goes on duty and then into action, at the start
/// and with each report.
const STATUS_CHANGES_PER_PHONE: usize = 2 * (1 + REPORTS_PER_PHONE);
/// How long to wait for a phone's view. The longest wait is for a whole backlog to be sent.
const BACKLOG_TIMEOUT: Duration = Duration::from_secs(180);

/// What a simulation sent, which faults it dealt, and how many records were lost or doubled.
#[derive(Debug, serde::Serialize)]
pub struct Tally {
    /// The number of fixes, plus the records of the kinds that are counted below.
    pub records: usize,
    pub messages: usize,
    pub sos: usize,
    pub photos: usize,
    pub triages: usize,
    /// The number of changes of status. Each is an entry of the search's log, which a repeat would
    /// double.
    pub status_changes: usize,
    pub lost: usize,
    pub duplicated: usize,
    /// How often each kind of fault happened, in the order of `MISHAPS`.
    pub network_faults: [usize; 5],
    pub phone_restarts: usize,
    pub server_kills: usize,
}

/// A phone with the real client and a wrong clock.
struct Walker {
    client: Client,
    file: std::path::PathBuf,
    clock: Clock,
    /// The clock's present error, in milliseconds.
    clock_error: Arc<AtomicI64>,
    random: Rng,
}

impl Walker {
    async fn new(file: std::path::PathBuf, mut random: Rng) -> Self {
        let clock_error = Arc::new(AtomicI64::new(random.i64(-TWO_DAYS_MS..TWO_DAYS_MS)));
        // It also runs fast, which shortens its waits.
        let error = clock_error.clone();
        let started = Instant::now();
        let gain = random.u32(3..8);
        let clock: Clock = Arc::new(move || {
            (Timestamp::from(SystemTime::now()) + started.elapsed() * gain)
                .shifted(error.load(Ordering::Relaxed))
        });
        Self {
            client: Client::start_with_clock(&file, clock.clone())
                .await
                .unwrap(),
            file,
            clock,
            clock_error,
            random,
        }
    }

    /// Waits until the phone's view passes `test`, and returns that view.
    async fn sees(&self, what: &str, test: impl FnMut(&View) -> bool) -> View {
        let mut view = self.client.view();
        tokio::time::timeout(BACKLOG_TIMEOUT, view.wait_for(test))
            .await
            .expect(what)
            .unwrap()
            .clone()
    }

    /// Logs in, trying again until an attempt gets through.
    async fn log_in(&self, server: String, login: String) {
        while self.client.view().borrow().account.is_none() {
            if !self.client.view().borrow().is_logging_in {
                self.client.command(Command::LogIn {
                    server: server.clone(),
                    login: login.clone(),
                    password: PASSWORD.into(),
                });
            }
            tokio::time::sleep(Duration::from_millis(300)).await;
        }
    }

    /// Sends a message with a photo, an SOS, two changes of status and a triage. `label` is the
    /// messages' text.
    async fn report(&mut self, search: SearchId, label: String) {
        let photo = BASE64_STANDARD.encode(noise(&mut self.random));
        let id = self.random.u128(..);
        let to = Thread::Search(search);
        for (id, mark, photo) in [(id, None, Some(photo)), (id ^ 1, Some(MarkKind::Sos), None)] {
            self.client.command(Command::Send(Draft {
                id: id.into(),
                to,
                text: label.clone(),
                mark,
                photo,
            }));
        }
        for status in [Status::OnDuty, Status::InAction] {
            self.client.command(Command::SetStatus {
                status,
                until: None,
            });
        }
        self.client.command(Command::Triage(TriageDraft {
            id: id.into(),
            search,
            number: None,
            answers: vec![true],
        }));
        self.sees("its triage", |view| {
            view.triages.iter().any(|held| held.triage.id == id.into())
        })
        .await;
    }

    /// Answers the page and walks the way. Returns how often the phone was restarted.
    async fn search(
        mut self,
        search: SearchId,
        way: Vec<Position>,
        progress: Arc<AtomicUsize>,
    ) -> usize {
        let view = self.sees("the alarm", |view| view.alarm.is_some()).await;
        let page = view.alarm.unwrap();
        let user = view.account.unwrap().id;
        let mut reports = 0;
        self.client.command(Command::Report {
            page,
            report: PageReport::Accepted,
        });
        self.client.command(Command::SetStatus {
            status: Status::InAction,
            until: None,
        });
        let mut done = 0;
        let mut restarts = 0;
        while done < way.len() {
            let burst = &way[done..way.len().min(done + self.random.usize(1..20))];
            burst
                .iter()
                .for_each(|&position| self.client.fix(position, None));
            // A fix counts from when the phone shows it. Those still queued at a restart are
            // offered again.
            let shown = |view: &View| {
                view.fix
                    .and_then(|fix| burst.iter().position(|&step| step == fix.position))
            };
            let is_restarted = self.random.usize(..way.len()) < 40;
            let awaited = if is_restarted {
                self.random.usize(..burst.len())
            } else {
                burst.len() - 1
            };
            let view = self
                .sees("its fix", |view| shown(view) >= Some(awaited))
                .await;
            assert_eq!(view.alarm, None, "an answered page sounds");
            let mut reached = shown(&view);
            if is_restarted {
                self.client.stop().await;
                self.client = Client::start_with_clock(&self.file, self.clock.clone())
                    .await
                    .unwrap();
                reached = reached.max(shown(&self.client.view().borrow()));
                restarts += 1;
            }
            if self.random.usize(..way.len()) < 40 {
                self.clock_error.store(
                    self.random.i64(-TWO_DAYS_MS..TWO_DAYS_MS),
                    Ordering::Relaxed,
                );
            }
            done += reached.unwrap() + 1;
            progress.fetch_add(reached.unwrap() + 1, Ordering::Relaxed);
            while reports < done * REPORTS_PER_PHONE / way.len() {
                self.report(search, format!("{user} {reports}")).await;
                reports += 1;
            }
            tokio::time::sleep(Duration::from_millis(self.random.u64(..400))).await;
        }
        self.client.command(Command::Report {
            page,
            report: PageReport::Arrived,
        });
        self.sees("an empty outbox", |view| {
            view.calls[0].page.state == PageState::Arrived && view.backlog == 0
        })
        .await;
        restarts
    }
}

/// Returns a PNG of noise that is large enough to travel in a few pieces.
fn noise(random: &mut Rng) -> Vec<u8> {
    let mut png = std::io::Cursor::new(Vec::new());
    let picture = image::GrayImage::from_fn(200, 200, |_, _| [random.u8(..)].into());
    picture.write_to(&mut png, image::ImageFormat::Png).unwrap();
    png.into_inner()
}

/// Returns a pair of counts for each kind of thing that one phone has sent, other than fixes: how
/// many the server should hold, and how many it does.
async fn reports_held(
    unit: &Unit,
    log: &[LogEntry],
    cards: &[Casualty],
    user: UserId,
    name: &str,
) -> Vec<(usize, usize)> {
    let message = |entry: &LogEntry| match &entry.what {
        Happening::Message { message } if message.from.id == user => Some(Message::clone(message)),
        _ => None,
    };
    let messages: Vec<_> = log.iter().filter_map(message).collect();
    let mut counts = Vec::new();
    for label in (0..REPORTS_PER_PHONE).map(|number| format!("{user} {number}")) {
        let (sos, plain): (Vec<_>, Vec<_>) = messages
            .iter()
            .filter(|sent| sent.text == label)
            .partition(|sent| sent.is_sos());
        let mut photos = 0;
        for sent in plain
            .iter()
            .filter(|sent| sent.photo == Some(PhotoState::Ready))
        {
            photos += usize::from(
                unit.commander
                    .refusal("GET", &format!("/messages/{}/photo", sent.id), &())
                    .await
                    .is_none(),
            );
        }
        counts.extend([(1, sos.len()), (1, plain.len()), (1, photos)]);
    }
    let triages = cards
        .iter()
        .flat_map(|card| &card.triages)
        .filter(|triage| triage.by.id == user);
    let statuses = log
        .iter()
        .filter(|entry| entry.by == name && matches!(entry.what, Happening::Status { .. }));
    counts.extend([
        (REPORTS_PER_PHONE, triages.count()),
        (STATUS_CHANGES_PER_PHONE, statuses.count()),
    ]);
    counts
}

/// Runs a simulation in which so many phones each walk `fixes_each` fixes, and then compares what
/// the server holds with what they sent.
pub async fn run(seed: u64, phones: usize, fixes_each: usize) -> Tally {
    let mut unit = Unit::new().await;
    let mut random = Rng::with_seed(seed);
    let weather = Arc::<Weather>::default();
    weather.server.lock().unwrap().clone_from(&unit.server.url);
    let search = unit.open_search().await;
    let progress = Arc::<AtomicUsize>::default();
    let mut starts = Vec::new();
    for number in 0..phones {
        let login = format!("psovod{number}");
        let id = unit.add(person(&login, Role::Handler)).await;
        let walker = Walker::new(unit.data.path().join(&login), random.fork()).await;
        let server = weather.clone().network(random.fork()).await;
        starts.push(async move {
            walker.log_in(server, login).await;
            walker.client.command(Command::SetStatus {
                status: Status::Standby,
                until: None,
            });
            walker
                .sees("standby, sent", |view| {
                    view.status == Status::Standby && view.backlog == 0
                })
                .await;
            (id, walker)
        });
    }
    let (ids, walkers): (Vec<_>, Vec<_>) =
        futures::future::join_all(starts).await.into_iter().unzip();
    assert_eq!(unit.page(&search, &ids).await.paged.len(), phones);

    let way: Vec<_> = (0..fixes_each)
        .map(|step| unit.place.moved(Metres(step as f64 * 12.0), Metres(0.0)))
        .collect();
    let walks: Vec<_> = walkers
        .into_iter()
        .map(|walker| tokio::spawn(walker.search(search.id, way.clone(), progress.clone())))
        .collect();
    let records = phones * fixes_each;
    for kill in 1..=SERVER_KILLS {
        while progress.load(Ordering::Relaxed) < records * kill / (SERVER_KILLS + 1)
            && !walks.iter().all(|walk| walk.is_finished())
        {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
        unit.restart();
        weather.server.lock().unwrap().clone_from(&unit.server.url);
    }
    let phone_restarts = futures::future::try_join_all(walks)
        .await
        .unwrap()
        .into_iter()
        .sum();

    let mut lost = 0;
    let mut duplicated = 0;
    let mut console = unit.commander.events(None).await;
    let trails: Vec<stopa_protocol::Trail> = unit
        .commander
        .get(&format!("/searches/{}/trails", search.id))
        .await;
    let log: Vec<LogEntry> = unit
        .commander
        .get(&format!("/searches/{}/log", search.id))
        .await;
    let incident: IncidentReport = unit
        .commander
        .get(&format!("/incidents/{}", search.id))
        .await;
    for (number, id) in ids.into_iter().enumerate() {
        for (sent, held) in reports_held(
            &unit,
            &log,
            &incident.casualties,
            id,
            &format!("psovod{number}"),
        )
        .await
        {
            lost += sent.saturating_sub(held);
            duplicated += held.saturating_sub(sent);
        }
        let mut stored = HashMap::<u64, usize>::new();
        for point in trails
            .iter()
            .filter(|trail| trail.user == id)
            .flat_map(|trail| &trail.points)
        {
            *stored.entry(point.position.lon().to_bits()).or_default() += 1;
        }
        lost += way
            .iter()
            .filter(|position| !stored.contains_key(&position.lon().to_bits()))
            .count();
        duplicated += stored.values().map(|count| count - 1).sum::<usize>();
        console.page_becomes(id, PageState::Arrived).await;
        let presence = console
            .find(|event| {
                if let Event::Presence(presence) = event {
                    (presence.user == id).then(|| presence.clone())
                } else {
                    None
                }
            })
            .await;
        assert_eq!(
            (presence.status, presence.last_fix.map(|fix| fix.position)),
            (Status::InAction, way.last().copied())
        );
    }
    let network_faults = weather
        .counts
        .each_ref()
        .map(|count| count.load(Ordering::Relaxed));
    let reports = phones * REPORTS_PER_PHONE;
    let status_changes = phones * STATUS_CHANGES_PER_PHONE;
    Tally {
        records: records + 4 * reports + status_changes,
        messages: reports,
        sos: reports,
        photos: reports,
        triages: reports,
        status_changes,
        lost,
        duplicated,
        network_faults,
        phone_restarts,
        server_kills: SERVER_KILLS,
    }
}
