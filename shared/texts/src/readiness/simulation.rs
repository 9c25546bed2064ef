//! A simulation's results in words.

use stopa_domain::readiness::Activity;
use stopa_protocol::{Derived, Estimate, Performance, Simulation};

use super::LEAST_CHANGE_MIN;
use crate::{Language, text};

impl Language {
    fn minutes_with_margin(self, Estimate { mean, margin }: Estimate) -> String {
        format!("{} ± {}", self.decimal(mean, 1), self.minutes(Some(margin)))
    }

    /// Writes an estimated share as a percentage with its margin.
    pub fn share_within(self, Estimate { mean, margin }: Estimate) -> String {
        format!(
            "{} ± {}\u{a0}%",
            self.decimal(mean * 100.0, 1),
            self.decimal(margin * 100.0, 1)
        )
    }

    /// Says that the units cannot keep up with the calls.
    fn overload(self, performance: &Performance, derived: &Derived) -> String {
        let per_day = derived.patients as f64 / derived.days;
        let calls = self.decimal(per_day, usize::from(per_day < 10.0));
        text!(
            self,
            "units-overloaded",
            count = performance.loads.len(),
            calls = calls
        )
    }

    /// Says how many calls today's units reach in time, or that they cannot keep up.
    pub fn simulation_verdict(self, simulation: &Simulation) -> String {
        let today = &simulation.today;
        if today.is_overloaded {
            return self.overload(today, &simulation.derived);
        }
        let percent = self.percent(today.within_limit.mean);
        text!(self, "calls-in-time", percent = percent)
    }

    /// Says how much of the delay is due to busy units, which the other answers do not count.
    pub fn busy_units(self, performance: &Performance) -> Vec<String> {
        let percent = self.percent(performance.within_limit_if_free.mean);
        let if_free = text!(self, "if-always-free", percent = percent);
        let delay_min = performance.busy_delay_min.mean;
        if performance.is_overloaded {
            return vec![text!(self, "overload-advice"), if_free];
        }
        let time = self.plain_minutes(performance.mean_min.mean);
        if delay_min < LEAST_CHANGE_MIN {
            return vec![text!(self, "busy-no-delay", time = time)];
        }
        let delay = self.plain_minutes(delay_min);
        vec![
            text!(self, "busy-delay", time = time, delay = delay),
            if_free,
        ]
    }

    /// Says whether the proposed stations fare better or worse than today's, if there are any.
    pub fn comparison(self, simulation: &Simulation) -> Option<String> {
        let proposed = simulation.proposed.as_ref()?;
        let change = simulation.change_of_mean_min?;
        let overload = self.overload(proposed, &simulation.derived);
        Some(
            match (simulation.today.is_overloaded, proposed.is_overloaded) {
                (true, true) => format!("{} {overload}", text!(self, "proposal-not-enough")),
                (false, true) => format!("{} {overload}", text!(self, "proposal-overloads")),
                (true, false) => text!(self, "proposal-ends-overload"),
                (false, false) if change.mean.abs() <= change.margin => {
                    text!(self, "change-is-unsure")
                }
                (false, false) => self.proposal_verdict(-change.mean),
            },
        )
    }

    /// Returns a simulation as a table like that of [`Self::placement_rows`]. The last column is
    /// empty if no stations were proposed.
    pub fn simulation_rows(self, simulation: &Simulation) -> Vec<[String; 3]> {
        let Simulation {
            today, proposed, ..
        } = simulation;
        let row = |name, figure: &dyn Fn(&Performance) -> String| {
            [
                name,
                figure(today),
                proposed.as_ref().map(figure).unwrap_or_default(),
            ]
        };
        let time_row = |name, minutes: fn(&Performance) -> Estimate| {
            row(name, &|performance| {
                if performance.is_overloaded {
                    text!(self, "overloaded")
                } else {
                    self.minutes_with_margin(minutes(performance))
                }
            })
        };
        vec![
            [
                String::new(),
                text!(self, "today"),
                proposed
                    .as_ref()
                    .map(|_| text!(self, "proposed"))
                    .unwrap_or_default(),
            ],
            time_row(text!(self, "expected-time"), |found| found.mean_min),
            time_row(text!(self, "ninetieth-response"), |found| {
                found.ninetieth_min
            }),
            row(text!(self, "within-limit"), &|performance| {
                self.share_within(performance.within_limit)
            }),
            row(text!(self, "found-nobody-free"), &|performance| {
                self.share_within(performance.waited)
            }),
            time_row(text!(self, "of-which-waiting"), |found| {
                found.busy_delay_min
            }),
        ]
    }

    /// Returns sentences on what a simulation's comparison shows, and on what to doubt.
    pub fn findings(self, simulation: &Simulation) -> Vec<String> {
        let comparison = self.comparison(simulation).into_iter();
        comparison
            .chain(self.simulation_caveats(simulation))
            .collect()
    }

    /// Returns the reasons to doubt a simulation.
    pub fn simulation_caveats(self, simulation: &Simulation) -> Vec<String> {
        let mut caveats = vec![text!(self, "intervals-hint")];
        let derived = &simulation.derived;
        let dispatching_min = derived.mean_min.get(&Activity::Dispatching).copied();
        let counts_only_dispatching = dispatching_min.is_some()
            && dispatching_min == simulation.basis.standard.getting_going_min;
        if counts_only_dispatching && !derived.mean_min.contains_key(&Activity::Turnout) {
            caveats.push(text!(self, "no-time-to-get-going"));
        }
        let gap_days = derived.longest_gap_days;
        if gap_days > 7.0 && gap_days > derived.days / 4.0 {
            caveats.push(text!(self, "records-have-a-gap", count = gap_days));
        }
        if simulation.uncarried > 0 {
            caveats.push(text!(
                self,
                "no-hospital-accepts",
                count = simulation.uncarried
            ));
        }
        if let Some(caveat) = self.straight_line_caveat(simulation.straight_line_share) {
            caveats.push(caveat);
        }
        caveats
    }

    /// Returns sentences on what the dispatch records hold.
    pub fn derived(self, derived: &Derived) -> Vec<String> {
        let durations: Vec<_> = derived
            .mean_min
            .iter()
            .map(|(activity, &mean)| {
                format!(
                    "{} {}",
                    self.word("activity", activity),
                    self.minutes(Some(mean))
                )
            })
            .collect();
        vec![
            text!(
                self,
                "records-hold",
                count = derived.patients,
                days = derived.days
            ),
            text!(self, "mean-durations", list = durations.join(", ")),
            text!(
                self,
                "records-shares",
                hospital = self.percent(derived.hospital_share),
                physician = self.percent(derived.physician_share)
            ),
        ]
    }
}
