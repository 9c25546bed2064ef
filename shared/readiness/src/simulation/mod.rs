//! A service's days, played many times over with calls drawn from its own records.

mod dispatch;
mod statistics;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::tz::TimeZone;
use rayon::prelude::*;
use stopa_domain::readiness::{Activity, Urgency};
use stopa_domain::{Timestamp, Travel};
use stopa_protocol::Obstacle;

pub use self::dispatch::Mission;
pub use self::statistics::{Tally, change, performance};
use crate::{ProgressHandle, Times};

const HOUR_MS: i64 = 3_600_000;

/// A kind of call, as it once came.
#[derive(Debug, Clone, Copy)]
pub struct Case {
    /// The index of its place among the spots that [`Units`] has times for.
    pub spot: usize,
    pub urgency: Urgency,
    /// Whether it is a transfer between hospitals. That takes a crew, and goes to hospital, but has
    /// no response time.
    pub is_transfer: bool,
    /// The trip to the nearest hospital that accepts the diagnosis, if any does.
    pub hospital: Option<HospitalTrip>,
}

/// The drive from a call's spot to a hospital.
#[derive(Debug, Clone, Copy)]
pub struct HospitalTrip {
    /// The hospital's own spot.
    pub spot: usize,
    /// How long the drive takes on empty roads.
    pub seconds: f32,
}

#[doc(hidden)]
pub use self::HospitalTrip as Carriage;

/// One simulated call. All that chance decides is drawn with the call, so that two placements meet
/// the very same days.
#[derive(Debug, Clone, Copy)]
pub struct Call {
    pub at: Timestamp,
    pub case: Case,
    /// The seconds of each activity, in the order of [`Activity`].
    pub durations: [f32; 4],
    /// Whether a crew with no physician asks for one, if the call is urgent.
    pub needs_physician: bool,
    /// Whether the patient is taken to hospital, even if no physician is asked for.
    pub goes_to_hospital: bool,
}

/// The units of one placement.
pub struct Units {
    /// Whether each unit has a physician.
    pub has_physician: Vec<bool>,
    /// The seconds on empty roads from each unit's station to each spot.
    pub out: Times,
    /// The seconds on empty roads back to each unit's station from each spot.
    pub back: Times,
}

/// The calls that a service gets, and the period for which they are simulated.
pub struct Service<'a> {
    /// The recorded calls, from which each simulated one is drawn.
    pub cases: Vec<Case>,
    /// The mean number of calls in each of the 24 local hours of a day.
    pub calls_per_hour: &'a [f64],
    /// Each activity's recorded durations, in seconds. An activity with none takes no time.
    pub durations: &'a BTreeMap<Activity, Vec<f32>>,
    /// The chance that a call has [`Call::goes_to_hospital`]. A transfer always has.
    pub hospital_share: f64,
    /// The chance that a call has [`Call::needs_physician`].
    pub physician_share: f64,
    /// A less urgent call goes to a crew with no physician if one is this near.
    pub near_seconds: f32,
    /// The rush hours, which slow the drives.
    pub travel: &'a Travel,
    /// The time zone of the local hours.
    pub zone: &'a TimeZone,
    /// The start of the period, on a whole hour.
    pub start: Timestamp,
    /// The length of the period.
    pub days: u16,
}

impl Service<'_> {
    /// Draws the calls of one run, in order of time, by a Poisson process whose rate follows the
    /// local hour.
    pub fn calls(&self, seed: u64) -> Vec<Call> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut calls = Vec::new();
        let samples = [0, 1, 2, 3].map(|index| {
            self.durations
                .get(&Activity::ALL[index])
                .map_or(&[][..], Vec::as_slice)
        });
        for hours_passed in 0..24 * i64::from(self.days) {
            let hour = self.start.shifted(hours_passed * HOUR_MS);
            let rate = self.calls_per_hour[hour.local(self.zone).hour() as usize];
            let mut share_of_hour = 0.0;
            loop {
                share_of_hour -= (1.0 - random.f64()).ln() / rate;
                let Some(&case) = random.choice(&self.cases).filter(|_| share_of_hour < 1.0) else {
                    break;
                };
                calls.push(Call {
                    at: hour.shifted((share_of_hour * HOUR_MS as f64) as i64),
                    case,
                    durations: samples
                        .map(|recorded| random.choice(recorded).copied().unwrap_or(0.0)),
                    needs_physician: random.f64() < self.physician_share,
                    goes_to_hospital: random.f64() < self.hospital_share || case.is_transfer,
                });
            }
        }
        calls
    }

    /// Plays `runs` draws of calls against every placement. Returns, for each placement, the tally
    /// of each run. `limit_min` is the response time that [`Tally::within_limit`] counts against.
    pub fn compare(
        &self,
        placements: &[Units],
        seed: u32,
        runs: u16,
        limit_min: f64,
        progress: &ProgressHandle,
    ) -> Result<Vec<Vec<Tally>>, Obstacle> {
        let done = AtomicUsize::new(0);
        let run = |number: u16| -> Result<Vec<Tally>, Obstacle> {
            progress.reach(0.0)?;
            let calls = self.calls(u64::from(seed) << 16 | u64::from(number));
            let tally = |units: &Units| {
                let missions = self.play(units, &calls);
                let if_free = self.responses_if_free(units, &calls);
                Tally::of(&calls, &missions, units.out.len(), self.days, limit_min)
                    .map(|tally| tally.beside_free_units(&if_free, limit_min))
                    .ok_or(Obstacle::NoCalls)
            };
            let tallies = placements
                .iter()
                .map(tally)
                .collect::<Result<Vec<_>, _>>()?;
            let finished = done.fetch_add(1, Ordering::Relaxed) + 1;
            progress.reach(finished as f64 / f64::from(runs))?;
            Ok(tallies)
        };

        let by_run: Vec<_> = (0..runs)
            .into_par_iter()
            .map(run)
            .collect::<Result<_, _>>()?;
        Ok((0..placements.len())
            .map(|index| {
                by_run
                    .iter()
                    .map(|tallies| tallies[index].clone())
                    .collect()
            })
            .collect())
    }
}
