//! Puts the records on the roads, and plays them for today's stations and for the proposed ones.

use std::collections::HashMap;

use stopa_domain::readiness::Urgency;
use stopa_domain::{Position, Timestamp, Trip};
use stopa_geodata::region::{Direction, Network};
use stopa_protocol::{Obstacle, Simulation, SimulationQuery, Station};
use stopa_readiness::Watch;
use stopa_readiness::records::History;
use stopa_readiness::simulation::{Carriage, Case, Service, Units, change, performance};

use crate::readiness::inputs::{Inputs, Stop, within};

/// Calls within a cell of this many degrees of latitude, about 200 m, share one set of times.
const CELL: f64 = 0.002;
/// A transfer starts at one hospital, and must end at another.
const SAME_HOSPITAL_S: f32 = 180.0;
const MOST_CALLS: f64 = 2_000_000.0;
const MOST_STATIONS: f64 = 500.0;

pub struct Spots {
    pub places: Vec<Position>,
    pub of_patients: Vec<usize>,
}

impl Spots {
    pub fn of(history: &History) -> Self {
        let mut places = Vec::new();
        let mut known = HashMap::new();
        let spot = |position: Position| {
            *known
                .entry(
                    [position.lat(), position.lon() / 1.5].map(|degrees| (degrees / CELL) as i32),
                )
                .or_insert_with(|| {
                    places.push(position);
                    places.len() - 1
                })
        };
        Self {
            of_patients: history
                .patients
                .iter()
                .map(|records| records[0].position)
                .map(spot)
                .collect(),
            places,
        }
    }
}

fn on_the_roads(
    stations: &[Station],
    spots: &[Position],
    network: &Network,
    call_out: Trip,
    watch: &Watch,
) -> Result<Units, Obstacle> {
    let hubs: Vec<_> = stations.iter().map(|own| own.position).collect();
    Ok(Units {
        has_physician: stations.iter().map(|own| own.has_physician).collect(),
        out: network.times((&hubs, spots), Direction::FromHub, call_out, |share| {
            watch.reach(share / 2.0)
        })?,
        back: network.times((&hubs, spots), Direction::ToHub, Trip::Other, |share| {
            watch.reach(0.5 + share / 2.0)
        })?,
    })
}

