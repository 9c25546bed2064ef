//! Simulates calls like those of the dispatch records, for today's stations and for the proposed
//! ones.

use std::collections::HashMap;

use stopa_domain::readiness::{Activity, DemandSource, Fleet, Urgency};
use stopa_domain::{Position, Timestamp, Trip};
use stopa_geodata::region::{Direction, Network};
use stopa_protocol::{Dispatch, Obstacle, Simulation, SimulationQuery, Standard, Station};
use stopa_readiness::ProgressHandle;
use stopa_readiness::records::History;
use stopa_readiness::simulation::{Case, HospitalTrip, Service, Tally, Units, change, performance};

use crate::readiness::inputs::{Inputs, MAX_MINUTES, NoAnswer, check_range};
use crate::readiness::moving::unit_names;

/// The side of a cell, about 200 m, in degrees of latitude. Calls in one cell share one set of
/// travel times.
const CELL_DEGREES: f64 = 0.002;
/// A hospital this few seconds away is taken to be the one where a transfer starts, and so cannot
/// be where it ends.
const SAME_HOSPITAL_S: f32 = 180.0;
/// About how many calls one run may simulate.
const MAX_CALLS: f64 = 2_000_000.0;
const MAX_DAYS: f64 = 3660.0;
const MAX_STATIONS: f64 = 500.0;
const HOUR_MS: i64 = 3_600_000;

/// The places for which travel times are worked out: one for each cell that has had a call.
pub struct Spots {
    pub places: Vec<Position>,
    /// For each patient, the index of their place.
    pub of_patients: Vec<usize>,
}

impl Spots {
    /// Returns the spots of the history's patients. A cell's spot is where its first patient was.
    pub fn of(history: &History) -> Self {
        let mut places = Vec::new();
        let mut of_patients = Vec::new();
        let mut by_cell = HashMap::new();
        for records in &history.patients {
            let position = records[0].position;
            let cell = [position.lat(), position.lon() / 1.5]
                .map(|degrees| (degrees / CELL_DEGREES) as i32);
            let spot = *by_cell.entry(cell).or_insert_with(|| {
                places.push(position);
                places.len() - 1
            });
            of_patients.push(spot);
        }
        Self {
            places,
            of_patients,
        }
    }
}

/// Returns the stations as units, with their travel times to each spot and back.
fn routed_units(
    stations: &[Station],
    spots: &[Position],
    network: &Network,
    call_out: Trip,
    progress: &ProgressHandle,
) -> Result<Units, Obstacle> {
    let hubs: Vec<_> = stations.iter().map(|station| station.position).collect();
    let out = network.times((&hubs, spots), Direction::FromHub, call_out, |share| {
        progress.reach(share / 2.0)
    })?;
    let back = network.times((&hubs, spots), Direction::ToHub, Trip::Other, |share| {
        progress.reach(0.5 + share / 2.0)
    })?;
    Ok(Units {
        has_physician: stations
            .iter()
            .map(|station| station.has_physician)
            .collect(),
        out,
        back,
    })
}

/// Refuses a query that has a figure out of range, or no stations to compare with.
fn validate(query: &SimulationQuery, history: &History, today: &[Station]) -> Result<(), Obstacle> {
    let derived = &history.derived;
    let max_days = (MAX_CALLS * derived.days / derived.patients as f64)
        .floor()
        .min(MAX_DAYS);
    check_range("days", query.days, 1.0..=max_days)?;
    check_range("runs", query.runs, 2.0..=100.0)?;
    check_range("limit", query.limit_min, 1.0..=MAX_MINUTES)?;
    check_range("near", query.near_min, 0.0..=MAX_MINUTES)?;
    for share in [query.hospital_share, query.physician_share]
        .into_iter()
        .flatten()
    {
        check_range("share", share, 0.0..=1.0)?;
    }

    let stations = today.len().max(query.proposed.len());
    check_range("stations", stations as f64, 0.0..=MAX_STATIONS)?;
    if today.is_empty() {
        return Err(Obstacle::NoUnits);
    }
    Ok(())
}

/// Returns the whole hour in which the records begin. A simulation starts then, so that its answer
/// can be repeated.
fn first_hour(records: &[Dispatch]) -> Option<Timestamp> {
    let first = records.iter().map(|record| record.call).min()?;
    Some(Timestamp(first.0 - first.0.rem_euclid(HOUR_MS)))
}

