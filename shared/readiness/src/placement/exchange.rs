//! The heuristic: move one unit at a time to its best site, and when none gains, shake a few loose and go on.

use stopa_protocol::Obstacle;

use super::Model;
use crate::Watch;

/// In looks at one site from one municipality. It is counted and not timed, so that an answer can be repeated.
const WORK: usize = 400_000_000;
const MOST_SHAKES: usize = 200;

/// Smaller is better, field by field.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
struct Score {
    /// Minutes beyond `m`, summed.
    too_far: f64,
    /// Beyond `B`.
    left_out: f64,
    cost: f64,
}

/// How each municipality stands with some of the units.
struct Standing<'a> {
    model: &'a Model,
    /// For each, the times of its `r` nearest.
    nearest: Vec<f32>,
    in_time: Vec<usize>,
    counted: usize,
}

impl<'a> Standing<'a> {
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

    /// With one more unit, at `site`.
    fn score(&self, site: usize) -> Score {
        let model = self.model;
        let mut score = Score::default();
        let farthest = model.farthest.unwrap_or(f32::INFINITY);
        for (((demand, nearest), &in_time), &time) in model
            .demands
            .iter()
            .zip(self.nearest.chunks(self.counted))
            .zip(&self.in_time)
            .zip(&model.times[site])
        {
            let mut passed_on = time;
            let mut sum = 0.0;
            for (&other, chance) in nearest.iter().zip(&demand.chances) {
                sum += f64::from(other.min(passed_on)) * chance;
                passed_on = other.max(passed_on);
            }
            score.cost += demand.weight * sum;
            score.too_far += f64::from((nearest[0].min(time) - farthest).max(0.0));
            score.left_out += if in_time + usize::from(time <= model.within) < model.needed {
                demand.weight
            } else {
                0.0
            };
        }
        Score {
            left_out: model
                .most_left_out
                .map_or(0.0, |most| (score.left_out - most).max(0.0)),
            ..score
        }
    }
}

fn count(sites: &[usize], site: usize) -> usize {
    sites.iter().filter(|&&own| own == site).count()
}

fn with_room<'a>(model: &'a Model, sites: &'a [usize]) -> impl Iterator<Item = usize> + 'a {
    (0..model.times.len()).filter(|&site| count(sites, site) < model.room[site].1)
}

/// Adds a unit where it does most good. Of equal sites, `favourite` wins.
fn add_best(model: &Model, sites: &mut Vec<usize>, favourite: Option<usize>) -> Score {
    let standing = Standing::new(model, sites);
    let scored = favourite
        .into_iter()
        .chain(with_room(model, sites))
        .map(|site| (standing.score(site), site));
    let best = scored.reduce(|best, next| if next.0 < best.0 { next } else { best });
    sites.extend(best.map(|(_, site)| site));
    best.map(|(score, _)| score).unwrap_or_default()
}

fn score(model: &Model, sites: &[usize]) -> Score {
    sites
        .split_last()
        .map(|(&last, others)| Standing::new(model, others).score(last))
        .unwrap_or_default()
}

pub fn meets_limits(model: &Model, sites: &[usize]) -> bool {
    let Score {
        too_far, left_out, ..
    } = score(model, sites);
    too_far == 0.0 && left_out == 0.0
}

/// The best that it finds, which may break `m` or `B`.
pub fn search(
    model: &Model,
    start: Option<Vec<usize>>,
    watch: &Watch,
) -> Result<Vec<usize>, Obstacle> {
    let fixed = || {
        model
            .room
            .iter()
            .enumerate()
            .flat_map(|(site, room)| std::iter::repeat_n(site, room.0))
            .collect()
    };
    let mut sites: Vec<_> = start.unwrap_or_else(fixed);
    let mut random = fastrand::Rng::with_seed(1);
    let step = (model.times.len() + 4 * model.units) * model.demands.len();
    let mut work = 0;
    for _ in sites.len()..model.units {
        watch.reach(0.0)?;
        add_best(model, &mut sites, None);
    }
    let mut best = (score(model, &sites), sites.clone());
    for shake in 0..MOST_SHAKES {
        // Each unit in turn goes to the back of the line, until a whole round has moved none.
        let mut reached = score(model, &sites);
        let mut unmoved = 0;
        while unmoved < sites.len() {
            watch.reach((work as f64 / WORK as f64).max(shake as f64 / MOST_SHAKES as f64))?;
            let site = sites.remove(0);
            unmoved += 1;
            if count(&sites, site) < model.room[site].0 {
                sites.push(site);
                continue;
            }
            let next = add_best(model, &mut sites, Some(site));
            work += step;
            if next < reached {
                reached = next;
                unmoved = 1;
            }
        }
        if reached <= best.0 {
            best = (reached, sites.clone());
        }
        if work > WORK {
            break;
        }
        sites.clone_from(&best.1);
        for _ in 0..random.usize(2..=4) {
            let site = sites.swap_remove(random.usize(..sites.len()));
            let others: Vec<_> = with_room(model, &sites)
                .filter(|_| count(&sites, site) >= model.room[site].0)
                .collect();
            sites.push(random.choice(others).unwrap_or(site));
        }
    }
    Ok(best.1)
}
