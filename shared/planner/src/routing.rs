//! The fastest drive to one place, from everywhere at once: Dijkstra's search, backwards from the
//! goal.
//!
//! One-way streets hold. A road that is open to local traffic only may begin or end a trip, but is
//! no short cut. Turn restrictions and waiting at junctions are not modelled. Times are seconds on
//! empty roads.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use geo::{Coord, Densify, Euclidean, LineString, Vector2DOps};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use stopa_domain::{Metres, RoadClass, Stretch, Travel, Trip};

/// The longest link. Roads are cut this fine so that the nearest node can stand in for the nearest
/// point of a road.
const MAX_LINK_M: f64 = 100.0;
/// The least road that a separate network must have to be kept. A smaller one is a mapping error or
/// lies behind a barrier.
const MIN_ISLAND_M: f64 = 2000.0;
/// A team may leave the car this much farther from the goal than the nearest road is.
const PARKING_SLACK_M: f64 = 500.0;
/// The longest walk from a start to the road. From farther off, the map says nothing about the
/// trip.
const MAX_START_WALK_M: f64 = 2000.0;

/// A road as the map has it. Roads meet where they share a point.
#[derive(Debug, Clone, PartialEq)]
pub struct Road {
    pub line: LineString,
    pub class: RoadClass,
    /// The speed limit, if the map has one.
    pub limit_kmh: Option<u8>,
    /// Whether it may be driven only in the direction of `line`.
    pub is_one_way: bool,
    /// Whether it is open to local traffic only.
    pub is_local_only: bool,
}

/// One direction of a straight piece of road.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    /// The index in [`Graph::nodes`] of the node where it starts.
    pub from: u32,
    /// The index of the node where it ends.
    pub to: u32,
    /// What decides the speed on it.
    pub stretch: Stretch,
    /// Whether it is open to local traffic only.
    pub is_local_only: bool,
}

/// A road network, as nodes and the directed links between them.
///
/// ```
/// use geo::{coord, line_string};
/// use stopa_domain::{RoadClass, Travel, Trip};
/// use stopa_planner::routing::{Graph, Road};
///
/// // 3 km of road outside any town, limited to 36 km/h, which is 10 m/s.
/// let road = Road {
///     line: line_string![(x: 0.0, y: 0.0), (x: 3000.0, y: 0.0)],
///     class: RoadClass::Primary,
///     limit_kmh: Some(36),
///     is_one_way: false,
///     is_local_only: false,
/// };
/// let graph = Graph::new(&[road], |_| false);
/// let approach = graph.approach(coord! { x: 3000.0, y: 0.0 }, &Travel::default(), Trip::Urgent);
///
/// let seconds = approach.seconds_from(coord! { x: 0.0, y: 0.0 });
/// assert_eq!(seconds.map(f64::round), Some(300.0));
/// // This start is 5 km from the road.
/// assert_eq!(approach.seconds_from(coord! { x: 0.0, y: 5000.0 }), None);
/// ```
#[derive(Default)]
pub struct Graph {
    /// The position of each node.
    pub nodes: Vec<Coord>,
    /// The links, ordered by [`Link::to`].
    pub links: Vec<Link>,
}

/// The times from everywhere to one goal, as [`Graph::approach`] computes them.
pub struct Approach {
    /// The nodes from which the goal can be reached, each with its seconds to the goal.
    reached: RTree<GeomWithData<[f64; 2], f32>>,
    travel: Travel,
}

impl Link {
    fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            ..self
        }
    }
}

impl Graph {
    /// Builds the network of `roads`, without its small isolated parts. `is_in_town` is asked about
    /// the middle of each link.
    pub fn new(roads: &[Road], is_in_town: impl Fn(Coord) -> bool) -> Self {
        let mut graph = Self::default();
        let mut node_at = HashMap::new();
        for road in roads {
            for piece in Euclidean.densify(&road.line, MAX_LINK_M).lines() {
                let [from, to] = [piece.start, piece.end].map(|point| {
                    let centimetres = (
                        (point.x * 100.0).round() as i64,
                        (point.y * 100.0).round() as i64,
                    );
                    *node_at.entry(centimetres).or_insert_with(|| {
                        graph.nodes.push(point);
                        graph.nodes.len() as u32 - 1
                    })
                });
                let stretch = Stretch {
                    class: road.class,
                    limit_kmh: road.limit_kmh,
                    is_in_town: is_in_town((piece.start + piece.end) / 2.0),
                };
                let link = Link {
                    from,
                    to,
                    stretch,
                    is_local_only: road.is_local_only,
                };
                graph.links.push(link);
                if !road.is_one_way {
                    graph.links.push(link.reversed());
                }
            }
        }

        graph.drop_islands();
        graph.links.sort_by_key(|link| link.to);
        graph
    }