impl Inputs<'_> {
    /// Returns a case for each patient, with the trip to the nearest hospital that accepts the
    /// diagnosis. Only a critical patient is carried at urgent speed.
    ///
    /// It adds the hospitals to `spots`.
    fn cases(
        &self,
        history: &History,
        spots: &mut Spots,
        network: &Network,
        progress: &ProgressHandle,
    ) -> Result<Vec<Case>, Obstacle> {
        let hospitals = &self.data.hospitals;
        let first_hospital_spot = spots.places.len();
        let hubs: Vec<_> = hospitals.iter().map(|hospital| hospital.position).collect();
        let to_hospitals = |trip| {
            network.times((&hubs, &spots.places), Direction::ToHub, trip, |share| {
                progress.reach(share)
            })
        };
        let urgent_times = to_hospitals(Trip::Urgent)?;
        let other_times = to_hospitals(Trip::Other)?;
        spots.places.extend(&hubs);

        let mut cases = Vec::new();
        for (records, &spot) in history.patients.iter().zip(&spots.of_patients) {
            let first = records[0];
            let diagnosis = records
                .iter()
                .map(|record| &record.diagnosis)
                .rfind(|diagnosis| !diagnosis.is_empty());
            let accepts = |&index: &usize| {
                let codes = &hospitals[index].diagnoses;
                codes.is_empty()
                    || diagnosis.is_none_or(|text| codes.iter().any(|code| text.starts_with(code)))
            };
            let times = if first.urgency == Urgency::Critical {
                &urgent_times
            } else {
                &other_times
            };
            let hospital = (0..hospitals.len())
                .filter(accepts)
                .map(|index| HospitalTrip {
                    spot: first_hospital_spot + index,
                    seconds: times[index][spot],
                })
                .filter(|trip| !first.is_transfer || trip.seconds > SAME_HOSPITAL_S)
                .min_by(|a, b| a.seconds.total_cmp(&b.seconds));
            cases.push(Case {
                spot,
                urgency: first.urgency,
                is_transfer: first.is_transfer,
                hospital,
            });
        }
        Ok(cases)
    }

    /// Counts the cases that no hospital accepts. It is 0 if the records show no arrival at a
    /// hospital.
    fn count_uncarried(&self, cases: &[Case]) -> usize {
        let records = &self.data.records;
        if records.iter().any(|record| record.at_hospital.is_some()) {
            cases.iter().filter(|case| case.hospital.is_none()).count()
        } else {
            0
        }
    }

    /// Simulates today's stations, and any proposed ones on the same calls.
    pub fn simulate(
        &self,
        query: &SimulationQuery,
        progress: &ProgressHandle,
    ) -> Result<Simulation, NoAnswer> {
        let zone = &self.config.time_zone.0;
        let travel = &self.config.travel;
        let fleet = query.fleet.unwrap_or(Fleet::Stations);
        let today = self.units(fleet);
        let history = History::of(&self.data.records, zone).ok_or(Obstacle::NoRecords)?;
        let derived = &history.derived;
        validate(query, &history, today)?;
        let basis = self.basis_for(Standard {
            demand: DemandSource::Records,
            fleet,
            needed: 1,
            within_min: query.limit_min,
            getting_going_min: query.getting_going_min,
        })?;

        let mut durations = history.durations.clone();
        let is_as_recorded = fleet == Fleet::Stations && query.getting_going_min.is_none();
        if !is_as_recorded && let Some(minutes) = basis.standard.getting_going_min {
            durations.remove(&Activity::Dispatching);
            durations.insert(Activity::Turnout, vec![(minutes * 60.0) as f32]);
        }

        let mut placements = vec![today];
        if !query.proposed.is_empty() {
            placements.push(&query.proposed);
        }
        let stations = today.iter().chain(&query.proposed);
        let hubs: Vec<_> = stations
            .map(|station| station.position)
            .chain(self.data.hospitals.iter().map(|hospital| hospital.position))
            .collect();
        let network = self.network(&hubs)?;

        let mut spots = Spots::of(&history);
        let service = Service {
            cases: self.cases(&history, &mut spots, &network, &progress.part(0.0, 0.1))?,
            calls_per_hour: &derived.calls_per_hour,
            durations: &durations,
            hospital_share: query.hospital_share.unwrap_or(derived.hospital_share),
            physician_share: query.physician_share.unwrap_or(derived.physician_share),
            near_seconds: (query.near_min * 60.0) as f32,
            travel,
            zone,
            start: first_hour(&self.data.records).unwrap_or(self.now),
            days: query.days,
        };
        let mut routed = Vec::new();
        for (from, stations) in [0.1, 0.3].into_iter().zip(&placements) {
            let part = progress.part(from, from + 0.2);
            let units = routed_units(stations, &spots.places, &network, travel.call_out, &part)?;
            routed.push(units);
        }
        let part = progress.part(0.5, 1.0);
        let tallies = service.compare(&routed, query.seed, query.runs, query.limit_min, &part)?;

        let todays_runs = &tallies[0];
        let proposed_runs = tallies.get(1);
        let fared =
            |runs: &[Tally], units: &[Station]| performance(runs, unit_names(units).into_iter());
        Ok(Simulation {
            derived: derived.clone(),
            today: fared(todays_runs, today),
            proposed: proposed_runs.map(|runs| fared(runs, &query.proposed)),
            change_of_mean_min: proposed_runs
                .map(|runs| change(todays_runs, runs, |run| run.mean_min)),
            change_within_limit: proposed_runs
                .map(|runs| change(todays_runs, runs, |run| run.within_limit)),
            uncarried: self.count_uncarried(&service.cases),
            straight_line_share: network.straight_line_share(),
            basis,
        })
    }
}
