//! The shortest way between points that keeps to paths and streams.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use geo::{Coord, Densify, Euclidean, LineString, Simplify, Vector2DOps};

use crate::lattice::Lattice;
use crate::segments::length;

/// How far from a way a click may land.
const REACH: f64 = 40.0;
const STEP: f64 = 10.0;

type Key = (i32, i32);
/// Each node's place, and its neighbours with the decimetres to them.
type Network = BTreeMap<Key, (Coord, Vec<(Key, u64)>)>;

/// None if a point is on no way, or the ways do not join.
pub fn along(ways: &[LineString], points: &[Coord]) -> Option<LineString> {
    let mut network = Network::new();
    let key = |point| Lattice::DECIMETRES.key(point);
    for way in ways {
        for piece in Euclidean.densify(way, STEP).lines() {
            for (from, to) in [(piece.start, piece.end), (piece.end, piece.start)] {
                network
                    .entry(key(from))
                    .or_insert((from, Vec::new()))
                    .1
                    .push((key(to), (length(piece) * 10.0) as u64));
            }
        }
    }
    let nearest = |point: &Coord| {
        let distances = network
            .iter()
            .map(|(&key, (place, _))| ((*place - *point).magnitude(), key));
        distances
            .filter(|&(distance, _)| distance <= REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, key)| key)
    };
    let stops = points.iter().map(nearest).collect::<Option<Vec<_>>>()?;
    let legs = stops
        .windows(2)
        .map(|leg| shortest(&network, leg[0], leg[1]))
        .collect::<Option<Vec<_>>>()?;
    Some(LineString(legs.concat()).simplify(0.01))
}

fn shortest(network: &Network, from: Key, to: Key) -> Option<Vec<Coord>> {
    // Searched from the end, so that following the links gives the right order.
    let mut next = BTreeMap::new();
    let mut open = BinaryHeap::from([Reverse((0, to, to))]);
    while !next.contains_key(&from) {
        let Reverse((cost, node, towards)) = open.pop()?;
        if let std::collections::btree_map::Entry::Vacant(unseen) = next.entry(node) {
            unseen.insert(towards);
            open.extend(
                network
                    .get(&node)?
                    .1
                    .iter()
                    .map(|&(other, step)| Reverse((cost + step, other, node))),
            );
        }
    }
    let nodes = std::iter::successors(Some(from), |node| {
        next.get(node).copied().filter(|_| *node != to)
    });
    nodes.map(|node| Some(network.get(&node)?.0)).collect()
}

#[cfg(test)]
mod tests {
    use geo::line_string;

    use super::*;

    #[test]
    fn two_clicks_become_the_way_between_them() {
        let ways = [
            line_string![(x: 0.0, y: 0.0), (x: 200.0, y: 0.0), (x: 400.0, y: 0.0)],
            line_string![(x: 200.0, y: 0.0), (x: 200.0, y: 300.0)],
            line_string![(x: 500.0, y: 500.0), (x: 600.0, y: 500.0)],
        ];
        let between = |a: (f64, f64), b: (f64, f64)| along(&ways, &[a.into(), b.into()]);
        let expected = line_string![(x: 50.0, y: 0.0), (x: 200.0, y: 0.0), (x: 200.0, y: 200.0)];
        assert_eq!(between((50.0, 12.0), (190.0, 200.0)), Some(expected));
        assert_eq!(
            (
                between((50.0, 0.0), (550.0, 500.0)),
                between((50.0, 0.0), (50.0, 100.0))
            ),
            (None, None)
        );
    }
}
