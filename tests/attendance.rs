//! Hours and kilometres: worked out from a search of two periods, corrected, exported, and summed
//! after its erasure.

use std::time::Duration;

use serde_json::json;
use stopa_domain::{Fix, Metres, PageReport, Position, Status, TeamKind, Timestamp, UserId};
use stopa_protocol::*;

use crate::support::browser::{Browser, Device, SCREEN};
use crate::support::cli::LIECHTENSTEIN;
use crate::support::unit::{Unit, stored_text};
use crate::support::walks::{Team, now};

/// The minutes after the call at which work stops for the night, goes on, and ends.
const SUSPENDED: u64 = 320;
const RESUMED: u64 = 560;
const CLOSED: u64 = 780;

/// A closed search. Anna came on both days, Boris only on the first, and a crew of twelve had one
/// sector and no phone. Cyril accepted, and took it back.
struct Night {
    unit: Unit,
    search: Search,
    start: Timestamp,
}

impl Night {
    fn at(&self, minute: u64) -> Timestamp {
        self.start + Duration::from_mins(minute)
    }

    async fn execute(&self, statement: String) {
        let query = sqlx::query(sqlx::AssertSqlSafe(statement));
        let outcome = query
            .execute(&mut self.unit.database().await)
            .await
            .unwrap();
        assert!(outcome.rows_affected() > 0);
    }

    /// Moves the states of a user's page into the past: each named one, and all others to the call.
    async fn date_page(&self, user: UserId, states: &[(&str, u64)]) {
        let page = format!("page_id IN (SELECT id FROM pages WHERE user_id = '{user}')");
        let set = |minute| format!("UPDATE page_changes SET changed_at = {}", self.at(minute).0);
        self.execute(format!("{} WHERE {page}", set(0))).await;
        for &(state, minute) in states {
            self.execute(format!(
                "{} WHERE {page} AND state = '{state}'",
                set(minute)
            ))
            .await;
        }
    }

    fn fix(&self, at: Timestamp, position: Position, status: Status) -> (i64, Record) {
        let fix = Fix {
            position,
            accuracy: None,
            at,
        };
        let search = Some(self.search.id);
        (
            at.0,
            Record::Fix {
                fix,
                status,
                search,
            },
        )
    }

    /// Sends a drive from the east, as kilometres from the meeting point at each minute, and then a
    /// walk to the north at 3 km/h between two minutes.
    async fn drive_and_walk(&self, team: &Team, drive: &[(u64, f64)], walk: [u64; 2]) {
        let meeting_point = self.search.meeting_point();
        let mut fixes = Vec::new();
        for &(minute, km) in drive {
            let position = meeting_point.moved(Metres(km * 1000.0), Metres(0.0));
            fixes.push(self.fix(self.at(minute), position, Status::OnDuty));
        }
        for minute in walk[0]..=walk[1] {
            let north = Metres((minute - walk[0]) as f64 * 50.0);
            let position = meeting_point.moved(Metres(0.0), north);
            fixes.push(self.fix(self.at(minute), position, Status::InAction));
        }
        team.send(fixes).await;
    }

