//! The search for the teams' walks, by simulated annealing.

use fastrand::Rng;
use rayon::prelude::*;

use super::moves;
use super::network::{Arc, Network};
use super::prizes::{Prizes, Tally};
use super::walker::Walker;

/// How many searches run from different seeds. It is fixed, so that every machine gives the same
/// routes.
const SEARCHES: u64 = 2;
/// How many changes one search tries, at the most and for each edge of a small network.
const MAX_TRIES: usize = 600_000;
const TRIES_PER_EDGE: usize = 2_000;
/// The losses that are readily accepted at the start and at the end, as the metres of an average
/// route that pass as much.
const FIRST_TEMPERATURE_M: f64 = 80.0;
const LAST_TEMPERATURE_M: f64 = 3.0;

/// The teams' walks as they stand, and what they pass.
struct Search<'a> {
    walkers: &'a [Walker<'a>],
    walks: Vec<Vec<Arc>>,
    tally: Tally<'a>,
    probability: f64,
    dice: Rng,
}

/// Returns the best walks that are found, one for each walker.
pub fn best_walks(network: &Network, prizes: &Prizes, walkers: &[Walker]) -> Vec<Vec<Arc>> {
    if walkers.is_empty() {
        return Vec::new();
    }
    let tries = MAX_TRIES.min(TRIES_PER_EDGE * network.edges.len());
    let search_from = |seed| Search::new(prizes, walkers, seed).anneal(tries);
    let results: Vec<_> = (0..SEARCHES).into_par_iter().map(search_from).collect();
    let best = results
        .into_iter()
        .max_by(|a, b| a.probability.total_cmp(&b.probability));
    best.map(Search::without_idle_walking).unwrap_or_default()
}

