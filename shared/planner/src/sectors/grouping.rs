//! Groups patches into sectors, district by district, so that the work fits a core's cache and uses every core.
//!
//! A district holds whole sectors, and the districts' grid is moved every few rounds. So their borders leave no seam.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
use rayon::prelude::*;

use super::annealing::{Piece, anneal};
use super::patches::Patch;

const ROUNDS: usize = 500;
const ROUNDS_PER_GRID: usize = 20;
const DISTRICT_METRES: f64 = 5000.0;
/// In units of penalty: at first, a move that is this much worse is often taken.
const FIRST_TEMPERATURE: f64 = 12.0;
/// A fixed seed, so that the same map always gives the same sectors, on any number of cores.
const SEED: u64 = 1;

type Groups = Vec<Vec<usize>>;

/// The patches of each sector.
pub fn group(patches: &[Patch]) -> Groups {
    let temperature =
        |round| FIRST_TEMPERATURE * (1.1 - 1.2 * round as f64 / ROUNDS as f64).max(0.0).powi(2);
    let temperatures: Vec<_> = (1..=ROUNDS).map(temperature).collect();
    let mut random = Rng::with_seed(SEED);
    let mut groups: Groups = (0..patches.len()).map(|patch| vec![patch]).collect();
    for rounds in temperatures.chunks(ROUNDS_PER_GRID) {
        let districts: Vec<_> = districts(patches, groups, &mut random)
            .map(|own| (own, random.fork()))
            .collect();
        groups = districts
            .into_par_iter()
            .flat_map_iter(|(own, random)| regrouped(patches, &own, rounds, random))
            .collect();
    }
    groups
}

fn districts(
    patches: &[Patch],
    groups: Groups,
    random: &mut Rng,
) -> impl Iterator<Item = Groups> + use<> {
    let east = random.f64();
    let north = random.f64();
    let square = |metres: f64, shift: f64| (metres / DISTRICT_METRES + shift).floor() as i64;
    let mut districts = BTreeMap::<_, Groups>::new();
    for group in groups {
        let at = patches[group[0]].corner;
        districts
            .entry((square(at.x, east), square(at.y, north)))
            .or_default()
            .push(group);
    }
    districts.into_values()
}

fn regrouped(patches: &[Patch], district: &Groups, temperatures: &[f64], random: Rng) -> Groups {
    let members = district.concat();
    let place: HashMap<_, _> = members
        .iter()
        .enumerate()
        .map(|(place, &patch)| (patch, place))
        .collect();
    let piece = |&patch: &usize| {
        let Patch {
            tally, neighbours, ..
        } = &patches[patch];
        let within = neighbours
            .iter()
            .filter_map(|(other, edge)| Some((*place.get(other)?, *edge)));
        Piece {
            tally: *tally,
            neighbours: within.collect(),
        }
    };
    let pieces: Vec<_> = members.iter().map(piece).collect();
    let sizes: Vec<_> = district.iter().map(Vec::len).collect();
    let mut groups = anneal(&pieces, &sizes, temperatures, random);
    groups
        .iter_mut()
        .flatten()
        .for_each(|place| *place = members[*place]);
    groups
}
