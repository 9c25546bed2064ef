//! The faces between all candidate borders, and which of them meet.

use std::collections::{BTreeMap, HashMap};

use geo::{Coord, Line, LineString, LinesIter, MultiLineString, Polygon};
use rayon::prelude::*;

use super::borders::{BorderKind, Borders, GAP};
use super::tally::{Edge, Tally};
use super::{Landscape, Sector};
use crate::lattice::Lattice;
use crate::segments::length;

/// Smaller faces are never worth a decision of their own.
const CRUMB_HA: f64 = 0.1;
/// Smaller ponds and islands are searched with what surrounds them.
const SMALLEST_WATER_HA: f64 = 0.4;

/// One or more faces that always stay together.
#[derive(Default)]
pub struct Patch {
    pub tally: Tally,
    /// The patches that it may share a sector with.
    pub neighbours: Vec<(usize, Edge)>,
    /// Any point of it, which tells its district.
    pub corner: Coord,
    faces: Vec<usize>,
}

pub struct Patches {
    pub graph: Vec<Patch>,
    faces: Vec<Polygon>,
    /// For each face, its straight cuts and the face beyond each.
    cuts: Vec<Vec<(Line, usize)>>,
}

/// A patch while patches are still being joined.
#[derive(Default)]
struct Growing {
    tally: Tally,
    neighbours: BTreeMap<usize, Edge>,
    faces: Vec<usize>,
    is_water: bool,
}

impl Patches {
    pub fn new(faces: Vec<Polygon>, borders: &Borders, land: &Landscape) -> Self {
        let start = |(index, face)| {
            let tally = Tally::of(face, land);
            Growing {
                tally,
                faces: vec![index],
                is_water: tally.is_water(),
                ..Growing::default()
            }
        };
        let mut patches: Vec<_> = faces.par_iter().enumerate().map(start).collect();
        let mut cuts = vec![Vec::new(); faces.len()];
        for (line, a, b) in shared_lines(&faces) {
            let (edge, is_cut) = judged(line, borders);
            for (own, other) in [(a, b), (b, a)] {
                patches[own].tally.border.unseen += edge.unseen;
                patches[own].link(other, edge);
                cuts[own].extend(is_cut.then_some((line, other)));
            }
        }
        ignore_ponds_and_islets(&mut patches);
        absorb_crumbs(&mut patches);
        Self {
            graph: settled(patches, &faces),
            faces,
            cuts,
        }
    }

    /// The sector, still without a name, that these patches make.
    pub fn sector(&self, members: &[usize]) -> Option<Sector> {
        let faces: Vec<_> = members
            .iter()
            .flat_map(|&patch| &self.graph[patch].faces)
            .copied()
            .collect();
        let shape = Lattice::DECIMETRES.union(faces.iter().map(|&face| &self.faces[face]));
        let tally = members.iter().fold(Tally::default(), |sum, &p| {
            sum.with(1.0, &self.graph[p].tally, Edge::default())
        });
        let cuts = faces
            .iter()
            .flat_map(|&face| &self.cuts[face])
            .filter(|(_, beyond)| !faces.contains(beyond));
        Some(Sector {
            name: String::new(),
            terrain: tally.terrain(),
            label_at: super::label_point(&shape)?,
            straight_cuts: cuts
                .map(|&(line, _)| LineString::from(line))
                .collect::<MultiLineString>(),
            shape,
        })
    }
}

/// Each line that lies between two faces, with those faces.
fn shared_lines(faces: &[Polygon]) -> Vec<(Line, usize, usize)> {
    let mut first_side = HashMap::new();
    let mut shared = Vec::new();
    for (face, line) in faces
        .iter()
        .enumerate()
        .flat_map(|(index, face)| face.lines_iter().map(move |l| (index, l)))
    {
        let a = Lattice::DECIMETRES.key(line.start);
        let b = Lattice::DECIMETRES.key(line.end);
        if let Some(other) = first_side
            .insert((a.min(b), a.max(b)), face)
            .filter(|&other| other != face)
        {
            shared.push((line, other, face));
        }
    }
    shared
}

