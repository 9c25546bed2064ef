//! The fastest drive to one place, from everywhere at once: Dijkstra's search, backwards from the goal.
//!
//! One-way streets hold. A road that is open to local traffic only may begin or end a trip, but is no short cut.
//! Turn restrictions and waiting at junctions are not modelled. Times are seconds on empty roads.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use geo::{Coord, Densify, Euclidean, LineString, Vector2DOps};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use stopa_domain::{Metres, RoadClass, Stretch, Travel, Trip};

/// So that the nearest node stands in for the nearest point of a road.
const LONGEST_LINK: f64 = 100.0;
/// Less road than this, joined to no other, is a mapping error or lies behind a barrier.
const SMALLEST_ISLAND: f64 = 2000.0;
/// A team may leave the car this much farther from the goal than the nearest road is.
const PARKING_CHOICE: f64 = 500.0;
/// From farther off, the map says nothing about the trip.
const FARTHEST_START: f64 = 2000.0;

/// Roads meet where they share a point.
#[derive(Debug, Clone, PartialEq)]
pub struct Road {
    pub line: LineString,
    pub class: RoadClass,
    pub limit_kmh: Option<u8>,
    /// Along `line`.
    pub is_one_way: bool,
    pub is_local_only: bool,
}

/// One direction of a straight piece of road.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub from: u32,
    pub to: u32,
    pub stretch: Stretch,
    pub is_local_only: bool,
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Coord>,
    /// Ordered by `to`.
    pub links: Vec<Link>,
}

/// The time to one goal.
pub struct Approach {
    /// The nodes from which it can be reached, with their seconds.
    reached: RTree<GeomWithData<[f64; 2], f32>>,
    travel: Travel,
}

impl Graph {
    pub fn new(roads: &[Road], is_in_town: impl Fn(Coord) -> bool) -> Self {
        let mut graph = Self::default();
        let mut known = HashMap::new();
        for &Road {
            ref line,
            class,
            limit_kmh,
            is_one_way,
            is_local_only,
        } in roads
        {
            for piece in Euclidean.densify(line, LONGEST_LINK).lines() {
                let [from, to] = [piece.start, piece.end].map(|point| {
                    let centimetres = (
                        (point.x * 100.0).round() as i64,
                        (point.y * 100.0).round() as i64,
                    );
                    *known.entry(centimetres).or_insert_with(|| {
                        graph.nodes.push(point);
                        graph.nodes.len() as u32 - 1
                    })
                });
                let stretch = Stretch {
                    class,
                    limit_kmh,
                    is_in_town: is_in_town((piece.start + piece.end) / 2.0),
                };
                let link = Link {
                    from,
                    to,
                    stretch,
                    is_local_only,
                };
                graph
                    .links
                    .extend([link].into_iter().chain((!is_one_way).then_some(Link {
                        from: to,
                        to: from,
                        ..link
                    })));
            }
        }
        graph.drop_islands();
        graph.links.sort_by_key(|link| link.to);
        graph
    }

    /// With every link turned round, so that an approach gives the times from its place.
    pub fn reversed(&self) -> Self {
        let mut links: Vec<_> = self
            .links
            .iter()
            .map(|&link| Link {
                from: link.to,
                to: link.from,
                ..link
            })
            .collect();
        links.sort_by_key(|link| link.to);
        Self {
            nodes: self.nodes.clone(),
            links,
        }
    }

    fn length(&self, link: &Link) -> f64 {
        (self.nodes[link.to as usize] - self.nodes[link.from as usize]).magnitude()
    }

    fn drop_islands(&mut self) {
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
        let mut lengths = vec![0.0; self.nodes.len()];
        self.links
            .iter()
            .for_each(|link| lengths[root(&mut parents, link.to)] += self.length(link) / 2.0);
        self.links
            .retain(|link| lengths[root(&mut parents, link.to)] >= SMALLEST_ISLAND);
    }

    /// Where a team can leave the car, each with the walk from there.
    fn parking(&self, goal: Coord) -> Vec<(u32, Metres)> {
        let walks = || {
            let stops = self
                .links
                .iter()
                .filter(|link| link.stretch.class != RoadClass::Motorway);
            stops.map(|link| {
                (
                    link.to,
                    Metres((self.nodes[link.to as usize] - goal).magnitude()),
                )
            })
        };
        let nearest = walks()
            .map(|(_, walk)| walk.0)
            .fold(f64::INFINITY, f64::min);
        walks()
            .filter(|(_, walk)| walk.0 <= nearest + PARKING_CHOICE)
            .collect()
    }

    pub fn approach(&self, goal: Coord, travel: &Travel, trip: Trip) -> Approach {
        // The parts of a trip, from its end: local roads, roads for all, and local roads again.
        const PARTS: usize = 3;
        let mut best = vec![[f32::INFINITY; PARTS]; self.nodes.len()];
        // The bits of a float that is not negative sort as the float does.
        let entry = |seconds: f64, node: u32, part: usize| {
            Reverse(((seconds as f32).to_bits(), node, part))
        };
        let mut queue: BinaryHeap<_> = self
            .parking(goal)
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
            for link in self.links[first..]
                .iter()
                .take_while(|link| link.to == node)
            {
                let next = part + usize::from(link.is_local_only == (part == 1));
                let driving = travel.driving_seconds(trip, link.stretch, Metres(self.length(link)));
                queue.extend(
                    (next < PARTS).then(|| entry(f64::from(seconds) + driving, link.from, next)),
                );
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
    /// With the walks to and from the car. None if no road near `start` leads to the goal.
    pub fn seconds_from(&self, start: Coord) -> Option<f64> {
        let nearest = self.reached.nearest_neighbor([start.x, start.y])?;
        let walk = (Coord::from(*nearest.geom()) - start).magnitude();
        (walk <= FARTHEST_START)
            .then(|| f64::from(nearest.data) + self.travel.walking_seconds(Metres(walk)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At 36 km/h, so a kilometre takes 100 s. The points are in kilometres.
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
