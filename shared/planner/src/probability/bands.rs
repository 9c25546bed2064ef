//! Shares out the study's percents by distance, so that each of its circles holds its percent.

use std::f64::consts::TAU;

use geo::Contains;
use stopa_domain::Ring;

use super::{Lead, direction};
use crate::raster::{Raster, grown};

/// The ground between two of the study's distances.
struct Band {
    inner_m: f64,
    /// It is infinite for what lies beyond the study's last distance.
    outer_m: f64,
    /// The chance that the person is in it.
    share: f64,
}

impl Band {
    /// Returns the chance for each metre of distance. Beyond the study's last distance it falls
    /// with the square, which is an assumption.
    fn chance_per_metre(&self, distance: f64) -> f64 {
        if self.outer_m.is_finite() {
            self.share / (self.outer_m - self.inner_m)
        } else {
            self.share * self.inner_m / (distance * distance)
        }
    }
}

/// What the cells of one band add up to.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The chances by distance and direction alone.
    plain: f64,
    /// The part of `plain` that is on mapped ground.
    mapped: f64,
    /// The same part, with each cell's weight.
    weighted: f64,
}

/// Returns the bands from the innermost out. A table may repeat a distance or give 0 m, so a band
/// that is too narrow to hold cells joins the one before it.
fn bands(rings: &[Ring], cell_m: f64) -> Vec<Band> {
    let min_width = 1.5 * cell_m;
    let mut bands: Vec<Band> = Vec::new();
    let mut inner_share = 0.0;
    for ring in rings {
        let share = f64::from(ring.percent) / 100.0 - inner_share;
        inner_share += share;
        let outer_m = ring.radius.0.max(min_width);
        match bands.last_mut() {
            Some(last) if outer_m - last.outer_m < min_width => {
                last.outer_m = outer_m;
                last.share += share;
            }
            last => {
                let inner_m = last.map_or(0.0, |last| last.outer_m);
                bands.push(Band {
                    inner_m,
                    outer_m,
                    share,
                });
            }
        }
    }
    bands.push(Band {
        inner_m: bands.last().map_or(min_width, |last| last.outer_m),
        outer_m: f64::INFINITY,
        share: 1.0 - inner_share,
    });
    bands
}

/// Returns each cell's chance by one lead. `weights` say how the cells at one distance compare,
/// and are NaN off the mapped ground. The share of such cells is not handed to the others.
pub fn spread(lead: &Lead, rings: &[Ring], distances: &Raster<f32>, weights: &[f32]) -> Vec<f32> {
    let grid = distances.grid;
    let bands = bands(rings, grid.cell_width);
    let band_at = |distance: f32| {
        let beyond = bands.partition_point(|band| band.outer_m < f64::from(distance));
        beyond.min(bands.len() - 1)
    };
    let perimeter = lead.origin.perimeter();
    let cell_area = grid.cell_width * grid.cell_height;

    let mut sums = vec![Sums::default(); bands.len()];
    let mut chances = Vec::with_capacity(weights.len());
    for (cell, (&distance, &weight)) in distances.values.iter().zip(weights).enumerate() {
        let band = band_at(distance);
        let distance = f64::from(distance).max(grid.cell_width / 2.0);
        let circumference = perimeter + TAU * distance;
        let mut plain = bands[band].chance_per_metre(distance) * cell_area / circumference;
        if let Some(heading) = lead.heading {
            plain *= direction::factor(heading, grid.centre(cell) - lead.origin.anchor);
        }
        sums[band].plain += plain;
        if !weight.is_nan() {
            sums[band].mapped += plain;
            sums[band].weighted += plain * f64::from(weight);
        }
        chances.push(plain as f32 * weight);
    }

    let scale_of = |(band, sums): (&Band, &Sums)| {
        let is_whole = band.outer_m.is_finite()
            && grid
                .bounds()
                .contains(&grown(lead.origin.bounds(), band.outer_m));
        let share_in_grid = if is_whole {
            band.share
        } else {
            sums.plain.min(band.share)
        };
        (share_in_grid * sums.mapped / sums.plain / sums.weighted) as f32
    };
    let scales: Vec<_> = bands.iter().zip(&sums).map(scale_of).collect();
    for (chance, &distance) in chances.iter_mut().zip(&distances.values) {
        *chance *= scales[band_at(distance)];
    }
    chances
}
