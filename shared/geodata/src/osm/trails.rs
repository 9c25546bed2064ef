//! Waymarked trails, as stretches that each have one set of colours.
//!
//! The map draws the colours beside a line, on a side that follows from the line's direction.
//! Mappers draw ways in either direction, so they are turned here to agree along each trail.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use super::waymarks::{Colour, club_colours, route_colours};
use super::{Extract, Tags, features};
use crate::legend::{Feature, TRAIL};

/// A run of nodes that has the same waymarks all along.
struct Stretch {
    nodes: VecDeque<i64>,
    colours: BTreeSet<Colour>,
}

impl Stretch {
    fn start(&self) -> Option<i64> {
        self.nodes.front().copied()
    }

    fn end(&self) -> Option<i64> {
        self.nodes.back().copied()
    }
}

/// Returns one feature for each stretch.
pub fn collect(extract: &Extract) -> Vec<Feature> {
    let mut ways = waymarked_ways(extract);
    align(&mut ways);
    let feature = |mut stretch: Stretch| {
        let lines = features::lines(stretch.nodes.make_contiguous(), extract);
        let names: Vec<_> = stretch.colours.into_iter().map(Colour::name).collect();
        Feature {
            detail: Some(names.join(" ")),
            ..features::feature(&TRAIL, lines.into(), &Tags::default())
        }
    };
    join(ways).into_iter().map(feature).collect()
}

/// Returns each waymarked way with the colours of all its routes, in the order of their ids.
fn waymarked_ways(extract: &Extract) -> Vec<Stretch> {
    let mut colours_by_way: BTreeMap<i64, BTreeSet<Colour>> = BTreeMap::new();
    for (&id, way) in &extract.ways {
        let colours = club_colours(&way.tags);
        if !colours.is_empty() {
            colours_by_way.insert(id, colours);
        }
    }
    for route in extract.relations.iter().filter(|route| route.is_trail()) {
        let colours = route_colours(&route.tags);
        for &(id, _) in &route.ways {
            colours_by_way.entry(id).or_default().extend(&colours);
        }
    }

    let mut ways = Vec::new();
    for (id, mut colours) in colours_by_way {
        // A route with no colour of its own usually follows the waymarks that are there.
        if colours.len() > 1 {
            colours.remove(&Colour::Other);
        }
        if let Some(way) = extract.ways.get(&id) {
            let nodes = way.nodes.iter().copied().collect();
            ways.push(Stretch { nodes, colours });
        }
    }
    ways
}

/// Returns, for each node, the indexes of the ways that start or end there.
fn ways_by_node(ways: &[Stretch]) -> HashMap<i64, Vec<usize>> {
    let mut by_node: HashMap<i64, Vec<usize>> = HashMap::new();
    for (index, way) in ways.iter().enumerate() {
        for node in [way.start(), way.end()].into_iter().flatten() {
            by_node.entry(node).or_default().push(index);
        }
    }
    by_node
}

/// Turns ways so that each starts where the one before it ends. The colours take turns in their
/// order, so where two trails disagree, the later one changes sides, and only at a junction.
fn align(ways: &mut [Stretch]) {
    let by_node = ways_by_node(ways);
    let all_colours: BTreeSet<_> = ways.iter().flat_map(|way| way.colours.clone()).collect();
    let mut settled = HashSet::new();
    for colour in all_colours {
        let mut seeds: Vec<_> = (0..ways.len())
            .filter(|&index| ways[index].colours.contains(&colour))
            .collect();
        // The ways that an earlier colour has settled pass their direction on first.
        seeds.sort_by_key(|index| !settled.contains(index));
        for seed in seeds {
            settled.insert(seed);
            let mut pending = vec![seed];
            while let Some(index) = pending.pop() {
                let start = ways[index].start();
                let end = ways[index].end();
                let touching = [start, end].into_iter().flatten();
                for &next in touching.filter_map(|node| by_node.get(&node)).flatten() {
                    let way = &mut ways[next];
                    if !way.colours.contains(&colour) || !settled.insert(next) {
                        continue;
                    }
                    if way.start() != end && way.end() != start {
                        way.nodes.make_contiguous().reverse();
                    }
                    pending.push(next);
                }
            }
        }
    }
}

/// Joins aligned ways of the same colours end to end, so that their lines have no gaps at bends.
fn join(ways: Vec<Stretch>) -> Vec<Stretch> {
    let by_node = ways_by_node(&ways);
    let mut unused: BTreeMap<usize, Stretch> = ways.into_iter().enumerate().collect();
    let mut stretches = Vec::new();
    while let Some((_, mut stretch)) = unused.pop_first() {
        // Takes a way of the stretch's colours that has `node` at the end that `tip` gives.
        let mut take = |node: Option<i64>, tip: fn(&Stretch) -> Option<i64>| {
            let fits = |way: &Stretch| way.colours == stretch.colours && tip(way) == node;
            let mut touching = by_node.get(&node?)?.iter();
            let index = touching.find(|&index| unused.get(index).is_some_and(fits))?;
            unused.remove(index)
        };
        while let Some(after) = take(stretch.nodes.back().copied(), Stretch::start) {
            stretch.nodes.extend(after.nodes.into_iter().skip(1));
        }
        while let Some(before) = take(stretch.nodes.front().copied(), Stretch::end) {
            for node in before.nodes.into_iter().rev().skip(1) {
                stretch.nodes.push_front(node);
            }
        }
        stretches.push(stretch);
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::Colour::{Blue, Red};
    use super::*;

    /// Returns the nodes of each stretch that the ways make.
    fn stretches(ways: &[(&[i64], &[Colour])]) -> Vec<VecDeque<i64>> {
        let way = |&(nodes, colours): &(&[i64], &[Colour])| Stretch {
            nodes: nodes.iter().copied().collect(),
            colours: colours.iter().copied().collect(),
        };
        let mut ways: Vec<_> = ways.iter().map(way).collect();
        align(&mut ways);
        join(ways)
            .into_iter()
            .map(|stretch| stretch.nodes)
            .collect()
    }

    #[test]
    fn ways_in_any_order_and_direction_make_one_line() {
        let found = stretches(&[
            (&[3, 4], &[Red]),
            (&[2, 1], &[Red]),
            (&[6, 5, 4], &[Red]),
            (&[3, 2], &[Red]),
        ]);
        assert_eq!(found, [vec![1, 2, 3, 4, 5, 6]]);
    }

    #[test]
    fn a_trail_keeps_its_direction_where_another_joins_and_leaves_it() {
        let found = stretches(&[
            (&[2, 10], &[Blue]),
            (&[1, 2], &[Red]),
            (&[3, 2], &[Red, Blue]),
            (&[4, 3], &[Red]),
            (&[11, 3], &[Blue]),
        ]);
        assert_eq!(found, [[10, 2], [1, 2], [2, 3], [3, 4], [3, 11]]);
    }

    #[test]
    fn a_round_trip_closes() {
        let found = stretches(&[(&[1, 2], &[Red]), (&[3, 2], &[Red]), (&[1, 3], &[Red])]);
        assert_eq!(found, [[1, 2, 3, 1]]);
    }
}
