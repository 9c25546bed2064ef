//! What a piece of ground adds up to, and how far that is from the five rules.

use std::ops::Range;

use geo::{Euclidean, InteriorPoint, Length, Polygon};
use stopa_domain::{GroundClass, Terrain};

use super::Landscape;
use crate::lattice::rings;

/// The size that a sector should have on level ground.
const TARGET_HA: f64 = 20.0;
/// The size that a sector should have on steep ground.
const STEEP_TARGET_HA: f64 = 13.0;
/// The sizes that a sector may have: the method's 10 to 30 ha, less a margin for the scale of the
/// projection.
pub const ALLOWED_HA: Range<f64> = 10.05..29.9;
/// The rise per metre above which ground is steep: 25°.
const STEEP_SLOPE: f64 = 0.466;

// What breaking each rule costs, in hectares of badly made sector.
const OFF_TARGET_COST: f64 = 1.8;
const OUT_OF_RANGE_COST: f64 = 6.0;
const OTHER_COVER_COST: f64 = 10.0;
const OTHER_TERRAIN_COST: f64 = 0.3;
const SPRAWL_COST: f64 = 0.4;
const SHAPELESS_COST: f64 = 0.8;
const UNSEEN_METRE_COST: f64 = 0.022;

/// A sector whose border is this many times as long as a square's can no longer be swept in plain
/// lanes.
const MAX_PERIMETER_RATIO: f64 = 1.4;
/// Rock lies scattered through any mountain cover, so it counts only so much as another cover.
const ROCK_SHARE: f64 = 0.3;

/// One class for each kind of cover that is told apart.
const COVERS: [GroundClass; 9] = {
    use GroundClass::*;
    [
        Unmapped, Grass, Arable, Rock, Forest, Scrub, Yard, Park, Water,
    ]
};
/// The covers that look alike to a searcher, as ranges of [`COVERS`]: open, rocky, wooded and
/// settled ground.
const ALIKE: [Range<usize>; 4] = [1..3, 3..4, 4..6, 6..8];
/// The index in [`COVERS`] of unmapped ground. The next two are those of rock and water.
const UNMAPPED: usize = 0;
const ROCK: usize = 3;
const WATER: usize = 8;

/// A length of border, and how much of it gives a searcher nothing to go by.
#[derive(Debug, Clone, Copy, Default)]
pub struct Edge {
    pub metres: f64,
    pub unseen_metres: f64,
}

impl Edge {
    /// Returns this edge with `other` added so many `times`, which may be negative.
    pub fn plus(self, other: Self, times: f64) -> Self {
        Self {
            metres: self.metres + times * other.metres,
            unseen_metres: self.unseen_metres + times * other.unseen_metres,
        }
    }
}

/// The sums over a piece of ground that its penalty depends on. They can be added and subtracted,
/// so a move needs no geometry.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    /// The hectares of each of the [`COVERS`].
    cover_ha: [f64; COVERS.len()],
    steep_ha: f64,
    /// The area's whole border, that of holes included.
    pub border: Edge,
}

