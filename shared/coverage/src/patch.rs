//! One sector's cells, and what the effort and the debriefs on them come to.

use std::ops::Range;
use std::sync::Arc;

use geo::{BoundingRect, Intersects, Polygon, Rect};
use stopa_planner::hectares;
use stopa_planner::raster::{Grid, grown};
use stopa_protocol::{Hole, LARGE_HOLE_HA, SectorCoverage, Shape};

use crate::effort::Effort;
use crate::estimates::Credit;
use crate::lanes::lanes;
use crate::plane::Plane;
use crate::runs::{self, cells_of};

/// The fewest cells of a sector that a debrief must credit to count there. Fewer come of a border
/// that two neighbours round differently.
const MIN_CREDITED_CELLS: usize = 8;

/// What the tracks and the debriefs leave of one cell.
#[derive(Clone, Copy)]
struct Cell {
    /// The chance that nobody has covered it.
    unsearched: f64,
    /// The chance that a person in it would have gone unnoticed.
    unnoticed: f64,
}

/// The sums over a patch's cells.
#[derive(Default)]
struct Sums {
    /// The cells that have been covered.
    searched: f64,
    /// The cells' PODs.
    detection: f64,
    /// The cells that were left, within ground of which a debrief claims only a share.
    unplaced: f64,
}

/// A sector or a line task on the effort's grid, with its latest result.
pub struct Patch {
    pub shape: Shape,
    pub is_line: bool,
    /// The patch's cells, as sorted runs within rows.
    pub cells: Vec<Range<usize>>,
    /// The result, which is filled in step by step.
    pub coverage: SectorCoverage,
    /// The box around it on the plane, with a margin of one cell.
    bounds: Rect,
    area_ha: f64,
    /// The debriefs' credits that it was last measured with, as far as they come near it.
    credits: Vec<Arc<Credit>>,
    /// The effort's revision when it was last measured.
    measured_revision: u64,
    /// Whether the outlines of the missed ground are as new as the last measurement.
    is_traced: bool,
}

impl Patch {
    /// Creates a patch of which nothing has been searched.
    pub fn new(name: &str, shape: &Shape, is_line: bool, plane: &Plane, grid: &Grid) -> Self {
        let polygons = plane.polygons(shape);
        let area_ha = hectares(&polygons);
        let bounds = polygons
            .bounding_rect()
            .unwrap_or(Rect::new((0.0, 0.0), (0.0, 0.0)));
        Self {
            shape: shape.clone(),
            is_line,
            cells: cells_of(grid, &polygons),
            coverage: SectorCoverage {
                name: name.to_owned(),
                is_touched: false,
                is_estimated: false,
                missed_ha: area_ha,
                unplaced_ha: 0.0,
                missed: Shape::default(),
                holes: Vec::new(),
                pod: 0.0,
                prior: 0.0,
                probability: 0.0,
            },
            bounds: grown(bounds, grid.cell_width),
            area_ha,
            credits: Vec::new(),
            measured_revision: 0,
            is_traced: true,
        }
    }

    /// Updates the POD and the missed area, if the effort or the `credits` near it have changed.
    /// POD is worked out in each cell, and only then averaged.
    pub fn measure(&mut self, effort: &Effort, credits: &[Arc<Credit>]) {
        let near: Vec<_> = credits
            .iter()
            .filter(|credit| credit.bounds.intersects(&self.bounds))
            .cloned()
            .collect();
        let has_same_credits = near
            .iter()
            .map(Arc::as_ptr)
            .eq(self.credits.iter().map(Arc::as_ptr));
        let last_measured = std::mem::replace(&mut self.measured_revision, effort.revision);
        if has_same_credits && !effort.has_changed(self.bounds, last_measured) {
            return;
        }
        self.credits = near;

        let credits = self.counted_credits();
        let is_estimated = !credits.is_empty();
        let sums = if is_estimated {
            self.sum_with(effort, &credits)
        } else {
            self.sum_of_tracks(effort)
        };
        let count = runs::count(&self.cells).max(1) as f64;
        self.coverage.is_touched = sums.searched > 0.0;
        self.coverage.is_estimated = is_estimated;
        self.coverage.pod = sums.detection / count;
        self.coverage.missed_ha = self.area_ha * (1.0 - sums.searched / count);
        self.coverage.unplaced_ha = self.area_ha * sums.unplaced / count;
        self.is_traced = false;
    }