impl<'a> Search<'a> {
    /// Starts with a greedy walk for each team in turn.
    fn new(prizes: &'a Prizes, walkers: &'a [Walker<'a>], seed: u64) -> Self {
        let mut search = Self {
            walkers,
            walks: vec![Vec::new(); walkers.len()],
            tally: Tally::new(prizes),
            probability: 0.0,
            dice: Rng::with_seed(seed),
        };
        for team in 0..walkers.len() {
            search.replace_and_fill(team, Vec::new());
        }
        search
    }

    /// Tries so many changes, and ends with the best walks that it has met.
    fn anneal(mut self, tries: usize) -> Self {
        let total_m: f64 = self.walkers.iter().map(|walker| walker.length_m).sum();
        let mut best_walks = self.walks.clone();
        let mut best_probability = self.probability;
        let cooling = (LAST_TEMPERATURE_M / FIRST_TEMPERATURE_M).powf(1.0 / tries as f64);
        let mut temperature_m = FIRST_TEMPERATURE_M;
        for _ in 0..tries {
            temperature_m *= cooling;
            let temperature = temperature_m * best_probability / total_m;
            let least_accepted = self.probability + temperature * self.dice.f64().ln();
            self.try_a_change(least_accepted);
            if self.probability > best_probability {
                best_probability = self.probability;
                best_walks.clone_from(&self.walks);
            }
        }
        for (team, walk) in best_walks.into_iter().enumerate() {
            self.replace(team, walk);
        }
        self
    }

    /// Makes a random change, and takes it back if less than `least_accepted` is then passed.
    fn try_a_change(&mut self, least_accepted: f64) {
        let team = self.dice.usize(..self.walks.len());
        let other = self.dice.usize(..self.walks.len());
        let mut earlier = Vec::new();
        if team != other && self.dice.u8(..10) == 0 {
            let teams = [team, other];
            let walkers = teams.map(|team| &self.walkers[team]);
            let walks = teams.map(|team| self.walks[team].as_slice());
            let crossed = moves::crossed(walkers, walks, &mut self.dice);
            for (team, walk) in teams.into_iter().zip(crossed.into_iter().flatten()) {
                earlier.push((team, self.replace_and_fill(team, walk)));
            }
        } else if let Some(walk) =
            moves::changed(&self.walkers[team], &self.walks[team], &mut self.dice)
        {
            earlier.push((team, self.replace_and_fill(team, walk)));
        }
        if self.probability < least_accepted {
            for (team, walk) in earlier {
                self.replace(team, walk);
            }
        }
    }

    /// Gives a team another walk, and returns the one that it had.
    fn replace(&mut self, team: usize, walk: Vec<Arc>) -> Vec<Arc> {
        let old = std::mem::replace(&mut self.walks[team], walk);
        let new = &self.walks[team];
        let same = old
            .iter()
            .zip(new)
            .take_while(|(old, new)| old == new)
            .count();
        // With the new arcs added first, an edge that both walks have is never counted afresh.
        for &arc in &new[same..] {
            self.probability += self.tally.add(arc);
        }
        for &arc in &old[same..] {
            self.probability -= self.tally.remove(arc);
        }
        old
    }

    /// Like [`Self::replace`], but first cuts the walk to its length, and then uses up what is left
    /// and ends it where it must end.
    fn replace_and_fill(&mut self, team: usize, mut walk: Vec<Arc>) -> Vec<Arc> {
        let walker = &self.walkers[team];
        let mut walked_m = walker.trim(&mut walk);
        let old = self.replace(team, walk);
        while let Some(arc) = self.next_arc(team, walked_m) {
            walked_m += walker.network.length(arc);
            self.probability += self.tally.add(arc);
            self.walks[team].push(arc);
        }
        let walk = &mut self.walks[team];
        let count = walk.len();
        walker.go_home(walk);
        for &arc in &walk[count..] {
            self.probability += self.tally.add(arc);
        }
        old
    }

    /// Draws the arc by which a team walks on, with a leaning to those that gain most for their
    /// length. It turns back only where it must.
    fn next_arc(&mut self, team: usize, walked_m: f64) -> Option<Arc> {
        let walker = &self.walkers[team];
        let walk = &self.walks[team];
        let back = walk.last().map(|arc| arc.reversed());
        let exits = walker.exits(walker.node_after(walk));
        let mut best = None;
        let mut best_worth = f64::NEG_INFINITY;
        for &arc in exits {
            if (Some(arc) == back && exits.len() > 1) || !walker.can_take(arc, walked_m) {
                continue;
            }
            let gain = if exits.len() > 2 || back.is_none() {
                self.tally.gain(arc)
            } else {
                0.0
            };
            let worth = (gain / walker.network.length(arc) + f64::MIN_POSITIVE) * self.dice.f64();
            if worth > best_worth {
                best = Some(arc);
                best_worth = worth;
            }
        }
        best
    }

    /// Returns the walks without the loops and the ends that gain nothing.
    fn without_idle_walking(mut self) -> Vec<Vec<Arc>> {
        for team in 0..self.walks.len() {
            let walker = &self.walkers[team];
            let mut from = 0;
            while from < self.walks[team].len() {
                let walk = self.walks[team].clone();
                let node = walker.node_after(&walk[..from]);
                let mut homeward = walk[..from].to_vec();
                walker.go_home(&mut homeward);
                let returns =
                    (from + 1..=walk.len()).filter(|&to| walker.node_after(&walk[..to]) == node);
                let without_loop = returns
                    .rev()
                    .map(|to| [&walk[..from], &walk[to..]].concat());
                let shorter = (homeward.len() < walk.len()).then_some(homeward);
                let mut candidates = shorter.into_iter().chain(without_loop);
                if !candidates.any(|shorter| self.replace_if_no_worse(team, shorter)) {
                    from += 1;
                }
            }
        }
        self.walks
    }

    fn replace_if_no_worse(&mut self, team: usize, walk: Vec<Arc>) -> bool {
        let least_accepted = self.probability * (1.0 - 1e-9);
        let old = self.replace(team, walk);
        let is_no_worse = self.probability >= least_accepted;
        if !is_no_worse {
            self.replace(team, old);
        }
        is_no_worse
    }
}
