//! Finds the cells that lie at a path, a stream, a shore or a building, and gives each its factor.

use geo::Vector2DOps;
use stopa_domain::GroundClass;

use super::{Factors, low_ground};
use crate::raster::{Raster, square_around};

/// Finds within 20 m of a trail are 8 times as likely, and within 40 m 5.5 times (Jacobs). So the
/// inner half of the strip gets this much of its factor, and the outer half the rest of 2.
const INNER_HALF_OF_WAY: f32 = 8.0 / 5.5;
/// The same for a stream, which has 2.2 within 40 m and 1.8 within 80 m.
const INNER_HALF_OF_STREAM: f32 = 2.2 / 1.8;

/// Something that draws finds to the ground around it.
#[derive(Clone, Copy)]
enum Feature {
    Trail,
    Road,
    Stream,
    Shore,
    Building,
    OtherLine,
}

/// The features that are near one cell, with a bit for each.
#[derive(Clone, Copy, Default)]
struct Nearby {
    within_reach: u8,
    within_half_reach: u8,
}

impl Feature {
    fn of(class: GroundClass) -> Option<Self> {
        use GroundClass as Ground;
        Some(match class {
            Ground::Footpath | Ground::Track | Ground::Bridge | Ground::Ford => Self::Trail,
            Ground::Road => Self::Road,
            Ground::Stream => Self::Stream,
            Ground::Water => Self::Shore,
            Ground::Building => Self::Building,
            Ground::Railway | Ground::ForestRide | Ground::TreeRow => Self::OtherLine,
            _ => return None,
        })
    }

    fn reach_m(self) -> f64 {
        match self {
            Self::Stream => 80.0,
            Self::Trail | Self::Road | Self::Shore => 40.0,
            Self::Building | Self::OtherLine => 15.0,
        }
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl Nearby {
    /// Returns the share of a feature's factor that the cell gets. `inner_half` is the share of a
    /// cell within half of its reach.
    fn share(self, feature: Feature, inner_half: f32) -> f32 {
        if self.within_half_reach & feature.bit() != 0 {
            inner_half
        } else if self.within_reach & feature.bit() != 0 {
            2.0 - inner_half
        } else {
            0.0
        }
    }

    /// Returns the largest factor of the features that are near, or 0 if none is.
    fn factor(self, factors: &Factors) -> f32 {
        let trail = self.share(Feature::Trail, INNER_HALF_OF_WAY);
        let stream = self.share(Feature::Stream, INNER_HALF_OF_STREAM);
        let crossing = if stream > 0.0 { trail } else { 0.0 };
        [
            factors.trail * trail,
            factors.stream * stream,
            factors.trail_at_stream * crossing,
            factors.road * self.share(Feature::Road, INNER_HALF_OF_WAY),
            factors.shore * self.share(Feature::Shore, 1.0),
            factors.building * self.share(Feature::Building, 1.0),
            factors.other_line * self.share(Feature::OtherLine, 1.0),
        ]
        .into_iter()
        .fold(0.0, f32::max)
    }
}

/// Returns the factor of each cell of `heights`, which is at least 1. It is NaN where the height is.
pub fn appeal(
    heights: &Raster<f32>,
    ground: &Raster<Option<GroundClass>>,
    factors: &Factors,
) -> Vec<f32> {
    let nearby = nearby_features(heights, ground);
    let is_low = low_ground::cells(heights);
    let appeal = |cell: usize| {
        if heights.values[cell].is_nan() {
            return f32::NAN;
        }
        let mut factor = nearby[cell].factor(factors).max(1.0);
        if is_low[cell] {
            factor = factor.max(factors.low_ground);
        }
        if ground.at(heights.grid.centre(cell)) == Some(Some(GroundClass::Forest)) {
            factor = factor.max(factors.forest);
        }
        factor
    };
    (0..heights.values.len()).map(appeal).collect()
}

fn nearby_features(heights: &Raster<f32>, ground: &Raster<Option<GroundClass>>) -> Vec<Nearby> {
    let grid = heights.grid;
    let mut nearby = vec![Nearby::default(); grid.cell_count()];
    for (index, &class) in ground.values.iter().enumerate() {
        let Some(feature) = class.and_then(Feature::of) else {
            continue;
        };
        // Only an area's edge counts, so the middle of a lake is no shore.
        let is_area = matches!(feature, Feature::Shore | Feature::Building);
        if is_area
            && ground
                .grid
                .sides(index)
                .all(|side| ground.values[side] == class)
        {
            continue;
        }

        let point = ground.grid.centre(index);
        let reach = feature.reach_m();
        let (cols, rows) = grid.ranges(square_around(point, reach));
        for row in rows {
            for col in cols.clone() {
                let offset = grid.point(col as f64 + 0.5, row as f64 + 0.5) - point;
                let squared = offset.magnitude_squared();
                let cell = &mut nearby[row * grid.cols + col];
                if squared <= reach * reach {
                    cell.within_reach |= feature.bit();
                }
                if 4.0 * squared <= reach * reach {
                    cell.within_half_reach |= feature.bit();
                }
            }
        }
    }
    nearby
}
