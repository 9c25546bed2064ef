//! One sector's cells, and what the effort on them comes to.

use std::ops::Range;

use geo::{BoundingRect, MultiPolygon, Rect};
use stopa_planner::hectares;
use stopa_planner::raster::{Grid, grown};
use stopa_protocol::{Hole, LARGE_HOLE_HA, SectorCoverage, Shape};

use crate::effort::Effort;
use crate::lanes::lanes;
use crate::plane::Plane;

/// Returns the cells inside `shape`, as sorted runs within rows.
pub fn cells_of(grid: &Grid, shape: &MultiPolygon) -> Vec<Range<usize>> {
    let mut runs: Vec<_> = shape
        .iter()
        .flat_map(|polygon| grid.runs_inside(polygon))
        .collect();
    runs.sort_by_key(|run| run.start);
    runs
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
                missed_ha: area_ha,
                missed: Shape::default(),
                holes: Vec::new(),
                pod: 0.0,
                prior: 0.0,
                probability: 0.0,
            },
            bounds: grown(bounds, grid.cell_width),
            area_ha,
            measured_revision: 0,
            is_traced: true,
        }
    }

    /// Updates the POD and the missed area, if the effort near it has changed. POD is `1 - exp(-C)`
    /// in each cell, and only then averaged.
    pub fn measure(&mut self, effort: &Effort) {
        let last_measured = std::mem::replace(&mut self.measured_revision, effort.revision);
        if !effort.has_changed(self.bounds, last_measured) {
            return;
        }

        let count = self.cells.iter().map(Range::len).sum::<usize>().max(1) as f64;
        let cells = self.cells.iter().flat_map(|run| effort.searched(run));
        let (searched, detection) = cells.fold((0.0, 0.0), |(searched, sum), (_, c)| {
            (searched + 1.0, sum + 1.0 - (-c).exp())
        });
        self.coverage.is_touched = searched > 0.0;
        self.coverage.pod = detection / count;
        self.coverage.missed_ha = self.area_ha * (1.0 - searched / count);
        self.is_traced = false;
    }

    /// Outlines the missed ground and its large holes, if they are out of date. The lanes of a
    /// hole's route are at most `spacing_m` apart.
    pub fn trace(&mut self, effort: &Effort, plane: &Plane, spacing_m: f64) {
        if std::mem::replace(&mut self.is_traced, true) {
            return;
        }

        let missed = if self.coverage.is_touched {
            effort.outline(self.bounds, &self.cells, false)
        } else {
            Vec::new()
        };
        let large = missed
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
