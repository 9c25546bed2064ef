//! The three dispatch rules, played as events in time.
//!
//! A crew is free when its patient is settled, and can be sent on while it drives home. It is then taken to go by way
//! of its station, which errs on the slow side.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use stopa_domain::Timestamp;
use stopa_domain::readiness::{Activity, Urgency};

use super::{Call, Service, Units};

/// One crew's part in one call.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mission {
    pub call: usize,
    pub unit: usize,
    /// No crew that would do was free when it was wanted.
    pub has_waited: bool,
    pub sent: Timestamp,
    pub arrived: Timestamp,
    pub freed: Timestamp,
    pub went_to_hospital: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Request {
    urgency: Urgency,
    call: usize,
    /// The mission of the crew that waits at the scene, if this is for a physician.
    relieves: Option<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Freed(usize),
    Wanted(Request),
}

struct Day<'a> {
    service: &'a Service<'a>,
    units: &'a Units,
    calls: &'a [Call],
    events: BinaryHeap<Reverse<(Timestamp, Event)>>,
    /// Those that any crew can take, and those for a physician.
    waiting: [BTreeSet<Request>; 2],
    /// For each free unit, when it is or was back at its station.
    home_at: Vec<Option<Timestamp>>,
    missions: Vec<Mission>,
}

fn after(at: Timestamp, call: &Call, activity: Activity) -> Timestamp {
    at.shifted((call.durations[activity as usize] * 1000.0).round() as i64)
}

impl Service<'_> {
    pub fn play(&self, units: &Units, calls: &[Call]) -> Vec<Mission> {
        let wanted = calls.iter().enumerate().map(|(index, call)| {
            let urgency = if call.case.is_transfer {
                Urgency::LessUrgent
            } else {
                call.case.urgency
            };
            Reverse((
                after(call.at, call, Activity::Dispatching),
                Event::Wanted(Request {
                    urgency,
                    call: index,
                    relieves: None,
                }),
            ))
        });
        let home_at = vec![Some(Timestamp(0)); units.out.len()];
        let mut day = Day {
            service: self,
            units,
            calls,
            events: wanted.collect(),
            waiting: Default::default(),
            home_at,
            missions: Vec::new(),
        };
        while let Some(Reverse((now, event))) = day.events.pop() {
            match event {
                Event::Wanted(request) => match day.choose(request, now) {
                    Some(unit) => day.send(unit, request, now, false),
                    None => {
                        _ = day.waiting[usize::from(request.relieves.is_some())].insert(request)
                    }
                },
                Event::Freed(mission) => day.free(mission, now),
            }
        }
        day.missions
    }
}

impl Day<'_> {
    fn drive(&self, from: Timestamp, seconds: f32) -> Timestamp {
        self.service
            .travel
            .arrival(from, seconds.into(), self.service.zone)
    }

    fn choose(&self, request: Request, now: Timestamp) -> Option<usize> {
        let spot = self.calls[request.call].case.spot;
        let nearest = |is_meant: &dyn Fn(bool) -> bool| {
            let free = self
                .home_at
                .iter()
                .enumerate()
                .filter(|&(unit, _)| is_meant(self.units.has_physician[unit]));
            let away = free.filter_map(|(unit, home_at)| {
                Some((
                    unit,
                    (*home_at)?.since(now).as_secs_f32() + self.units.out[unit][spot],
                ))
            });
            away.min_by(|a, b| a.1.total_cmp(&b.1))
        };
        let chosen = match request {
            Request {
                relieves: Some(_), ..
            } => nearest(&|has_physician| has_physician),
            Request {
                urgency: Urgency::LessUrgent,
                ..
            } => nearest(&|has_physician| !has_physician)
                .filter(|&(_, seconds)| seconds <= self.service.near_seconds)
                .or_else(|| nearest(&|_| true)),
            _ => nearest(&|_| true),
        };
        chosen.map(|(unit, _)| unit)
    }

    fn send(&mut self, unit: usize, request: Request, now: Timestamp, has_waited: bool) {
        let call = &self.calls[request.call];
        let index = self.missions.len();
        let departure =
            after(now, call, Activity::Turnout).max(self.home_at[unit].take().unwrap_or(now));
        let arrived = self.drive(departure, self.units.out[unit][call.case.spot]);
        self.missions.push(Mission {
            call: request.call,
            unit,
            has_waited,
            sent: now,
            arrived,
            freed: arrived,
            went_to_hospital: false,
        });

        // A service with no physicians, such as a dog unit, sends one team to each call.
        let may_ask = !self.units.has_physician[unit] && self.units.has_physician.contains(&true);
        let asks_at = match request.urgency {
            Urgency::Critical => Some(now),
            Urgency::Urgent => call.needs_physician.then_some(arrived),
            Urgency::LessUrgent => None,
        };
        if let Some(at) = asks_at.filter(|_| may_ask) {
            return self.events.push(Reverse((
                at,
                Event::Wanted(Request {
                    relieves: Some(index),
                    ..request
                }),
            )));
        }
        if let Some(first) = request.relieves {
            self.release(first, self.missions[first].arrived.max(arrived));
        }
        let is_carried = call.goes_to_hospital
            || (request.relieves.is_some() && request.urgency == Urgency::Urgent);
        let done = after(arrived, call, Activity::OnScene);
        let hospital = call.case.hospital.filter(|_| is_carried);
        self.missions[index].went_to_hospital = hospital.is_some();
        self.release(
            index,
            hospital.map_or(done, |own| {
                after(self.drive(done, own.seconds), call, Activity::Handover)
            }),
        );
    }

    fn release(&mut self, mission: usize, at: Timestamp) {
        self.missions[mission].freed = at;
        self.events.push(Reverse((at, Event::Freed(mission))));
    }

    fn free(&mut self, mission: usize, now: Timestamp) {
        let Mission {
            call,
            unit,
            went_to_hospital,
            ..
        } = self.missions[mission];
        let case = self.calls[call].case;
        let spot = case
            .hospital
            .filter(|_| went_to_hospital)
            .map_or(case.spot, |own| own.spot);
        self.home_at[unit] = Some(self.drive(now, self.units.back[unit][spot]));
        let queues = &mut self.waiting[..1 + usize::from(self.units.has_physician[unit])];
        if let Some(request) = queues
            .iter_mut()
            .filter(|own| !own.is_empty())
            .min_by_key(|own| own.first().copied())
            .and_then(BTreeSet::pop_first)
        {
            self.send(unit, request, now, true);
        }
    }
}