/// How hard `line` is to follow, and whether it must be drawn as a straight cut.
fn judged(line: Line, borders: &Borders) -> (Edge, bool) {
    let metres = length(line);
    let kind = borders.kind_at((line.start + line.end) / 2.0);
    let share = match kind {
        BorderKind::Outline | BorderKind::Shore | BorderKind::Line => 0.0,
        BorderKind::CoverEdge => 0.06,
        BorderKind::Relief => 0.6,
        BorderKind::Cut => 1.0,
    };
    (
        Edge {
            metres,
            unseen: metres * share,
        },
        kind == BorderKind::Cut && metres > GAP / 2.0,
    )
}

impl Growing {
    fn link(&mut self, other: usize, edge: Edge) {
        let known = self.neighbours.entry(other).or_default();
        *known = known.plus(edge, 1.0);
    }
}

fn ignore_ponds_and_islets(patches: &mut [Growing]) {
    for is_water in [true, false] {
        let mut seen = vec![false; patches.len()];
        for first in 0..patches.len() {
            let mut body = Vec::new();
            let mut open = vec![first];
            while let Some(patch) = open.pop() {
                if patches[patch].is_water == is_water && !std::mem::replace(&mut seen[patch], true)
                {
                    body.push(patch);
                    open.extend(patches[patch].neighbours.keys());
                }
            }
            if body
                .iter()
                .map(|&patch| patches[patch].tally.hectares())
                .sum::<f64>()
                < SMALLEST_WATER_HA
            {
                body.into_iter()
                    .for_each(|patch| patches[patch].is_water = !is_water);
            }
        }
    }
}

/// Joins each crumb to the neighbour that it is least divided from.
fn absorb_crumbs(patches: &mut [Growing]) {
    let mut order: Vec<_> = (0..patches.len()).collect();
    order.sort_by(|&a, &b| {
        patches[a]
            .tally
            .hectares()
            .total_cmp(&patches[b].tally.hectares())
    });
    for index in order {
        let crumb = &patches[index];
        let hosts = crumb
            .neighbours
            .iter()
            .filter(|&(&other, _)| patches[other].is_water == crumb.is_water);
        let bond = |edge: &Edge| edge.metres + 10.0 * edge.unseen;
        let best = hosts
            .max_by(|a, b| bond(a.1).total_cmp(&bond(b.1)))
            .filter(|_| crumb.tally.hectares() < CRUMB_HA);
        let Some((&host, &shared)) = best else {
            continue;
        };
        let crumb = std::mem::take(&mut patches[index]);
        patches[host].tally = patches[host].tally.with(1.0, &crumb.tally, shared);
        patches[host].faces.extend(crumb.faces);
        for (other, edge) in crumb.neighbours {
            patches[other].neighbours.remove(&index);
            if other != host {
                patches[other].link(host, edge);
                patches[host].link(other, edge);
            }
        }
    }
}

/// Drops the absorbed patches, and the links between water and land.
fn settled(patches: Vec<Growing>, faces: &[Polygon]) -> Vec<Patch> {
    let kept: Vec<_> = (0..patches.len())
        .filter(|&index| !patches[index].faces.is_empty())
        .collect();
    let settle = |patch: &Growing| {
        let alike = patch
            .neighbours
            .iter()
            .filter(|&(&other, _)| patches[other].is_water == patch.is_water);
        let neighbours = alike
            .filter_map(|(other, &edge)| Some((kept.binary_search(other).ok()?, edge)))
            .collect();
        let corner = faces[patch.faces[0]]
            .exterior()
            .coords()
            .next()
            .copied()
            .unwrap_or_default();
        Patch {
            tally: patch.tally,
            neighbours,
            corner,
            faces: patch.faces.clone(),
        }
    };
    kept.iter().map(|&index| settle(&patches[index])).collect()
}
