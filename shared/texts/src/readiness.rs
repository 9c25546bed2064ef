//! Readiness answers in words, for the console and the command line.

use stopa_domain::readiness::Activity;
use stopa_protocol::{
    CellFault, CellProblem, Derived, Estimate, Method, Obstacle, Performance, Placement, Reach,
    Simulation,
};

use crate::{Language, text};

impl Language {
    /// Writes a number of minutes, or a dash if it is not known.
    pub fn minutes(self, minutes: Option<f64>) -> String {
        match minutes {
            Some(minutes) => format!("{}\u{a0}min", self.decimal(minutes, 1)),
            None => "–".into(),
        }
    }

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

    /// Writes how much of the demand has too few units in time.
    pub fn left_out(self, reach: &Reach) -> String {
        let count = self.decimal(reach.left_out, 0);
        let all = self.decimal(reach.total, 0);
        text!(
            self,
            "left-out-of",
            count = count,
            all = all,
            percent = self.percent(reach.left_out / reach.total)
        )
    }

    /// Says what share of the trips was estimated from the straight line, if any was.
    fn straight_line_caveat(self, share: f64) -> Option<String> {
        (share > 0.0).then(|| {
            text!(
                self,
                "trips-by-straight-line",
                percent = self.percent(share)
            )
        })
    }

    /// Returns the reasons to doubt `reach`: guessed populations, and trips not by road.
    pub fn caveats_of(self, reach: &Reach) -> Vec<String> {
        let guessed = reach
            .municipalities
            .iter()
            .filter(|reached| reached.municipality.is_estimated)
            .count();
        let guessed = (guessed > 0).then(|| text!(self, "populations-guessed", count = guessed));
        guessed
            .into_iter()
            .chain(self.straight_line_caveat(reach.straight_line_share))
            .collect()
    }

    /// Writes how a placement was found, and the bound on a better one if that is known.
    pub fn method(self, placement: &Placement) -> String {
        let how = match placement.method {
            Method::Exact => return text!(self, "method-exact"),
            Method::Solver => text!(self, "method-solver"),
            Method::Exchange => text!(self, "method-exchange"),
        };
        let Some(bound) = placement.bound_min else {
            return how;
        };
        let bound = text!(self, "method-bound", time = self.minutes(Some(bound)));
        format!("{how} {bound}")
    }

    /// Returns a placement as a table. Each row has a name, today's figure and the proposed one,
    /// and the first holds the headings.
    pub fn placement_rows(self, placement: &Placement) -> Vec<[String; 3]> {
        let Placement {
            today, proposed, ..
        } = placement;
        let row = |name, figure: &dyn Fn(&Reach) -> String| [name, figure(today), figure(proposed)];
        vec![
            [String::new(), text!(self, "today"), text!(self, "proposed")],
            row(text!(self, "unit-count"), &|reach| {
                reach.units.len().to_string()
            }),
            [
                text!(self, "expected-time"),
                self.minutes(placement.today_expected_min),
                self.minutes(Some(placement.expected_min)),
            ],
            row(text!(self, "longest-time"), &|reach| {
                let times = reach
                    .municipalities
                    .iter()
                    .filter_map(|reached| reached.nearest_min);
                self.minutes(times.reduce(f64::max))
            }),
            row(text!(self, "left-out"), &|reach| {
                self.decimal(reach.left_out, 0)
            }),
        ]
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
        vec![
            [
                String::new(),
                text!(self, "today"),
                proposed
                    .as_ref()
                    .map(|_| text!(self, "proposed"))
                    .unwrap_or_default(),
            ],
            row(text!(self, "mean-response"), &|performance| {
                self.minutes_with_margin(performance.mean_min)
            }),
            row(text!(self, "ninetieth-response"), &|performance| {
                self.minutes_with_margin(performance.ninetieth_min)
            }),
            row(text!(self, "within-limit"), &|performance| {
                self.share_within(performance.within_limit)
            }),
            row(text!(self, "found-nobody-free"), &|performance| {
                self.share_within(performance.waited)
            }),
        ]
    }