    /// Returns the network with every link turned round, so that an approach gives the times from
    /// its goal and not to it.
    pub fn reversed(&self) -> Self {
        let mut links: Vec<_> = self.links.iter().copied().map(Link::reversed).collect();
        links.sort_by_key(|link| link.to);
        Self {
            nodes: self.nodes.clone(),
            links,
        }
    }

    fn length(&self, link: &Link) -> f64 {
        (self.nodes[link.to as usize] - self.nodes[link.from as usize]).magnitude()
    }

    /// Removes the links of every connected part with less than [`MIN_ISLAND_M`] of road.
    fn drop_islands(&mut self) {
        // A union-find over the nodes.
        let mut parents: Vec<_> = (0..self.nodes.len()).collect();
        let root = |parents: &mut [usize], node: u32| {
            let mut node = node as usize;
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        };
        for link in &self.links {
            let from = root(&mut parents, link.from);
            let to = root(&mut parents, link.to);
            parents[to] = from;
        }

        // A two-way road has two links, so each counts half.
        let mut lengths = vec![0.0; self.nodes.len()];
        for link in &self.links {
            lengths[root(&mut parents, link.to)] += self.length(link) / 2.0;
        }
        self.links
            .retain(|link| lengths[root(&mut parents, link.to)] >= MIN_ISLAND_M);
    }

    /// Returns the nodes where a team can leave the car, each with the walk from there to `goal`.
    fn parking_places(&self, goal: Coord) -> Vec<(u32, Metres)> {
        let walks = || {
            let stops = self
                .links
                .iter()
                .filter(|link| link.stretch.class != RoadClass::Motorway);
            stops.map(|link| {
                let walk = (self.nodes[link.to as usize] - goal).magnitude();
                (link.to, Metres(walk))
            })
        };
        let nearest = walks()
            .map(|(_, walk)| walk.0)
            .fold(f64::INFINITY, f64::min);
        walks()
            .filter(|(_, walk)| walk.0 <= nearest + PARKING_SLACK_M)
            .collect()
    }

    /// Computes the fastest trip from every node to `goal`, with the walk from the car at its end.
    pub fn approach(&self, goal: Coord, travel: &Travel, trip: Trip) -> Approach {
        // The parts of a trip, from its end: local roads, roads for all, and local roads again.
        const PARTS: usize = 3;
        let mut best = vec![[f32::INFINITY; PARTS]; self.nodes.len()];
        // The bits of a float that is not negative sort as the float does.
        let entry = |seconds: f64, node: u32, part: usize| {
            Reverse(((seconds as f32).to_bits(), node, part))
        };
        let mut queue: BinaryHeap<_> = self
            .parking_places(goal)
            .into_iter()
            .map(|(node, walk)| entry(travel.walking_seconds(walk), node, 0))
            .collect();

        while let Some(Reverse((bits, node, part))) = queue.pop() {
            let seconds = f32::from_bits(bits);
            let known = &mut best[node as usize];
            // Whatever a later part can still do, an earlier one can.
            if known[..=part].iter().any(|&earlier| earlier <= seconds) {
                continue;
            }
            known[part] = seconds;

            let first = self.links.partition_point(|link| link.to < node);
            let incoming = self.links[first..]
                .iter()
                .take_while(|link| link.to == node);
            for link in incoming {
                // The middle part ends at a local road, and the other two at a road for all.
                let next_part = part + usize::from(link.is_local_only == (part == 1));
                if next_part < PARTS {
                    let length = Metres(self.length(link));
                    let driving = travel.driving_seconds(trip, link.stretch, length);
                    queue.push(entry(f64::from(seconds) + driving, link.from, next_part));
                }
            }
        }

        let times = best
            .iter()
            .map(|parts| parts.iter().copied().fold(f32::INFINITY, f32::min));
        let reached = self
            .nodes
            .iter()
            .zip(times)
            .filter(|(_, seconds)| seconds.is_finite());
        let reached = reached.map(|(node, seconds)| GeomWithData::new([node.x, node.y], seconds));
        Approach {
            reached: RTree::bulk_load(reached.collect()),
            travel: travel.clone(),
        }
    }
}

