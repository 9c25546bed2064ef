//! Groups patches into sectors, district by district, so that the work fits a core's cache and uses
//! every core.
//!
//! A district holds whole sectors, and the districts' grid is moved every few rounds. So their
//! borders leave no seam.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
use rayon::prelude::*;

use super::annealing::{Piece, anneal};
use super::patches::Patch;

/// How many rounds of annealing are run, each at a lower temperature until that reaches 0.
const ROUNDS: usize = 500;
/// How many rounds are run before the districts' grid moves.
const ROUNDS_PER_GRID: usize = 20;
/// The side of a district.
const DISTRICT_METRES: f64 = 5000.0;
/// The scale of the first temperatures, in units of penalty. At first, a move that is this much
/// worse is often taken.
const FIRST_TEMPERATURE: f64 = 12.0;
/// A fixed seed, so that the same map always gives the same sectors, on any number of cores.
const SEED: u64 = 1;

/// The indexes of the patches in each group.
type Groups = Vec<Vec<usize>>;

/// Returns the patches of each sector.
pub fn group(patches: &[Patch]) -> Groups {
    let temperature =
        |round| FIRST_TEMPERATURE * (1.1 - 1.2 * round as f64 / ROUNDS as f64).max(0.0).powi(2);
    let temperatures: Vec<_> = (1..=ROUNDS).map(temperature).collect();

    let mut random = Rng::with_seed(SEED);
    let mut groups: Groups = (0..patches.len()).map(|patch| vec![patch]).collect();
    for rounds in temperatures.chunks(ROUNDS_PER_GRID) {
        let districts: Vec<_> = districts(patches, groups, &mut random)
            .map(|district| (district, random.fork()))
            .collect();
        groups = districts
            .into_par_iter()
            .flat_map_iter(|(district, random)| {
                regroup_district(patches, &district, rounds, random)
            })
            .collect();
    }
    groups
}

/// Sorts the groups into the squares of a randomly shifted grid, and returns those of each square.
fn districts(
    patches: &[Patch],
    groups: Groups,
    random: &mut Rng,
) -> impl Iterator<Item = Groups> + use<> {
    let east_shift = random.f64();
    let north_shift = random.f64();
    let square = |metres: f64, shift: f64| (metres / DISTRICT_METRES + shift).floor() as i64;
    let mut districts = BTreeMap::<_, Groups>::new();
    for group in groups {
        let corner = patches[group[0]].corner;
        let key = (square(corner.x, east_shift), square(corner.y, north_shift));
        districts.entry(key).or_default().push(group);
    }
    districts.into_values()
}

/// Anneals the groups of one district, with a round at each of the `temperatures`, and returns the
/// new groups.
fn regroup_district(
    patches: &[Patch],
    district: &Groups,
    temperatures: &[f64],
    random: Rng,
) -> Groups {
    // Annealing numbers the district's patches from 0, by their order in `members`.
    let members = district.concat();
    let local_index: HashMap<_, _> = members
        .iter()
        .enumerate()
        .map(|(index, &patch)| (patch, index))
        .collect();
    let piece = |&patch: &usize| {
        let Patch {
            tally, neighbours, ..
        } = &patches[patch];
        let within = neighbours
            .iter()
            .filter_map(|(other, edge)| Some((*local_index.get(other)?, *edge)));
        Piece {
            tally: *tally,
            neighbours: within.collect(),
        }
    };
    let pieces: Vec<_> = members.iter().map(piece).collect();
    let sizes: Vec<_> = district.iter().map(Vec::len).collect();

    let mut groups = anneal(&pieces, &sizes, temperatures, random);
    for member in groups.iter_mut().flatten() {
        *member = members[*member];
    }
    groups
}
