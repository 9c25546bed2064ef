//! Readiness answers in words, for the console and the command line.

use stopa_domain::readiness::Activity;
use stopa_protocol::{
    CellFault, CellProblem, Derived, Estimate, Method, Obstacle, Performance, Placement, Reach,
    Simulation,
};

use crate::{Language, text};

impl Language {
    pub fn minutes(self, minutes: Option<f64>) -> String {
        minutes.map_or_else(
            || "–".into(),
            |own| format!("{}\u{a0}min", self.decimal(own, 1)),
        )
    }

    fn minutes_within(self, Estimate { mean, margin }: Estimate) -> String {
        format!("{} ± {}", self.decimal(mean, 1), self.minutes(Some(margin)))
    }

    pub fn share_within(self, Estimate { mean, margin }: Estimate) -> String {
        format!(
            "{} ± {}\u{a0}%",
            self.decimal(mean * 100.0, 1),
            self.decimal(margin * 100.0, 1)
        )
    }

    pub fn left_out(self, reach: &Reach) -> String {
        let [count, all] = [reach.left_out, reach.total].map(|own| self.decimal(own, 0));
        text!(
            self,
            "left-out-of",
            count = count,
            all = all,
            percent = self.percent(reach.left_out / reach.total)
        )
    }

    fn by_straight_line(self, share: f64) -> Option<String> {
        (share > 0.0).then(|| {
            text!(
                self,
                "trips-by-straight-line",
                percent = self.percent(share)
            )
        })
    }

    pub fn caveats_of(self, reach: &Reach) -> Vec<String> {
        let guessed = reach
            .municipalities
            .iter()
            .filter(|own| own.municipality.is_estimated)
            .count();
        let guessed = (guessed > 0).then(|| text!(self, "populations-guessed", count = guessed));
        guessed
            .into_iter()
            .chain(self.by_straight_line(reach.straight_line_share))
            .collect()
    }

    pub fn method(self, placement: &Placement) -> String {
        let how = match placement.method {
            Method::Exact => return text!(self, "method-exact"),
            Method::Solver => text!(self, "method-solver"),
            Method::Exchange => text!(self, "method-exchange"),
        };
        placement.bound_min.map_or(how.clone(), |bound| {
            format!(
                "{how} {}",
                text!(self, "method-bound", time = self.minutes(Some(bound)))
            )
        })
    }

    /// A name, today's figure and the proposed one. The first row holds the headings.
    pub fn placement_rows(
        self,
        Placement {
            today,
            proposed,
            today_expected_min,
            expected_min,
            ..
        }: &Placement,
    ) -> Vec<[String; 3]> {
        let row = |name, figure: &dyn Fn(&Reach) -> String| [name, figure(today), figure(proposed)];
        vec![
            [String::new(), text!(self, "today"), text!(self, "proposed")],
            row(text!(self, "unit-count"), &|own| {
                own.units.len().to_string()
            }),
            [
                text!(self, "expected-time"),
                self.minutes(*today_expected_min),
                self.minutes(Some(*expected_min)),
            ],
            row(text!(self, "longest-time"), &|own| {
                self.minutes(
                    own.municipalities
                        .iter()
                        .filter_map(|own| own.nearest_min)
                        .reduce(f64::max),
                )
            }),
            row(text!(self, "left-out"), &|own| {
                self.decimal(own.left_out, 0)
            }),
        ]
    }

    /// As `placement_rows`.
    pub fn simulation_rows(
        self,
        Simulation {
            today, proposed, ..
        }: &Simulation,
    ) -> Vec<[String; 3]> {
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
            row(text!(self, "mean-response"), &|own| {
                self.minutes_within(own.mean_min)
            }),
            row(text!(self, "ninetieth-response"), &|own| {
                self.minutes_within(own.ninetieth_min)
            }),
            row(text!(self, "within-limit"), &|own| {
                self.share_within(own.within_limit)
            }),
            row(text!(self, "found-nobody-free"), &|own| {
                self.share_within(own.waited)
            }),
        ]
    }

    /// What the comparison shows, and what to doubt.
    pub fn findings(self, simulation: &Simulation) -> Vec<String> {
        let change = simulation
            .change_of_mean_min
            .zip(simulation.change_within_limit)
            .map(|(mean, within)| {
                let figures = text!(
                    self,
                    "change-is",
                    time = self.minutes_within(mean),
                    share = self.share_within(within)
                );
                if mean.mean.abs() > mean.margin {
                    figures
                } else {
                    format!("{figures} {}", text!(self, "change-is-unsure"))
                }
            });
        let uncarried = (simulation.uncarried > 0)
            .then(|| text!(self, "no-hospital-accepts", count = simulation.uncarried));
        let Derived {
            mean_min,
            days,
            longest_gap_days: gap,
            ..
        } = &simulation.derived;
        let hasty = (!mean_min.contains_key(&Activity::Turnout))
            .then(|| text!(self, "no-time-to-get-going"));
        let thin = (*gap > 7.0 && *gap > days / 4.0)
            .then(|| text!(self, "records-have-a-gap", count = *gap));
        [
            change,
            Some(text!(self, "intervals-hint")),
            hasty,
            thin,
            uncarried,
            self.by_straight_line(simulation.straight_line_share),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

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

    pub fn cell_problem(
        self,
        CellProblem {
            row,
            column,
            value,
            fault,
        }: &CellProblem,
    ) -> String {
        let value = value.as_str();
        let fault = match fault {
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
            row = row.to_string(),
            column = column.as_str(),
            fault = fault
        )
    }
}