    async fn played(unit: Unit) -> Self {
        let search = unit.open_search().await;
        let start = Timestamp((now() - Duration::from_hours(14)).0 / 60_000 * 60_000);
        let night = Self {
            unit,
            search,
            start,
        };
        let Self { unit, search, .. } = &night;

        let anna = Team::join(unit, search, "Anna").await;
        night.date_page(anna.id, &[("accepted", 5)]).await;
        night
            .drive_and_walk(&anna, &[(10, 20.0), (25, 10.0), (40, 0.0)], [60, 120])
            .await;
        let morning = [(525, 20.0), (540, 20.0), (555, 10.0), (570, 0.0)];
        night.drive_and_walk(&anna, &morning, [600, 630]).await;

        let boris = Team::join(unit, search, "Boris").await;
        night.date_page(boris.id, &[("accepted", 20)]).await;

        let cyril = Team::join(unit, search, "Cyril").await;
        let page = unit.page(search, &[cyril.id]).await.left_alone[0].id;
        let report = PageReport::Declined;
        cyril
            .send(vec![(
                3,
                Record::Page {
                    page,
                    round: 1,
                    report,
                },
            )])
            .await;
        night
            .date_page(cyril.id, &[("accepted", 2), ("declined", 9)])
            .await;

        let crew = unit
            .add_team(search, "=SDH Lhota", TeamKind::Line, 12)
            .await
            .user();
        night.date_page(crew, &[("arrived", 50)]).await;
        unit.assign(search, crew).await;
        unit.close(search).await;

        let [start, given, ended, closed] = [0, 70, 190, CLOSED].map(|minute| night.at(minute).0);
        let details = json!({ "ended_at": ended });
        night
            .execute(format!(
                "UPDATE assignments SET assigned_at = {given}, progress = 'finished', details = '{details}'"
            ))
            .await;
        let period = |from, to| json!({ "commander": "Velitel", "started_at": night.at(from), "ended_at": night.at(to) });
        let periods = json!([
            period(0, 100),
            period(100, SUSPENDED),
            period(RESUMED, CLOSED)
        ]);
        night.execute(format!("UPDATE searches SET opened_at = {start}, closed_at = {closed}, periods = '{periods}'")).await;
        night
    }

    fn route(&self) -> String {
        format!("/searches/{}/attendance", self.search.id)
    }

    async fn rows(&self) -> Vec<Attendance> {
        self.unit.commander.get(&self.route()).await
    }

    /// Writes a row with its times as minutes after the call.
    fn summary(&self, row: &Attendance) -> String {
        let times = [row.called_at, row.left_at, row.arrived_at, row.released_at];
        let minutes = times.map(|at| {
            at.map_or("-".into(), |at| {
                (at.since(self.start).as_secs() / 60).to_string()
            })
        });
        format!(
            "{} x{}: {}; {} min, {} h, {:?}, {:?}",
            row.name,
            row.heads,
            minutes.join(" "),
            row.field_min,
            row.hours,
            row.driven_km,
            row.walked_km
        )
    }

    /// Enters figures for a row, and returns the refusal's message, or else an empty text.
    async fn correct(&self, row: &Attendance, now: serde_json::Value) -> String {
        let route = format!("{}/{}/{}", self.route(), row.user, row.part);
        let edit = json!({ "was": {}, "now": now });
        let answer = self
            .unit
            .commander
            .call::<Vec<Attendance>>("PATCH", &route, &edit)
            .await;
        answer
            .err()
            .map(|problem| problem.message)
            .unwrap_or_default()
    }

