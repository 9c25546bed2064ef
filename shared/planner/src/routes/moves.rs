//! The random changes to a walk that the search tries. Each leaves a connected walk from the same
//! start, which may be too long.

use fastrand::Rng;

use super::network::{Arc, Node};
use super::walker::Walker;

/// The most arcs that a detour has.
const MAX_DETOUR_ARCS: usize = 30;
/// The most arcs that lead to a place and back the same way.
const MAX_SPUR_ARCS: usize = 6;

/// Returns a changed copy of `walk`, or `None` if the dice led nowhere.
pub fn changed(walker: &Walker, walk: &[Arc], dice: &mut Rng) -> Option<Vec<Arc>> {
    let at = dice.usize(..=walk.len());
    match dice.u8(..100) {
        0..55 => with_detour(walker, walk, at, dice),
        55..65 => with_detour(walker, walk, walk.len(), dice),
        65..72 => with_spur(walker, walk, at, dice),
        72..92 => with_other_loop(walker, walk, at, dice),
        // The search fills up what is cut off.
        _ => Some(walk[..at.max(dice.usize(..=walk.len()))].to_vec()),
    }
}

/// Returns two walks that have swapped what follows a node that both pass.
pub fn crossed(walkers: [&Walker; 2], walks: [&[Arc]; 2], dice: &mut Rng) -> Option<[Vec<Arc>; 2]> {
    let at = dice.usize(..=walks[0].len());
    let (head, tail) = walks[0].split_at(at);
    let other_at = a_visit(walkers[1], walks[1], walkers[0].node_after(head), dice)?;
    let (other_head, other_tail) = walks[1].split_at(other_at);
    Some([[head, other_tail].concat(), [other_head, tail].concat()])
}

/// Returns the number of arcs after which `walk` is at `node`. Of several, one is drawn.
fn a_visit(walker: &Walker, walk: &[Arc], node: Node, dice: &mut Rng) -> Option<usize> {
    let visits = (0..=walk.len()).filter(|&at| walker.node_after(&walk[..at]) == node);
    let mut chosen = None;
    for (earlier_visits, at) in visits.enumerate() {
        if dice.usize(..=earlier_visits) == 0 {
            chosen = Some(at);
        }
    }
    chosen
}

fn reversed(arcs: &[Arc]) -> Vec<Arc> {
    arcs.iter().rev().map(|arc| arc.reversed()).collect()
}

/// Draws an arc that leaves `node`, other than those in `avoided`.
fn an_exit(walker: &Walker, node: Node, avoided: [Option<Arc>; 2], dice: &mut Rng) -> Option<Arc> {
    let exits = walker.exits(node).iter().copied();
    let mut open = exits.filter(|&arc| !avoided.contains(&Some(arc)));
    let count = open.clone().count();
    open.nth(dice.usize(..count.max(1)))
}

/// Leaves the walk after `at` arcs, and wanders until it meets the walk again. That takes the place
/// of the part between the two points, or forms a loop with it.
fn with_detour(walker: &Walker, walk: &[Arc], at: usize, dice: &mut Rng) -> Option<Vec<Arc>> {
    let mut node = walker.node_after(&walk[..at]);
    let mut avoided = [
        walk[..at].last().map(|arc| arc.reversed()),
        walk.get(at).copied(),
    ];
    let mut detour = Vec::new();
    let met_at = loop {
        let arc = an_exit(walker, node, avoided, dice)?;
        detour.push(arc);
        node = walker.network.head(arc);
        avoided = [Some(arc.reversed()), None];
        match a_visit(walker, walk, node, dice) {
            Some(met_at) if dice.u8(..4) > 0 => break met_at,
            _ if detour.len() == MAX_DETOUR_ARCS => return None,
            _ => {}
        }
    };
    if met_at < at {
        detour = reversed(&detour);
    }
    let (before, rest) = walk.split_at(at.min(met_at));
    let (between, after) = rest.split_at(at.abs_diff(met_at));
    Some(if after.is_empty() {
        // It ends by walking the skipped part backwards.
        [before, &detour, &reversed(between)].concat()
    } else if dice.u8(..5) == 0 {
        // It keeps the skipped part, at the price of walking the detour twice.
        [before, &detour, &reversed(between), &detour, after].concat()
    } else {
        [before, &detour, after].concat()
    })
}

/// Adds a short way out and back after `at` arcs.
fn with_spur(walker: &Walker, walk: &[Arc], at: usize, dice: &mut Rng) -> Option<Vec<Arc>> {
    let (before, after) = walk.split_at(at);
    let mut node = walker.node_after(before);
    let mut back = before.last().map(|arc| arc.reversed());
    let mut spur = Vec::new();
    for _ in 0..dice.usize(1..=MAX_SPUR_ARCS) {
        let Some(arc) = an_exit(walker, node, [back, after.first().copied()], dice) else {
            break;
        };
        spur.push(arc);
        node = walker.network.head(arc);
        back = Some(arc.reversed());
    }
    (!spur.is_empty()).then(|| [before, &spur, &reversed(&spur), after].concat())
}

/// Finds a loop that begins or ends after `at` arcs, and leaves it out or walks it the other way.
fn with_other_loop(walker: &Walker, walk: &[Arc], at: usize, dice: &mut Rng) -> Option<Vec<Arc>> {
    let node = walker.node_after(&walk[..at]);
    let again_at = a_visit(walker, walk, node, dice).filter(|&again_at| again_at != at)?;
    let (before, rest) = walk.split_at(at.min(again_at));
    let (closed, after) = rest.split_at(at.abs_diff(again_at));
    Some(if dice.bool() {
        [before, after].concat()
    } else {
        [before, &reversed(closed), after].concat()
    })
}