impl Inputs<'_> {
    /// The hospitals become spots too. Only a critical patient is carried at urgent speed.
    fn cases(
        &self,
        history: &History,
        spots: &mut Spots,
        network: &Network,
        watch: &Watch,
    ) -> Result<Vec<Case>, Obstacle> {
        let hospitals = &self.data.hospitals;
        let first = spots.places.len();
        let hubs: Vec<_> = hospitals.iter().map(|own| own.position).collect();
        let to_hospitals = |trip| {
            network.times((&hubs, &spots.places), Direction::ToHub, trip, |share| {
                watch.reach(share)
            })
        };
        let rushed = to_hospitals(Trip::Urgent)?;
        let carried = to_hospitals(Trip::Other)?;
        spots.places.extend(&hubs);
        let cases = history
            .patients
            .iter()
            .zip(&spots.of_patients)
            .map(|(records, &spot)| {
                let record = records[0];
                let diagnosis = records
                    .iter()
                    .map(|own| &own.diagnosis)
                    .rfind(|own| !own.is_empty());
                let accepts = |&index: &usize| {
                    let codes = &hospitals[index].diagnoses;
                    codes.is_empty()
                        || diagnosis
                            .is_none_or(|own| codes.iter().any(|code| own.starts_with(code)))
                };
                let times = if record.urgency == Urgency::Critical {
                    &rushed
                } else {
                    &carried
                };
                let carriages = (0..hospitals.len()).filter(accepts).map(|index| Carriage {
                    spot: first + index,
                    seconds: times[index][spot],
                });
                Case {
                    spot,
                    urgency: record.urgency,
                    is_transfer: record.is_transfer,
                    hospital: carriages
                        .filter(|own| !record.is_transfer || own.seconds > SAME_HOSPITAL_S)
                        .min_by(|a, b| a.seconds.total_cmp(&b.seconds)),
                }
            });
        Ok(cases.collect())
    }

    pub fn simulate(&self, query: &SimulationQuery, watch: &Watch) -> Result<Simulation, Stop> {
        let zone = &self.config.time_zone.0;
        let today = &self.data.stations;
        let history = History::of(&self.data.records, zone).ok_or(Obstacle::NoRecords)?;
        let derived = &history.derived;
        let longest = (MOST_CALLS * derived.days / derived.patients as f64)
            .floor()
            .min(3660.0);
        within("days", query.days, 1.0..=longest).and(within("runs", query.runs, 2.0..=100.0))?;
        within("limit", query.limit_min, 1.0..=180.0).and(within(
            "near",
            query.near_min,
            0.0..=1440.0,
        ))?;
        [query.hospital_share, query.physician_share]
            .into_iter()
            .flatten()
            .try_for_each(|share| within("share", share, 0.0..=1.0))?;
        within(
            "stations",
            today.len().max(query.proposed.len()) as f64,
            0.0..=MOST_STATIONS,
        )?;
        if today.is_empty() {
            return Err(Obstacle::NoUnits.into());
        }
        let placements: Vec<_> = [today, &query.proposed]
            .into_iter()
            .filter(|own| !own.is_empty())
            .collect();
        let hubs: Vec<_> = placements
            .iter()
            .copied()
            .flatten()
            .map(|own| own.position)
            .chain(self.data.hospitals.iter().map(|own| own.position))
            .collect();
        let network = self.network(&hubs)?;
        let mut spots = Spots::of(&history);
        let service = Service {
            cases: self.cases(&history, &mut spots, &network, &watch.part(0.0, 0.1))?,
            calls_per_hour: &derived.calls_per_hour,
            durations: &history.durations,
            hospital_share: query.hospital_share.unwrap_or(derived.hospital_share),
            physician_share: query.physician_share.unwrap_or(derived.physician_share),
            near_seconds: (query.near_min * 60.0) as f32,
            travel: &self.config.travel,
            zone,
            // That of the records, so that an answer can be repeated.
            start: self
                .data
                .records
                .iter()
                .map(|own| Timestamp(own.call.0 - own.call.0.rem_euclid(3_600_000)))
                .min()
                .unwrap_or(self.now),
            days: query.days,
        };
        let routed = [0.1, 0.3].into_iter().zip(&placements).map(|(from, own)| {
            on_the_roads(
                own,
                &spots.places,
                &network,
                self.config.travel.call_out,
                &watch.part(from, from + 0.2),
            )
        });
        let tallies = service.compare(
            &routed.collect::<Result<Vec<_>, _>>()?,
            query.seed,
            query.runs,
            query.limit_min,
            &watch.part(0.5, 1.0),
        )?;
        let names = |index: usize| {
            placements[index]
                .iter()
                .map(|own| format!("{} {}", own.crew, own.name).trim().to_owned())
        };
        Ok(Simulation {
            derived: derived.clone(),
            today: performance(&tallies[0], names(0)),
            proposed: tallies.get(1).map(|runs| performance(runs, names(1))),
            change_of_mean_min: tallies
                .get(1)
                .map(|runs| change(&tallies[0], runs, |own| own.mean_min)),
            change_within_limit: tallies
                .get(1)
                .map(|runs| change(&tallies[0], runs, |own| own.within_limit)),
            uncarried: if self
                .data
                .records
                .iter()
                .any(|own| own.at_hospital.is_some())
            {
                service
                    .cases
                    .iter()
                    .filter(|own| own.hospital.is_none())
                    .count()
            } else {
                0
            },
            straight_line_share: network.straight_line_share(),
        })
    }
}
