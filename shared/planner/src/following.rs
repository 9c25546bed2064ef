//! The shortest way between points that keeps to paths and streams.

use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};

use geo::{Coord, Densify, Euclidean, LineString, Simplify, Vector2DOps};

use crate::lattice::Lattice;
use crate::segments::length;

/// How far from a way a click may land.
const MAX_CLICK_DISTANCE_M: f64 = 40.0;
/// The longest distance between two nodes along a way.
const NODE_SPACING_M: f64 = 10.0;

/// A node's position, rounded to decimetres.
type Key = (i32, i32);
/// The nodes of all ways.
type Network = BTreeMap<Key, Node>;

struct Node {
    position: Coord,
    /// The adjacent nodes, each with the decimetres to it.
    neighbours: Vec<(Key, u64)>,
}

/// Returns the shortest line along `ways` that visits `points` in order. It is `None` if a point is
/// more than 40 m from every way, or if the ways do not join.
///
/// ```
/// use geo::{coord, line_string};
/// use stopa_planner::following::along;
///
/// let path = line_string![(x: 0.0, y: 0.0), (x: 200.0, y: 0.0), (x: 200.0, y: 300.0)];
/// // Two clicks beside the path, on either side of its bend.
/// let clicks = [coord! { x: 50.0, y: 12.0 }, coord! { x: 190.0, y: 200.0 }];
/// let expected = line_string![(x: 50.0, y: 0.0), (x: 200.0, y: 0.0), (x: 200.0, y: 200.0)];
/// assert_eq!(along(&[path], &clicks), Some(expected));
/// ```
pub fn along(ways: &[LineString], points: &[Coord]) -> Option<LineString> {
    let network = build_network(ways);
    let stops = points
        .iter()
        .map(|&point| nearest_node(&network, point))
        .collect::<Option<Vec<_>>>()?;
    let legs = stops
        .windows(2)
        .map(|leg| shortest_path(&network, leg[0], leg[1]))
        .collect::<Option<Vec<_>>>()?;
    Some(LineString(legs.concat()).simplify(0.01))
}

fn build_network(ways: &[LineString]) -> Network {
    let mut network = Network::new();
    let key = |point| Lattice::DECIMETRES.key(point);
    for way in ways {
        for piece in Euclidean.densify(way, NODE_SPACING_M).lines() {
            let decimetres = (length(piece) * 10.0) as u64;
            for (from, to) in [(piece.start, piece.end), (piece.end, piece.start)] {
                let node = network.entry(key(from)).or_insert(Node {
                    position: from,
                    neighbours: Vec::new(),
                });
                node.neighbours.push((key(to), decimetres));
            }
        }
    }
    network
}

/// Returns the node nearest to `point`, if one is within [`MAX_CLICK_DISTANCE_M`].
fn nearest_node(network: &Network, point: Coord) -> Option<Key> {
    network
        .iter()
        .map(|(&key, node)| ((node.position - point).magnitude(), key))
        .filter(|&(distance, _)| distance <= MAX_CLICK_DISTANCE_M)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, key)| key)
}

/// Returns the points of the shortest path between two nodes, by Dijkstra's algorithm.
fn shortest_path(network: &Network, from: Key, to: Key) -> Option<Vec<Coord>> {
    // Searched from the end, so that following the links gives the right order.
    let mut next = BTreeMap::new();
    let mut open = BinaryHeap::from([Reverse((0, to, to))]);
    while !next.contains_key(&from) {
        let Reverse((cost, node, towards)) = open.pop()?;
        if let Entry::Vacant(unseen) = next.entry(node) {
            unseen.insert(towards);
            for &(neighbour, step) in &network.get(&node)?.neighbours {
                open.push(Reverse((cost + step, neighbour, node)));
            }
        }
    }

    let path = std::iter::successors(Some(from), |node| {
        if *node == to {
            None
        } else {
            next.get(node).copied()
        }
    });
    path.map(|node| Some(network.get(&node)?.position))
        .collect()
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
        assert_eq!(between((50.0, 0.0), (550.0, 500.0)), None);
        assert_eq!(between((50.0, 0.0), (50.0, 100.0)), None);
    }
}
