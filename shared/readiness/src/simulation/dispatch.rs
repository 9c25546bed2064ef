//! The three dispatch rules, played as events in time.
//!
//! A crew is free when its patient is settled, and can be sent on while it drives home. It is then
//! taken to go by way of its station, which errs on the slow side.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use stopa_domain::Timestamp;
use stopa_domain::readiness::{Activity, Urgency};

use super::{Call, Service, Units};

/// One crew's part in one call.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mission {
    /// The index of the call.
    pub call: usize,
    /// The index of the unit.
    pub unit: usize,
    /// Whether the call had to wait, because no suitable crew was free.
    pub has_waited: bool,
    /// When the crew was dispatched.
    pub sent: Timestamp,
    /// When it reached the scene.
    pub arrived: Timestamp,
    /// When it could take another call.
    pub freed: Timestamp,
    pub went_to_hospital: bool,
}

/// A call's need for a crew. Requests are served in their order: by urgency, and then the earlier
/// call first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Request {
    urgency: Urgency,
    call: usize,
    /// The mission of the crew that waits at the scene, if this is for a physician.
    relieves: Option<usize>,
}

impl Request {
    /// Returns the request for the first crew of the call with this index.
    fn first(index: usize, call: &Call) -> Self {
        let urgency = if call.case.is_transfer {
            Urgency::LessUrgent
        } else {
            call.case.urgency
        };
        Self {
            urgency,
            call: index,
            relieves: None,
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// The crew of the mission with this index becomes free.
    Freed(usize),
    /// A crew is needed.
    Wanted(Request),
}

/// The state of one run.
struct Run<'a> {
    service: &'a Service<'a>,
    units: &'a Units,
    calls: &'a [Call],
    events: BinaryHeap<Reverse<(Timestamp, Event)>>,
    /// The requests that found no free crew: first those that any crew can take, then those for a
    /// physician.
    waiting: [BTreeSet<Request>; 2],
    /// For each unit, when it is or was back at its station, or `None` while it is on a call.
    home_at: Vec<Option<Timestamp>>,
    missions: Vec<Mission>,
}

/// Returns when one of a call's activities ends, if it starts `at`.
fn end_of(at: Timestamp, call: &Call, activity: Activity) -> Timestamp {
    at.shifted((call.durations[activity as usize] * 1000.0).round() as i64)
}

impl Service<'_> {
    /// Dispatches `units` to `calls`, and returns every mission in the order in which the crews
    /// were sent.
    pub fn play(&self, units: &Units, calls: &[Call]) -> Vec<Mission> {
        let wanted = calls.iter().enumerate().map(|(index, call)| {
            let at = end_of(call.at, call, Activity::Dispatching);
            Reverse((at, Event::Wanted(Request::first(index, call))))
        });
        let mut run = Run::idle(self, units, calls);
        run.events.extend(wanted);

        while let Some(Reverse((now, event))) = run.events.pop() {
            match event {
                Event::Wanted(request) => match run.choose(request, now) {
                    Some(unit) => run.send(unit, request, now, false),
                    None => {
                        let queue = usize::from(request.relieves.is_some());
                        run.waiting[queue].insert(request);
                    }
                },
                Event::Freed(mission) => run.free(mission, now),
            }
        }
        run.missions
    }

    /// Returns the minutes that each call but a transfer would wait for its first crew, if every
    /// unit were free at its station.
    pub(super) fn responses_if_free(&self, units: &Units, calls: &[Call]) -> Vec<f64> {
        let idle = Run::idle(self, units, calls);
        let response = |(index, call): (usize, &Call)| {
            let sent = end_of(call.at, call, Activity::Dispatching);
            let unit = idle.choose(Request::first(index, call), sent)?;
            let departure = end_of(sent, call, Activity::Turnout);
            let arrived = idle.drive(departure, units.out[unit][call.case.spot]);
            Some(arrived.since(call.at).as_secs_f64() / 60.0)
        };
        calls
            .iter()
            .enumerate()
            .filter(|(_, call)| !call.case.is_transfer)
            .filter_map(response)
            .collect()
    }
}

