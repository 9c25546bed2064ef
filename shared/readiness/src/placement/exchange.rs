//! The heuristic: move one unit at a time to its best site. When no move gains, move a few units at
//! random and go on.

use stopa_protocol::Obstacle;

use super::Model;
use crate::ProgressHandle;

/// The budget of the search, in looks at one site from one municipality. It is counted and not
/// timed, so that an answer can be repeated.
const MAX_WORK: usize = 400_000_000;
/// The most times that the search descends, each after a random change to the best placement.
const MAX_ROUNDS: usize = 200;

/// How good a placement is. Scores compare field by field, and smaller is better.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
struct Score {
    /// The minutes by which nearest units are beyond the limit `m`, summed over the municipalities.
    too_far: f64,
    /// The demand that is left out beyond the limit `B`.
    left_out: f64,
    /// The expected minutes to a call, times the total demand.
    cost: f64,
}

/// How each municipality is served by all units but one, so that each site for that one can be
/// scored quickly.
struct PartialPlacement<'a> {
    model: &'a Model,
    /// For each municipality in turn, the minutes of its `counted` nearest units, in ascending
    /// order.
    nearest: Vec<f32>,
    /// For each municipality, how many units are within `D` minutes.
    in_time: Vec<usize>,
    /// How many of the nearest units count (`r`).
    counted: usize,
}

impl<'a> PartialPlacement<'a> {
    fn new(model: &'a Model, sites: &[usize]) -> Self {
        let counted = model.nearest_counted();
        let mut nearest = Vec::new();
        let mut in_time = Vec::new();
        let mut times = Vec::new();
        for index in 0..model.demands.len() {
            times.clear();
            times.extend(sites.iter().map(|&site| model.times[site][index]));
            in_time.push(times.iter().filter(|&&time| time <= model.within).count());
            times.sort_by(f32::total_cmp);
            // A unit that is still to be placed counts as a day away.
            times.resize(counted, 1440.0);
            nearest.extend(&times);
        }
        Self {
            model,
            nearest,
            in_time,
            counted,
        }
    }

    /// Returns the score with one more unit, at `site`.
    fn score(&self, site: usize) -> Score {
        let model = self.model;
        let mut score = Score::default();
        let farthest = model.farthest.unwrap_or(f32::INFINITY);
        let municipalities = model
            .demands
            .iter()
            .zip(self.nearest.chunks(self.counted))
            .zip(&self.in_time)
            .zip(&model.times[site]);
        for (((demand, nearest), &in_time), &time) in municipalities {
            // Insert `time` into the sorted times on the fly: each rank keeps the smaller, and
            // passes on the larger.
            let mut passed_on = time;
            let mut sum = 0.0;
            for (&other, chance) in nearest.iter().zip(&demand.chances) {
                sum += f64::from(other.min(passed_on)) * chance;
                passed_on = other.max(passed_on);
            }
            score.cost += demand.weight * sum;
            score.too_far += f64::from((nearest[0].min(time) - farthest).max(0.0));
            let is_left_out = in_time + usize::from(time <= model.within) < model.needed;
            score.left_out += if is_left_out { demand.weight } else { 0.0 };
        }

        score.left_out = model
            .most_left_out
            .map_or(0.0, |allowed| (score.left_out - allowed).max(0.0));
        score
    }
}

/// Returns how many of the units, given by their `sites`, are at `site`.
pub fn units_at(sites: &[usize], site: usize) -> usize {
    sites.iter().filter(|&&other| other == site).count()
}

/// Returns the sites that can take one more unit.
fn sites_with_room<'a>(model: &'a Model, sites: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
    (0..model.times.len()).filter(|&site| units_at(sites, site) < model.room[site].1)
}

/// Adds a unit where it does most good, and returns the new score. Of equal sites, `favourite`
/// wins.
fn add_best(model: &Model, sites: &mut Vec<usize>, favourite: Option<usize>) -> Score {
    let partial = PartialPlacement::new(model, sites);
    let scored = favourite
        .into_iter()
        .chain(sites_with_room(model, sites))
        .map(|site| (partial.score(site), site));
    let best = scored.reduce(|best, next| if next.0 < best.0 { next } else { best });
    let Some((score, site)) = best else {
        return Score::default();
    };
    sites.push(site);
    score
}

/// Returns the score of a whole placement.
fn score(model: &Model, sites: &[usize]) -> Score {
    sites
        .split_last()
        .map(|(&last, others)| PartialPlacement::new(model, others).score(last))
        .unwrap_or_default()
}

/// Returns whether a placement keeps the limits `m` and `B`.
pub fn meets_limits(model: &Model, sites: &[usize]) -> bool {
    let Score {
        too_far, left_out, ..
    } = score(model, sites);
    too_far == 0.0 && left_out == 0.0
}

/// Returns each unit's site in the best placement that it finds, which may break `m` or `B`. With
/// no `start`, it begins with the units that the sites must have.
pub fn search(
    model: &Model,
    start: Option<Vec<usize>>,
    progress: &ProgressHandle,
) -> Result<Vec<usize>, Obstacle> {
    let mut sites = start.unwrap_or_else(|| required_units(model));
    for _ in sites.len()..model.units {
        progress.reach(0.0)?;
        add_best(model, &mut sites, None);
    }

    let mut random = fastrand::Rng::with_seed(1);
    let work_per_move = (model.times.len() + 4 * model.units) * model.demands.len();
    let mut work = 0;
    let mut best_score = score(model, &sites);
    let mut best_sites = sites.clone();
    for round in 0..MAX_ROUNDS {
        // Each unit in turn goes to the back of the line, until a whole pass has moved none.
        let mut reached = score(model, &sites);
        let mut unmoved = 0;
        while unmoved < sites.len() {
            let work_share = work as f64 / MAX_WORK as f64;
            progress.reach(work_share.max(round as f64 / MAX_ROUNDS as f64))?;
            let site = sites.remove(0);
            unmoved += 1;
            if units_at(&sites, site) < model.room[site].0 {
                sites.push(site);
                continue;
            }
            let next = add_best(model, &mut sites, Some(site));
            work += work_per_move;
            if next < reached {
                reached = next;
                unmoved = 1;
            }
        }

        if reached <= best_score {
            best_score = reached;
            best_sites.clone_from(&sites);
        }
        if work > MAX_WORK {
            break;
        }
        sites.clone_from(&best_sites);
        perturb(model, &mut sites, &mut random);
    }
    Ok(best_sites)
}

/// Returns the site of each unit that the sites' minimums ask for.
fn required_units(model: &Model) -> Vec<usize> {
    model
        .room
        .iter()
        .enumerate()
        .flat_map(|(site, &(min, _))| std::iter::repeat_n(site, min))
        .collect()
}

/// Moves two to four random units to random sites with room. A unit that its site must keep stays
/// there.
fn perturb(model: &Model, sites: &mut Vec<usize>, random: &mut fastrand::Rng) {
    for _ in 0..random.usize(2..=4) {
        let site = sites.swap_remove(random.usize(..sites.len()));
        let may_leave = units_at(sites, site) >= model.room[site].0;
        let choices: Vec<usize> = if may_leave {
            sites_with_room(model, sites).collect()
        } else {
            Vec::new()
        };
        sites.push(random.choice(choices).unwrap_or(site));
    }
}
