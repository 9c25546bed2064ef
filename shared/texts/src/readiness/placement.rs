//! A proposed placement in words.

use stopa_protocol::{Method, Placement, Reach, UnitMove};

use super::LEAST_CHANGE_MIN;
use crate::{Language, text};

impl Language {
    /// Says whether a proposal is better or worse than today, and by how much.
    pub fn placement_verdict(self, placement: &Placement) -> String {
        let Some(today_min) = placement.today_expected_min else {
            let time = self.plain_minutes(placement.expected_min);
            return text!(self, "proposal-alone", time = time);
        };
        if placement.moves.is_empty() {
            return text!(self, "proposal-no-moves");
        }
        self.proposal_verdict(today_min - placement.expected_min)
    }

    /// Says what a proposal is worth with which help comes so many minutes sooner.
    pub(super) fn proposal_verdict(self, sooner_min: f64) -> String {
        let effect = self.sooner_by(sooner_min);
        if sooner_min.abs() < LEAST_CHANGE_MIN {
            text!(self, "proposal-no-better", effect = effect)
        } else if sooner_min > 0.0 {
            text!(self, "proposal-better", effect = effect)
        } else {
            text!(self, "proposal-worse", effect = effect)
        }
    }

    /// Warns if a proposal leaves more of the demand without help in time than today does.
    pub fn placement_warning(self, placement: &Placement) -> Option<String> {
        let Placement {
            today, proposed, ..
        } = placement;
        (proposed.left_out > today.left_out).then(|| {
            text!(
                self,
                "proposal-leaves-more-out",
                today = self.percent(today.left_out / today.total),
                proposed = self.percent(proposed.left_out / proposed.total)
            )
        })
    }

    /// Says which unit to move where, and what that gains.
    pub fn unit_move(self, step: &UnitMove) -> String {
        let unit = step.unit.as_str();
        let action = match (&step.from, &step.to) {
            (Some(from), Some(to)) if from.name == to.name => {
                let distance = self.distance(from.position.distance_to(to.position));
                let place = to.name.as_str();
                text!(
                    self,
                    "move-unit-within",
                    unit = unit,
                    place = place,
                    distance = distance
                )
            }
            (Some(from), Some(to)) => {
                let from = from.name.as_str();
                text!(
                    self,
                    "move-unit",
                    unit = unit,
                    from = from,
                    to = to.name.as_str()
                )
            }
            (None, Some(to)) => text!(self, "add-unit-at", place = to.name.as_str()),
            (_, None) => text!(self, "withdraw-unit", unit = unit),
        };
        match step.sooner_min {
            Some(minutes) => format!("{action}: {}.", self.sooner_by(minutes)),
            None => format!("{action}."),
        }
    }

    /// Says how often the nearest unit goes to a call and how often another, for each part of the
    /// region. There is nothing to say if only the nearest counts.
    pub fn chances(self, placement: &Placement) -> Vec<String> {
        let mut sentences = Vec::new();
        for (part, chances) in &placement.chances {
            let shares: Vec<_> = chances.iter().map(|&chance| self.percent(chance)).collect();
            let [nearest, _, ..] = shares.as_slice() else {
                continue;
            };
            let part = if part.is_empty() {
                text!(self, "whole-region")
            } else {
                part.clone()
            };
            sentences.push(text!(
                self,
                "chances-in-part",
                part = part,
                nearest = nearest.as_str(),
                others = shares[1..].join(", ")
            ));
        }
        sentences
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
                let percent = self.percent(reach.left_out / reach.total);
                format!("{} ({percent})", self.decimal(reach.left_out, 0))
            }),
        ]
    }
}
