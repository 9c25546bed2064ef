//! A search in its third hour, with twelve teams in every kind of state.

use std::time::Duration;

use serde_json::{Value, json};
use stopa_domain::{
    Fix, MarkKind, MessageId, Position, Role, SectorState, TaskProgress, Unit as Force,
};
use stopa_protocol::*;
use tokio::task::JoinHandle;

use super::server::Api;
use super::unit::{Unit, person};
use super::walks::{Team, now, sweep, walk};

/// Each team's login, its name, its battery, and the share of a sector that it has swept. The first
/// has no sector yet.
const TEAMS: [(&str, &str, u8, f64); 12] = [
    ("alena", "Alena Dvořáková", 96, 0.0),
    ("bohumil", "Bohumil Šťastný", 71, 0.8),
    ("cenek", "Čeněk Marek", 64, 0.55),
    ("dana", "Dana Pokorná", 83, 0.35),
    ("emil", "Emil Růžička", 9, 0.6),
    ("hasici", "Hasiči Horní Lhota", 58, 0.45),
    ("gita", "Gita Horáková", 77, 0.25),
    ("hynek", "Hynek Veselý", 49, 0.5),
    ("ivana", "Ivana Králová", 90, 0.15),
    ("policie", "Policie, rojnice 1", 66, 0.3),
    ("dron", "Dron HZS", 81, 0.2),
    ("ludmila", "Ludmila Nováková", 88, 0.4),
];
/// The team that was last heard from a quarter of an hour ago.
const SILENT: usize = 7;
/// How many sectors have been searched to their end.
const FINISHED: usize = 3;

/// The search, and its teams. Those that are not silent stay in contact until this is dropped.
pub struct BusySearch {
    pub search: Search,
    pub teams: Vec<Team>,
    /// The sectors that nobody has been given.
    pub free_sectors: Vec<Sector>,
    contact: JoinHandle<()>,
}

impl Drop for BusySearch {
    fn drop(&mut self) {
        self.contact.abort();
    }
}

impl Unit {
    /// Opens a [`BusySearch`].
    pub async fn busy_search(&self) -> BusySearch {
        let new = NewSearch {
            plan: PlanInput {
                percent: 60,
                ..self.plan_input()
            },
            details: SearchDetails::default(),
        };
        let search: Search = self.commander.post("/searches", &new).await;
        let mut sectors = self.plan(&search).await.sectors;
        sectors.retain(|sector| sector.area_ha > 4.0);
        let mut teams = Vec::new();
        for (login, name, ..) in TEAMS {
            let details = PersonDetails {
                name: name.into(),
                ..person(login, Role::Handler)
            };
            teams.push(Team::join_as(self, &search, details).await);
        }
        self.describe(&search, &teams).await;

        let earlier = now() - Duration::from_mins(100);
        for team in &teams[1..=FINISHED] {
            let sector = sectors.remove(0);
            team.walks(&sweep(&sector, earlier)).await;
            let finish = SectorChange::SetState {
                state: SectorState::Finished,
            };
            self.edit(&search, &[&sector], finish).await.unwrap();
        }
        teams[0]
            .walks(&walk(&[self.east(-60.0), self.east(-90.0)], now()))
            .await;
        let mut places = Vec::new();
        for (index, (team, (.., share))) in teams.iter().zip(TEAMS).enumerate().skip(1) {
            let minutes_ago = if index == SILENT { 15 } else { 0 };
            let sector = sectors.remove(0);
            places.push(
                self.put_to_work(&search, team, &sector, share, minutes_ago)
                    .await,
            );
        }
        let glove = mark(
            &search,
            &teams[2],
            MarkKind::Clue,
            "Modrá rukavice",
            places[1],
        )
        .await;
        let looked_at = format!("/messages/{glove}/acknowledgement");
        self.commander.post::<Message>(&looked_at, &()).await;
        mark(
            &search,
            &teams[6],
            MarkKind::Hazard,
            "Stará studna",
            places[5],
        )
        .await;

        let mut phones: Vec<_> = (teams.iter().zip(TEAMS))
            .map(|(team, (_, _, battery, _))| (team.api.clone(), battery))
            .collect();
        report_batteries(&phones).await;
        phones.remove(SILENT);
        self.execute(
            "UPDATE presence SET last_contact = last_contact - 900000
             WHERE user_id = (SELECT id FROM users WHERE login = 'hynek')",
        )
        .await;
        let contact = tokio::spawn(async move {
            loop {
                tokio::time::sleep(Duration::from_secs(30)).await;
                report_batteries(&phones).await;
            }
        });
        BusySearch {
            search,
            teams,
            free_sectors: sectors,
            contact,
        }
    }

    /// Says who is missing, and which teams are not dogs.
    async fn describe(&self, search: &Search, teams: &[Team]) {
        let missing_since = now() - Duration::from_mins(5 * 60 + 20);
        let woman = json!({ "name": "Marie Svobodová", "age": 82, "missing_since": missing_since });
        let route = format!("/searches/{}", search.id);
        let mut changes = vec![json!({ "persons": { "1": woman } })];
        for (index, unit) in [(5, Force::Line), (9, Force::Line), (10, Force::Drone)] {
            changes.push(json!(requests::DetailsChange::TeamUnit(
                teams[index].id,
                unit
            )));
        }
        for change in changes {
            let _: Search = self.commander.call("PATCH", &route, &change).await.unwrap();
        }
    }

    /// Gives a team a sector, of which it has swept a share some minutes ago. Returns where it is.
    async fn put_to_work(
        &self,
        search: &Search,
        team: &Team,
        sector: &Sector,
        share: f64,
        minutes_ago: u64,
    ) -> Position {
        let new = NewAssignment {
            user: team.id,
            sector: sector.name.clone(),
        };
        let route = format!("/searches/{}/assignments", search.id);
        let task: Assignment = self.commander.post(&route, &new).await;
        let started = Record::Task {
            search: search.id,
            assignment: task.id,
            progress: TaskProgress::Started,
        };
        team.send(vec![(3, started)]).await;

        let mut way: Vec<_> = sweep(sector, now())
            .iter()
            .map(|point| point.position)
            .collect();
        way.truncate(2.max((share * way.len() as f64) as usize).min(200));
        let end = now() - Duration::from_mins(minutes_ago);
        team.walks(&walk(&way, end)).await;
        way[way.len() / 2]
    }
}

async fn mark(
    search: &Search,
    team: &Team,
    kind: MarkKind,
    text: &str,
    position: Position,
) -> MessageId {
    let fix = Some(Fix {
        position,
        accuracy: None,
        at: now(),
    });
    let id = uuid::Uuid::new_v4().as_u128().into();
    let message = NewMessage {
        mark: Some(Mark { kind, fix }),
        ..NewMessage::plain(id, Thread::Search(search.id), text.into())
    };
    let written_at = now();
    team.send(vec![(
        4,
        Record::Message {
            message,
            written_at,
        },
    )])
    .await;
    id
}

/// Has each phone say how full its battery is, in a batch with no records.
async fn report_batteries(phones: &[(Api, u8)]) {
    for (phone, percent) in phones {
        let batch = Batch {
            sent_at: now(),
            records: Vec::new(),
        };
        let _: Value = phone
            .post(&format!("/records?battery={percent}"), &batch)
            .await;
    }
}
