//! What binds one team's walk: where it begins, what it may use, its length and its end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo::{Coord, Vector2DOps};

use super::network::{Arc, Network, Node};
use super::{End, Team, WayKind};

/// A team, as the search for its walk sees it.
pub struct Walker<'a> {
    pub network: &'a Network,
    /// The node at which the walk begins.
    pub entry: Node,
    /// The team's start, and the position of that node.
    pub lead_in: [Coord; 2],
    /// The metres that are left for the walk.
    pub length_m: f64,
    /// The end that was asked for, unless it is out of reach.
    pub end: End,
    /// The arcs that it may take from each node.
    exits: Vec<Vec<Arc>>,
    /// For each node, the shortest way to an allowed end.
    homeward: Vec<Homeward>,
}

#[derive(Clone, Copy)]
struct Homeward {
    metres: f64,
    /// The first arc, or `None` at an end.
    arc: Option<Arc>,
}

impl<'a> Walker<'a> {
    pub fn new(network: &'a Network, team: &Team, entry: Node) -> Self {
        let nodes = 0..network.node_count();
        let usable_exits = |node| {
            let exits = network.exits(node).iter().copied();
            exits
                .filter(|&arc| team.kinds.contains(&network.kind(arc)))
                .collect()
        };
        let lead_in_m = (network.position(entry) - team.start).magnitude();
        let mut walker = Self {
            network,
            entry,
            lead_in: [team.start, network.position(entry)],
            length_m: team.length_m - team.lead_in_count() * lead_in_m,
            end: team.end,
            exits: nodes.map(usable_exits).collect(),
            homeward: Vec::new(),
        };
        walker.homeward = walker.ways_home();
        if walker.homeward[entry].metres > walker.length_m {
            walker.end = End::Anywhere;
            walker.homeward = walker.ways_home();
        }
        walker
    }

    pub fn lead_in_m(&self) -> f64 {
        (self.lead_in[1] - self.lead_in[0]).magnitude()
    }

    fn may_end_at(&self, node: Node) -> bool {
        let is_road = |&arc: &Arc| self.network.kind(arc) == WayKind::Road;
        match self.end {
            End::Anywhere => true,
            End::Start => node == self.entry,
            End::Road => self.network.exits(node).iter().any(is_road),
        }
    }

    /// Runs Dijkstra's algorithm from all allowed ends.
    fn ways_home(&self) -> Vec<Homeward> {
        let unknown = Homeward {
            metres: f64::INFINITY,
            arc: None,
        };
        let mut homeward = vec![unknown; self.exits.len()];
        // The bits of a length sort as the length does.
        let mut queue = BinaryHeap::new();
        for node in (0..self.exits.len()).filter(|&node| self.may_end_at(node)) {
            homeward[node].metres = 0.0;
            queue.push(Reverse((0, node)));
        }
        while let Some(Reverse((bits, node))) = queue.pop() {
            if bits != homeward[node].metres.to_bits() {
                continue;
            }
            for &arc in &self.exits[node] {
                let next = self.network.head(arc);
                let metres = homeward[node].metres + self.network.length(arc);
                if metres < homeward[next].metres {
                    homeward[next] = Homeward {
                        metres,
                        arc: Some(arc.reversed()),
                    };
                    queue.push(Reverse((metres.to_bits(), next)));
                }
            }
        }
        homeward
    }

    pub fn exits(&self, node: Node) -> &[Arc] {
        &self.exits[node]
    }

    /// Returns the node that is reached after `walk`.
    pub fn node_after(&self, walk: &[Arc]) -> Node {
        walk.last()
            .map_or(self.entry, |&arc| self.network.head(arc))
    }

    /// Returns whether an allowed end can still be reached if `arc` is taken after `walked_m`.
    pub fn can_take(&self, arc: Arc, walked_m: f64) -> bool {
        let home_m = self.homeward[self.network.head(arc)].metres;
        walked_m + self.network.length(arc) + home_m <= self.length_m
    }

    /// Cuts a walk off before the first arc that is too far or not allowed. Returns its metres.
    pub fn trim(&self, walk: &mut Vec<Arc>) -> f64 {
        let mut node = self.entry;
        let mut walked_m = 0.0;
        let mut count = 0;
        for &arc in walk.iter() {
            if !self.can_take(arc, walked_m) || !self.exits[node].contains(&arc) {
                break;
            }
            node = self.network.head(arc);
            walked_m += self.network.length(arc);
            count += 1;
        }
        walk.truncate(count);
        walked_m
    }

    /// Adds the shortest way to an allowed end.
    pub fn go_home(&self, walk: &mut Vec<Arc>) {
        while let Some(arc) = self.homeward[self.node_after(walk)].arc {
            walk.push(arc);
        }
    }
}
