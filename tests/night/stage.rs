//! The server, the console and the phones of the night, and the check that follows each debrief.

use std::path::Path;

use serde_json::{Value, json};
use stopa_domain::{CertificateKind, PageReport, Position, SearchId, Status, TaskProgress};
use stopa_protocol::{Assignment, Coverage, Event, NewDebrief, Plan, Record, Search, Sector};

use super::clock::{self, Clock};
use super::commander::Commander;
use super::phones::Phone;
use super::reckoning::{Point, Reckoning};
use crate::support::browser::{Browser, Device};
use crate::support::browser_map::paints_all_maps;
use crate::support::cli::{Outcome, Terrain};
use crate::support::eventually;
use crate::support::server::Server;
use crate::support::unit::Unit;

/// A handler, as an index into the phones.
pub type Handler = usize;
pub const ANNA: Handler = 0;
pub const BOHUMIL: Handler = 1;
pub const CYRIL: Handler = 2;

/// How far a POD may be from the reckoning's, whose lattice is another.
const POD_TOLERANCE: f64 = 0.012;

pub struct Stage {
    pub unit: Unit,
    pub commander: Commander,
    pub phones: [Phone; 3],
    pub reckoning: Reckoning,
    pub clock: Clock,
    /// The search as it was opened.
    opened: Option<Search>,
    album: &'static str,
    _folder: tempfile::TempDir,
}

impl Stage {
    /// Starts the server at 21:00, with three handlers on standby and a commander who is logged in.
    pub async fn set_up(terrain: &Terrain, album: &'static str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let clock = Clock::new(folder.path(), clock::at("21:00"));
        let data = terrain.data_folder();
        let server = Server::run(&mut clock.serve(data.path()));
        let unit = Unit::served_by(server, data, terrain.place).await;
        let mut phones = [
            Phone::of(&unit, "Anna Horká", CertificateKind::Area, [12_000.0, 0.0]).await,
            Phone::of(
                &unit,
                "Bohumil Král",
                CertificateKind::Area,
                [0.0, 20_000.0],
            )
            .await,
            Phone::of(
                &unit,
                "Cyril Vrba",
                CertificateKind::Trailing,
                [-8_000.0, 0.0],
            )
            .await,
        ];
        for phone in &mut phones {
            phone.report(clock.now, Status::Standby, phone.home).await;
        }

        let profile = folder.path().join("console");
        let console = Browser::chromium(&profile, Device::Laptop, "cs", album).await;
        let zone = json!({ "timezoneId": "Europe/Prague" });
        console
            .dev_tools("Emulation.setTimezoneOverride", zone)
            .await;
        let script = json!({ "source": clock::page_script(clock.now) });
        console
            .dev_tools("Page.addScriptToEvaluateOnNewDocument", script)
            .await;
        console.open(&unit.server.url).await;
        console.log_in("velitel").await;
        console.map_is_drawn().await;
        Self {
            reckoning: Reckoning::around(unit.place),
            unit,
            commander: Commander(console),
            phones,
            clock,
            opened: None,
            album,
            _folder: folder,
        }
    }

    pub fn console(&self) -> &Browser {
        &self.commander.0
    }

    /// Moves every clock on to a time such as `21:40`. The phones send what they have recorded
    /// meanwhile, and the reckoning takes in the area dogs' steps.
    pub async fn at(&mut self, time: &str) {
        eprintln!("It is {time}.");
        let now = clock::at(time);
        self.clock.set(now);
        for phone in &mut self.phones {
            let steps = phone.catch_up(now).await;
            for [from, to] in steps.into_iter().filter(|_| phone.earns_coverage) {
                self.reckoning.add_dog_step(from, to);
            }
        }
        self.console().evaluate(&clock::page_script(now)).await;
    }

    /// Waits for the search that the commander is opening, and remembers how it began.
    pub async fn note_opening(&mut self) {
        let opened = eventually("the search", async || {
            self.unit
                .commander
                .get::<Vec<Search>>("/searches")
                .await
                .pop()
        })
        .await;
        assert_eq!(
            opened.opened_at, self.clock.now,
            "is libfaketime installed?"
        );
        self.opened = Some(opened);
    }

    fn id(&self) -> SearchId {
        self.opened.as_ref().unwrap().id
    }

    /// Fetches something of the search, such as its `/plan`.
    pub async fn get<T: serde::de::DeserializeOwned>(&self, rest: &str) -> T {
        let route = format!("/searches/{}{rest}", self.id());
        self.unit.commander.get(&route).await
    }

    /// Waits until the stored search passes `test`, and returns it.
    pub async fn search_where(&self, what: &str, test: impl Fn(&Search) -> bool) -> Search {
        let stored = async || Some(self.get::<Search>("").await).filter(&test);
        self.console().until(what, stored).await
    }

    pub fn position(&self, point: Point) -> Position {
        self.reckoning.plane.position(point)
    }

    pub async fn meeting_point(&self) -> Point {
        let place = self.get::<Search>("").await.meeting_point();
        self.reckoning.plane.point([place.lon(), place.lat()])
    }

    /// Returns the tasks that are in hand.
    pub async fn tasks_in_hand(&self) -> Vec<Assignment> {
        let events: Vec<Event> = self.get("/contents").await;
        let task = |event| match event {
            Event::Assignment(task) if task.is_in_hand() => Some(task),
            _ => None,
        };
        events.into_iter().filter_map(task).collect()
    }

