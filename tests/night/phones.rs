//! The three handlers' phones. Each sends the records that a real one would, when they fall due.

use std::collections::VecDeque;

use serde_json::{Value, json};
use stopa_domain::{CertificateKind, Fix, Metres, Role, SearchId, Status, Timestamp, UserId};
use stopa_protocol::{Batch, BatchReceipt, Envelope, MAX_BATCH_RECORDS, Record};

use super::reckoning::{Plane, Point, distance};
use crate::support::server::Api;
use crate::support::unit::{Unit, person};

/// The longest step between two fixes of a walk, in metres.
const MAX_STEP: f64 = 24.0;
/// The shortest leg of a walk. The method drops steps of under 10 m.
const MIN_LEG: f64 = 12.0;

/// A handler's phone, and what the test knows of their travels.
pub struct Phone {
    pub name: &'static str,
    pub user: UserId,
    pub home: Point,
    /// Whether the dog searches an area, and so earns coverage.
    pub earns_coverage: bool,
    api: Api,
    plane: Plane,
    pub search: Option<SearchId>,
    status: Status,
    position: Point,
    next_seq: i64,
    /// The fixes of the present walk that have yet to be taken.
    ahead: VecDeque<(Timestamp, Point)>,
}

impl Phone {
    /// Adds a handler with a certified dog, whose phone is at home.
    pub async fn of(unit: &Unit, name: &'static str, kind: CertificateKind, home: Point) -> Self {
        let login = name.split(' ').next().unwrap().to_lowercase();
        let mut details = person(name, Role::Handler);
        details.login.clone_from(&login);
        details.dogs[0].certificates[0].kind = kind;
        Self {
            name,
            user: unit.add(details).await,
            home,
            earns_coverage: kind == CertificateKind::Area,
            api: unit.server.log_in(&login, Some(1)).await,
            plane: Plane(unit.place),
            search: None,
            status: Status::Unavailable,
            position: home,
            next_seq: 1,
            ahead: VecDeque::new(),
        }
    }

    /// Sends records, all of which the server must take.
    pub async fn send(&mut self, now: Timestamp, records: Vec<Value>) {
        for part in records.chunks(MAX_BATCH_RECORDS) {
            let numbered = (self.next_seq..).zip(part.iter().cloned());
            let batch = Batch {
                sent_at: now,
                records: numbered
                    .map(|(seq, record)| Envelope { seq, record })
                    .collect(),
            };
            self.next_seq += part.len() as i64;
            let answer: BatchReceipt = self.api.post("/records", &batch).await;
            let taken = answer
                .receipts
                .iter()
                .filter(|receipt| receipt.rejected.is_none());
            assert_eq!(taken.count(), part.len(), "{}: {answer:?}", self.name);
        }
    }

    /// Returns a fix of where the phone is.
    pub fn fix(&self, at: Timestamp) -> Fix {
        Fix {
            position: self.plane.position(self.position),
            accuracy: Some(Metres(5.0)),
            at,
        }
    }

    fn fix_record(&self, at: Timestamp) -> Value {
        json!(Record::Fix {
            fix: self.fix(at),
            status: self.status,
            search: self.search,
        })
    }

    /// Reports a status, and that the phone is at `position`.
    pub async fn report(&mut self, now: Timestamp, status: Status, position: Point) {
        self.status = status;
        self.position = position;
        let until = None;
        let records = vec![
            json!(Record::Status { status, until }),
            self.fix_record(now),
        ];
        self.send(now, records).await;
    }

    /// Goes into action at the start of `way`, to reach its end at the time `end`. Returns its
    /// length in kilometres.
    pub async fn set_out(&mut self, now: Timestamp, mut way: Vec<Point>, end: Timestamp) -> f64 {
        way.dedup_by(|next, last| distance(*next, *last) < MIN_LEG);
        let length: f64 = way.windows(2).map(|leg| distance(leg[0], leg[1])).sum();
        let mut walked = 0.0;
        for leg in way.windows(2) {
            let leg_length = distance(leg[0], leg[1]);
            let step_count = (leg_length / MAX_STEP).ceil();
            for step in 1..=step_count as u32 {
                let along = f64::from(step) / step_count;
                let point = [0, 1].map(|axis| leg[0][axis] + along * (leg[1][axis] - leg[0][axis]));
                let share = (walked + along * leg_length) / length;
                let at = now.shifted((share * (end.0 - now.0) as f64) as i64);
                self.ahead.push_back((at, point));
            }
            walked += leg_length;
        }
        self.report(now, Status::InAction, way[0]).await;
        length / 1000.0
    }

    /// Sends the fixes that are due by `now`, and returns the steps between them. With none due,
    /// the phone only shows that it is alive.
    pub async fn catch_up(&mut self, now: Timestamp) -> Vec<[Point; 2]> {
        let mut steps = Vec::new();
        let mut records = Vec::new();
        while let Some(&(at, point)) = self.ahead.front()
            && at <= now
        {
            self.ahead.pop_front();
            steps.push([self.position, point]);
            self.position = point;
            records.push(self.fix_record(at));
        }
        if records.is_empty() && self.status != Status::Unavailable {
            records.push(self.fix_record(now));
        }
        self.send(now, records).await;
        steps
    }
}
