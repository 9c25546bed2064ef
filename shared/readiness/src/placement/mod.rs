//! Placing units on sites so that the expected time to a call is least.
//!
//! A heuristic answers first, and for a small model a solver then proves, improves or bounds that
//! answer. Letters such as `p` and `q` are the names that the literature gives the inputs.

mod exchange;
mod milp;
#[cfg(test)]
mod tests;

use std::time::Duration;

use stopa_protocol::{Method, Obstacle};

use self::milp::{Goal, Verdict};
use crate::{ProgressHandle, Times};

/// The most pairs of a site and a municipality that the solver is tried on. With more, it does not
/// finish its first relaxation in good time.
const MAX_SOLVER_PAIRS: usize = 3000;
/// How long one run of the solver may take.
const SOLVER_TIMEOUT: Duration = Duration::from_secs(20);

/// A municipality, as a source of calls.
#[derive(Debug, Clone)]
pub struct Demand {
    pub name: String,
    /// The municipality's amount of demand, such as its population (`b`).
    pub weight: f64,
    /// For each of the `r` nearest units, the chance that it is the first free one (`q`).
    pub chances: Vec<f64>,
}

/// A placement problem: the sites, the demand, the number of units, and the limits.
///
/// ```
/// use stopa_readiness::ProgressHandle;
/// use stopa_readiness::placement::{Demand, Model};
///
/// // One unit, two sites, and two municipalities that are each 2 minutes from one of them.
/// let demand = |name: &str, weight: f64| Demand { name: name.into(), weight, chances: vec![1.0] };
/// let model = Model {
///     times: vec![vec![2.0, 30.0], vec![30.0, 2.0]],
///     demands: vec![demand("West", 100.0), demand("East", 300.0)],
///     units: 1,
///     room: vec![(0, 1); 2],
///     farthest: None,
///     needed: 1,
///     within: 20.0,
///     most_left_out: None,
/// };
/// let solved = model.solve(&ProgressHandle::default()).unwrap();
/// // In the east, three calls in four take 2 minutes, and the fourth takes 30.
/// assert_eq!((solved.sites, solved.expected_min), (vec![1], 9.0));
/// ```
#[derive(Debug, Clone)]
pub struct Model {
    /// The minutes from each site to each municipality.
    pub times: Times,
    /// The municipalities.
    pub demands: Vec<Demand>,
    /// The number of units to place (`p`).
    pub units: usize,
    /// The fewest and the most units at each site (`f` and `u`).
    pub room: Vec<(usize, usize)>,
    /// The most minutes allowed from any municipality's nearest unit (`m`).
    pub farthest: Option<f32>,
    /// How many units a municipality should have near it (`n`).
    pub needed: usize,
    /// The minutes within which a unit counts as near (`D`).
    pub within: f32,
    /// The most demand that may have too few units near it (`B`).
    pub most_left_out: Option<f64>,
}

/// The best placement that was found.
#[derive(Debug, Clone, PartialEq)]
pub struct Solved {
    /// Each unit's site, in ascending order.
    pub sites: Vec<usize>,
    /// The expected time to a call, in minutes.
    pub expected_min: f64,
    /// Whether the solver proved it the best, or else which of the two methods found it.
    pub method: Method,
    /// An expected time that no placement within the limits can beat, if the solver found one.
    pub bound_min: Option<f64>,
}

impl Model {
    fn total_weight(&self) -> f64 {
        self.demands.iter().map(|demand| demand.weight).sum()
    }

    /// Returns how many of the nearest units count, at most, for any municipality (`r`).
    fn nearest_counted(&self) -> usize {
        self.demands
            .iter()
            .map(|demand| demand.chances.len())
            .max()
            .unwrap_or(1)
    }

