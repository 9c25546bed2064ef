//! The faces between all candidate borders, and which of them meet.

use std::collections::{BTreeMap, HashMap};

use geo::{Coord, Line, LineString, LinesIter, MultiLineString, Polygon};
use rayon::prelude::*;

use super::borders::{BorderKind, Borders, MAX_GAP_M};
use super::tally::{Edge, Tally};
use super::{Landscape, Sector};
use crate::lattice::Lattice;
use crate::segments::length;

/// A smaller face is a fragment: it joins a neighbour, and is never worth a decision of its own.
const MIN_PATCH_HA: f64 = 0.1;
/// Smaller ponds and islands are searched with what surrounds them.
const MIN_WATER_HA: f64 = 0.4;

/// One or more faces that always stay together.
#[derive(Default)]
pub struct Patch {
    /// The patch's hectares by cover, its steep hectares and the length of its border.
    pub tally: Tally,
    /// The patches that it may share a sector with, each with the border between them.
    pub neighbours: Vec<(usize, Edge)>,
    /// Any point of it, which tells its district.
    pub corner: Coord,
    /// The patch's faces, as indexes into [`Patches::faces`].
    faces: Vec<usize>,
}

/// All patches of a region, with the geometry that is needed to make sectors of them.
pub struct Patches {
    /// The patches, which refer to each other by their indexes here.
    pub graph: Vec<Patch>,
    faces: Vec<Polygon>,
    /// For each face, its straight cuts and the face beyond each.
    cuts: Vec<Vec<(Line, usize)>>,
}

/// A patch while patches are still being joined.
#[derive(Default)]
struct DraftPatch {
    tally: Tally,
    neighbours: BTreeMap<usize, Edge>,
    faces: Vec<usize>,
    is_water: bool,
}

impl Patches {
    /// Makes a patch of each face, links those that meet, and joins the fragments to their
    /// neighbours.
    pub fn new(faces: Vec<Polygon>, borders: &Borders, land: &Landscape) -> Self {
        let draft = |(index, face)| {
            let tally = Tally::of(face, land);
            DraftPatch {
                tally,
                faces: vec![index],
                is_water: tally.is_water(),
                ..DraftPatch::default()
            }
        };
        let mut patches: Vec<_> = faces.par_iter().enumerate().map(draft).collect();
        let mut cuts = vec![Vec::new(); faces.len()];
        for SharedLine {
            line,
            sides: [a, b],
        } in shared_lines(&faces)
        {
            let (edge, is_cut) = rate_border(line, borders);
            for (face, other) in [(a, b), (b, a)] {
                patches[face].tally.border.unseen_metres += edge.unseen_metres;
                patches[face].link(other, edge);
                if is_cut {
                    cuts[face].push((line, other));
                }
            }
        }

        ignore_ponds_and_islets(&mut patches);
        absorb_fragments(&mut patches);
        Self {
            graph: finish_patches(patches, &faces),
            faces,
            cuts,
        }
    }

    /// Returns the sector, still without a name, that the patches `members` make.
    pub fn sector(&self, members: &[usize]) -> Option<Sector> {
        let faces: Vec<_> = members
            .iter()
            .flat_map(|&patch| &self.graph[patch].faces)
            .copied()
            .collect();
        let shape = Lattice::DECIMETRES.union(faces.iter().map(|&face| &self.faces[face]));
        let tally = members.iter().fold(Tally::default(), |sum, &patch| {
            sum.plus(&self.graph[patch].tally, Edge::default())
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

/// A segment that lies between two faces.
struct SharedLine {
    line: Line,
    /// The indexes of the two faces.
    sides: [usize; 2],
}

/// Returns each segment that two faces have in common.
fn shared_lines(faces: &[Polygon]) -> Vec<SharedLine> {
    let mut first_side = HashMap::new();
    let mut shared = Vec::new();
    for (face, polygon) in faces.iter().enumerate() {
        for line in polygon.lines_iter() {
            let a = Lattice::DECIMETRES.key(line.start);
            let b = Lattice::DECIMETRES.key(line.end);
            if let Some(other) = first_side.insert((a.min(b), a.max(b)), face)
                && other != face
            {
                shared.push(SharedLine {
                    line,
                    sides: [other, face],
                });
            }
        }
    }
    shared
}

/// Returns how hard `line` is to follow, and whether it must be drawn as a straight cut.
fn rate_border(line: Line, borders: &Borders) -> (Edge, bool) {
    let metres = length(line);
    let kind = borders.kind_at((line.start + line.end) / 2.0);
    let unseen_share = match kind {
        BorderKind::Outline | BorderKind::Shore | BorderKind::Line => 0.0,
        BorderKind::CoverEdge => 0.06,
        BorderKind::Relief => 0.6,
        BorderKind::Cut => 1.0,
    };
    let edge = Edge {
        metres,
        unseen_metres: metres * unseen_share,
    };
    let is_cut = kind == BorderKind::Cut && metres > MAX_GAP_M / 2.0;
    (edge, is_cut)
}

impl DraftPatch {
    /// Adds `edge` to the border that it shares with the patch `other`.
    fn link(&mut self, other: usize, edge: Edge) {
        let known = self.neighbours.entry(other).or_default();
        *known = known.plus(edge, 1.0);
    }
}

/// Turns each small body of water into land, and then each small island into water.
fn ignore_ponds_and_islets(patches: &mut [DraftPatch]) {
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

            let body_ha: f64 = body
                .iter()
                .map(|&patch| patches[patch].tally.hectares())
                .sum();
            if body_ha < MIN_WATER_HA {
                for patch in body {
                    patches[patch].is_water = !is_water;
                }
            }
        }
    }
}

/// Joins each fragment, the smallest first, to the neighbour that it is least divided from.
fn absorb_fragments(patches: &mut [DraftPatch]) {
    let mut order: Vec<_> = (0..patches.len()).collect();
    let area_ha = |index: usize| patches[index].tally.hectares();
    order.sort_by(|&a, &b| area_ha(a).total_cmp(&area_ha(b)));

    for index in order {
        let fragment = &patches[index];
        let hosts = fragment
            .neighbours
            .iter()
            .filter(|&(&other, _)| patches[other].is_water == fragment.is_water);
        let bond = |edge: &Edge| edge.metres + 10.0 * edge.unseen_metres;
        let best = hosts
            .max_by(|a, b| bond(a.1).total_cmp(&bond(b.1)))
            .filter(|_| fragment.tally.hectares() < MIN_PATCH_HA);
        let Some((&host, &shared)) = best else {
            continue;
        };

        let fragment = std::mem::take(&mut patches[index]);
        patches[host].tally = patches[host].tally.plus(&fragment.tally, shared);
        patches[host].faces.extend(fragment.faces);
        for (other, edge) in fragment.neighbours {
            patches[other].neighbours.remove(&index);
            if other != host {
                patches[other].link(host, edge);
                patches[host].link(other, edge);
            }
        }
    }
}

/// Returns the finished patches, renumbered without the absorbed ones, and with no links between
/// water and land.
fn finish_patches(patches: Vec<DraftPatch>, faces: &[Polygon]) -> Vec<Patch> {
    let kept: Vec<_> = (0..patches.len())
        .filter(|&index| !patches[index].faces.is_empty())
        .collect();
    let finish = |patch: &DraftPatch| {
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
    kept.iter().map(|&index| finish(&patches[index])).collect()
}
