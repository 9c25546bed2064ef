//! What debriefs, head counts and kinds of team earn, and what a change of plan keeps of it.

use stopa_domain::{Metres, Position, Report, TeamKind, UserId};
use stopa_protocol::{
    Assignment, Coverage, Covered, NewDebrief, NewTask, NewTeam, Plan, PlanInput, Search, Sector,
    SectorChange, TaskTarget, Team, TeamEffort, TeamProfile, TrackChange, TrackImport,
};

use crate::support::unit::Unit;
use crate::support::walks::{self, gpx, now, sweep, walk};

/// A search on a running server.
struct Case {
    unit: Unit,
    search: Search,
}

impl Case {
    async fn open() -> Self {
        let unit = Unit::new().await;
        let search = unit.open_search().await;
        Self { unit, search }
    }

    fn route(&self, rest: &str) -> String {
        format!("/searches/{}{rest}", self.search.id)
    }

    async fn add_team(&self, name: &str, kind: TeamKind, heads: u16) -> Team {
        let new = NewTeam {
            profile: TeamProfile::new(name, kind, heads),
            source: None,
        };
        self.unit.commander.post(&self.route("/teams"), &new).await
    }

    /// Has a member join the search, and gives their phone to `team`.
    async fn give_phone(&self, team: &Team, name: &str) -> walks::Team {
        let phone = walks::Team::join(&self.unit, &self.search, name).await;
        let route = self.route(&format!("/teams/{}/sources/{}", team.id, phone.id));
        assert_eq!(self.unit.commander.refusal("PUT", &route, &()).await, None);
        phone
    }

    async fn send(&self, team: UserId, sector: &Sector) -> Assignment {
        let name = sector.name.clone();
        let new = NewTask::new(team.into(), TaskTarget::Sector { name });
        self.unit.commander.post(&self.route("/tasks"), &new).await
    }

    async fn debrief(&self, task: &Assignment, covered: Covered, pod: f64) {
        let route = self.route(&format!("/tasks/{}/debrief", task.id));
        let debrief = NewDebrief::new(covered, pod);
        let refusal = self.unit.commander.refusal("PUT", &route, &debrief).await;
        assert_eq!(refusal, None);
    }

    async fn coverage(&self) -> Coverage {
        self.unit.coverage(&self.search, "").await
    }

    /// Returns the hectares that have been searched, and the sum of each sector's area times its
    /// POD.
    async fn totals(&self) -> [f64; 2] {
        let plan = self.unit.plan(&self.search).await;
        let coverage = self.coverage().await;
        let mut totals = [0.0; 2];
        for sector in &plan.sectors {
            let found = coverage.of(&sector.name).unwrap();
            if found.is_touched {
                totals[0] += sector.area_ha - found.missed_ha;
                totals[1] += sector.area_ha * found.pod;
            }
        }
        totals
    }

    async fn replan(&self, place: Position, percent: u8) -> Plan {
        let input = PlanInput {
            percent,
            ..PlanInput::new(place, self.search.plan.category)
        };
        assert_eq!(self.unit.replan(&self.search, input).await, None);
        self.unit.plan(&self.search).await
    }
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    let is_near = (value - expected).abs() <= tolerance;
    assert!(is_near, "{value} is not {expected}");
}

#[tokio::test]
async fn a_debrief_counts_until_the_teams_own_track_tells_the_walk() {
    let case = Case::open().await;
    let wood = case.unit.wood(&case.search).await;
    let found = async || case.coverage().await.of(&wood.name).unwrap().clone();
    let dog = walks::Team::join(&case.unit, &case.search, "Alena").await;
    let task = case.send(dog.id, &wood).await;
    case.debrief(&task, Covered::All, 0.9).await;
    let by_word = found().await;
    assert!(by_word.is_estimated);
    assert_near(by_word.pod, 0.9, 1e-9);

    // The phone comes back into signal with its trail.
    dog.walks(&sweep(&wood, now())).await;
    let by_track = found().await;
    assert!(!by_track.is_estimated);
    assert_near(by_track.pod, 0.65, 0.1);

    let crew = case.add_team("Hasiči", TeamKind::Line, 12).await;
    let second_sweep = case.send(crew.user(), &wood).await;
    case.debrief(&second_sweep, Covered::Most, 0.8).await;
    let by_both = found().await;
    assert!(by_both.is_estimated);
    assert_near(by_both.pod, 1.0 - (1.0 - by_track.pod) * 0.4, 1e-9);
}

#[tokio::test]
async fn twelve_earn_their_width_once_and_a_trailing_dog_earns_nothing() {
    let case = Case::open().await;
    let way = walk(&[case.unit.east(-150.0), case.unit.east(150.0)], now());
    let trailer = case.add_team("Stopař", TeamKind::TrailingDog, 2).await;
    case.give_phone(&trailer, "Alena").await.walks(&way).await;
    let wood = case.unit.wood(&case.search).await;
    let task = case.send(trailer.user(), &wood).await;
    case.debrief(&task, Covered::All, 0.9).await;
    assert_eq!(case.totals().await, [0.0; 2]);
    let efforts: Vec<TeamEffort> = case.unit.commander.get(&case.route("/efforts")).await;
    let effort = efforts.iter().find(|effort| effort.user == trailer.user());
    assert_near(effort.unwrap().walked.0, 300.0, 2.0);

    let crew = case.add_team("Hasiči", TeamKind::Line, 12).await;
    case.give_phone(&crew, "Bedrich").await.walks(&way).await;
    let with_one_phone = case.totals().await;
    // A strip of 300 by 120 m, with round ends.
    assert_near(with_one_phone[0], 3.6 + 1.13, 0.3);
    case.give_phone(&crew, "Cyril").await.walks(&way).await;
    assert_near(case.totals().await[1], with_one_phone[1], 0.02);
}

