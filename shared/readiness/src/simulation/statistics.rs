//! From missions to figures, and from runs to confidence intervals.

use stopa_protocol::{Estimate, Performance};

use super::{Call, Mission};

const LONGEST_CURVE_MIN: usize = 180;

/// Of one run.
#[derive(Debug, Clone)]
pub struct Tally {
    pub mean_min: f64,
    pub within_limit: f64,
    ninetieth_min: f64,
    waited: f64,
    reached_by_min: Vec<f64>,
    loads: Vec<f64>,
}

impl Tally {
    /// None if there was no call to time. A response lasts from the call to the first crew's arrival.
    pub fn of(
        calls: &[Call],
        missions: &[Mission],
        units: usize,
        days: u16,
        limit_min: f64,
    ) -> Option<Self> {
        let mut first = vec![None::<(f64, bool)>; calls.len()];
        let mut loads = vec![0.0; units];
        for mission in missions {
            loads[mission.unit] +=
                mission.freed.since(mission.sent).as_secs_f64() / (f64::from(days) * 86_400.0);
            let minutes = mission.arrived.since(calls[mission.call].at).as_secs_f64() / 60.0;
            let (best, _) = first[mission.call].get_or_insert((minutes, mission.has_waited));
            *best = best.min(minutes);
        }
        let primary = first
            .into_iter()
            .zip(calls)
            .filter(|(_, call)| !call.case.is_transfer);
        let (mut minutes, waits): (Vec<_>, Vec<_>) = primary.filter_map(|(own, _)| own).unzip();
        minutes.sort_by(f64::total_cmp);
        let count = minutes.len() as f64;
        let within = |limit: f64| minutes.partition_point(|&own| own <= limit) as f64 / count;
        Some(Self {
            ninetieth_min: *minutes.get(minutes.len() * 9 / 10)?,
            mean_min: minutes.iter().sum::<f64>() / count,
            within_limit: within(limit_min),
            waited: waits.iter().filter(|&&has_waited| has_waited).count() as f64 / count,
            reached_by_min: (0..=LONGEST_CURVE_MIN)
                .map(|minute| within(minute as f64))
                .collect(),
            loads,
        })
    }
}

/// Student's t for 95 %, by the Cornish-Fisher series where that is good to 0.5 %.
fn student(degrees: usize) -> f64 {
    let inverse = 1.0 / degrees as f64;
    [12.706, 4.303, 3.182]
        .get(degrees.saturating_sub(1))
        .copied()
        .unwrap_or(1.96 + inverse * (2.372 + inverse * (2.823 + inverse * 2.556)))
}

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
        margin: student(values.len().saturating_sub(1)) * (variance / count).sqrt(),
    }
}

pub fn performance(runs: &[Tally], names: impl Iterator<Item = String>) -> Performance {
    let of = |figure: &dyn Fn(&Tally) -> f64| estimate(runs.iter().map(figure));
    Performance {
        mean_min: of(&|run| run.mean_min),
        ninetieth_min: of(&|run| run.ninetieth_min),
        within_limit: of(&|run| run.within_limit),
        waited: of(&|run| run.waited),
        reached_by_min: (0..=LONGEST_CURVE_MIN)
            .map(|minute| of(&|run| run.reached_by_min[minute]))
            .collect(),
        loads: names
            .enumerate()
            .map(|(unit, name)| (name, of(&|run| run.loads[unit])))
            .collect(),
    }
}

/// Run by run, which cancels the luck that both share.
pub fn change(before: &[Tally], after: &[Tally], figure: fn(&Tally) -> f64) -> Estimate {
    estimate(
        before
            .iter()
            .zip(after)
            .map(|(before, after)| figure(after) - figure(before)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readiness_intervals_follow_students_table() {
        for (degrees, tabled) in [(1, 12.706), (4, 2.776), (9, 2.262), (29, 2.045)] {
            assert!((student(degrees) / tabled - 1.0).abs() < 0.005, "{degrees}");
        }
        let Estimate { mean, margin } = estimate([1.0, 2.0, 3.0].into_iter());
        assert!(mean == 2.0 && (margin - 4.303 / 3_f64.sqrt()).abs() < 1e-9);
    }
}
