//! The probability that each edge passes, kept so that ground beside several edges counts once.

use geo::{BoundingRect, Coord, Line, LineString, Vector2DOps};
use rayon::prelude::*;

use super::network::{Arc, Edge, Network};
use crate::raster::{Raster, grown};
use crate::segments::closest_point;

/// The map's cells, gathered into plots. All cells of a plot are within reach of the same edges,
/// so a search need only count plots.
pub struct Prizes {
    /// Each plot's probability.
    pub values: Vec<f64>,
    /// The plots within reach of each edge.
    pub plots: Vec<Vec<u32>>,
}

impl Prizes {
    pub fn new(network: &Network, chances: &Raster<f32>, reach_m: f64) -> Self {
        let cells = |edge: &Edge| cells_near(&edge.points, chances, reach_m);
        Self::of(network.edges.par_iter().map(cells).collect(), chances)
    }

    /// Gathers the plots from the cells that each edge reaches.
    pub fn of(cells_by_edge: Vec<Vec<usize>>, chances: &Raster<f32>) -> Self {
        // Each edge splits every plot that it reaches into the part that it reaches and the rest.
        let mut plot_of = vec![0; chances.values.len()];
        let mut last_split: Vec<Option<(usize, usize)>> = vec![None];
        for (index, cells) in cells_by_edge.iter().enumerate() {
            for &cell in cells {
                let old = plot_of[cell];
                plot_of[cell] = match last_split[old] {
                    Some((by, new)) if by == index => new,
                    _ => {
                        last_split[old] = Some((index, last_split.len()));
                        last_split.push(None);
                        last_split.len() - 1
                    }
                };
            }
        }

        // Many plots have been split away to nothing, so the rest get new numbers.
        let mut numbers = vec![None; last_split.len()];
        let mut values = Vec::new();
        let mut plots = Vec::new();
        for cells in cells_by_edge {
            let first_new = values.len();
            let mut reached = Vec::new();
            for cell in cells {
                let number = *numbers[plot_of[cell]].get_or_insert_with(|| {
                    values.push(0.0);
                    values.len() - 1
                });
                if number >= first_new {
                    values[number] += f64::from(chances.values[cell]);
                }
                reached.push(number as u32);
            }
            reached.sort_unstable();
            reached.dedup();
            plots.push(reached);
        }
        Self { values, plots }
    }
}

/// Returns the cells with any chance whose centres are within `reach_m` of a line.
pub fn cells_near(points: &[Coord], chances: &Raster<f32>, reach_m: f64) -> Vec<usize> {
    let line = LineString(points.to_vec());
    let Some(bounds) = line.bounding_rect() else {
        return Vec::new();
    };
    let is_near = |&cell: &usize| {
        let centre = chances.grid.centre(cell);
        let reaches = |step: Line| {
            (closest_point(step, centre) - centre).magnitude_squared() <= reach_m * reach_m
        };
        chances.values[cell] > 0.0 && line.lines().any(reaches)
    };
    chances
        .grid
        .cells_in(grown(bounds, reach_m))
        .filter(is_near)
        .collect()
}

/// What a set of walks passes, kept current as arcs are added and removed.
pub struct Tally<'a> {
    prizes: &'a Prizes,
    /// How often each edge is walked.
    walks: Vec<u32>,
    /// How many of the walked edges reach each plot.
    passes: Vec<u32>,
}

impl<'a> Tally<'a> {
    pub fn new(prizes: &'a Prizes) -> Self {
        Self {
            prizes,
            walks: vec![0; prizes.plots.len()],
            passes: vec![0; prizes.values.len()],
        }
    }

    pub fn is_walked(&self, arc: Arc) -> bool {
        self.walks[arc.edge()] > 0
    }

    /// Returns the probability that [`Self::add`] would gain.
    pub fn gain(&self, arc: Arc) -> f64 {
        if self.is_walked(arc) {
            return 0.0;
        }
        let plots = self.prizes.plots[arc.edge()]
            .iter()
            .map(|&plot| plot as usize);
        let fresh = plots.filter(|&plot| self.passes[plot] == 0);
        fresh.map(|plot| self.prizes.values[plot]).sum()
    }

    /// Adds an arc, and returns the probability that is gained.
    pub fn add(&mut self, arc: Arc) -> f64 {
        self.walks[arc.edge()] += 1;
        let mut gained = 0.0;
        if self.walks[arc.edge()] == 1 {
            for &plot in &self.prizes.plots[arc.edge()] {
                let passes = &mut self.passes[plot as usize];
                gained += f64::from(*passes == 0) * self.prizes.values[plot as usize];
                *passes += 1;
            }
        }
        gained
    }

    /// Removes an arc that has been added, and returns the probability that is lost.
    pub fn remove(&mut self, arc: Arc) -> f64 {
        self.walks[arc.edge()] -= 1;
        let mut lost = 0.0;
        if self.walks[arc.edge()] == 0 {
            for &plot in &self.prizes.plots[arc.edge()] {
                let passes = &mut self.passes[plot as usize];
                *passes -= 1;
                lost += f64::from(*passes == 0) * self.prizes.values[plot as usize];
            }
        }
        lost
    }
}