#[tokio::test]
async fn a_sector_drawn_over_debriefed_ground_inherits_its_credit() {
    let case = Case::open().await;
    let wood = case.unit.wood(&case.search).await;
    let crew = case.add_team("Hasiči", TeamKind::Line, 12).await;
    let task = case.send(crew.user(), &wood).await;
    case.debrief(&task, Covered::Part, 0.5).await;

    let corner = |(east, north)| wood.label_at.moved(Metres(east), Metres(north));
    let corners = [(-50.0, -50.0), (50.0, -50.0), (50.0, 50.0), (-50.0, 50.0)];
    let outline = corners.map(corner).into();
    let drawing = SectorChange::Draw { outline };
    let edited = case.unit.edit(&case.search, &[], drawing).await.unwrap();
    let coverage = case.coverage().await;
    assert!(edited.sectors.len() > 1);
    for name in &edited.sectors {
        assert_near(coverage.of(name).unwrap().pod, 0.4 * 0.5, 0.005);
    }
}

#[tokio::test]
async fn a_crews_width_follows_its_tasks_and_outlasts_a_sector_drawn_over_them() {
    let case = Case::open().await;
    let commander = &case.unit.commander;
    let wood = case.unit.wood(&case.search).await;
    let near = |(east, north): (f64, f64)| wood.label_at.moved(Metres(east), Metres(north));
    let crew = case.add_team("Hasiči", TeamKind::Line, 12).await;
    // With no times, the walk may be from after any task.
    let mut way = walk(&[(-40.0, 0.0), (40.0, 0.0)].map(near), now());
    for point in &mut way {
        point.at = None;
    }
    let route = case.route(&format!("/teams/{}/tracks?name=Crew.gpx", crew.id));
    let import: TrackImport = commander
        .upload("POST", &route, gpx("Crew", &way))
        .await
        .unwrap();
    let route = case.route(&format!("/tracks/{}", import.added[0].id));
    let counts = TrackChange::Counts { counts: true };
    assert_eq!(commander.refusal("PATCH", &route, &counts).await, None);
    // A strip of 80 by 120 m, with round ends.
    let abreast_ha = 0.96 + 1.13;
    assert_near(case.totals().await[0], abreast_ha, 0.3);

    let position = case.unit.place;
    let post = NewTask::new(crew.id, TaskTarget::Post { position });
    let _: Assignment = commander.post(&case.route("/tasks"), &post).await;
    assert_near(case.totals().await[0], 0.09, 0.3);

    let task = case.send(crew.user(), &wood).await;
    let route = case.route(&format!("/assignments/{}", task.id));
    assert_eq!(commander.refusal("DELETE", &route, &()).await, None);
    let corners = [(-50.0, -50.0), (50.0, -50.0), (50.0, 50.0), (-50.0, 50.0)];
    let outline = corners.map(near).into();
    let drawing = SectorChange::Draw { outline };
    case.unit.edit(&case.search, &[], drawing).await.unwrap();
    assert_near(case.totals().await[0], abreast_ha, 0.3);
}

#[tokio::test]
async fn no_move_or_narrowing_of_the_plan_loses_searched_ground() {
    for seed in 19..23 {
        eprintln!("seed {seed}");
        move_and_narrow_the_plan(seed).await;
    }
}

async fn move_and_narrow_the_plan(seed: u64) {
    let case = Case::open().await;
    let unit = &case.unit;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut somewhere = |within: f64| {
        let [east, north] = [(); 2].map(|()| Metres(within * (2.0 * random.f64() - 1.0)));
        unit.place.moved(east, north)
    };
    let wide = case.replan(unit.place, 60).await;
    let dog = walks::Team::join(unit, &case.search, "Alena").await;
    dog.walks(&walk(&[(); 5].map(|()| somewhere(400.0)), now()))
        .await;
    let crew = case.add_team("Hasiči", TeamKind::Line, 12).await;
    let outermost = wide.sectors.last().unwrap();
    let task = case.send(crew.user(), outermost).await;
    case.debrief(&task, Covered::All, 0.7).await;
    let before = case.coverage().await;

    let narrow = case.replan(unit.place, 10).await;
    assert!(narrow.sectors.len() < wide.sectors.len());
    let after = case.coverage().await;
    assert_near(after.success, before.success, 0.02 * before.success);
    let kept = after.of(&outermost.name).unwrap().probability;
    let expected = before.of(&outermost.name).unwrap().probability;
    assert_near(kept, expected, 0.05 * expected);

    for percent in [10, 30, 20, 10] {
        let plan = case.replan(somewhere(1800.0), percent).await;
        let moved = case.coverage().await;
        for searched in before.sectors.iter().filter(|sector| sector.is_touched) {
            let kept = moved.of(&searched.name).unwrap();
            assert_near(kept.pod, searched.pod, 0.01);
            assert_near(kept.missed_ha, searched.missed_ha, 0.1);
        }
        let in_sectors: f64 = moved.sectors.iter().map(|sector| sector.probability).sum();
        assert_near(in_sectors + moved.outside, 1.0, 1e-9);

        // A sector that was only passed through adds no hours.
        let report: Report = unit.commander.get(&case.route("/report")).await;
        let in_zones = plan
            .sectors
            .iter()
            .filter(|sector| sector.percent.is_some() && sector.name != outermost.name);
        assert_eq!(report.sector_hours.len(), in_zones.count());
    }
}