    pub async fn send(&mut self, who: Handler, record: Value) {
        self.phones[who].send(self.clock.now, vec![record]).await;
    }

    /// Has a handler accept the page that waits for an answer.
    pub async fn accept(&mut self, who: Handler) {
        let user = self.phones[who].user;
        let page = eventually("the page", async || {
            let events: Vec<Event> = self.get("/contents").await;
            events.into_iter().find_map(|event| match event {
                Event::Page(page) if page.user == user => Some(page),
                _ => None,
            })
        })
        .await;
        let record = Record::Page {
            page: page.id,
            round: page.round,
            report: PageReport::Accepted,
        };
        self.send(who, json!(record)).await;
    }

    /// Has a handler report that they are on duty at `place`.
    pub async fn on_duty_at(&mut self, who: Handler, place: Point) {
        self.phones[who].search = Some(self.id());
        let now = self.clock.now;
        self.phones[who].report(now, Status::OnDuty, place).await;
    }

    async fn task_of(&self, who: Handler) -> Assignment {
        let mut tasks = self.tasks_in_hand().await.into_iter();
        tasks
            .find(|task| task.user == self.phones[who].user)
            .unwrap()
    }

    /// Has a handler start their task, and walk `way` until the time `end`. Returns its kilometres.
    pub async fn start_walking(&mut self, who: Handler, way: Vec<Point>, end: &str) -> f64 {
        let record = Record::Task {
            search: self.id(),
            assignment: self.task_of(who).await.id,
            progress: TaskProgress::Started,
        };
        self.send(who, json!(record)).await;
        let now = self.clock.now;
        self.phones[who].set_out(now, way, clock::at(end)).await
    }

    /// Like [`Self::start_walking`], in lanes through a sector.
    pub async fn start_sweeping(&mut self, who: Handler, sector: &Sector, end: &str) -> f64 {
        let way = self.reckoning.plane.lanes(&sector.shape);
        self.start_walking(who, way, end).await
    }

    /// Has a handler end their task with a debrief on the phone.
    pub async fn debrief_by_phone(&mut self, who: Handler, debrief: NewDebrief) {
        let record = Record::Debrief {
            search: self.id(),
            assignment: self.task_of(who).await.id,
            debrief,
            written_at: self.clock.now,
        };
        self.send(who, json!(record)).await;
    }

    /// Checks every sector against the reckoning, that just the `estimated` ones are marked as
    /// such, that the console shows the same success, and that the last sighting has not moved.
    pub async fn check_chances(&mut self, estimated: &[&Sector]) {
        let plan: Plan = self.get("/plan").await;
        let found: Coverage = self.get("/coverage").await;
        let expected = self.reckoning.expected(&plan);
        assert_eq!(found.sectors.len(), expected.sectors.len());
        for (sector, found) in plan.sectors.iter().zip(&found.sectors) {
            let name = &sector.name;
            let chances = &expected.sectors[name];
            // A sector of a few points is measured too coarsely for its POD to mean much.
            let pod_error = (found.pod - chances.pod).abs() * (sector.area_ha / 5.0).min(1.0);
            assert!(
                pod_error <= POD_TOLERANCE,
                "{name}: {} for {chances:?}",
                found.pod
            );
            let error = (found.probability - chances.probability).abs();
            let is_near = error <= 0.03 * chances.probability + 3e-4;
            assert!(is_near, "{name}: {} for {chances:?}", found.probability);
            let is_estimated = estimated.iter().any(|sector| sector.name == *name);
            assert_eq!(found.is_estimated, is_estimated, "{name}");
        }
        let totals = [
            found.success,
            expected.success,
            found.outside,
            expected.outside,
        ];
        assert!((totals[0] - totals[1]).abs() < 0.004, "{totals:?}");
        assert!((totals[2] - totals[3]).abs() < 0.004, "{totals:?}");
        let in_sectors: f64 = found.sectors.iter().map(|sector| sector.probability).sum();
        assert!((in_sectors + found.outside - 1.0).abs() < 1e-9);
        self.commander
            .sees_success(found.success, !estimated.is_empty())
            .await;

        let opened = self.opened.as_ref().unwrap();
        let search: Search = self.get("").await;
        assert_eq!(search.last_seen, opened.last_seen);
        assert_eq!(search.plan.last_sighting(), opened.plan.last_sighting());
    }

    /// Checks that a Czech document says all of `words`. Where screenshots are saved, so is the
    /// document.
    pub async fn check_paper(&self, name: &str, route: &str, words: &[&str]) {
        let separator = if route.contains('?') { '&' } else { '?' };
        let route = format!("{route}{separator}language=cs&utc_offset_minutes=60");
        let file = self
            .unit
            .download(self.opened.as_ref().unwrap(), &route)
            .await;
        if paints_all_maps() {
            let albums = Path::new(env!("CARGO_TARGET_TMPDIR")).join("screenshots");
            std::fs::copy(&file, albums.join(self.album).join(format!("{name}.pdf"))).unwrap();
        }
        let mut reader = std::process::Command::new("pdftotext");
        let text = reader.arg("-raw").arg(file).arg("-").succeeds();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        for word in words {
            assert!(text.contains(word), "{name} lacks {word}: {text}");
        }
    }
}