    /// Returns sentences on what a simulation's comparison shows, and on what to doubt.
    pub fn findings(self, simulation: &Simulation) -> Vec<String> {
        let mut findings = Vec::new();
        if let Some(time) = simulation.change_of_mean_min
            && let Some(share) = simulation.change_within_limit
        {
            let figures = text!(
                self,
                "change-is",
                time = self.minutes_with_margin(time),
                share = self.share_within(share)
            );
            let is_significant = time.mean.abs() > time.margin;
            findings.push(if is_significant {
                figures
            } else {
                format!("{figures} {}", text!(self, "change-is-unsure"))
            });
        }
        findings.push(text!(self, "intervals-hint"));

        let derived = &simulation.derived;
        if !derived.mean_min.contains_key(&Activity::Turnout) {
            findings.push(text!(self, "no-time-to-get-going"));
        }
        let gap_days = derived.longest_gap_days;
        if gap_days > 7.0 && gap_days > derived.days / 4.0 {
            findings.push(text!(self, "records-have-a-gap", count = gap_days));
        }
        if simulation.uncarried > 0 {
            findings.push(text!(
                self,
                "no-hospital-accepts",
                count = simulation.uncarried
            ));
        }
        if let Some(caveat) = self.straight_line_caveat(simulation.straight_line_share) {
            findings.push(caveat);
        }
        findings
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

    /// Writes why a question on readiness has no answer.
    pub fn obstacle(self, obstacle: &Obstacle) -> String {
        match obstacle {
            Obstacle::NoDemand => text!(self, "obstacle-no-demand"),
            Obstacle::NoUnits => text!(self, "obstacle-no-units"),
            Obstacle::NoRecords => text!(self, "obstacle-no-records"),
            Obstacle::NoCalls => text!(self, "obstacle-no-calls"),
            Obstacle::OutOfRange { name, least, most } => {
                text!(
                    self,
                    "number-range",
                    what = name.as_str(),
                    least = least.to_string(),
                    most = most.to_string()
                )
            }
            Obstacle::Chances => text!(self, "obstacle-chances"),
            Obstacle::Least { units } => text!(self, "obstacle-least", count = *units),
            Obstacle::Most { units } => text!(self, "obstacle-most", count = *units),
            Obstacle::Nearest => text!(self, "obstacle-nearest"),
            Obstacle::Farthest { name: Some(name) } => {
                text!(self, "obstacle-unreachable", name = name.as_str())
            }
            Obstacle::Farthest { name: None } => text!(self, "obstacle-farthest"),
            Obstacle::LeftOut { least } => {
                text!(self, "obstacle-left-out", count = self.decimal(*least, 0))
            }
            Obstacle::Undecided => text!(self, "obstacle-undecided"),
            Obstacle::Cancelled => text!(self, "obstacle-cancelled"),
        }
    }

    /// Writes what is wrong with a cell of an imported table, and where that is.
    pub fn cell_problem(self, problem: &CellProblem) -> String {
        let value = problem.value.as_str();
        let fault = match problem.fault {
            CellFault::Missing => text!(self, "cell-missing"),
            CellFault::NotAPosition => text!(self, "object-fault-coordinates", value = value),
            CellFault::NotANumber => text!(self, "cell-not-a-number", value = value),
            CellFault::NotATime => text!(self, "cell-not-a-time", value = value),
            CellFault::OutOfOrder => text!(self, "cell-out-of-order", value = value),
            CellFault::NotACode => text!(self, "cell-not-a-code", value = value),
            CellFault::NotAPriority => text!(self, "cell-not-a-priority", value = value),
        };
        text!(
            self,
            "cell-problem",
            row = problem.row.to_string(),
            column = problem.column.as_str(),
            fault = fault
        )
    }
}