impl Approach {
    /// Returns the seconds from `start` to the goal, with the walks to and from the car. It is
    /// `None` if no road near `start` leads to the goal.
    pub fn seconds_from(&self, start: Coord) -> Option<f64> {
        let nearest = self.reached.nearest_neighbor([start.x, start.y])?;
        let walk = (Coord::from(*nearest.geom()) - start).magnitude();
        (walk <= MAX_START_WALK_M)
            .then(|| f64::from(nearest.data) + self.travel.walking_seconds(Metres(walk)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Makes a road of 36 km/h, on which a kilometre takes 100 s. The points are in kilometres.
    fn road(points: &[(f64, f64)]) -> Road {
        let line = points
            .iter()
            .map(|&(x, y)| (x * 1000.0, y * 1000.0))
            .collect();
        Road {
            line,
            class: RoadClass::Primary,
            limit_kmh: Some(36),
            is_one_way: false,
            is_local_only: false,
        }
    }

    fn seconds(roads: &[Road], (x, y): (f64, f64), goal: (f64, f64)) -> Option<f64> {
        let goal = Coord::from(goal) * 1000.0;
        let approach =
            Graph::new(roads, |_| false).approach(goal, &Travel::default(), Trip::Urgent);
        approach
            .seconds_from(Coord { x, y } * 1000.0)
            .map(f64::round)
    }

    const WEST: (f64, f64) = (0.0, 0.0);
    const EAST: (f64, f64) = (2.0, 0.0);

    fn with_detour(direct: Road) -> [Road; 4] {
        [
            direct,
            road(&[WEST, (0.0, 2.0), (2.0, 2.0), EAST]),
            road(&[(-1.0, 0.0), WEST]),
            road(&[EAST, (3.0, 0.0)]),
        ]
    }

    #[test]
    fn a_one_way_street_serves_one_way_and_the_fastest_road_beats_the_shortest() {
        let roads = with_detour(Road {
            is_one_way: true,
            ..road(&[WEST, EAST])
        });
        assert_eq!(
            (seconds(&roads, WEST, EAST), seconds(&roads, EAST, WEST)),
            (Some(200.0), Some(600.0))
        );
        let roads = with_detour(Road {
            limit_kmh: Some(10),
            ..road(&[WEST, EAST])
        });
        assert_eq!(seconds(&roads, WEST, EAST), Some(600.0));
    }

    #[test]
    fn a_local_road_begins_or_ends_a_trip_but_is_no_short_cut() {
        let roads = with_detour(Road {
            is_local_only: true,
            ..road(&[WEST, EAST])
        });
        assert_eq!(seconds(&roads, (-1.0, 0.0), (3.0, 0.0)), Some(800.0));
        assert_eq!(seconds(&roads, (1.0, 0.0), (3.0, 0.0)), Some(200.0));
        assert_eq!(seconds(&roads, (-1.0, 0.0), (1.0, 0.0)), Some(200.0));
    }

    #[test]
    fn the_last_piece_is_walked_past_a_stub_and_a_start_far_from_any_road_has_no_time() {
        let roads = [road(&[(-3.0, 0.0), WEST]), road(&[(0.9, 0.0), (1.0, 0.0)])];
        assert_eq!(
            seconds(&roads, (-3.0, 0.0), (0.9, 0.0)),
            Some(300.0 + 720.0)
        );
        assert_eq!(
            (seconds(&roads, (-3.0, 2.5), WEST), seconds(&[], WEST, EAST)),
            (None, None)
        );
    }
}
