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
use crate::{Times, Watch};

const HOUR_MS: i64 = 3_600_000;

/// A kind of call, as it once came.
#[derive(Debug, Clone, Copy)]
pub struct Case {
    pub spot: usize,
    pub urgency: Urgency,
    /// It takes a crew, and goes to hospital, but has no response time.
    pub is_transfer: bool,
    /// The nearest that accepts the diagnosis.
    pub hospital: Option<Carriage>,
}

/// Times are seconds on empty roads.
#[derive(Debug, Clone, Copy)]
pub struct Carriage {
    /// The hospital's own.
    pub spot: usize,
    pub seconds: f32,
}

/// All that chance decides is drawn with the call, so that two placements meet the very same days.
#[derive(Debug, Clone, Copy)]
pub struct Call {
    pub at: Timestamp,
    pub case: Case,
    /// In seconds, in the order of `Activity`.
    pub durations: [f32; 4],
    pub needs_physician: bool,
    pub goes_to_hospital: bool,
}

/// One placement. Times are seconds on empty roads, for each unit and each spot.
pub struct Units {
    pub has_physician: Vec<bool>,
    pub out: Times,
    pub back: Times,
}

pub struct Service<'a> {
    pub cases: Vec<Case>,
    pub calls_per_hour: &'a [f64],
    /// Samples in seconds. An activity with none takes no time.
    pub durations: &'a BTreeMap<Activity, Vec<f32>>,
    pub hospital_share: f64,
    pub physician_share: f64,
    pub near_seconds: f32,
    pub travel: &'a Travel,
    pub zone: &'a TimeZone,
    /// On a whole hour.
    pub start: Timestamp,
    pub days: u16,
}

impl Service<'_> {
    /// A Poisson process whose rate follows the local hour.
    pub fn calls(&self, seed: u64) -> Vec<Call> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut calls = Vec::new();
        let samples = [0, 1, 2, 3].map(|index| {
            self.durations
                .get(&Activity::ALL[index])
                .map_or(&[][..], Vec::as_slice)
        });
        for hour in (0..24 * i64::from(self.days)).map(|count| self.start.shifted(count * HOUR_MS))
        {
            let rate = self.calls_per_hour[hour.local(self.zone).hour() as usize];
            let mut passed = 0.0;
            loop {
                passed -= (1.0 - random.f64()).ln() / rate;
                let Some(&case) = random.choice(&self.cases).filter(|_| passed < 1.0) else {
                    break;
                };
                calls.push(Call {
                    at: hour.shifted((passed * HOUR_MS as f64) as i64),
                    case,
                    durations: samples.map(|all| random.choice(all).copied().unwrap_or(0.0)),
                    needs_physician: random.f64() < self.physician_share,
                    goes_to_hospital: random.f64() < self.hospital_share || case.is_transfer,
                });
            }
        }
        calls
    }

    /// For each placement, the tally of each run.
    pub fn compare(
        &self,
        placements: &[Units],
        seed: u32,
        runs: u16,
        limit_min: f64,
        watch: &Watch,
    ) -> Result<Vec<Vec<Tally>>, Obstacle> {
        let done = AtomicUsize::new(0);
        let run = |number: u16| {
            watch.reach(0.0)?;
            let calls = self.calls(u64::from(seed) << 16 | u64::from(number));
            let tally = |units: &Units| {
                Tally::of(
                    &calls,
                    &self.play(units, &calls),
                    units.out.len(),
                    self.days,
                    limit_min,
                )
                .ok_or(Obstacle::NoCalls)
            };
            let tallies = placements
                .iter()
                .map(tally)
                .collect::<Result<Vec<_>, _>>()?;
            watch
                .reach((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / f64::from(runs))
                .map(|()| tallies)
        };
        let by_run: Vec<_> = (0..runs)
            .into_par_iter()
            .map(run)
            .collect::<Result<_, _>>()?;
        Ok((0..placements.len())
            .map(|index| by_run.iter().map(|own| own[index].clone()).collect())
            .collect())
    }
}
