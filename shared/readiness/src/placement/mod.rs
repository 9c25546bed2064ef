//! Placing units on sites so that the expected time to a call is least.

mod exchange;
mod milp;
#[cfg(test)]
mod tests;

use std::time::Duration;

use stopa_protocol::{Method, Obstacle};

use self::milp::{Goal, Verdict};
use crate::{Times, Watch};

/// Sites times municipalities. Beyond it the solver does not finish its first relaxation in good time.
const LARGEST_EXACT: usize = 3000;
const PATIENCE: Duration = Duration::from_secs(20);

#[derive(Debug, Clone)]
pub struct Demand {
    pub name: String,
    /// `b`.
    pub weight: f64,
    /// `q`, for each of the `r` nearest units.
    pub chances: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Model {
    /// From each site to each municipality, in minutes.
    pub times: Times,
    pub demands: Vec<Demand>,
    /// `p`.
    pub units: usize,
    /// `f` and `u` of each site.
    pub room: Vec<(usize, usize)>,
    /// `m`: of the nearest unit.
    pub farthest: Option<f32>,
    /// `n`, `D` and `B`.
    pub needed: usize,
    pub within: f32,
    pub most_left_out: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solved {
    /// Each unit's site.
    pub sites: Vec<usize>,
    pub expected_min: f64,
    pub method: Method,
    pub bound_min: Option<f64>,
}

impl Model {
    fn total(&self) -> f64 {
        self.demands.iter().map(|demand| demand.weight).sum()
    }

    fn nearest_counted(&self) -> usize {
        self.demands
            .iter()
            .map(|demand| demand.chances.len())
            .max()
            .unwrap_or(1)
    }

    /// Of a call, for units with these times to each municipality. None if there are fewer than count.
    pub fn expected<'a>(&self, units: impl Iterator<Item = &'a Vec<f32>> + Clone) -> Option<f64> {
        let mut sum = 0.0;
        for (index, demand) in self.demands.iter().enumerate() {
            let mut times: Vec<_> = units.clone().map(|times| times[index]).collect();
            times.sort_by(f32::total_cmp);
            let nearest = times.get(..demand.chances.len())?;
            sum += demand.weight
                * nearest
                    .iter()
                    .zip(&demand.chances)
                    .map(|(&time, chance)| f64::from(time) * chance)
                    .sum::<f64>();
        }
        Some(sum / self.total())
    }

    fn check(&self) -> Result<(), Obstacle> {
        let (least, most) = self
            .room
            .iter()
            .fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        let is_beyond = |index: usize| {
            let mut usable = self
                .times
                .iter()
                .zip(&self.room)
                .filter(|(_, room)| room.1 > 0);
            self.farthest
                .is_some_and(|limit| usable.all(|(times, _)| times[index] > limit))
        };
        Err(match () {
            () if self.total() <= 0.0 => Obstacle::NoDemand,
            () if self.units == 0 => Obstacle::NoUnits,
            () if least > self.units => Obstacle::Least { units: least },
            () if most < self.units => Obstacle::Most { units: most },
            () if self.nearest_counted() > self.units => Obstacle::Nearest,
            () => match (0..self.demands.len()).find(|&index| is_beyond(index)) {
                Some(index) => Obstacle::Farthest {
                    name: Some(self.demands[index].name.clone()),
                },
                None => return Ok(()),
            },
        })
    }

    /// For limits that exchanges could not meet: a placement that does, or the limit that none can.
    fn meet_limits(&self, watch: &Watch) -> Result<Vec<usize>, Obstacle> {
        match milp::solve(self, Goal::Cover, None, watch)? {
            Verdict::Impossible => Err(Obstacle::Farthest { name: None }),
            Verdict::Found { sites, .. } if exchange::meets_limits(self, &sites) => Ok(sites),
            Verdict::Found {
                bound: Some(least), ..
            }
            | Verdict::Open { bound: Some(least) }
                if self
                    .most_left_out
                    .is_some_and(|most| least * self.total() > most) =>
            {
                Err(Obstacle::LeftOut {
                    least: (least * self.total()).round(),
                })
            }
            _ => Err(Obstacle::Undecided),
        }
    }

    pub fn solve(&self, watch: &Watch) -> Result<Solved, Obstacle> {
        self.solve_by(
            self.times.len() * self.demands.len() <= LARGEST_EXACT,
            watch,
        )
    }

    /// With no `solver`, by exchanges alone.
    pub fn solve_by(&self, solver: bool, watch: &Watch) -> Result<Solved, Obstacle> {
        self.check()?;
        let share = if solver { 0.1 } else { 0.8 };
        let mut sites = exchange::search(self, None, &watch.part(0.0, share))?;
        if !exchange::meets_limits(self, &sites) {
            let start = self.meet_limits(&watch.part(share, share + 0.1))?;
            sites = exchange::search(self, Some(start), &watch.part(share + 0.1, share + 0.2))?;
        }
        let expected = |sites: &[usize]| {
            self.expected(sites.iter().map(|&site| &self.times[site]))
                .unwrap_or(f64::INFINITY)
        };
        let mut method = Method::Exchange;
        let mut bound_min = None;
        match solver
            .then(|| milp::solve(self, Goal::Time, Some(&sites), &watch.part(0.3, 1.0)))
            .transpose()?
        {
            Some(Verdict::Found {
                sites: found,
                is_best,
                bound,
            }) => {
                let is_better =
                    expected(&found) < expected(&sites) && exchange::meets_limits(self, &found);
                method = if is_best {
                    Method::Exact
                } else if is_better {
                    Method::Solver
                } else {
                    method
                };
                sites = if is_better { found } else { sites };
                bound_min = bound;
            }
            Some(Verdict::Open { bound }) => bound_min = bound,
            _ => {}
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