impl Tally {
    /// Measures one face. How much of its border is unseen is left at 0.
    pub fn of(face: &Polygon, land: &Landscape) -> Self {
        let grid = land.cover.grid;
        let mut cells: Vec<usize> = grid.runs_inside(face).into_iter().flatten().collect();
        if cells.is_empty() {
            // The face is too thin to contain any cell's centre.
            let inner_point = face.interior_point();
            cells.extend(inner_point.and_then(|point| grid.cell_at(point.0)));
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
            .filter(|&&cell| land.elevation.slope(grid.centre(cell), 40.0) > STEEP_SLOPE)
            .count();
        tally.steep_ha = hectares * steep as f64 / count;
        tally.border.metres = rings(face).map(|ring| Euclidean.length(ring)).sum();
        tally
    }

    /// Returns the tally with `other` joined on. The two meet along `shared`.
    pub fn plus(&self, other: &Self, shared: Edge) -> Self {
        self.combined(1.0, other, shared)
    }

    /// Returns the tally with its part `other` taken away. That part meets the rest along `shared`.
    pub fn minus(&self, other: &Self, shared: Edge) -> Self {
        self.combined(-1.0, other, shared)
    }

    /// Adds `other` for a `sign` of 1, and takes it away for -1.
    fn combined(&self, sign: f64, other: &Self, shared: Edge) -> Self {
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

    /// Returns whether more than half of it is water.
    pub fn is_water(&self) -> bool {
        self.cover_ha[WATER] > self.hectares() / 2.0
    }

    fn steep_share(&self) -> f64 {
        self.steep_ha / self.hectares().max(1e-9)
    }

    /// Returns the size that a sector of this ground should have. It falls as the steep share goes
    /// from a quarter to three quarters.
    pub fn target_ha(&self) -> f64 {
        TARGET_HA + (STEEP_TARGET_HA - TARGET_HA) * (2.0 * self.steep_share() - 0.5).clamp(0.0, 1.0)
    }

    /// Returns whether this ground is so large that it should be possible to divide it.
    pub fn is_too_large(&self) -> bool {
        self.hectares() > (1.35 * self.target_ha()).max(2.1 * ALLOWED_HA.start)
    }

    /// Returns the cover that has the most area.
    pub fn main_cover(&self) -> GroundClass {
        let shares = COVERS.iter().zip(self.cover_ha);
        shares
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(GroundClass::Unmapped, |(&class, _)| class)
    }

    /// Returns the terrain of the main cover, which counts as steep if more than half of the ground
    /// is.
    pub fn terrain(&self) -> Terrain {
        self.main_cover().terrain(self.steep_share() > 0.5)
    }

    /// Returns how badly a sector of this ground would break the rules.
    pub fn penalty(&self) -> f64 {
        let hectares = self.hectares();
        if hectares < 1e-6 {
            return 0.0;
        }

        let off_target = OFF_TARGET_COST * hectares * (hectares / self.target_ha()).ln().powi(2);
        let out_of_range = match hectares {
            small if small < ALLOWED_HA.start => OUT_OF_RANGE_COST * (small + 3.0),
            large if large > ALLOWED_HA.end => {
                OUT_OF_RANGE_COST * (large + 10.0 * (large - ALLOWED_HA.end))
            }
            _ => 0.0,
        };

        let mapped_ha: f64 = self.cover_ha[UNMAPPED + 1..WATER].iter().sum();
        let largest_alike_ha = ALIKE
            .iter()
            .map(|kinds| self.cover_ha[kinds.clone()].iter().sum())
            .fold(0.0, f64::max);
        let largest_cover_ha = self.cover_ha[..WATER].iter().copied().fold(0.0, f64::max);
        let foreign_ha = mapped_ha - largest_alike_ha;
        let foreign_ha = foreign_ha - (1.0 - ROCK_SHARE) * self.cover_ha[ROCK].min(foreign_ha);
        let mixed = OTHER_COVER_COST * foreign_ha
            + OTHER_TERRAIN_COST * (mapped_ha + self.cover_ha[UNMAPPED] - largest_cover_ha);

        let square_side = (hectares * crate::SQUARE_METRES_PER_HECTARE).sqrt();
        let perimeter_ratio = self.border.metres / (4.0 * square_side);
        // A soft step: a little off square costs little, and a valley that is long anyway may keep
        // to its cover.
        let shapeless = 1.0 - 1.0 / (1.0 + (perimeter_ratio / MAX_PERIMETER_RATIO).powi(16));
        let sprawl =
            hectares * (SPRAWL_COST * (perimeter_ratio - 1.0) + SHAPELESS_COST * shapeless);

        off_target + out_of_range + mixed + sprawl + UNSEEN_METRE_COST * self.border.unseen_metres
    }
}

/// Returns the index in [`COVERS`] of the cover that has the same terrain as `class`.
fn cover_index(class: GroundClass) -> usize {
    // Unmapped ground has the terrain of forest, but is a cover of its own.
    let is_unmapped = class == GroundClass::Unmapped;
    COVERS
        .iter()
        .position(|&cover| {
            (cover == GroundClass::Unmapped) == is_unmapped
                && cover.terrain(false) == class.terrain(false)
        })
        .unwrap_or(UNMAPPED)
}
