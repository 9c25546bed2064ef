//! Tracks and trails at a walking pace, dated so that they end at a given time.

use std::time::{Duration, SystemTime};

use serde_json::json;
use stopa_domain::{
    Fix, Metres, PageReport, Position, Role, Status, Timestamp, TrackPoint, UserId,
};
use stopa_protocol::*;

use super::server::Api;
use super::unit::{Unit, person};

/// Returns the system's present time.
pub fn now() -> Timestamp {
    SystemTime::now().into()
}

/// Returns a track along the way that finishes at `end`, with a point every 15 m and 12 s.
pub fn walk(way: &[Position], end: Timestamp) -> Vec<TrackPoint> {
    let mut places = vec![way[0]];
    for &goal in way {
        while places[places.len() - 1] != goal {
            places.push(places[places.len() - 1].towards(goal, Metres(15.0)));
        }
    }
    let time = |index: usize| end - Duration::from_secs(12) * (places.len() - 1 - index) as u32;
    places
        .iter()
        .enumerate()
        .map(|(index, &position)| TrackPoint {
            position,
            at: Some(time(index)),
        })
        .collect()
}

/// Returns a track that sweeps the sector in lanes at most 90 m apart, and finishes at `end`.
pub fn sweep(sector: &Sector, end: Timestamp) -> Vec<TrackPoint> {
    walk(
        &stopa_coverage::route_through(&sector.shape, Metres(90.0)),
        end,
    )
}

/// Returns a GPX file with one track of this name.
pub fn gpx(name: &str, points: &[TrackPoint]) -> Vec<u8> {
    stopa_geodata::tracks::write_gpx([(name, &[points.to_vec()][..])]).into()
}

/// A team that has accepted a page, and whose records the test writes itself.
pub struct Team {
    pub id: UserId,
    pub api: Api,
    search: stopa_domain::SearchId,
}

impl Team {
    /// Adds a handler who goes into action and accepts a page to the search. That uses up the
    /// sequence numbers 1 and 2.
    pub async fn join(unit: &Unit, search: &Search, name: &str) -> Self {
        Self::join_as(unit, search, person(name, Role::Handler)).await
    }

    /// Like [`Self::join`], for a handler with these details.
    pub async fn join_as(unit: &Unit, search: &Search, details: PersonDetails) -> Self {
        let login = details.login.clone();
        let id = unit.add(details).await;
        let team = Self {
            id,
            api: unit.server.log_in(&login, Some(1)).await,
            search: search.id,
        };
        team.send(vec![(
            1,
            Record::Status {
                status: Status::InAction,
                until: None,
            },
        )])
        .await;
        let page = unit.page(search, &[id]).await.paged[0].id;
        team.send(vec![(
            2,
            Record::Page {
                page,
                round: 1,
                report: PageReport::Accepted,
            },
        )])
        .await;
        team
    }

    /// Sends records under the given sequence numbers, and fails the test if any is rejected.
    pub async fn send(&self, records: Vec<(i64, Record)>) {
        for part in records.chunks(MAX_BATCH_RECORDS) {
            let records = part
                .iter()
                .map(|(seq, record)| Envelope {
                    seq: *seq,
                    record: json!(record),
                })
                .collect();
            let answer: BatchReceipt = self
                .api
                .post(
                    "/records",
                    &Batch {
                        sent_at: now(),
                        records,
                    },
                )
                .await;
            assert!(
                answer
                    .receipts
                    .iter()
                    .all(|receipt| receipt.rejected.is_none()),
                "{answer:?}"
            );
        }
    }

    /// Sends the points as fixes in action. Each fix's time is also its sequence number.
    pub async fn walks(&self, points: &[TrackPoint]) {
        let record = |&TrackPoint { position, at }: &TrackPoint| {
            let fix = Fix {
                position,
                accuracy: None,
                at: at.unwrap(),
            };
            (
                fix.at.0,
                Record::Fix {
                    fix,
                    status: Status::InAction,
                    search: Some(self.search),
                },
            )
        };
        self.send(points.iter().map(record).collect()).await;
    }
}

impl Unit {
    /// Fetches the search's coverage. `query` is empty or starts with `?`.
    pub async fn coverage(&self, search: &Search, query: &str) -> Coverage {
        self.commander
            .get(&format!("/searches/{}/coverage{query}", search.id))
            .await
    }

    /// Returns the likeliest sector that has easy cover and is larger than 12 ha.
    pub async fn wood(&self, search: &Search) -> Sector {
        let is_wood = |sector: &Sector| {
            sector.terrain == stopa_domain::Terrain::CoverEasy && sector.area_ha > 12.0
        };
        self.plan(search)
            .await
            .sectors
            .into_iter()
            .find(is_wood)
            .unwrap()
    }

    /// Uploads a track file to the search, under the name `Current.gpx`.
    pub async fn add_tracks(&self, search: &Search, file: Vec<u8>) -> Result<TrackImport, Problem> {
        self.commander
            .upload(
                "POST",
                &format!("/searches/{}/tracks?name=Current.gpx", search.id),
                file,
            )
            .await
    }
}