    /// Returns the credits that do more than graze the patch.
    fn counted_credits(&self) -> Vec<&Credit> {
        let min_cells = MIN_CREDITED_CELLS.min(runs::count(&self.cells) / 2).max(1);
        let credits = self.credits.iter().map(Arc::as_ref);
        credits
            .filter(|credit| runs::overlap(&self.cells, &credit.cells) >= min_cells)
            .collect()
    }

    /// Adds up the cells that tracks have reached. The POD of each is `1 - exp(-C)`.
    fn sum_of_tracks(&self, effort: &Effort) -> Sums {
        let cells = self.cells.iter().flat_map(|run| effort.searched(run));
        cells.fold(Sums::default(), |sums, (_, c)| Sums {
            searched: sums.searched + 1.0,
            detection: sums.detection + 1.0 - (-c).exp(),
            ..sums
        })
    }

    /// Adds up all cells, by the tracks and the `credits`. Each of these is a walk of its own, so
    /// the chances that they have missed the person multiply.
    fn sum_with(&self, effort: &Effort, credits: &[&Credit]) -> Sums {
        let untouched = Cell {
            unsearched: 1.0,
            unnoticed: 1.0,
        };
        let mut sums = Sums::default();
        for run in &self.cells {
            let mut cells = vec![untouched; run.len()];
            for (offset, c) in effort.searched(run) {
                cells[offset] = Cell {
                    unsearched: 0.0,
                    unnoticed: (-c).exp(),
                };
            }
            for credit in credits {
                for index in runs::common(run, &credit.cells).flatten() {
                    let cell = &mut cells[index - run.start];
                    cell.unsearched *= 1.0 - credit.share;
                    cell.unnoticed *= 1.0 - credit.share * credit.pod;
                }
            }

            for cell in cells {
                sums.searched += 1.0 - cell.unsearched;
                sums.detection += 1.0 - cell.unnoticed;
                if cell.unsearched < 1.0 {
                    sums.unplaced += cell.unsearched;
                }
            }
        }
        sums
    }

    /// Outlines the ground that no track has reached, and none of the credits that `is_wanted`
    /// accepts.
    fn outline_beside(&self, effort: &Effort, is_wanted: fn(&Credit) -> bool) -> Vec<Polygon> {
        let mut cells = self.cells.clone();
        for credit in self.counted_credits() {
            if is_wanted(credit) {
                cells = runs::without(&cells, &credit.cells);
            }
        }
        effort.outline(self.bounds, &cells, false)
    }

    /// Outlines the missed ground and its large holes, if they are out of date. The lanes of a
    /// hole's route are at most `spacing_m` apart.
    pub fn trace(&mut self, effort: &Effort, plane: &Plane, spacing_m: f64) {
        if std::mem::replace(&mut self.is_traced, true) {
            return;
        }

        // Where a debrief claims only a share, any of the ground may have been missed. It is no
        // hole, since no route would close it.
        let missed = if self.coverage.is_touched {
            self.outline_beside(effort, |credit| credit.share >= 1.0)
        } else {
            Vec::new()
        };
        let unclaimed = self
            .coverage
            .is_estimated
            .then(|| self.outline_beside(effort, |_| true));
        let large = unclaimed
            .as_ref()
            .unwrap_or(&missed)
            .iter()
            .filter(|part| hectares(*part) >= LARGE_HOLE_HA);
        let hole = |part| Hole {
            area_ha: hectares(part),
            route: lanes(std::slice::from_ref(part), spacing_m)
                .into_iter()
                .filter_map(|point| plane.position(point))
                .collect(),
        };
        self.coverage.holes = large.map(hole).collect();
        self.coverage.missed = plane.shape(&missed);
        self.coverage
            .holes
            .sort_by(|a, b| b.area_ha.total_cmp(&a.area_ha));
    }
}
