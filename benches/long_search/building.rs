//! Builds the season and the long search, through the requests that phones and consoles make.

use std::time::Duration;

use base64::Engine;
use futures::StreamExt;
use serde_json::{Value, json};
use stopa_domain::{Category, PageId, Position, SearchId, Status, UserId};
use stopa_protocol::*;

use crate::support::cli::{PRACTICE, stopa_on};
use crate::support::pictures::photo;
use crate::support::postgres::Postgres;
use crate::support::records::{danger, mark, message, wander};
use crate::support::server::{Api, SERVE, Server};
use crate::support::unit::{Handler, Unit};
use crate::support::walks::{self, now};

/// How much data to build.
pub struct Size {
    pub teams: usize,
    /// The number of trail points of all teams together.
    pub points: usize,
    messages: usize,
    closed_searches: usize,
}

/// The size of a large search on its third day.
pub const FULL: Size = Size {
    teams: 200,
    points: 1_000_000,
    messages: 2000,
    closed_searches: 50,
};
/// A tenth of `FULL`, which shows how each job's time grows with the search.
pub const TENTH: Size = Size {
    teams: 20,
    points: 100_000,
    messages: 200,
    closed_searches: 5,
};

const DAYS: usize = 3;
const TEAMS_PER_CLOSED_SEARCH: u128 = 4;
const POINTS_PER_CLOSED_TRAIL: usize = 500;

/// A team in the long search.
#[derive(Clone)]
pub struct Team {
    pub api: Api,
    pub page: PageId,
    /// The middle of the sector that the team is in now.
    pub middle: Position,
}

/// A server with a season's closed searches and the long search.
pub struct Site {
    pub unit: Unit,
    /// The URL of the PostgreSQL database, or `None` for SQLite.
    pub database_url: Option<String>,
    pub search: Search,
    pub teams: Vec<Team>,
    /// A real client that accepted the call and has had no signal since.
    pub cut_off: Handler,
}

/// Returns the records of the message with this number. Most messages are chat. Each tenth is a
/// clue, each fiftieth has a photo, and each five hundredth is a danger.
fn message_records(search: SearchId, number: usize) -> Vec<Value> {
    let text = format!(
        "We have reached the stream at the north edge, and go on along the ride ({number})"
    );
    if number % 500 == 100 {
        return vec![danger(search, &text)];
    }
    let mut record = if number.is_multiple_of(10) {
        mark(search, "clue", &text)
    } else {
        message(search, &text)
    };
    if !number.is_multiple_of(50) {
        return vec![record];
    }
    record["message"]["has_photo"] = json!(true);
    let id = record["message"]["id"].clone();
    let data = base64::prelude::BASE64_STANDARD.encode(photo());
    let pieces = data.as_bytes().chunks(24_000).map(String::from_utf8_lossy);
    let count = pieces.len();
    let piece = |(index, data)| {
        json!({
            "type": "photo-piece",
            "message": id,
            "index": index,
            "count": count,
            "data": data,
        })
    };
    [record]
        .into_iter()
        .chain(pieces.enumerate().map(piece))
        .collect()
}

/// Adds a small search with trails and messages, and closes it.
async fn add_closed_search(unit: &Unit) {
    let search = unit.open_search().await;
    for (seed, guest) in (0..).zip(unit.guests(search.id, TEAMS_PER_CLOSED_SEARCH).await) {
        guest
            .send_all(wander(
                search.id,
                unit.place,
                POINTS_PER_CLOSED_TRAIL,
                now(),
                seed,
            ))
            .await;
        guest
            .send_all((1..=5).flat_map(|number| message_records(search.id, number)))
            .await;
    }
    unit.close(&search).await;
}

/// Joins a team to the search, and returns its client, its page and its user. Every second team is
/// a guest.
async fn join(unit: &Unit, search: &Search, code: &str, number: usize) -> (Api, PageId, UserId) {
    let api = if number.is_multiple_of(2) {
        walks::Team::join(unit, search, &format!("Psovod{number}"))
            .await
            .api
    } else {
        let guest = unit
            .guest(code, &format!("Host {number}"), 5000 + number as u128)
            .await;
        guest
            .send_all([json!(Record::Status {
                status: Status::InAction,
                until: None
            })])
            .await;
        guest
    };
    let call = api
        .frames(VERSION, None)
        .await
        .until(|event| event["type"] == "call")
        .await;
    let page: Page = serde_json::from_value(call["page"].clone()).unwrap();
    // With a connection of its own.
    (
        Api {
            http: unit.server.nobody().http,
            ..api
        },
        page.id,
        page.user,
    )
}

impl Site {
    /// Starts a server on the given PostgreSQL server, or on SQLite if there is none, and fills it.
    pub async fn build(size: &Size, postgres: Option<&Postgres>) -> Self {
        let data = PRACTICE.data_folder();
        let database_url = postgres.map(|postgres| postgres.database(size.teams));
        let server = Server::run(&mut stopa_on(database_url.as_deref(), data.path(), SERVE));
        let unit = Unit::served_by(server, data, PRACTICE.place).await;
        for _ in 0..size.closed_searches {
            add_closed_search(&unit).await;
        }
        let plan = PlanInput {
            percent: 95,
            ..PlanInput::new(unit.place, Category::Dementia)
        };
        let search: Search = unit
            .commander
            .post(
                "/searches",
                &NewSearch {
                    plan,
                    details: Default::default(),
                },
            )
            .await;
        let cut_off = unit.handler("Odriznuty", 100.0).await;
        unit.call_in(&search, &cut_off).await;
        cut_off.network.cut();

        let sectors = unit.plan(&search).await.sectors;
        let code = unit.guest_code(search.id).await;
        let route = format!("/searches/{}/assignments", search.id);
        let add_team = async |number: usize| {
            let (api, page, user) = join(&unit, &search, &code, number).await;
            let mut middle = unit.place;
            // A shift a day, each in another sector.
            for day in 0..DAYS {
                let sector = &sectors[(number * DAYS + day) % sectors.len()];
                unit.commander
                    .post::<Assignment>(
                        &route,
                        &NewAssignment {
                            user,
                            sector: sector.name.clone(),
                        },
                    )
                    .await;
                middle = sector.label_at;
                let end = now() - Duration::from_hours(24) * (DAYS - 1 - day) as u32;
                let steps = (size.points / size.teams).div_ceil(DAYS);
                api.send_all(wander(
                    search.id,
                    middle,
                    steps,
                    end,
                    (number * DAYS + day) as u64,
                ))
                .await;
            }
            Team { api, page, middle }
        };
        let teams: Vec<_> = futures::stream::iter(0..size.teams)
            .map(add_team)
            .buffered(4)
            .collect()
            .await;
        for (number, team) in (0..size.messages).zip(teams.iter().cycle()) {
            team.api.send_all(message_records(search.id, number)).await;
        }
        Self {
            unit,
            database_url,
            search,
            teams,
            cut_off,
        }
    }

    /// Returns a `stopa` command for the site's data folder and database.
    pub fn stopa(&self, line: &str) -> std::process::Command {
        stopa_on(self.database_url.as_deref(), self.unit.data.path(), line)
    }

    /// Kills the server, and starts it on the same port.
    pub fn restart(&mut self) {
        self.unit.server.process.kill();
        let line = format!(
            "serve --listen {}",
            self.unit.server.url.trim_start_matches("http://")
        );
        self.unit.server = Server::run(&mut self.stopa(&line));
    }

    /// Returns the long search's route, with `rest` appended.
    pub fn route(&self, rest: &str) -> String {
        format!("/searches/{}{rest}", self.search.id)
    }
}
