//! Ways as a graph whose edges are short enough for a route to turn or end almost anywhere.

use std::collections::HashMap;

use geo::{Coord, Densify, Euclidean, Line, Vector2DOps};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Team, Way, WayKind};
use crate::segments::length;

/// The most metres between two vertices.
const MAX_STEP_M: f64 = 20.0;
/// An edge ends at the first vertex past this length, if no junction comes first.
const EDGE_M: f64 = 70.0;
/// A stream passes under a way with no common point, so it is joined to any that comes this close.
const STREAM_JOIN_M: f64 = 15.0;
/// In choosing where to get onto the ways, a metre across country weighs as much as this many.
const LEAD_IN_WEIGHT: f64 = 2.0;

/// The index of a point at which edges meet or end.
pub type Node = usize;

/// An edge, in one of its two directions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Arc(u32);

impl Arc {
    pub fn edge(self) -> usize {
        self.0 as usize / 2
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn is_backwards(self) -> bool {
        self.0 % 2 == 1
    }
}

/// A piece of one kind of way, with no junction between its ends.
pub struct Edge {
    pub points: Vec<Coord>,
    pub kind: WayKind,
    pub length_m: f64,
}

#[derive(Default)]
pub struct Network {
    pub edges: Vec<Edge>,
    /// The node that each arc leads to.
    heads: Vec<Node>,
    positions: Vec<Coord>,
    /// The arcs that leave each node.
    exits: Vec<Vec<Arc>>,
}

impl Network {
    /// Joins the ways that the teams could get to. Also returns the node at which each team gets
    /// onto them, if it can.
    pub fn new(ways: &[Way], teams: &[Team]) -> (Self, Vec<Option<Node>>) {
        let mut mesh = Mesh::new(ways, teams);
        mesh.join_streams();
        let entries: Vec<_> = teams.iter().map(|team| mesh.entry_for(team)).collect();

        let mut network = Self::default();
        let mut node_of = vec![None; mesh.points.len()];
        let mut pending = Vec::new();
        for &vertex in entries.iter().flatten() {
            network.node_at(&mesh, vertex, &mut node_of, &mut pending);
        }
        while let Some((vertex, from)) = pending.pop() {
            while let Some((next, kind)) = mesh.take_step(vertex) {
                let mut points = vec![mesh.points[vertex], mesh.points[next]];
                let mut metres = mesh.distance(vertex, next);
                let mut last = next;
                while metres < EDGE_M
                    && node_of[last].is_none()
                    && matches!(mesh.steps[last][..], [(_, onward)] if onward == kind)
                    && let Some((next, _)) = mesh.take_step(last)
                {
                    points.push(mesh.points[next]);
                    metres += mesh.distance(last, next);
                    last = next;
                }
                let to = network.node_at(&mesh, last, &mut node_of, &mut pending);
                network.add_edge(
                    [from, to],
                    Edge {
                        points,
                        kind,
                        length_m: metres,
                    },
                );
            }
        }
        let entries = entries.into_iter().map(|vertex| node_of[vertex?]);
        (network, entries.collect())
    }

    /// Returns the node at a vertex. A new one is added to `pending` with its vertex.
    fn node_at(
        &mut self,
        mesh: &Mesh,
        vertex: usize,
        node_of: &mut [Option<Node>],
        pending: &mut Vec<(usize, Node)>,
    ) -> Node {
        *node_of[vertex].get_or_insert_with(|| {
            let node = self.positions.len();
            self.positions.push(mesh.points[vertex]);
            self.exits.push(Vec::new());
            pending.push((vertex, node));
            node
        })
    }

    fn add_edge(&mut self, [from, to]: [Node; 2], edge: Edge) {
        let forwards = Arc(self.heads.len() as u32);
        self.exits[from].push(forwards);
        self.exits[to].push(forwards.reversed());
        self.heads.extend([to, from]);
        self.edges.push(edge);
    }

    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    pub fn position(&self, node: Node) -> Coord {
        self.positions[node]
    }

    pub fn exits(&self, node: Node) -> &[Arc] {
        &self.exits[node]
    }

    /// Returns the node that an arc leads to.
    pub fn head(&self, arc: Arc) -> Node {
        self.heads[arc.0 as usize]
    }

    /// Returns an arc's metres.
    pub fn length(&self, arc: Arc) -> f64 {
        self.edges[arc.edge()].length_m
    }

    pub fn kind(&self, arc: Arc) -> WayKind {
        self.edges[arc.edge()].kind
    }

