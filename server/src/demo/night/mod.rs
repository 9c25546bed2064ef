//! The night that `stopa demo --night` opens in. A woman with dementia is reported missing at 21:40
//! in November, and eight teams search until after midnight.
//!
//! The server's clock is set to each moment in turn, and all that happens goes through the API. The
//! clock then runs on from the last moment.

mod actor;
mod cast;

use std::time::Duration;

use anyhow::{Context, Result};
use axum::Router;
use jiff::tz::Offset;
use stopa_domain::{
    Category, Fix, MarkKind, Metres, PageReport, Position, SearchId, Status, TaskProgress, TeamId,
    Terrain, Timestamp,
};
use stopa_protocol::requests::{
    AddMark, AddTeam, DebriefTask, GetPlan, GiveTask, NoteCheckIn, OpenSearch, SendPages,
};
use stopa_protocol::{
    Assignment, CheckIn, Covered, MarkFacts, MastBeam, NewDebrief, NewMark, NewSearch, NewTask,
    NewTeam, Paging, PhoneArea, PlanInput, Record, ScentTrail, Sector, TaskTarget, TeamProfile,
};

use self::actor::Actor;
use crate::base::clock::{self, now};
use crate::base::random::new_id;
use crate::demo::phones::SimulatedHandler;
use crate::demo::{COMMANDER, TRAILING_HANDLER};

/// The logins of the handlers who come: two with area dogs, and one with a trailing dog.
const HANDLERS: [&str; 3] = ["handler1", "handler2", TRAILING_HANDLER];
/// How far a team walks between two fixes.
const STEP: Metres = Metres(15.0);

/// The search that is being played.
struct Night {
    commander: Actor,
    search: SearchId,
    /// When the first call came.
    start: Timestamp,
    /// Where the woman was last seen.
    house: Position,
    /// The sectors on land that nobody has been given, the nearest to the house last.
    free: Vec<Sector>,
}

/// Returns 21:40 on the latest 14 November, in the time zone that the place's longitude suggests.
fn first_call(house: Position) -> Result<Timestamp> {
    let today = now().date();
    let year = today.year() - i16::from(today.month() < 12);
    let offset = Offset::from_hours((house.lon() / 15.0).round() as i8)?;
    let local = jiff::civil::date(year, 11, 14).at(21, 40, 0, 0);
    Ok(Timestamp(offset.to_timestamp(local)?.as_millisecond()))
}

/// Sets the server's clock to the first call. Call it before anything is stored.
pub fn begin(house: Position) -> Result<()> {
    first_call(house).map(clock::set)
}