    /// Returns each member's sums. The night may lie across New Year, so they are of two years.
    async fn season(&self) -> Vec<(String, f64, f64, f64)> {
        let last_year = (now() + Duration::from_hours(24)).date().year();
        let mut totals = std::collections::BTreeMap::<String, [f64; 3]>::new();
        for year in [last_year - 1, last_year] {
            let route = format!("/people/season?year={year}");
            for sum in self.unit.commander.get::<Vec<SeasonSum>>(&route).await {
                assert_eq!(sum.searches, 1);
                let total = totals.entry(sum.name).or_default();
                for (total, figure) in
                    total
                        .iter_mut()
                        .zip([sum.hours, sum.driven_km, sum.walked_km])
                {
                    *total = ((*total + figure) * 100.0).round() / 100.0;
                }
            }
        }
        let flat =
            |(name, [hours, driven, walked]): (String, [f64; 3])| (name, hours, driven, walked);
        totals.into_iter().map(flat).collect()
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_figures_follow_from_the_records_take_corrections_and_outlive_the_erasure() {
    let night = Night::played(Unit::new().await).await;
    let Night { unit, search, .. } = &night;
    let rows = night.rows().await;
    let mut summaries = Vec::from_iter(rows.iter().map(|row| night.summary(row)));
    summaries.sort();
    // The way home is the hypotenuse of the 20 km driven and the 3 or 1.5 km walked.
    assert_eq!(
        summaries,
        [
            "=SDH Lhota x12: - - 50 320; 120 min, 4.5 h, None, None",
            "Anna x1: - 540 570 780; 30 min, 4 h, Some(40.1), Some(1.5)",
            "Anna x1: 0 5 40 320; 60 min, 5.25 h, Some(40.2), Some(3.0)",
            "Boris x1: 0 20 - 320; 0 min, 5 h, None, None",
        ]
    );
    let totals = AttendanceTotals::of(&rows);
    assert_eq!((totals.people, totals.person_hours), (14, 68.25));

    let evening = rows.iter().find(|row| row.name == "Anna").unwrap();
    let boris = rows.iter().find(|row| row.name == "Boris").unwrap();
    let day = Duration::from_hours(24);
    for (figures, cause) in [
        (json!({ "driven_km": -3.0 }), "from 0 to 2000"),
        (json!({ "walked_km": 900.0 }), "from 0 to 200"),
        (json!({ "heads": 0 }), "from 1 to 300"),
        (
            json!({ "left_at": night.at(45) }),
            "cannot be later than Arrived",
        ),
        (
            json!({ "left_at": night.start - day * 30 }),
            "Check the date",
        ),
        (json!({ "released_at": now() + day }), "still to come"),
        (json!({ "released_at": i64::MIN }), "Check the date"),
        (json!({ "field_min": 400 }), "5.25 h"),
        (json!({ "released_at": night.at(600) }), "would count twice"),
    ] {
        let refusal = night.correct(evening, figures.clone()).await;
        assert!(refusal.contains(cause), "{figures}: {refusal}");
    }
    assert_eq!(night.rows().await, rows);

    let claim = json!({ "released_at": night.at(365), "driven_km": 52.0 });
    assert_eq!(night.correct(evening, claim.clone()).await, "");
    assert_eq!(night.correct(evening, claim).await, "");
    assert!(
        night
            .correct(evening, json!({ "driven_km": 60.0 }))
            .await
            .contains("52")
    );
    assert_eq!(night.correct(boris, json!({ "is_absent": true })).await, "");
    let people: Vec<Person> = unit.commander.get("/people").await;
    let commander = people
        .iter()
        .find(|person| person.details.name == "Velitel")
        .unwrap();
    let new = json!({ "user": commander.id, "figures": { "arrived_at": night.at(20) } });
    unit.commander
        .post::<Vec<Attendance>>(&night.route(), &new)
        .await;
    let again = unit.commander.refusal("POST", &night.route(), &new).await;
    assert_eq!(again, Some(ErrorCode::BadRequest));

    let log: Vec<LogEntry> = unit
        .commander
        .get(&format!("/searches/{}/log", search.id))
        .await;
    let entries = log
        .iter()
        .filter(|entry| matches!(entry.what, Happening::Attendance { .. }));
    let entries =
        Vec::from_iter(entries.map(|entry| stopa_texts::Language::English.happening(&entry.what)));
    assert_eq!(entries.len(), 3, "{entries:?}");
    assert!(
        entries[0].contains("Driven (km) 40.2 → 52.0"),
        "{entries:?}"
    );

    let csv = unit
        .download(search, "/attendance.csv?language=cs&utc_offset_minutes=60")
        .await;
    let csv = std::fs::read_to_string(csv).unwrap();
    let local = |minute: u64| {
        let at = night.at(minute + 60);
        format!(
            "{} {:02}:{:02}",
            at.date(),
            at.0 / 3_600_000 % 24,
            at.0 / 60_000 % 60
        )
    };
    let [called, left, arrived, released] = [0, 5, 40, 365].map(local);
    let line = format!("Anna;;1;{called};{left};{arrived};1,00;{released};6,00;52,0;3,0;opraveno");
    assert!(csv.lines().any(|written| written == line), "{csv}");
    assert!(
        csv.contains("\n'=SDH Lhota;;12;") && !csv.contains("Boris"),
        "{csv}"
    );

    let sums = [
        ("Anna".to_owned(), 10.0, 92.1, 4.5),
        ("Velitel".to_owned(), 5.0, 0.0, 0.0),
    ];
    assert_eq!(night.season().await, sums);
    unit.erase(search).await;
    assert_eq!(night.season().await, sums);
    assert!(!stored_text(unit.data.path()).await.contains("SDH Lhota"));
    let bad_year = unit
        .commander
        .refusal("GET", "/people/season?year=32767", &())
        .await;
    assert_eq!(bad_year, Some(ErrorCode::BadRequest));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_closing_that_is_taken_back_late_adds_no_hours() {
    let night = Night::played(Unit::new().await).await;
    // The crew still held its task at the closing, an hour ago.
    night
        .execute("UPDATE assignments SET details = '{}'".into())
        .await;
    let closed = night.rows().await;
    let route = format!("/searches/{}/reopen", night.search.id);
    night.unit.commander.post::<Search>(&route, &()).await;
    assert_eq!(night.rows().await, closed);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_team_that_comes_during_a_suspension_has_a_row_though_work_never_goes_on() {
    let unit = Unit::new().await;
    let search = unit.open_search().await;
    let route = |rest: &str| format!("/searches/{}/{rest}", search.id);
    unit.commander
        .post::<Search>(&route("suspend"), &Suspension::default())
        .await;
    unit.add_team(&search, "Hlídka", TeamKind::Patrol, 2).await;
    let rows: Vec<Attendance> = unit.commander.get(&route("attendance")).await;
    assert_eq!(rows.len(), 1);
    assert!(rows[0].counts() && rows[0].released_at.is_none());

    let closed: Search = unit.commander.post(&route("close"), &()).await;
    let after: Vec<Attendance> = unit.commander.get(&route("attendance")).await;
    assert_eq!(after.len(), 1);
    assert_eq!(after[0].part, rows[0].part);
    assert_eq!(after[0].released_at, closed.closed_at);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_console_shows_the_table_keeps_a_refused_figure_and_sums_the_season() {
    let _turn = SCREEN.lock().await;
    let night = Night::played(Unit::on(&LIECHTENSTEIN).await).await;
    let profile = night.unit.data.path().join("profile");
    let console = Browser::chromium(&profile, Device::Laptop, "cs", "attendance").await;
    console
        .open(&format!(
            "{}/#search={}",
            night.unit.server.url, night.search.id
        ))
        .await;
    console.log_in("velitel").await;
    console.press("4. ").await;
    console.press("Hodiny a kilometry").await;
    console
        .shows(".totals", &["14 osob", "ujeto 80,3 km", "pěšky 4,5 km"])
        .await;

    console.press_in(".attendance", "Boris").await;
    console.fill("driven-km", "5000\u{e007}").await;
    console
        .shows("body", &["Ujeto (km): údaj musí být od 0 do 2000"])
        .await;
    console
        .holds("document.querySelector('[name=driven-km]').value == '5000'")
        .await;
    console.tour("1-correcting").await;
    console.replace("driven-km", "36\u{e007}").await;
    console.shows(".attendance tr", &["Boris", "36,0*"]).await;
    console.screenshot("2-table").await;

    console.open_from_menu("Lidé").await;
    console.press("Sezóna").await;
    let year = night.at(20).date().year().to_string();
    console.choose("year", &year).await;
    console
        .shows(".season tr", &["Boris", "5,00", "36,0"])
        .await;
    console.tour("3-season").await;
}
