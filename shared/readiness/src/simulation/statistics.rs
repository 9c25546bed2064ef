//! From missions to figures, and from runs to confidence intervals.

use stopa_protocol::{Estimate, Performance};

use super::{Call, Mission};

/// The last minute for which the share of calls reached is counted.
const MAX_CURVE_MINUTES: usize = 180;
/// Units that are together on calls for this share of their time never work off their queue.
const OVERLOAD_SHARE: f64 = 0.95;
/// Units that keep the average call waiting for this many minutes do not keep up either.
const OVERLOAD_DELAY_MIN: f64 = 1440.0;

/// The figures of one run for one placement. Transfers count only in the loads.
#[derive(Debug, Clone)]
pub struct Tally {
    /// The mean response time, in minutes.
    pub mean_min: f64,
    /// The share of calls that were reached within the limit.
    pub within_limit: f64,
    /// The 90th percentile of the response time, in minutes.
    ninetieth_min: f64,
    /// The share of calls whose first crew was not free at once.
    waited: f64,
    /// The share of calls reached within 0, 1, 2 and more minutes.
    reached_by_min: Vec<f64>,
    /// Each unit's time on calls, as a share of the period. It is over 1 if the unit works on past
    /// the period's end.
    loads: Vec<f64>,
    /// The minutes of the mean response that are due to busy units.
    busy_delay_min: f64,
    /// The share of calls that would be reached within the limit if no unit were ever busy.
    within_limit_if_free: f64,
}

impl Tally {
    /// Sums up the missions of one run, or returns `None` if there was no call to time. A response
    /// lasts from the call to the first crew's arrival.
    pub fn of(
        calls: &[Call],
        missions: &[Mission],
        units: usize,
        days: u16,
        limit_min: f64,
    ) -> Option<Self> {
        // For each call, the minutes of its response, and whether it waited for its first crew.
        let mut responses = vec![None::<(f64, bool)>; calls.len()];
        let mut loads = vec![0.0; units];
        for mission in missions {
            loads[mission.unit] +=
                mission.freed.since(mission.sent).as_secs_f64() / (f64::from(days) * 86_400.0);
            let minutes = mission.arrived.since(calls[mission.call].at).as_secs_f64() / 60.0;
            let (best, _) = responses[mission.call].get_or_insert((minutes, mission.has_waited));
            *best = best.min(minutes);
        }

        let primary = responses
            .into_iter()
            .zip(calls)
            .filter(|(_, call)| !call.case.is_transfer);
        let (mut minutes, waits): (Vec<_>, Vec<_>) =
            primary.filter_map(|(response, _)| response).unzip();
        minutes.sort_by(f64::total_cmp);
        let count = minutes.len() as f64;
        let within =
            |limit: f64| minutes.partition_point(|&response| response <= limit) as f64 / count;
        Some(Self {
            ninetieth_min: *minutes.get(minutes.len() * 9 / 10)?,
            mean_min: minutes.iter().sum::<f64>() / count,
            within_limit: within(limit_min),
            waited: waits.iter().filter(|&&has_waited| has_waited).count() as f64 / count,
            reached_by_min: (0..=MAX_CURVE_MINUTES)
                .map(|minute| within(minute as f64))
                .collect(),
            loads,
            busy_delay_min: 0.0,
            within_limit_if_free: within(limit_min),
        })
    }

    /// Adds what busy units cost, from the minutes that the same calls would take if all were free.
    pub(super) fn beside_free_units(self, responses: &[f64], limit_min: f64) -> Self {
        let count = responses.len().max(1) as f64;
        let mean_min = responses.iter().sum::<f64>() / count;
        let in_time = responses.iter().filter(|&&minutes| minutes <= limit_min);
        Self {
            busy_delay_min: (self.mean_min - mean_min).max(0.0),
            within_limit_if_free: in_time.count() as f64 / count,
            ..self
        }
    }

    fn mean_load(&self) -> f64 {
        self.loads.iter().sum::<f64>() / self.loads.len().max(1) as f64
    }
}

/// Returns Student's t for a 95 % interval: from a table, or by the Cornish-Fisher series where
/// that is good to 0.5 %.
fn students_t(degrees_of_freedom: usize) -> f64 {
    let inverse = 1.0 / degrees_of_freedom as f64;
    [12.706, 4.303, 3.182]
        .get(degrees_of_freedom.saturating_sub(1))
        .copied()
        .unwrap_or(1.96 + inverse * (2.372 + inverse * (2.823 + inverse * 2.556)))
}

/// Returns the mean of `values`, and half the width of its 95 % confidence interval.
fn estimate(values: impl Iterator<Item = f64>) -> Estimate {
    let values: Vec<_> = values.collect();
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values
        .iter()
        .map(|value| (value - mean).powi(2))
        .sum::<f64>()
        / (count - 1.0).max(1.0);
    Estimate {
        mean,
        margin: students_t(values.len().saturating_sub(1)) * (variance / count).sqrt(),
    }
}

/// Returns each figure's mean over `runs`, with its confidence interval. `names` are those of the
/// units, in their order.
pub fn performance(runs: &[Tally], names: impl Iterator<Item = String>) -> Performance {
    let estimate_of = |figure: &dyn Fn(&Tally) -> f64| estimate(runs.iter().map(figure));
    let busy_delay_min = estimate_of(&|run| run.busy_delay_min);
    let mean_load = estimate_of(&Tally::mean_load).mean;
    Performance {
        busy_delay_min,
        within_limit_if_free: estimate_of(&|run| run.within_limit_if_free),
        is_overloaded: mean_load >= OVERLOAD_SHARE || busy_delay_min.mean >= OVERLOAD_DELAY_MIN,
        mean_min: estimate_of(&|run| run.mean_min),
        ninetieth_min: estimate_of(&|run| run.ninetieth_min),
        within_limit: estimate_of(&|run| run.within_limit),
        waited: estimate_of(&|run| run.waited),
        reached_by_min: (0..=MAX_CURVE_MINUTES)
            .map(|minute| estimate_of(&|run| run.reached_by_min[minute]))
            .collect(),
        loads: names
            .enumerate()
            .map(|(unit, name)| (name, estimate_of(&|run| run.loads[unit].min(1.0))))
            .collect(),
    }
}

/// Returns by how much a figure is higher `after` than `before`. It compares run by run, which
/// cancels the luck that both share.
pub fn change(before: &[Tally], after: &[Tally], figure: fn(&Tally) -> f64) -> Estimate {
    let pairs = before.iter().zip(after);
    estimate(pairs.map(|(before, after)| figure(after) - figure(before)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readiness_intervals_follow_students_table() {
        for (degrees_of_freedom, tabled) in [(1, 12.706), (4, 2.776), (9, 2.262), (29, 2.045)] {
            assert!(
                (students_t(degrees_of_freedom) / tabled - 1.0).abs() < 0.005,
                "{degrees_of_freedom}"
            );
        }
        let Estimate { mean, margin } = estimate([1.0, 2.0, 3.0].into_iter());
        assert!(mean == 2.0 && (margin - 4.303 / 3_f64.sqrt()).abs() < 1e-9);
    }
}