/// Plays the night, and puts those of `simulated` who have come where it leaves them.
pub async fn play(
    router: &Router,
    house: Position,
    simulated: &mut [SimulatedHandler],
) -> Result<()> {
    let mut night = Night::open(router, house).await?;
    let mut phones = night.call_out(router).await?;
    let [first_dog, second_dog, trailing_dog] = &mut phones;

    night.go_to(40);
    let crews = night.add_teams(cast::crews()).await?;
    let patrols = night.add_teams(cast::patrols()).await?;
    let [drone] = night.add_teams([cast::drone()]).await?;
    let start = TaskTarget::Trail { position: house };
    let trail = night.give(trailing_dog.user.into(), start, "").await?;
    let dog_sweeps = [
        night.give_sector(first_dog.user.into()).await?,
        night.give_sector(second_dog.user.into()).await?,
    ];
    let crew_sweeps = [
        night.give_sector(crews[0]).await?,
        night.give_sector(crews[1]).await?,
    ];
    let flight = night.give_sector(drone).await?;

    night.go_to(85);
    let trail_end = house.moved(Metres(420.0), Metres(310.0));
    let bend = house.moved(Metres(150.0), Metres(230.0));
    night
        .walk(trailing_dog, &trail, &[house, bend, trail_end])
        .await?;
    let scent = ScentTrail {
        bearing: None,
        end: Some(trail_end),
    };
    let followed = NewDebrief {
        trail: Some(scent),
        ..NewDebrief::new(Covered::All, 0.5)
    };
    night.debrief(&trail, followed).await?;
    night
        .debrief(&flight, NewDebrief::new(Covered::All, 0.2))
        .await?;
    night.locate_phone().await?;

    night.go_to(130);
    for (dog, task) in [&mut *first_dog, &mut *second_dog]
        .into_iter()
        .zip(&dog_sweeps)
    {
        let lanes = stopa_coverage::route_through(&task.sector.shape, Metres(95.0));
        night.walk(dog, task, &lanes).await?;
        night
            .debrief(task, NewDebrief::new(Covered::All, 0.7))
            .await?;
    }
    night
        .debrief(&crew_sweeps[0], NewDebrief::new(Covered::All, 0.9))
        .await?;
    night
        .debrief(&crew_sweeps[1], NewDebrief::new(Covered::Most, 0.7))
        .await?;
    let glove = MarkFacts {
        text: "Šedá pletená rukavice u cesty".into(),
        ..MarkFacts::new(MarkKind::Clue, crew_sweeps[0].sector.label_at)
    };
    night.mark(glove, Some(crews[0])).await?;

    // The second crew is not heard from again, so that one team needs attention.
    night.go_to(135);
    night.send_on(crews[1]).await?;

    night.go_to(166);
    night.send_on(crews[0]).await?;
    night.send_on(drone).await?;
    night.post_patrols(patrols).await?;
    let mut places = Vec::new();
    for dog in [first_dog, second_dog] {
        places.push(night.give_sector(dog.user.into()).await?.sector.label_at);
    }
    places.push(trail_end);
    let alert = MarkFacts {
        text: "Pes táhne proti větru".into(),
        bearing: Some(280),
        ..MarkFacts::new(MarkKind::Alert, dog_sweeps[1].sector.label_at)
    };
    night.mark(alert, Some(dog_sweeps[1].team())).await?;

    for (login, place) in HANDLERS.into_iter().zip(places) {
        let handler = simulated.iter_mut().find(|handler| handler.login == login);
        handler.context("a handler is missing")?.put_in_field(place);
    }
    Ok(())
}

impl Night {
    /// Opens the search.
    async fn open(router: &Router, house: Position) -> Result<Self> {
        let commander = Actor::log_in(router, COMMANDER, None).await?;
        let start = now();
        let new = NewSearch {
            plan: PlanInput::new(house, Category::Dementia),
            details: cast::details(start - Duration::from_hours(3), start),
        };
        let search = commander.send(OpenSearch {}, &new).await?.id;

        let mut free = commander.get(GetPlan { search }).await?.sectors;
        free.retain(|sector| sector.terrain != Terrain::Water);
        let distance = |sector: &Sector| sector.label_at.distance_to(house).0;
        free.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        Ok(Self {
            commander,
            search,
            start,
            house,
            free,
        })
    }

    /// Sets the clock to so many minutes after the first call.
    fn go_to(&self, minutes: u64) {
        clock::set(self.start + Duration::from_mins(minutes));
    }

    /// Pages the three handlers, who accept and arrive.
    async fn call_out(&self, router: &Router) -> Result<[Actor; 3]> {
        let log_in = async |login| Actor::log_in(router, login, Some(new_id())).await;
        let mut phones = [
            log_in(HANDLERS[0]).await?,
            log_in(HANDLERS[1]).await?,
            log_in(HANDLERS[2]).await?,
        ];
        for phone in &mut phones {
            phone.report(&[status_record(Status::Standby)]).await?;
        }

        let paging = Paging {
            recipients: phones.iter().map(|phone| phone.user).collect(),
            needed_at: None,
        };
        let search = self.search;
        let pages = self
            .commander
            .send(SendPages { search }, &paging)
            .await?
            .paged;
        for (minutes, report) in [(3, PageReport::Accepted), (35, PageReport::Arrived)] {
            self.go_to(minutes);
            for phone in &mut phones {
                let page = pages.iter().find(|page| page.user == phone.user);
                let page = page.context("a handler could not be paged")?;
                let answer = Record::Page {
                    page: page.id,
                    round: page.round,
                    report,
                };
                let records = [answer, status_record(Status::OnDuty)];
                phone.report(&records).await?;
            }
        }
        Ok(phones)
    }

    async fn add_teams<const N: usize>(&self, profiles: [TeamProfile; N]) -> Result<[TeamId; N]> {
        let mut ids = [TeamId::from(0_u128); N];
        for (id, profile) in ids.iter_mut().zip(profiles) {
            let request = AddTeam {
                search: self.search,
            };
            let new = NewTeam {
                profile,
                source: None,
            };
            *id = self.commander.send(request, &new).await?.id;
        }
        Ok(ids)
    }