    /// Returns an arc's points in the order of walking.
    pub fn points(&self, arc: Arc) -> Vec<Coord> {
        let mut points = self.edges[arc.edge()].points.clone();
        if arc.is_backwards() {
            points.reverse();
        }
        points
    }
}

/// Ways as vertices, and short straight steps between them.
#[derive(Default)]
struct Mesh {
    points: Vec<Coord>,
    /// For each vertex, its neighbours and the kind of way to each.
    steps: Vec<Vec<(usize, WayKind)>>,
}

impl Mesh {
    fn new(ways: &[Way], teams: &[Team]) -> Self {
        let is_of_use = |step: Line, kind| {
            let can_use = |team: &Team| {
                team.kinds.contains(&kind) && (step.start - team.start).magnitude() <= team.length_m
            };
            teams.iter().any(can_use)
        };
        let mut mesh = Self::default();
        let mut vertex_at = HashMap::new();
        for way in ways {
            for step in Euclidean.densify(&way.line, MAX_STEP_M).lines() {
                if !is_of_use(step, way.kind) {
                    continue;
                }
                let [from, to] = [step.start, step.end].map(|point| {
                    let decimetres = [point.x, point.y].map(|axis| (axis * 10.0).round() as i64);
                    *vertex_at.entry(decimetres).or_insert_with(|| {
                        mesh.points.push(point);
                        mesh.steps.push(Vec::new());
                        mesh.points.len() - 1
                    })
                });
                mesh.add_step(from, to, way.kind);
            }
        }
        mesh
    }

    fn add_step(&mut self, from: usize, to: usize, kind: WayKind) {
        if from != to && !self.steps[from].contains(&(to, kind)) {
            self.steps[from].push((to, kind));
            self.steps[to].push((from, kind));
        }
    }

    /// Removes one of the steps from `vertex`, and returns where it leads.
    fn take_step(&mut self, vertex: usize) -> Option<(usize, WayKind)> {
        let (next, kind) = self.steps[vertex].pop()?;
        self.steps[next].retain(|&step| step != (vertex, kind));
        Some((next, kind))
    }

    fn distance(&self, from: usize, to: usize) -> f64 {
        length(Line::new(self.points[from], self.points[to]))
    }

    fn join_streams(&mut self) {
        let is_stream = |vertex: &usize| {
            let mut steps = self.steps[*vertex].iter();
            steps.all(|&(_, kind)| kind == WayKind::Stream)
        };
        let (streams, others): (Vec<_>, Vec<_>) = (0..self.points.len()).partition(is_stream);
        if streams.is_empty() || others.is_empty() {
            return;
        }
        let entry =
            |vertex: usize| GeomWithData::new(<[f64; 2]>::from(self.points[vertex]), vertex);
        let others = RTree::bulk_load(others.into_iter().map(entry).collect());
        for vertex in streams {
            if let Some(nearest) = others.nearest_neighbor(self.points[vertex].into())
                && self.distance(vertex, nearest.data) <= STREAM_JOIN_M
            {
                self.add_step(vertex, nearest.data, WayKind::Stream);
            }
        }
    }

    /// Returns the vertex at which a team does best to get onto the ways. The nearest may be on a
    /// stub that leads nowhere.
    fn entry_for(&self, team: &Team) -> Option<usize> {
        let lead_in =
            |vertex: usize| team.lead_in_count() * (self.points[vertex] - team.start).magnitude();
        let mut by_distance: Vec<_> = (0..self.points.len())
            .map(|vertex| (lead_in(vertex), vertex))
            .collect();
        by_distance.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut is_seen = vec![false; self.points.len()];
        let mut best = None;
        let mut best_worth = 0.0;
        for (lead_in, vertex) in by_distance {
            let left = team.length_m - LEAD_IN_WEIGHT * lead_in;
            if left <= best_worth {
                break;
            }
            let worth = self
                .connected_metres(vertex, &team.kinds, &mut is_seen)
                .min(left);
            if worth > best_worth {
                best = Some(vertex);
                best_worth = worth;
            }
        }
        best
    }

    /// Returns the metres of the ways of these kinds that lead from `start` to vertices that have
    /// not been seen, and marks those as seen.
    fn connected_metres(&self, start: usize, kinds: &[WayKind], is_seen: &mut [bool]) -> f64 {
        let mut metres = 0.0;
        let mut open = vec![start];
        while let Some(vertex) = open.pop() {
            if std::mem::replace(&mut is_seen[vertex], true) {
                continue;
            }
            for &(next, kind) in &self.steps[vertex] {
                if kinds.contains(&kind) && !is_seen[next] {
                    metres += self.distance(vertex, next);
                    open.push(next);
                }
            }
        }
        metres
    }
}
