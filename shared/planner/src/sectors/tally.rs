//! What a piece of ground adds up to, and how far that is from the five rules.

use std::ops::Range;

use geo::{Euclidean, InteriorPoint, Length, Polygon};
use stopa_domain::{GroundClass, Terrain};

use super::Landscape;
use crate::lattice::rings;

const TARGET_HA: f64 = 20.0;
const STEEP_TARGET_HA: f64 = 13.0;
/// The method's 10 to 30 ha, less a margin for the scale of the projection.
pub const FITTING_HA: Range<f64> = 10.05..29.9;
/// A rise per metre: 25°.
const STEEP: f64 = 0.466;

// What breaking each rule costs, in hectares of badly made sector.
const OFF_TARGET: f64 = 1.8;
const OUT_OF_RANGE: f64 = 6.0;
const OTHER_COVER: f64 = 10.0;
const OTHER_TERRAIN: f64 = 0.3;
const SPRAWL: f64 = 0.4;
const SHAPELESS: f64 = 0.8;
const METRE_UNSEEN: f64 = 0.022;

/// A sector whose border is this many times as long as a square's can no longer be swept in plain lanes.
const LONGEST_STRETCH: f64 = 1.4;
/// Rock lies scattered through any mountain cover, so it counts only so much as another cover.
const ROCK_SHARE: f64 = 0.3;

/// One class for each kind of cover that is told apart.
const COVERS: [GroundClass; 9] = {
    use GroundClass::*;
    [
        Unmapped, Grass, Arable, Rock, Forest, Scrub, Yard, Park, Water,
    ]
};
/// The covers that look alike to a searcher: open, rocky, wooded and settled ground.
const ALIKE: [Range<usize>; 4] = [1..3, 3..4, 4..6, 6..8];
const UNMAPPED: usize = 0;
const ROCK: usize = 3;
const WATER: usize = 8;

/// A length of border, and how much of it gives a searcher nothing to go by.
#[derive(Debug, Clone, Copy, Default)]
pub struct Edge {
    pub metres: f64,
    pub unseen: f64,
}

impl Edge {
    pub fn plus(self, other: Self, times: f64) -> Self {
        Self {
            metres: self.metres + times * other.metres,
            unseen: self.unseen + times * other.unseen,
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    cover_ha: [f64; COVERS.len()],
    steep_ha: f64,
    pub border: Edge,
}

impl Tally {
    pub fn of(face: &Polygon, land: &Landscape) -> Self {
        let grid = land.cover.grid;
        let mut cells: Vec<usize> = grid.runs_inside(face).into_iter().flatten().collect();
        if cells.is_empty() {
            cells.extend(
                face.interior_point()
                    .and_then(|point| grid.cell_at(point.0)),
            );
        }
        let hectares = crate::hectares(face);
        let mut tally = Self::default();
        for &cell in &cells {
            tally.cover_ha[cover_index(land.cover.values[cell])] += hectares / cells.len() as f64;
        }
        if cells.is_empty() {
            tally.cover_ha[UNMAPPED] = hectares;
        }
        // The elevation model is far coarser than the cover.
        let samples = cells.iter().step_by(17);
        let count = samples.len().max(1) as f64;
        let steep = samples
            .filter(|&&cell| land.elevation.slope(grid.centre(cell), 40.0) > STEEP)
            .count();
        tally.steep_ha = hectares * steep as f64 / count;
        tally.border.metres = rings(face).map(|ring| Euclidean.length(ring)).sum();
        tally
    }

    /// Adds (`sign` 1) or takes away (`sign` -1) `other`, which meets the rest along `shared`.
    pub fn with(&self, sign: f64, other: &Self, shared: Edge) -> Self {
        Self {
            cover_ha: std::array::from_fn(|i| self.cover_ha[i] + sign * other.cover_ha[i]),
            steep_ha: self.steep_ha + sign * other.steep_ha,
            border: self
                .border
                .plus(other.border, sign)
                .plus(shared, -2.0 * sign),
        }
    }

    pub fn hectares(&self) -> f64 {
        self.cover_ha.iter().sum()
    }

    pub fn is_water(&self) -> bool {
        self.cover_ha[WATER] > self.hectares() / 2.0
    }

    fn steep_share(&self) -> f64 {
        self.steep_ha / self.hectares().max(1e-9)
    }

    pub fn target(&self) -> f64 {
        TARGET_HA + (STEEP_TARGET_HA - TARGET_HA) * (2.0 * self.steep_share() - 0.5).clamp(0.0, 1.0)
    }

    /// Whether it should be possible to divide this face.
    pub fn is_too_large(&self) -> bool {
        self.hectares() > (1.35 * self.target()).max(2.1 * FITTING_HA.start)
    }

    pub fn main_cover(&self) -> GroundClass {
        let shares = COVERS.iter().zip(self.cover_ha);
        shares
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(GroundClass::Unmapped, |(&class, _)| class)
    }

    pub fn terrain(&self) -> Terrain {
        self.main_cover().terrain(self.steep_share() > 0.5)
    }

    /// How badly a sector of this ground would break the rules.
    pub fn penalty(&self) -> f64 {
        let hectares = self.hectares();
        if hectares < 1e-6 {
            return 0.0;
        }
        let off_target = OFF_TARGET * hectares * (hectares / self.target()).ln().powi(2);
        let out_of_range = match hectares {
            small if small < FITTING_HA.start => OUT_OF_RANGE * (small + 3.0),
            large if large > FITTING_HA.end => {
                OUT_OF_RANGE * (large + 10.0 * (large - FITTING_HA.end))
            }
            _ => 0.0,
        };

        let mapped: f64 = self.cover_ha[UNMAPPED + 1..WATER].iter().sum();
        let most_alike = ALIKE
            .iter()
            .map(|kinds| self.cover_ha[kinds.clone()].iter().sum())
            .fold(0.0, f64::max);
        let most_same = self.cover_ha[..WATER].iter().copied().fold(0.0, f64::max);
        let foreign = mapped - most_alike;
        let foreign = foreign - (1.0 - ROCK_SHARE) * self.cover_ha[ROCK].min(foreign);
        let mixed =
            OTHER_COVER * foreign + OTHER_TERRAIN * (mapped + self.cover_ha[UNMAPPED] - most_same);

        let square_side = (hectares * crate::SQUARE_METRES_PER_HECTARE).sqrt();
        let stretch = self.border.metres / (4.0 * square_side);
        // A soft step: a little off square costs little, and a valley that is long anyway may keep to its cover.
        let shapeless = 1.0 - 1.0 / (1.0 + (stretch / LONGEST_STRETCH).powi(16));
        let sprawl = hectares * (SPRAWL * (stretch - 1.0) + SHAPELESS * shapeless);
        off_target + out_of_range + mixed + sprawl + METRE_UNSEEN * self.border.unseen
    }
}

fn cover_index(class: GroundClass) -> usize {
    let like =
        |cover: &GroundClass| (class == GroundClass::Unmapped) == (*cover == GroundClass::Unmapped);
    COVERS
        .iter()
        .position(|cover| like(cover) && cover.terrain(false) == class.terrain(false))
        .unwrap_or(UNMAPPED)
}