    /// Gives a task from which the team is to be back in two hours.
    async fn give(&self, team: TeamId, target: TaskTarget, text: &str) -> Result<Assignment> {
        let new = NewTask {
            instruction: text.into(),
            back_by: Some(now() + Duration::from_hours(2)),
            ..NewTask::new(team, target)
        };
        let search = self.search;
        self.commander.send(GiveTask { search }, &new).await
    }

    /// Gives a team the free sector that is nearest to the house.
    async fn give_sector(&mut self, team: TeamId) -> Result<Assignment> {
        let name = self.free.pop().context("too few sectors")?.name;
        let text = "Volejte jménem a sviťte do příkopů a křoví.";
        self.give(team, TaskTarget::Sector { name }, text).await
    }

    /// Gives a team with no phone its next sector, and notes that it is there.
    async fn send_on(&mut self, team: TeamId) -> Result<()> {
        let task = self.give_sector(team).await?;
        self.check_in(team, task.sector.label_at).await
    }

    /// Has one patrol hold a post, and the other check a place.
    async fn post_patrols(&self, [holding, checking]: [TeamId; 2]) -> Result<()> {
        let position = self.house;
        let text = "Zůstaňte u domu, kdyby se vrátila.";
        self.give(holding, TaskTarget::Post { position }, text)
            .await?;
        self.check_in(holding, position).await?;

        let position = self.house.moved(Metres(-520.0), Metres(-380.0));
        let text = "Bývalý domov pohřešované. Projděte i kůlny.";
        self.give(checking, TaskTarget::Place { position }, text)
            .await?;
        self.check_in(checking, position).await
    }

    async fn check_in(&self, team: TeamId, position: Position) -> Result<()> {
        let search = self.search;
        let position = Some(position);
        let request = NoteCheckIn { search, team };
        self.commander.send(request, &CheckIn { position }).await
    }

    async fn debrief(&self, task: &Assignment, debrief: NewDebrief) -> Result<()> {
        let request = DebriefTask {
            search: self.search,
            assignment: task.id,
        };
        self.commander.send(request, &debrief).await.map(drop)
    }

    async fn mark(&self, facts: MarkFacts, team: Option<TeamId>) -> Result<()> {
        let new = NewMark {
            team: team.map(TeamId::user),
            ..NewMark::new(new_id(), facts)
        };
        let search = self.search;
        self.commander
            .send(AddMark { search }, &new)
            .await
            .map(drop)
    }

    /// Enters the mast and the sector that the operator has given for the woman's phone.
    async fn locate_phone(&self) -> Result<()> {
        let beam = MastBeam {
            azimuth: 200,
            width: 60,
            nearest: Metres(550.0),
        };
        let area = PhoneArea {
            radius: Metres(1650.0),
            beam: Some(beam),
        };
        let mast = self.house.moved(Metres(900.0), Metres(1500.0));
        let facts = MarkFacts {
            reported_by: "operátor".into(),
            area: Some(area),
            weight: Some(50),
            is_private: true,
            ..MarkFacts::new(MarkKind::Phone, mast)
        };
        self.mark(facts, None).await
    }

    /// Has a phone deliver its walk along `way`, at an even pace from the task's start until now.
    async fn walk(&self, phone: &mut Actor, task: &Assignment, way: &[Position]) -> Result<()> {
        let mut places = Vec::new();
        let mut here = *way.first().context("a sector has no lanes")?;
        for &goal in way {
            while here != goal {
                here = here.towards(goal, STEP);
                places.push(here);
            }
        }
        let interval = now().since(task.assigned_at) / places.len().max(1) as u32;

        let started = Record::Task {
            search: self.search,
            assignment: task.id,
            progress: TaskProgress::Started,
        };
        let mut records = vec![status_record(Status::InAction), started];
        records.extend((1..).zip(places).map(|(count, position)| Record::Fix {
            fix: Fix {
                position,
                accuracy: Some(Metres(5.0)),
                at: task.assigned_at + interval * count,
            },
            status: Status::InAction,
            search: Some(self.search),
        }));
        phone.report(&records).await
    }
}

fn status_record(status: Status) -> Record {
    Record::Status {
        status,
        until: None,
    }
}