impl<'a> Run<'a> {
    /// Returns a run in which nothing has happened yet.
    fn idle(service: &'a Service<'a>, units: &'a Units, calls: &'a [Call]) -> Self {
        Self {
            service,
            units,
            calls,
            events: BinaryHeap::new(),
            waiting: Default::default(),
            home_at: vec![Some(Timestamp(0)); units.out.len()],
            missions: Vec::new(),
        }
    }

    /// Returns the end of a drive that starts at `from` and takes `seconds` on empty roads.
    fn drive(&self, from: Timestamp, seconds: f32) -> Timestamp {
        self.service
            .travel
            .arrival(from, seconds.into(), self.service.zone)
    }

    /// Returns the free unit that the rules send for `request`, if there is one.
    fn choose(&self, request: Request, now: Timestamp) -> Option<usize> {
        let spot = self.calls[request.call].case.spot;
        // The nearest free unit, with its seconds, among those accepted by whether they have a
        // physician.
        let nearest = |accepts: &dyn Fn(bool) -> bool| {
            let free = self
                .home_at
                .iter()
                .enumerate()
                .filter(|&(unit, _)| accepts(self.units.has_physician[unit]));
            let away = free.filter_map(|(unit, &home_at)| {
                let seconds_to_home = home_at?.since(now).as_secs_f32();
                Some((unit, seconds_to_home + self.units.out[unit][spot]))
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

    /// Starts a mission, and schedules what follows: the request for a physician, or the crew's
    /// release.
    fn send(&mut self, unit: usize, request: Request, now: Timestamp, has_waited: bool) {
        let call = &self.calls[request.call];
        let index = self.missions.len();
        let departure =
            end_of(now, call, Activity::Turnout).max(self.home_at[unit].take().unwrap_or(now));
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
        if may_ask && let Some(at) = asks_at {
            // This crew stays at the scene until the physician's relieves it.
            let request = Request {
                relieves: Some(index),
                ..request
            };
            self.events.push(Reverse((at, Event::Wanted(request))));
            return;
        }

        if let Some(first) = request.relieves {
            self.release(first, self.missions[first].arrived.max(arrived));
        }
        let is_carried = call.goes_to_hospital
            || (request.relieves.is_some() && request.urgency == Urgency::Urgent);
        let done = end_of(arrived, call, Activity::OnScene);
        let hospital = call.case.hospital.filter(|_| is_carried);
        self.missions[index].went_to_hospital = hospital.is_some();
        let freed = match hospital {
            Some(trip) => end_of(self.drive(done, trip.seconds), call, Activity::Handover),
            None => done,
        };
        self.release(index, freed);
    }

    /// Sets when a mission ends, and schedules that event.
    fn release(&mut self, mission: usize, at: Timestamp) {
        self.missions[mission].freed = at;
        self.events.push(Reverse((at, Event::Freed(mission))));
    }

    /// Sends a mission's crew home, or on to the first waiting request that it can take.
    fn free(&mut self, mission: usize, now: Timestamp) {
        let Mission {
            call,
            unit,
            went_to_hospital,
            ..
        } = self.missions[mission];
        let case = self.calls[call].case;
        let spot = match case.hospital {
            Some(trip) if went_to_hospital => trip.spot,
            _ => case.spot,
        };
        self.home_at[unit] = Some(self.drive(now, self.units.back[unit][spot]));

        let queue_count = 1 + usize::from(self.units.has_physician[unit]);
        let next_queue = self.waiting[..queue_count]
            .iter_mut()
            .filter(|queue| !queue.is_empty())
            .min_by_key(|queue| queue.first().copied());
        if let Some(request) = next_queue.and_then(BTreeSet::pop_first) {
            self.send(unit, request, now, true);
        }
    }
}
