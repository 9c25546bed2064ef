//! The model as a mixed-integer programme.
//!
//! Going out from a municipality site by site, `lacking[k]` is 1 for as long as at most `k` units
//! have been passed. The time of the k-th nearest unit is then the sum of the steps that it was
//! lacking for.

use std::time::{Duration, Instant};

use microlp::ComparisonOp::{Eq, Ge, Le};
use microlp::{
    Error, OptimizationDirection, Problem, SolveOptions, SolveOutcome, TerminationReason, Variable,
};
use stopa_protocol::Obstacle;

use super::exchange::units_at;
use super::{Model, SOLVER_TIMEOUT};
use crate::ProgressHandle;

/// How long the solver runs between looks at whether it has been cancelled.
const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// What the solver minimises.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The least expected time, within all limits.
    Time,
    /// The least share left out, within all limits but `B`.
    Cover,
}

/// What the solver has found out. A `bound` is a value of the goal that no placement can beat.
pub enum Verdict {
    /// A placement, as each unit's site. With `is_best`, it is proved to be optimal.
    Found {
        sites: Vec<usize>,
        is_best: bool,
        bound: Option<f64>,
    },
    /// No placement was found, because the time ran out or the solver failed.
    Open { bound: Option<f64> },
    /// No placement meets the limits.
    Impossible,
}

/// Adds the constraints for `p`, `m` and `B`. `units` has a variable for the number of units at
/// each site.
fn add_limits(problem: &mut Problem, model: &Model, units: &[Variable], goal: Goal) {
    problem.add_constraint(
        units.iter().map(|&count| (count, 1.0)),
        Eq,
        model.units as f64,
    );

    let mut left_out = Vec::new();
    let total_weight = model.total_weight();
    for (index, demand) in model.demands.iter().enumerate() {
        let within = |limit: f32| {
            units
                .iter()
                .zip(&model.times)
                .filter(move |(_, times)| times[index] <= limit)
                .map(|(&count, _)| (count, 1.0))
        };
        if let Some(limit) = model.farthest {
            problem.add_constraint(within(limit), Ge, 1.0);
        }
        if model.most_left_out.is_some() && demand.weight > 0.0 {
            let cost = if goal == Goal::Cover {
                demand.weight / total_weight
            } else {
                0.0
            };
            let is_left_out = problem.add_binary_var(cost);
            problem.add_constraint(
                within(model.within).chain([(is_left_out, model.needed as f64)]),
                Ge,
                model.needed as f64,
            );
            left_out.push((is_left_out, demand.weight));
        }
    }

    if goal == Goal::Time
        && let Some(allowed) = model.most_left_out
    {
        problem.add_constraint(left_out, Le, allowed);
    }
}

/// Adds the expected time as the objective. Returns the part of it that no placement can change.
fn add_times(problem: &mut Problem, model: &Model, units: &[Variable]) -> f64 {
    let mut constant = 0.0;
    let total_weight = model.total_weight();
    for (index, demand) in model
        .demands
        .iter()
        .enumerate()
        .filter(|(_, demand)| demand.weight > 0.0)
    {
        let mut sites: Vec<_> = (0..units.len())
            .filter(|&site| model.room[site].1 > 0)
            .collect();
        sites.sort_by(|&a, &b| model.times[a][index].total_cmp(&model.times[b][index]));
        let time = |site: usize| f64::from(model.times[site][index]);
        let share = demand.weight / total_weight;
        let chances = &demand.chances;
        constant +=
            share * chances.iter().sum::<f64>() * sites.first().map_or(0.0, |&site| time(site));

        // Where a farther unit is never the likelier, the solver prefers the right order by itself.
        let is_falling = chances.is_sorted_by(|a, b| a >= b);
        let mut before: Vec<Variable> = Vec::new();
        for pair in sites.windows(2) {
            let step = share * (time(pair[1]) - time(pair[0]));
            let mut add = |chance: &f64| {
                if is_falling {
                    problem.add_var(step * chance, (0.0, 1.0))
                } else {
                    problem.add_binary_var(step * chance)
                }
            };
            let lacking: Vec<_> = chances.iter().map(&mut add).collect();

            // At least as many are lacking as before, less the units at the site just passed.
            let now = lacking.iter().map(|&variable| (variable, 1.0));
            let earlier = before.iter().map(|&variable| (variable, -1.0));
            let terms = now.chain(earlier).chain([(units[pair[0]], 1.0)]);
            let lacking_at_start = if before.is_empty() {
                chances.len() as f64
            } else {
                0.0
            };
            problem.add_constraint(terms, Ge, lacking_at_start);
            if !is_falling {
                for ranks in lacking.windows(2) {
                    problem.add_constraint([(ranks[0], 1.0), (ranks[1], -1.0)], Le, 0.0);
                }
            }
            before = lacking;
        }
    }
    constant
}

/// Runs the solver for up to [`SOLVER_TIMEOUT`], from the placement `start` if there is one. The
/// only error is being cancelled.
pub fn solve(
    model: &Model,
    goal: Goal,
    start: Option<&[usize]>,
    progress: &ProgressHandle,
) -> Result<Verdict, Obstacle> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let bounds = model
        .room
        .iter()
        .map(|&(min, max)| (min as i32, max.min(model.units) as i32));
    let units: Vec<_> = bounds
        .map(|bounds| problem.add_integer_var(0.0, bounds))
        .collect();
    add_limits(&mut problem, model, &units, goal);
    let constant = if goal == Goal::Time {
        add_times(&mut problem, model, &units)
    } else {
        0.0
    };

    let mut options = SolveOptions::default();
    options.time_limit = Some(POLL_INTERVAL);
    options.warm_start = start.map(|sites| {
        let counts = units.iter().enumerate();
        counts
            .map(|(site, &variable)| (variable, units_at(sites, site) as f64))
            .collect()
    });
    let began = Instant::now();
    let mut outcome = problem.solve_with(options);
    let is_paused =
        |outcome: &SolveOutcome| outcome.termination_reason() == TerminationReason::TimeLimit;
    while outcome.as_ref().is_ok_and(is_paused) && began.elapsed() < SOLVER_TIMEOUT {
        progress.reach(began.elapsed().div_duration_f64(SOLVER_TIMEOUT))?;
        outcome = outcome.and_then(SolveOutcome::resume);
    }

    let outcome = match outcome {
        Ok(outcome) => outcome,
        Err(Error::Infeasible) => return Ok(Verdict::Impossible),
        Err(_) => return Ok(Verdict::Open { bound: None }),
    };
    let optimum = outcome
        .solution()
        .filter(|_| outcome.is_optimal())
        .map(|solution| solution.objective());
    let bound = optimum
        .or(outcome.stats().best_bound)
        .map(|objective| objective + constant);
    let Some(solution) = outcome.solution() else {
        return Ok(Verdict::Open { bound });
    };
    let sites = units.iter().enumerate().flat_map(|(site, &count)| {
        std::iter::repeat_n(site, solution.var_value(count).round() as usize)
    });
    Ok(Verdict::Found {
        sites: sites.collect(),
        is_best: optimum.is_some(),
        bound,
    })
}