    /// Returns the expected minutes to a call, for units with these times to each municipality. It
    /// is `None` if there are fewer units than a municipality has chances.
    pub fn expected<'a>(&self, units: impl Iterator<Item = &'a Vec<f32>> + Clone) -> Option<f64> {
        let mut sum = 0.0;
        for (index, demand) in self.demands.iter().enumerate() {
            let mut times: Vec<_> = units.clone().map(|times| times[index]).collect();
            times.sort_by(f32::total_cmp);
            let nearest = times.get(..demand.chances.len())?;
            let weighted = nearest
                .iter()
                .zip(&demand.chances)
                .map(|(&time, chance)| f64::from(time) * chance);
            sum += demand.weight * weighted.sum::<f64>();
        }
        Some(sum / self.total_weight())
    }

    /// Refuses a model that plainly has no answer, and names the limit at fault.
    fn validate(&self) -> Result<(), Obstacle> {
        let min_units: usize = self.room.iter().map(|&(min, _)| min).sum();
        let max_units: usize = self.room.iter().map(|&(_, max)| max).sum();
        if self.total_weight() <= 0.0 {
            return Err(Obstacle::NoDemand);
        }
        if self.units == 0 {
            return Err(Obstacle::NoUnits);
        }
        if min_units > self.units {
            return Err(Obstacle::Least { units: min_units });
        }
        if max_units < self.units {
            return Err(Obstacle::Most { units: max_units });
        }
        if self.nearest_counted() > self.units {
            return Err(Obstacle::Nearest);
        }

        let is_out_of_reach = |index: usize| {
            let mut usable = self
                .times
                .iter()
                .zip(&self.room)
                .filter(|(_, room)| room.1 > 0);
            self.farthest
                .is_some_and(|limit| usable.all(|(times, _)| times[index] > limit))
        };
        match (0..self.demands.len()).find(|&index| is_out_of_reach(index)) {
            Some(index) => Err(Obstacle::Farthest {
                name: Some(self.demands[index].name.clone()),
            }),
            None => Ok(()),
        }
    }

    /// Asks the solver for a placement within the limits, which exchanges could not find. The error
    /// names the limit that no placement can meet, if that has been proved.
    fn find_feasible(&self, progress: &ProgressHandle) -> Result<Vec<usize>, Obstacle> {
        let bound = match milp::solve(self, Goal::Cover, None, progress)? {
            Verdict::Impossible => return Err(Obstacle::Farthest { name: None }),
            Verdict::Found { sites, .. } if exchange::meets_limits(self, &sites) => {
                return Ok(sites);
            }
            Verdict::Found { bound, .. } | Verdict::Open { bound } => bound,
        };

        let min_left_out = bound.map(|share| share * self.total_weight());
        match min_left_out.zip(self.most_left_out) {
            Some((min, allowed)) if min > allowed => Err(Obstacle::LeftOut { least: min.round() }),
            _ => Err(Obstacle::Undecided),
        }
    }

    /// Returns the best placement that can be found, or the reason why there is none.
    pub fn solve(&self, progress: &ProgressHandle) -> Result<Solved, Obstacle> {
        let pairs = self.times.len() * self.demands.len();
        self.solve_by(pairs <= MAX_SOLVER_PAIRS, progress)
    }

    /// Solves as [`Self::solve`] does, but lets the caller say whether the solver tries to improve
    /// on the exchanges.
    pub fn solve_by(
        &self,
        use_solver: bool,
        progress: &ProgressHandle,
    ) -> Result<Solved, Obstacle> {
        self.validate()?;
        let share = if use_solver { 0.1 } else { 0.8 };
        let mut sites = exchange::search(self, None, &progress.part(0.0, share))?;
        if !exchange::meets_limits(self, &sites) {
            let start = self.find_feasible(&progress.part(share, share + 0.1))?;
            sites = exchange::search(self, Some(start), &progress.part(share + 0.1, share + 0.2))?;
        }

        let expected = |sites: &[usize]| {
            self.expected(sites.iter().map(|&site| &self.times[site]))
                .unwrap_or(f64::INFINITY)
        };
        let mut method = Method::Exchange;
        let mut bound_min = None;
        if use_solver {
            let verdict = milp::solve(self, Goal::Time, Some(&sites), &progress.part(0.3, 1.0))?;
            match verdict {
                Verdict::Found {
                    sites: found,
                    is_best,
                    bound,
                } => {
                    if expected(&found) < expected(&sites) && exchange::meets_limits(self, &found) {
                        sites = found;
                        method = Method::Solver;
                    }
                    if is_best {
                        method = Method::Exact;
                    }
                    bound_min = bound;
                }
                Verdict::Open { bound } => bound_min = bound,
                Verdict::Impossible => {}
            }
        }

        sites.sort_unstable();
        Ok(Solved {
            expected_min: expected(&sites),
            sites,
            method,
            bound_min,
        })
    }
}
